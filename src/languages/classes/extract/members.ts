import { uniqueBy } from "../../../model/collections";
import type { Member as Offered } from "../../../model/extraction";
import { once } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, type Member, typeHolds } from "../code/declarations";
import { overridersOf } from "../code/flow";
import { writeTo } from "../code/syntax";
import { selectionOn } from "../convert/sharing";
import type { ClassProject } from "../project";

export interface InterfaceMember extends Offered {
  readonly member: Member;
  /** Whether code outside the class assigns it. */
  isAssigned(): boolean;
}

/** What every object has, so that an interface offers it without declaring it. */
export const OF_EVERY_OBJECT = /^(toString|hashCode|equals|getClass|ToString|GetHashCode|Equals|GetType)$/;

/** The instance members that an interface could declare, inherited ones included. */
export function interfaceMembersOf(project: ClassProject, type: ClassType): InterfaceMember[] {
  const { types, names } = project;
  const isReachable = (member: Member): boolean =>
    member.visibility === "public" ||
    // Making it public shows it to nobody new.
    (member.visibility === "package" &&
      member.owner === type &&
      type.visibility !== "public" &&
      overridersOf(project, member).length === 0);
  const canBeWritten = (member: Member): boolean =>
    signatureOf(member)
      .flatMap((part) => part.descendants("identifier", "type_identifier"))
      .every(
        (token) => !member.owner.typeParameters.includes(token.text) && names.typeOf(token)?.visibility !== "private",
      );
  const candidates = types
    .lineageOf(type)
    .filter(({ kind }) => kind !== "interface")
    .flatMap(({ members }) => members)
    .filter((each) => !each.isStatic && isReachable(each) && !OF_EVERY_OBJECT.test(each.name) && canBeWritten(each))
    .filter(({ kind, node }) => kind === "method" || kind === "property" || /^(event|indexer)/.test(node.type));
  return uniqueBy(candidates, signatureKey).map((member) => {
    const uses = once(() =>
      usesOf(project, type, member).filter((node) => !typeHolds(type, node) && !project.isTest(node.file)),
    );
    return { name: member.name, member, isUsed: () => uses().length > 0, isAssigned: () => uses().some(writeTo) };
  });
}

export function signatureKey({ name, parameters }: Member): string {
  return `${name}(${parameters.map(({ type, mode, isVariadic }) => `${mode} ${type?.text} ${isVariadic}`)})`;
}

/** The parts of a declaration that name types. */
export function signatureOf({ node, type, parameterList }: Member): SyntaxNode[] {
  const clauses = node.children.filter((each) => each.is("throws", "type_parameter_constraints_clause"));
  return [node.field("type_parameters"), type, parameterList, ...clauses].flatMap((each) => each ?? []);
}

function usesOf(project: ClassProject, type: ClassType, member: Member): SyntaxNode[] {
  const { values, names } = project;
  const receivers = member.node.is("indexer_declaration")
    ? [...new Set(names.referencesToType(type).map(({ root }) => root))]
        .flatMap((tree) => tree.descendants("element_access_expression"))
        .map((node) => ({ node, qualifier: node.parts[0] }))
    : values.mentionsAmong(project.tokensNamed(member.name));
  return receivers
    .filter(({ qualifier }) => qualifier && values.typeOf(qualifier)?.declared === type)
    .filter(({ node }) => member.kind === "other" || values.meaningOf(node).members.includes(member))
    .map(({ node }) => node);
}

/** The class's members that the code reaches through this expression. Undefined where it selects none. */
export function membersReachedOn(
  project: ClassProject,
  type: ClassType,
  expression: SyntaxNode,
): { name: string; node: SyntaxNode; members: readonly Member[] } | undefined {
  const others = project.types.lineageOf(type).flatMap(({ members }) => members.filter(({ kind }) => kind === "other"));
  const { parent } = expression;
  if (parent?.is("element_access_expression") && parent.parts[0] === expression)
    return { name: "this", node: parent, members: others.filter(({ name }) => name === "this") };
  const selection = selectionOn(project, expression);
  if (!selection) return undefined;
  const { token, node } = selection;
  const members = [...project.values.meaningOf(token).members, ...others.filter(({ name }) => name === token.text)];
  return { name: token.text, node, members };
}
