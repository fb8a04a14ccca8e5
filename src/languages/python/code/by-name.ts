/** Places that reach a declaration through a string, which no reference shows. */
import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { PyModule } from "./modules";
import { homeOf } from "./scopes";
import { argumentsOf, CLASS, calledName, callTaking, isDocstring, isTarget, stringValue } from "./syntax";

export interface NamedByString {
  readonly at: Span;
  /** `patch` swaps it for something else; `lookup` gets hold of it; `doctest` calls it in a docstring. */
  readonly kind: "patch" | "lookup" | "doctest";
  /** The module whose own name for it is meant. */
  readonly through: PyModule | undefined;
}

const CONFIGURATION = /\.(toml|cfg|ini|ya?ml|json)$/;
const PATCHING = /^(patch|object|setattr|delattr|spy)$/;

export function findNamedByString(project: PyProject, declaration: SyntaxNode): NamedByString[] {
  const { names } = project;
  const spellings = new Set([declaration.text, ...names.importsOf(declaration).map(({ local }) => local?.text ?? "")]);
  const strings = [...spellings].flatMap(project.tokensNamed).filter((token) => token.is("string_content"));
  const assigned = names.referencesTo(declaration).filter((each) => each.is("attribute") && isTarget(each));
  return [
    ...strings.flatMap(({ parent }) => (parent ? classify(project, parent, declaration) : [])),
    ...assigned.map((at) => ({ at, kind: "patch" as const, through: asModule(names.resolve(at.field("object"))) })),
    ...[...inConfiguration(project, declaration), ...computedLookups(project, declaration)].map((at) => ({
      at,
      kind: "lookup" as const,
      through: undefined,
    })),
  ];
}

function asModule(meaning: unknown): PyModule | undefined {
  return meaning instanceof PyModule ? meaning : undefined;
}

function classify(project: PyProject, string: SyntaxNode, declaration: SyntaxNode): NamedByString[] {
  const { names, values, classes } = project;
  const text = stringValue(string) ?? "";
  if (isDocstring(string.parent)) {
    const isCalled = new RegExp(`^\\s*(>>>|\\.\\.\\.) .*\\b${declaration.text}\\(`, "m").test(text);
    const isSeen = string.file === declaration.file || /^\s*>>> (from|import) /m.test(text);
    return isCalled && isSeen ? [{ at: string, kind: "doctest", through: undefined }] : [];
  }
  if (!/^\w+([.:]\w+)*$/.test(text) || string.enclosing("type")) return [];
  const call = callTaking(string);
  const kind = PATCHING.test(calledName(call) ?? "") ? "patch" : "lookup";
  if (/[.:]/.test(text)) {
    const steps = names.alongPath(string.file, text);
    const index = steps.indexOf(declaration);
    const counts = index === steps.length - 1 || (index > 0 && kind === "patch");
    return counts ? [{ at: string, kind, through: asModule(steps[index - 1]) }] : [];
  }
  const [object, second] = argumentsOf(call);
  if (second !== string || (kind === "lookup" && calledName(call) !== "getattr")) return [];
  const type = values.classNamedBy(object) ?? values.classOf(object);
  const owner = names.resolve(object);
  const isUnknown = kind === "lookup" && !type && typeof owner !== "string" && !asModule(owner);
  const member = type ? classes.member(type, text) : names.inside(owner, text);
  return member === declaration || isUnknown ? [{ at: string, kind, through: asModule(owner) }] : [];
}

/** An entry point in `pyproject.toml`, a handler in a logging configuration and the like. */
function inConfiguration({ workspace, modules }: PyProject, declaration: SyntaxNode): Span[] {
  if (homeOf(declaration).parent) return [];
  const module = modules.of(declaration.file).path.replace(/.*\//, "").replace(/\W/g, ".");
  const path = new RegExp(`\\b${module}[.:]${declaration.text}\\b`);
  return [
    ...workspace.search(declaration.text, CONFIGURATION),
    ...workspace.search(declaration.text, /\/setup\.py$/),
  ].flatMap((file) => {
    const start = workspace.read(file)?.search(path) ?? -1;
    return start < 0 ? [] : [{ file, start, end: start }];
  });
}

/** `getattr(owner, name)` and `globals()[name]`, where the computed name could be this one. */
function computedLookups(project: PyProject, declaration: SyntaxNode): SyntaxNode[] {
  const { names, values, classes, modules } = project;
  const home = homeOf(declaration);
  if (home.parent && !home.is(CLASS)) return [];
  const module = modules.of(declaration.file);
  const word = home.is(CLASS) ? (home.field("name")?.text ?? "") : module.path.replace(/.*\//, "");
  const files = project.filesMentioning("getattr").filter((file) => project.workspace.read(file)?.includes(word));
  const isOwner = (object: SyntaxNode | undefined): boolean => {
    const type = home.is(CLASS) ? (values.classNamedBy(object) ?? values.classOf(object)) : undefined;
    if (type) return classes.ownLineage(type).includes(home);
    const isItself = object?.file === declaration.file && object.text === "sys.modules[__name__]";
    return !home.parent && (isItself || names.resolve(object) === module);
  };
  const calls = [...new Set([declaration.file, ...files])].flatMap(
    (file) => project.tree(file)?.descendants("call") ?? [],
  );
  return calls.filter((call) => {
    if (calledName(call) === "globals") {
      const key = call.parent?.field("subscript") ?? argumentsOf(call.parent?.parent)[0];
      return call.root === home && !isTarget(call.parent ?? call) && couldSpell(key, declaration.text);
    }
    const [object, name] = calledName(call) === "getattr" ? argumentsOf(call) : [];
    return stringValue(name) === undefined && couldSpell(name, declaration.text) && isOwner(object);
  });
}

function couldSpell(expression: SyntaxNode | undefined, name: string): boolean {
  const prefix = /^f?["'](\w+)/.exec(expression?.text ?? "")?.[1];
  return expression !== undefined && name.startsWith(prefix ?? "");
}
