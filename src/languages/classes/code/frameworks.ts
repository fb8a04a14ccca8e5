import { firstOf } from "../../../model/collections";
import { offsetsOfWord } from "../../../model/naming";
import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { annotationLike, annotationName, type ClassType, constructorsOf, type Member } from "./declarations";
import { CALLS, callTaking, isInString, lastName, nameIn, pathOf, unwrap } from "./syntax";

/** What marks a class, in one language, as one that code outside the workspace builds. */
export interface Frameworks {
  /** Libraries' base classes and interfaces. */
  readonly bases: RegExp;
  /** Where such a base is declared, if the workspace has its source. */
  readonly namespaces: RegExp;
  readonly annotations: RegExp;
  readonly memberAnnotations: RegExp;
  /** Bases and annotations of types whose fields are written out and read back. */
  readonly serialised: RegExp;
  /** Files that name classes for a framework to build. */
  readonly configuration: RegExp;
}

/** Something other than a written `new` that builds the class, and would not know of a new parameter. */
export interface OutsideConstruction {
  readonly kind: "framework" | "serialised" | "reflection" | "constraint";
  /** Completes "X ...", as in "extends Activity, so a framework constructs it". */
  readonly why: string;
  readonly at: Span;
}

const TEST =
  /^(Test|ParameterizedTest|RepeatedTest|TestFactory|Fact|Theory|TestMethod|DataTestMethod|TestCase|TestCaseSource|UnityTest)$/;
const TEST_HOOK =
  /^((Before|After)(Each|All|Class|Method|Test|Suite)?|(OneTime)?(SetUp|TearDown)|(Test|Class|Assembly)(Initialize|Cleanup))$/;
const ONLY_NAMES_IT =
  /^(\w*Logger|getLog|ForContext|get(Simple|Canonical)?Name|getResource\w*|getClassLoader|getPackage|getProtectionDomain|cast|isInstance|isAssignableFrom|IsAssignableFrom|[eE]quals|mock\w*|spy|any|isA|assert\w+|desiredAssertionStatus|(user|system)NodeForPackage|Register\w*Property|WriteLine|println)$/;

export function isTestMethod(member: Member): boolean {
  const isOld = /^test/.test(member.name) && member.owner.baseNodes.some(({ text }) => /\bTestCase$/.test(text));
  return isOld || annotationLike(member, TEST) !== undefined;
}

export function isTestHook(member: Member): boolean {
  return annotationLike(member, TEST_HOOK) !== undefined;
}

export function isTestClass({ members }: ClassType): boolean {
  return members.some((each) => isTestMethod(each) || isTestHook(each));
}

export function outsideConstructionsOf(project: ClassProject, type: ClassType): OutsideConstruction[] {
  return [
    markOf(project, type) ?? [],
    serialisationOf(project, type) ?? [],
    reflectionOn(project, type),
    configurationOf(project, type),
    project.genericConstructionsOf(type),
  ].flat();
}

function baseLike(
  { types, names, frameworks }: ClassProject,
  type: ClassType,
  pattern: RegExp,
): SyntaxNode | undefined {
  const isForeign = (base: SyntaxNode): boolean => {
    const declared = names.typeOf(base);
    return !declared || frameworks.namespaces.test(declared.qualifiedName);
  };
  return types
    .lineageOf(type)
    .flatMap(({ baseNodes }) => baseNodes)
    .find((base) => pattern.test(lastName(pathOf(base) ?? "")) && isForeign(base));
}

function markOf(project: ClassProject, type: ClassType): OutsideConstruction | undefined {
  const { bases, annotations, memberAnnotations } = project.frameworks;
  const base = baseLike(project, type, bases);
  const mark =
    annotationLike(type, annotations) ?? firstOf(type.members, (each) => annotationLike(each, memberAnnotations));
  const cause = mark ? `is marked ${annotationName(mark)}` : base && `derives from ${pathOf(base)}`;
  const at = mark?.span ?? (base && type.baseNodes.includes(base) ? base.span : type.at);
  return cause ? { kind: "framework", why: `${cause}, so a framework constructs it`, at } : undefined;
}

/** A subclass's serialisation takes in its bases, or needs their constructor without parameters. */
function serialisationOf(project: ClassProject, type: ClassType): OutsideConstruction | undefined {
  const { serialised } = project.frameworks;
  return firstOf([type, ...project.types.descendantsOf(type)], (each) => {
    const mark = annotationLike(each, serialised) ?? baseLike(project, each, serialised);
    const why = `is serialised${each === type ? "" : ` as a part of ${each.name}`}, and is read back without the instance`;
    return mark && { kind: "serialised" as const, why, at: each.node.holds(mark) ? mark.span : each.at };
  });
}

/** Whether reflection that names the class is likely to build it, and not only to look at it. */
function reflectionOn(project: ClassProject, type: ClassType): OutsideConstruction[] {
  const literals = project.names.referencesToType(type).flatMap(({ parent }) => {
    if (!parent?.is("class_literal", "typeof_expression")) return [];
    const user = parent.parent?.is(...CALLS, "member_access_expression") ? parent.parent : callTaking(parent);
    const name = nameIn(user)?.text ?? "";
    if (parent.role === "object" || parent.role === "expression")
      return /onstructor|^newInstance$/.test(name) ? [parent] : [];
    const isCompared = parent.parent?.is("binary_expression", "parenthesized_expression", "lock_statement");
    return isCompared || ONLY_NAMES_IT.test(name) ? [] : [parent];
  });
  const strings = project.tokensNamed(type.name).filter((token) => {
    const text = token.text.replace(/,.*/, "").replace(/[$+]/g, ".");
    if (!isInString(token) || text !== type.qualifiedName) return false;
    return text !== type.name || /\b(forName|loadClass|GetType|CreateInstance)\s*\(/.test(token.source.text);
  });
  const why = "is handed to reflection here, which may construct it";
  const named = [...literals, ...strings].map(({ span }) => ({ kind: "reflection" as const, why, at: span }));
  return named.length > 0 ? named : pluginLoadersOf(project, type);
}

/** `(Plugin) found.newInstance()` can build any class that is a `Plugin` and needs no arguments. */
function pluginLoadersOf(project: ClassProject, type: ClassType): OutsideConstruction[] {
  const constructors = constructorsOf(type);
  const isBuildable =
    !type.modifiers.some(({ text }) => text === "abstract") &&
    (constructors.length === 0 ||
      constructors.some((each) => !each.parameters.length && each.visibility !== "private"));
  const lineage = isBuildable ? project.types.lineageOf(type) : [];
  return ["newInstance", "CreateInstance"].flatMap(project.tokensNamed).flatMap((token) => {
    const call = project.dialect.mentionOf(token)?.node;
    if (!call || project.values.meaningOf(call).members.length > 0) return [];
    const cast = call.enclosing("cast_expression", "as_expression");
    const isCast = cast && unwrap(cast.field("value") ?? cast.field("left") ?? cast) === call;
    const declaration = call.parent?.is("variable_declarator") ? call.parent.parent : undefined;
    const wanted = isCast ? project.values.typeOf(cast)?.declared : project.names.typeOf(declaration?.field("type"));
    const why = `may be the ${wanted?.name} that this code constructs by reflection`;
    return wanted && lineage.includes(wanted) ? [{ kind: "reflection" as const, why, at: call.span }] : [];
  });
}

function configurationOf({ workspace, frameworks }: ClassProject, type: ClassType): OutsideConstruction[] {
  const name = type.qualifiedName;
  return (type.namespace ? workspace.search(name, frameworks.configuration) : []).flatMap((file) => {
    const text = workspace.read(file) ?? "";
    const isWhole = (at: number): boolean =>
      !/^(\.\w|\()/.test(text.slice(at + name.length, at + name.length + 2)) &&
      !/(\.|\b[A-Z]:|main-?class\W*(value\W+)?|StartupObject>)$/i.test(text.slice(Math.max(0, at - 24), at));
    const start = offsetsOfWord(text, name).find(isWhole);
    const why = "is named in this file, so a framework may construct it";
    return start === undefined
      ? []
      : [{ kind: "framework" as const, why, at: { file, start, end: start + name.length } }];
  });
}
