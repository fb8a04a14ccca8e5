/** What of an object's own code runs before its constructor's statements, when a new field is not set yet. */
import { runBy } from "../../../model/body";
import { reachable } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, constructorsOf, isInstanceInitialiser, type Member } from "../code/declarations";
import { isLiteral, writeTo } from "../code/syntax";
import type { ClassProject } from "../project";

/** Overridable methods that constructors of the standard libraries call. */
const CALLED_BY_LIBRARY_CONSTRUCTORS =
  /^(updateUI|frameInit|dialogInit|createRootPane|createDefault\w+|initializeLocalVars|fillInStackTrace|CreateParams|DefaultSize)$/;

/** The constructors that do not hand over to another of their class. */
export function terminalConstructorsOf(type: ClassType): Member[] {
  return constructorsOf(type).filter(({ chain }) => chain?.to !== "this");
}

/** The members of an object of the type that this code reads or calls on it, directly or not. */
export function runOnSelf(project: ClassProject, type: ClassType, code: readonly SyntaxNode[]): Set<Member> {
  const { values, types, execution } = project;
  const reachedFrom = (node: SyntaxNode | undefined): Member[] => {
    const inside = node ? (node.field("body") ?? node) : undefined;
    const tokens = inside ? execution.evaluatedIn(inside).filter((each) => each.is("identifier")) : [];
    return values
      .mentionsAmong(tokens)
      .filter(({ qualifier }) => !qualifier || qualifier.is("this", "super", "base"))
      .flatMap((mention) => values.meaningOf(mention.node).members)
      .filter(({ isStatic }) => !isStatic)
      .flatMap((member) => [
        member,
        ...(member.visibility === "private" ? [] : types.membersNamed(type, member.name)).filter(
          ({ parameters, kind }) => kind === member.kind && parameters.length === member.parameters.length,
        ),
      ]);
  };
  return reachable(code.flatMap(reachedFrom), ({ body }) => reachedFrom(body));
}

/** The members that the bases' constructors reach through overriding. */
export function runByBases(project: ClassProject, type: ClassType): Member[] {
  const bases = project.types.lineageOf(type).slice(1);
  const code = bases.flatMap(({ members }) =>
    members.filter((each) => each.kind === "constructor" || isInstanceInitialiser(each)),
  );
  const hooks =
    type.baseNodes.length > 0 ? type.members.filter(({ name }) => CALLED_BY_LIBRARY_CONSTRUCTORS.test(name)) : [];
  const starts = [...code, ...hooks].flatMap(({ body, value }) => body ?? value ?? []);
  return [...hooks, ...runOnSelf(project, type, starts)].filter(({ owner }) => owner === type);
}

/** The initialisers that must wait for the constructor's parameter, and the later ones that must stay behind those. */
export function initialisersToMove(project: ClassProject, type: ClassType, needs: readonly SyntaxNode[]): Member[] {
  const { execution, values, types } = project;
  const all = type.members.filter(isInstanceInitialiser);
  const codeOf = (member: Member): SyntaxNode => member.value ?? member.node;
  const needing = needs
    .flatMap((node) => [execution.unitOf(node), types.memberAround(node)?.node ?? node])
    .map(execution.bodyOf);
  const membersIn = (member: Member): Member[] =>
    values
      .mentionsAmong(codeOf(member).descendants("identifier"))
      .flatMap(({ node }) => values.meaningOf(node).members.filter(({ isStatic }) => !isStatic));
  const hasThis = (member: Member): boolean =>
    type.language === "java" &&
    (codeOf(member).descendants("this", "super").length > 0 ||
      membersIn(member).some(({ owner }) => types.lineageOf(type).includes(owner)) ||
      codeOf(member)
        .descendants("object_creation_expression")
        .some((each) => project.typeCreatedBy(each)?.declared?.outer === type));
  const waits = (member: Member): boolean => {
    if (needs.some((node) => codeOf(member).holds(node))) return true;
    const run = hasThis(member) ? runBy([execution.evaluating(codeOf(member))]) : undefined;
    return needing.some((body) => run?.has(body));
  };
  const first = all.findIndex(waits);
  if (first < 0) return [];

  // A lambda further up cannot name a final field that is only set in the constructor.
  const isNamedAhead = (member: Member): boolean =>
    membersIn(member).some((each) => each.isReadOnly && all.indexOf(each) >= first);
  const ahead = all.slice(0, first).findIndex(isNamedAhead);
  const moved: Member[] = [];
  const acts = (member: Member): boolean =>
    execution.effectIn(codeOf(member)) !== undefined || execution.evaluating(codeOf(member)).callees().length > 0;
  for (const member of all.slice(ahead < 0 ? first : ahead)) {
    const isConstant = member.isReadOnly && member.value !== undefined && isLiteral(member.value);
    const isTouched = moved.some(
      (each) =>
        runOnSelf(project, type, [codeOf(each)]).has(member) ||
        codeOf(each)
          .descendants("this")
          .some(({ role }) => role !== "object") ||
        (each.kind === "initialiser" &&
          codeOf(each)
            .descendants("identifier")
            .some((name) => name.text === member.name && writeTo(name))),
    );
    const readsState = values
      .mentionsAmong(codeOf(member).descendants("identifier"))
      .some(({ node }) => values.meaningOf(node).members.some(({ isStatic, isReadOnly }) => isStatic && !isReadOnly));
    if (waits(member) || (!isConstant && (hasThis(member) || acts(member) || isTouched || readsState)))
      moved.push(member);
  }
  return moved;
}
