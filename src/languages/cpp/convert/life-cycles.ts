/** The styles in which other code than the accessor decides when the instance lives. */
import { freeName, hasWord } from "../../../model/naming";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { Handle } from "../singletons/singleton";
import type { ClassWriter } from "./class-writer";
import { type Accessor, allocation, localName, type Recipe } from "./on-demand";
import type { Parameters } from "./parameters";
import { block, type Code, converted, functionText, layOut, returnType } from "./spelling";

export const CREATE = "createInstance";
export const DESTROY = "destroyInstance";
export const SCOPE = "Scope";

export interface Reader {
  readonly name: string;
  readonly returns: Handle;
  /** Its callers expect a null pointer while there is no instance. */
  readonly mayBeNull: boolean;
}

const fail = (condition: string, message: string): string => `if (${condition}) throw std::logic_error("${message}");`;
const noCopies = (name: string): string[] => [
  `${name}(const ${name}&) = delete;`,
  `${name}& operator=(const ${name}&) = delete;`,
];

/** Lets a smart pointer reach a destructor that is not public. */
export function befriendDeleter(project: CppProject, writer: ClassWriter, self: string): void {
  const destructor = project.classes.destructor(writer.type);
  if (destructor && destructor.visibility !== "public" && !writer.type.body.text.includes("default_delete"))
    writer.add("private", [`friend struct std::default_delete<${self}>;`]);
}

export interface Creator {
  readonly parameters: Parameters;
  readonly recipe: Recipe;
}

/** `destroyer` is one that the class has already, and that keeps its name. */
export function addExplicit(
  writer: ClassWriter,
  accessor: Accessor,
  reader: Reader,
  creators: readonly Creator[],
  destroyer: CppFunction | undefined,
  addReader: (body: Code) => void,
): void {
  const { self } = accessor;
  const holder = (name: string): string => `std::${accessor.ownership === "shared" ? "shared" : "unique"}_ptr<${name}>`;
  const mutex = writer.addVariable("instanceMutex", () => "std::mutex");
  const slot = writer.addVariable("instance", holder);
  const locking = (name = "lock"): string => `std::lock_guard<std::mutex> ${name}(${mutex});`;
  for (const { parameters, recipe } of creators) {
    const lock = locking(localName({ ...accessor, recipe, parameterNames: parameters.names }, "lock"));
    const body = [
      lock,
      fail(slot, `${self} has been created already`),
      ...recipe.before,
      `${slot}.reset(${allocation(recipe)});`,
      ...recipe.after(`${slot}.get()`).map((line) => line.replaceAll(".get()->", "->")),
      `return *${slot};`,
    ];
    writer.addFunction({ name: CREATE, returns: (name) => [name, "&"], parameters, body });
  }
  const check = reader.mayBeNull ? [] : [fail(`!${slot}`, `${self} has not been created`)];
  addReader([locking(), ...check, `return ${converted(slot, "shared", reader.returns)};`]);
  const destroying = [
    "// Destroyed once the lock is free, in case the destructor waits for a thread that wants it.",
    `${holder(self)} last;`,
    locking(),
    `${slot}.swap(last);`,
  ];
  if (destroyer) writer.redefine(destroyer, destroying);
  else writer.addFunction({ name: DESTROY, returns: () => ["void", ""], body: destroying });
  const members = [
    ...creators.map(
      ({ parameters }) =>
        `${parameters.names.length > 0 ? "explicit " : ""}${SCOPE}(${parameters.declared}) { ${CREATE}(${parameters.passed}); }`,
    ),
    `~${SCOPE}() { ${destroyer?.name ?? DESTROY}(); }`,
    ...noCopies(SCOPE),
  ];
  const [head = "", ...rest] = block(`class ${SCOPE}`, members, ";");
  writer.add("public", ["// The instance lives as long as this does.", head, "public:", ...rest]);
}

function reading(self: string, slot: string, reader: Reader): Code {
  if (reader.mayBeNull) return [`return ${slot}.load();`];
  return [
    `${self}* current = ${slot}.load();`,
    fail("!current", `no ${self} exists`),
    `return ${converted("current", "pointer", reader.returns)};`,
  ];
}

/** A member does the registering, so that it holds for every constructor and is undone if one throws. */
function addRegistration(writer: ClassWriter, base: string, parameter: string, claim: Code, release: string): void {
  const { edits, type } = writer;
  const name = writer.freeName(base);
  const head = parameter ? `explicit ${name}(${parameter})` : `${name}()`;
  const members = [...functionText(edits, type.node.file, head, claim), `~${name}() { ${release} }`];
  writer.add("private", block(`struct ${name}`, members, ";"));
  writer.add("private", [`${name} ${writer.fieldName(base)}${parameter ? "{this}" : ""};`], "variable");
}

/** Gives the accessor's body. */
export function addScoped(writer: ClassWriter, reader: Reader): Code {
  const self = writer.type.name;
  const slot = writer.addVariable("instance", (name) => `std::atomic<${name}*>`, "{nullptr}");
  const claim = [
    `${self}* none = nullptr;`,
    fail(`!${slot}.compare_exchange_strong(none, self)`, `another ${self} exists`),
  ];
  addRegistration(writer, "Registration", `${self}* self`, claim, `${slot}.store(nullptr);`);
  return reading(self, slot, reader);
}

export function addGuard(writer: ClassWriter): void {
  const flag = writer.addVariable("exists", () => "std::atomic<bool>", "{false}");
  addRegistration(
    writer,
    "InstanceGuard",
    "",
    [fail(`${flag}.exchange(true)`, `another ${writer.type.name} exists`)],
    `${flag}.store(false);`,
  );
}

/** The name of a base template that registers the class: one that the project has, or a new one above the class. */
export function crtpBaseFor(project: CppProject, writer: ClassWriter, reader: Reader): string {
  const { edits, type } = writer;
  const { file } = type.node;
  const fitting = project.singletons.all().find(({ style, accessor, returns }) => {
    const home = accessor?.owner?.node;
    const isInReach =
      home &&
      (home.file === file
        ? home.end < type.node.start
        : project.isHeader(home.file) && !project.includes.visibleFrom(home.file).has(file));
    return (
      style === "crtp" &&
      isInReach &&
      accessor.name === reader.name &&
      returns === reader.returns &&
      /atomic/.test(home.text)
    );
  });
  if (fitting?.accessor?.owner) return edits.refer(fitting.accessor.owner, type.node, "definition");

  const name = freeName("Singleton", (each) =>
    project.filesMentioning(each).some((other) => hasWord(project.code(other), each)),
  );
  const style = edits.styleOf(file);
  const slot = style.fieldName(type, "instance");
  const found = reader.mayBeNull
    ? [`return static_cast<T*>(${slot}.load());`]
    : [
        `${name}* current = ${slot}.load();`,
        fail("!current", "no instance exists"),
        `return ${converted("static_cast<T*>(current)", "pointer", reader.returns)};`,
      ];
  const claim = [
    `${name}* none = nullptr;`,
    fail(`!${slot}.compare_exchange_strong(none, this)`, "another instance exists"),
  ];
  const members = [
    "public:",
    ...functionText(edits, file, `static ${style.declare(...returnType(reader.returns, "T"), reader.name)}()`, found),
    "",
    ...noCopies(name),
    "",
    "protected:",
    ...functionText(edits, file, `${name}()`, claim),
    `~${name}() { ${slot}.store(nullptr); }`,
    "",
    "private:",
    `static std::atomic<${name}*> ${slot};`,
  ];
  const text = layOut(project, edits, file, [
    "// A class that derives from this has one live instance at most, which anybody can reach.",
    "template <class T>",
    ...block(`class ${name}`, members, ";").map((line) => line.replace(/^\t(?=\w+:$)/, "")),
    "",
    "template <class T>",
    `std::atomic<${name}<T>*> ${name}<T>::${slot}{nullptr};`,
  ]);
  writer.includeFor(file, text);
  writer.addAbove(text);
  return name;
}
