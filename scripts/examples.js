// Writes the manual's examples from the cases that test them: `npm run examples`. A test fails when they differ.
// An example is the fenced block after `<!-- example: manual/NAME -->`.
const fs = require("node:fs");
const path = require("node:path");
const { structuredPatch } = require("diff");
const { parseCase } = require("../test/support/case-file");
const { makeFolder, readFiles } = require("../test/support/folder");
const { runCli } = require("../test/support/processes");
const { TOOLCHAINS } = require("../test/support/toolchains");
const { projectRoot } = require("./npm");

const EXAMPLE = /(<!-- example: (\S+) -->\n\n)```[\s\S]*?^```$/gm;
const CONTEXT_LINES = 6;

const pages = ["README.md", ...fs.readdirSync(path.join(projectRoot, "docs")).map((name) => `docs/${name}`)];

function diffOf(before, after) {
  const changed = Object.keys(after).filter((name) => after[name] !== before[name]);
  if (changed.length === 0) throw new Error("The example changes nothing.");
  return changed.flatMap((name) => {
    const { hunks } = structuredPatch(name, name, before[name] ?? "", after[name], "", "", { context: CONTEXT_LINES });
    const heading = changed.length > 1 ? [`@@ ${name} @@`] : [];
    return [...heading, ...hunks.flatMap(({ lines }, index) => (index > 0 ? ["@@ … @@", ...lines] : lines))];
  });
}

async function exampleOf(name) {
  const spec = parseCase(fs.readFileSync(path.join(projectRoot, "test/cases", `${name}.case`), "utf8"));
  const folder = makeFolder({ ...TOOLCHAINS[spec.lang].defaults, ...spec.project });
  const fenced = (language, lines) => [`\`\`\`${language}`, ...lines.map((line) => line.trimEnd()), "```"].join("\n");
  if (!spec.run) return fenced(spec.lang, Object.values(spec.project).join("\n").trimEnd().split("\n"));
  const before = readFiles(folder);
  await runCli(folder, ...spec.run.split(" ").map((word) => (word === "@" ? spec.cursor : word)), "--write", "--yes");
  return fenced("diff", diffOf(before, readFiles(folder)));
}

/** The page as it should be. */
async function withExamples(text) {
  const examples = new Map();
  for (const [, , name] of text.matchAll(EXAMPLE)) examples.set(name, await exampleOf(name));
  return text.replace(EXAMPLE, (_, marker, name) => marker + examples.get(name));
}

async function main() {
  for (const page of pages.map((name) => path.join(projectRoot, name)))
    fs.writeFileSync(page, await withExamples(fs.readFileSync(page, "utf8")));
}

if (require.main === module) void main();

module.exports = { pages, withExamples };
