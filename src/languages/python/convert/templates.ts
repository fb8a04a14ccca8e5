import { firstOf } from "../../../model/collections";
import { freeName } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import { basesWrittenIn, headerOf, withoutTypeArguments } from "../code/classes";
import { forwarded, parameterTexts } from "../code/parameters";
import { isVariable } from "../code/scopes";
import {
  codeOf,
  decorated,
  FUNCTION,
  isPlaceholder,
  keywordIn,
  methodNamed,
  nameOf,
  statementOf,
  statementsOf,
  undecorated,
} from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import { orNone, wantsHints, written } from "../edit/hints";
import { suite } from "../edit/layout";
import type { PyProject } from "../project";

export interface Signature {
  readonly parameters: readonly string[];
  readonly passed: readonly string[];
}

export const ANY_ARGUMENTS: Signature = { parameters: ["*args", "**kwargs"], passed: ["*args", "**kwargs"] };

/** The constructor's parameters, where they can be written again in the class as they stand. */
export function constructorSignature({ classes }: PyProject, type: SyntaxNode): Signature {
  const parameters = classes.parametersOf(type);
  const init = classes.hasGeneratedInit(type) ? undefined : classes.method(type, "__init__");
  const isPortable = parameters?.every(
    ({ node, name, value, kind }) =>
      name.text !== "cls" &&
      (init
        ? type.holds(node) || !/[:=]/.test(node.text)
        : node.file === type.file && kind === "positional" && !value?.is("call")),
  );
  if (!parameters || !isPortable || (parameters.length === 0 && classes.method(type, "__new__")?.text.includes("*")))
    return ANY_ARGUMENTS;
  return {
    parameters: init ? parameterTexts(init) : parameters.map(({ node }) => node.text),
    passed: forwarded(parameters),
  };
}

/** A name for a new class attribute. One that the edit takes out is free. */
export function freeMember(
  { classes }: PyProject,
  edits: PyEdits,
  type: SyntaxNode,
  ...wanted: readonly string[]
): string {
  const isTaken = (name: string): boolean =>
    classes.family(type).some((each) => {
      const holder =
        classes.member(each, name) ?? classes.storesIn(each).find((store) => store.field("attribute")?.text === name);
      return holder && !holder.ancestry().some((outer) => edits.isDropped(outer));
    });
  return wanted.find((name) => !isTaken(name)) ?? freeName(wanted.at(-1) ?? "", isTaken);
}

/** Attributes go below those that the class has, and methods below `__init__`. */
export function addMembers(
  edits: PyEdits,
  type: SyntaxNode,
  attributes: readonly string[],
  methods: readonly string[],
): void {
  for (const each of codeOf(type).filter(isPlaceholder)) edits.drop(each);
  const staying = codeOf(type).filter((each) => !edits.isDropped(each));
  const firstMethod = staying.find((each) => undecorated(each).is(FUNCTION));
  const init = methodNamed(type, "__init__");
  const anchor = init && staying.includes(statementOf(init)) ? statementOf(init) : undefined;
  const top = [attributes.join("\n"), ...(anchor ? [] : methods)].filter(Boolean).join("\n\n");
  const last = staying.at(-1) ?? statementsOf(type).find((each) => !edits.isDropped(each));
  if (top && firstMethod) edits.before(firstMethod, top, 1, true);
  else if (top && last) edits.after(last, top, 1);
  else if (top) edits.prepend(type, top);
  if (anchor) for (const method of methods) edits.after(anchor, method, 1);
}

export function addClassMethod(
  project: PyProject,
  edits: PyEdits,
  type: SyntaxNode,
  name: string,
  parameters: readonly string[],
  build: string,
  factory: readonly string[],
): void {
  const { classes } = project;
  const { importer } = edits;
  const slot = freeMember(project, edits, type, "_instance", "_shared_instance");
  const lock = freeMember(project, edits, type, "_lock", "_instance_lock");
  const newLock = importer.throughLibrary("threading", "Lock", type);
  const own = { text: nameOf(type).text, exists: false };
  // Without `ClassVar`, a dataclass or a model would take them for fields.
  const isModel = classes.outsideBases(type).some((base) => base.startsWith("pydantic"));
  const hasFields = isModel || decorated(type) !== type;
  const isHinted = wantsHints(type) || isModel;
  const declared = (hint: { text: string; exists: boolean }): string =>
    hasFields ? `${importer.fromLibrary("typing", "ClassVar", type)}[${written(hint, type)}]` : written(hint, type);
  const attributes = [
    `${slot}${isHinted ? `: ${declared(orNone(importer, own, type))}` : ""} = None`,
    `${lock}${isHinted && hasFields ? `: ${declared({ text: newLock, exists: true })}` : ""} = ${newLock}()`,
  ];
  const header = `@classmethod\ndef ${name}(${["cls", ...parameters].join(", ")})${wantsHints(type) ? ` -> ${written(own, type)}` : ""}`;
  const body = suite(
    `with cls.${lock}`,
    suite(`if cls.${slot} is None`, `cls.${slot} = ${build}`),
    `return cls.${slot}`,
  );
  addMembers(edits, type, attributes, [suite(header, body), ...factory]);
}

export function addMetaclass(project: PyProject, edits: PyEdits, type: SyntaxNode): void {
  const name = freeName("SingletonMeta", (each) => project.tokensIn(type.root, each).some(isVariable));
  const lock = edits.importer.throughLibrary("threading", "RLock", type);
  const isHinted = wantsHints(type);
  const any = isHinted ? edits.importer.fromLibrary("typing", "Any", type) : "";
  const signature = isHinted ? `(cls, *args: ${any}, **kwargs: ${any}) -> ${any}` : "(cls, *args, **kwargs)";
  const build = "super().__call__(*args, **kwargs)";
  const exemption = suite(
    `if any(isinstance(base, ${name}) for base in cls.__bases__)`,
    "# Subclasses are built as usual.",
    `return ${build}`,
  );
  const call = suite(
    `def __call__${signature}`,
    ...(project.classes.descendantsOf(type).length > 0 ? [exemption] : []),
    suite(
      `with ${name}._lock`,
      suite(`if cls not in ${name}._instances`, `${name}._instances[cls] = ${build}`),
      `return ${name}._instances[cls]`,
    ),
  );
  const code = suite(
    `class ${name}(${parentMetaclass(project, edits, type)})`,
    `_instances${isHinted ? ": dict" : ""} = {}`,
    `_lock = ${lock}()`,
    "",
    call,
  );
  edits.before(decorated(type), code, 2);
  const list = type.field("superclasses");
  const own = keywordIn(headerOf(type), "metaclass")?.field("value");
  if (own) edits.replace(own.span, name);
  else if (list) edits.insertItem(list, headerOf(type).length, `metaclass=${name}`);
  else edits.insert(type.file, (type.field("type_parameters") ?? nameOf(type)).end, `(metaclass=${name})`);
}

/** A metaclass must derive from those of the class's bases. */
function parentMetaclass({ classes, names }: PyProject, { importer }: PyEdits, type: SyntaxNode): string {
  const declared = classes.metaclassKeyword(type)?.field("value");
  if (declared?.file === type.file) return declared.text;
  const unknown = firstOf(basesWrittenIn(type).map(withoutTypeArguments), (base) => {
    const own = names.classOf(base);
    const ancestors = own ? classes.lineage(own) : [names.outsideName(base) ?? base.text];
    const isUnknown = ancestors.some(
      (each) => typeof each === "string" && !/^(\w+|abc\.ABC|typing\.Generic)$/.test(each),
    );
    return isUnknown || (own && classes.metaclassKeyword(own)) ? base : undefined;
  });
  if (unknown) return `type(${unknown.text})`;
  return classes.lineage(type).includes("abc.ABC") ? importer.fromLibrary("abc", "ABCMeta", type) : "type";
}
