import type { Construction } from "../../../model/conversion";
import type { SyntaxNode } from "../../tree/node";
import { constantKey, constantReadBy } from "../code/constants";
import type { ConstructionSite } from "../code/constructions";
import type { ClassType, Member } from "../code/declarations";
import { bind } from "../code/overloads";
import { argumentsIn, isLiteral, lastName, operandsOf, pathOf } from "../code/syntax";
import type { ClassEdits } from "../edits";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { repetitionOf } from "./repetition";
import { movedText, type Replacement } from "./text";

export interface ClassConstruction extends Construction {
  readonly site: ConstructionSite;
  /** C#'s `{ Name = value }`. One of constants counts among the arguments, and can move with them. */
  readonly initialiser: SyntaxNode | undefined;
  readonly hasConstantInitialiser: boolean;
}

const CSHARP_CONSTANT =
  /^(\w+\.(MaxValue|MinValue|Empty|Zero)|(StringComparison|StringComparer|Encoding|DayOfWeek|FileMode|FileAccess)\.\w+)$/;

/** The places that make an object of exactly this class. An anonymous subclass is none. */
export function constructionsOf(
  project: ClassProject,
  type: ClassType,
  singleton: ClassSingleton | undefined,
): ClassConstruction[] {
  const { execution, values } = project;
  const own = singleton
    ? [
        ...singleton.machinery,
        ...values.meaningOf(singleton.creation).members.map(({ node }) => node),
        ...(singleton.builds === "when-told" ? [] : singleton.stores.map(({ node }) => node)),
      ]
    : [];
  return project
    .constructionsOf(type)
    .sites.filter(({ kind, node }) => kind === "reference" || (kind === "new" && !node.child("class_body")))
    .map((site) => {
      const initialiser = site.node.child("initializer_expression");
      const settings = operandsOf(initialiser).map((each) => {
        const value = each.is("assignment_expression") ? each.field("right") : undefined;
        return { label: each.field("left")?.text, value: value ?? each };
      });
      const hasConstantInitialiser = settings.every(({ value }) => keyOf(project, value) !== undefined);
      const given = [...labelledArguments(site), ...(hasConstantInitialiser ? settings : [])];
      const keys = given.map(({ label, value }) => keyOf(project, value)?.concat(` as ${label}`));
      const isOpen = site.kind === "reference" && site.targets.some(({ parameters }) => parameters.length > 0);
      const isKnown = !isOpen && !keys.includes(undefined);
      return {
        site,
        initialiser,
        hasConstantInitialiser,
        at: site.node.span,
        isShared: own.some((part) => part.holds(site.node)),
        argumentsKey: isKnown ? keys.sort().join() : undefined,
        isPortable: isKnown && given.every(({ value }) => isPortable(project, value, type.body ?? type.node)),
        body: execution.bodyOf(execution.unitOf(site.node)),
        repetition: () => repetitionOf(project, site.node),
      };
    });
}

/** Labelled by the parameter and the position, so that named and positional arguments compare equal. */
function labelledArguments({ argumentList, targets }: ConstructionSite): { label: string; value: SyntaxNode }[] {
  const given = argumentsIn(argumentList);
  const bound = bind(targets[0]?.parameters ?? [], given);
  return given.map(({ value }, index) => {
    const parameter = bound?.[index];
    return { value, label: parameter && !parameter.isVariadic ? parameter.nameNode.text : `${index}` };
  });
}

function keyOf(project: ClassProject, node: SyntaxNode): string | undefined {
  return constantKey(project, node) ?? libraryConstant(project, node)?.join(".");
}

/** A constant like `TimeUnit.SECONDS`: its type, qualified as far as the imports tell, and its name. */
function libraryConstant({ values, names, dialect }: ClassProject, node: SyntaxNode): [string, string] | undefined {
  const mention = values.mentionIn(node);
  const owner = mention?.qualifier;
  if (!owner?.is("identifier", "predefined_type") || mention?.argumentList || names.typeOf(owner)) return undefined;
  const { variable, members } = values.meaningOf(owner);
  const path = pathOf(node) ?? "";
  const isConstant = dialect.id === "java" ? /^[A-Z]\w*\.[A-Z][A-Z\d_]*$/.test(path) : CSHARP_CONSTANT.test(path);
  if (!isConstant || variable || members.length > 0) return undefined;
  const imported = names.scopesAt(node).flatMap(({ imports }) => imports.filter(({ name }) => name === owner.text));
  return [imported[0]?.path ?? owner.text, lastName(path)];
}

function isPortable(project: ClassProject, node: SyntaxNode, site: SyntaxNode): boolean {
  const { names, types } = project;
  if (isLiteral(node)) return true;
  const library = libraryConstant(project, node)?.[0];
  if (library) {
    const wildcards = (at: SyntaxNode): string[] =>
      names.scopesAt(at).flatMap(({ imports }) => imports.flatMap(({ name, path }) => (name ? [] : path)));
    const isBuiltIn = /\.|^([a-z]+|Integer|Long|Double|Float|Boolean|Math)$/.test(library);
    return isBuiltIn || wildcards(node).every((path) => wildcards(site).includes(path));
  }
  const member: Member | undefined = constantReadBy(project, node);
  if (!member) return operandsOf(node).every((each) => isPortable(project, each, site));
  const isSeen = types.isAccessible(member, site) && project.isTest(member.node.file) <= project.isTest(site.file);
  const canImport = member.owner.namespace !== "" || names.namespaceAt(site) === "" || project.dialect.id !== "java";
  return (isSeen && canImport) || (!types.isAccessible(member, site) && !!member.value && isLiteral(member.value));
}

/** The arguments in their brackets, and the initialiser, as code at the site must write them. */
export function movedArguments(edits: ClassEdits, like: ClassConstruction | undefined, site: SyntaxNode): string {
  const spell = (node: SyntaxNode): string => {
    const [owner, name] = libraryConstant(edits.project, node) ?? [];
    if (!owner) return edits.constant(node, site);
    return `${owner.includes(".") ? edits.libraryType(owner, site) : owner}.${name}`;
  };
  const given = argumentsIn(like?.site.argumentList).map(({ node, value }) => movedText(node, [[value, spell(value)]]));
  const settings = operandsOf(like?.hasConstantInitialiser ? like.initialiser : undefined).map((each) => {
    const value = (each.is("assignment_expression") && each.field("right")) || each;
    return movedText(each, [[value, spell(value)] satisfies Replacement]);
  });
  return `(${given.join(", ")})${settings.length > 0 ? ` { ${settings.join(", ")} }` : ""}`;
}
