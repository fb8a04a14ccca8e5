// Writes the parts of package.json, and the settings' schema, that repeat the code's tables: `npm run manifest`. A test fails when they differ.
const fs = require("node:fs");
const path = require("node:path");
const { loadSource } = require("./load-source");
const { projectRoot } = require("./npm");

const { ACTIONS, commandOf } = loadSource("editor/actions");
const { EDITOR_LANGUAGES, EDITOR_LANGUAGE_IDS } = loadSource("editor/languages");
const { STYLES } = loadSource("model/styles");
const { RULES, SETTINGS_FILE, SEVERITIES } = loadSource("model/rules");

const SCHEMA_FILE = "schemas/settings.schema.json";
const id = (name) => `singletonRefactor.${name}`;
const inSourceFile = `editorLangId =~ /^(${EDITOR_LANGUAGE_IDS.join("|")})$/`;
const inView = (name) => `view == ${id(name)}`;
const GROUPS = { class: "1_class", use: "2_use", singleton: "3_singleton" };

const commands = [
  ...ACTIONS.map((action) => ({ command: commandOf(action), title: action.title })),
  { command: id("checkWorkspace"), title: "Check Workspace" },
  { command: id("showGraph"), title: "Show Dependency Graph", icon: "$(type-hierarchy)" },
  { command: id("showSingletons"), title: "Show Singletons" },
  { command: id("refreshSingletons"), title: "Refresh Singletons", icon: "$(refresh)" },
  { command: id("closeReport"), title: "Close Report", icon: "$(clear-all)" },
].map((command) => ({ ...command, category: "Singleton" }));

const actionItems = ACTIONS.map((action, index) => ({
  on: action.on,
  item: { command: commandOf(action), group: `${GROUPS[action.on]}@${index}` },
}));

const menus = {
  "editor/context": [{ submenu: id("menu"), when: `${inSourceFile} && !editorReadonly`, group: "1_modification@9" }],
  [id("menu")]: [...actionItems.map(({ item }) => item), { command: id("showGraph"), group: "4_overview" }],
  "view/title": [
    { command: id("showGraph"), when: inView("singletons"), group: "navigation@1" },
    { command: id("refreshSingletons"), when: inView("singletons"), group: "navigation@2" },
    { command: id("closeReport"), when: inView("report"), group: "navigation" },
  ],
  "view/item/context": actionItems
    .filter(({ on }) => on !== "class")
    .map(({ on, item }) => ({ ...item, when: `${inView("singletons")} && viewItem == ${on}` })),
  commandPalette: [
    { command: id("refreshSingletons"), when: id("hasSingletons") },
    { command: id("closeReport"), when: id("hasReport") },
  ],
};

const defaultStyles = Object.entries(STYLES).map(([language, styles]) => [
  id(`defaultStyle.${language}`),
  {
    type: "string",
    scope: "resource",
    default: styles[0].id,
    enum: styles.map((style) => style.id),
    enumDescriptions: styles.map((style) => style.when),
    description: `The style that the lightbulb gives a ${EDITOR_LANGUAGES[language].name} singleton, and the first in the list of styles.`,
  },
]);

const properties = {
  ...Object.fromEntries(defaultStyles),
  [id("accessorName")]: {
    type: "string",
    scope: "language-overridable",
    default: "",
    description: "The name of a new accessor. If empty, the project's other singletons or the language decide.",
  },
  [id("codeLens.enabled")]: {
    type: "boolean",
    scope: "language-overridable",
    default: true,
    description: "Show a singleton's number of uses above its declaration.",
  },
};

const step = (name, title, picture, description) => ({
  id: name,
  title,
  description,
  media: { image: `media/${picture}.png`, altText: title },
});
const button = (label, command) => `\n[${label}](command:${id(command)})`;

const walkthrough = {
  id: "start",
  title: "Get Started with Singleton Refactor",
  description: "Find a project's singletons, and pass them in as parameters.",
  steps: [
    step(
      "inject",
      "Inject one use",
      "lightbulb",
      "Put the cursor on a call such as ``Logger.getInstance()`` and open the lightbulb. The code gains a parameter, and its callers pass it. One undo reverts every file.",
    ),
    step(
      "survey",
      "See where they all are",
      "graph",
      `The graph shows which singletons use which, and suggests an order of removal.${button("Show Dependency Graph", "showGraph")}`,
    ),
    step(
      "remove",
      "Take one out of the project",
      "report",
      `Right-click a singleton in the view to inject it everywhere, or to remove it. A report links to each place that still fetches it, and says why.${button("Show Singletons", "showSingletons")}`,
    ),
    step(
      "convert",
      "Make one",
      "styles",
      "On a class's name, right-click and choose **Singleton**, then **Convert Class to Singleton**. If behaviour could change, you are told first.",
    ),
    step(
      "check",
      "Fix the broken ones",
      "finding",
      `Races, dangling instances and the like get a squiggle and a quick fix.${button("Check Workspace", "checkWorkspace")}`,
    ),
  ],
};

const generated = {
  activationEvents: EDITOR_LANGUAGE_IDS.map((language) => `onLanguage:${language}`),
  contributes: {
    commands,
    submenus: [{ id: id("menu"), label: "Singleton" }],
    menus,
    viewsContainers: { panel: [{ id: "singletonRefactor", title: "Singleton Refactor", icon: "$(symbol-class)" }] },
    views: {
      explorer: [
        {
          id: id("singletons"),
          name: "Singletons",
          icon: "$(symbol-class)",
          when: id("hasSingletons"),
          visibility: "collapsed",
        },
      ],
      singletonRefactor: [
        { id: id("report"), name: "Singleton Refactor", icon: "$(list-tree)", when: id("hasReport") },
      ],
    },
    languages: [{ id: "jsonc", filenames: [SETTINGS_FILE] }],
    jsonValidation: [{ fileMatch: SETTINGS_FILE, url: `./${SCHEMA_FILE}` }],
    configurationDefaults: {
      "workbench.editorAssociations": { "singleton-rule:/*.md": "vscode.markdown.preview.editor" },
    },
    walkthroughs: [walkthrough],
    configuration: { title: "Singleton Refactor", properties },
  },
};

const levels = [...SEVERITIES, "off"];
const schema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "Singleton Refactor settings",
  type: "object",
  allowTrailingCommas: true,
  additionalProperties: false,
  properties: {
    $schema: { type: "string" },
    rules: {
      description: "The severity of each rule.",
      type: "object",
      additionalProperties: false,
      properties: Object.fromEntries(
        Object.entries(RULES).map(([rule, { finds, severity }]) => [
          rule,
          { description: `${finds}.`, enum: levels, default: severity },
        ]),
      ),
    },
    exclude: {
      description: "Files to report nothing in, written as in .gitignore.",
      type: "array",
      items: { type: "string" },
    },
  },
};

if (require.main === module) {
  const manifest = { ...require("../package.json"), ...generated };
  fs.writeFileSync(path.join(projectRoot, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  fs.writeFileSync(path.join(projectRoot, SCHEMA_FILE), `${JSON.stringify(schema, null, 2)}\n`);
}

module.exports = { generated, schema };
