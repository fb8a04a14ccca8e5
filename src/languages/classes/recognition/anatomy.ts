import { isDefined } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { isStorage, type Member } from "../code/declarations";
import {
  BLOCKS,
  LOCAL_DECLARATIONS,
  LOCKS,
  nameIn,
  nullTestOf,
  operandsOf,
  ownDescendants,
  THROWS,
} from "../code/syntax";
import type { ClassProject } from "../project";
import type { Anatomy, Store } from "./singleton";
import { slotReadBy } from "./slots";

const TRIES = ["try_statement", "finally_clause"];

/** Reads the accessor, its helper, or the method that fills the slot. */
export function anatomyOf(
  project: ClassProject,
  slot: Member,
  members: readonly Member[],
  stores: readonly Store[],
): Anatomy {
  const { values } = project;
  const bodies = members.map(({ body }) => body).filter(isDefined);
  const mentions = values.mentionsAmong(bodies.flatMap((body) => ownDescendants(body, "identifier")));
  const staticField = (node: SyntaxNode | undefined): Member | undefined => {
    const member = values.memberOf(node);
    return member?.isStatic && isStorage(member) && member !== slot ? member : undefined;
  };
  const lockCalls = mentions.filter(({ token, argumentList }) => argumentList && /^(un)?lock$/.test(token.text));
  const lockStatements = bodies.flatMap((body) => ownDescendants(body, ...LOCKS));
  const keyword = members.flatMap(({ modifiers }) => modifiers).find(({ text }) => text === "synchronized");
  const isLocked = (node: SyntaxNode): boolean =>
    (keyword?.enclosing("method_declaration")?.holds(node) ?? false) ||
    lockStatements.some((each) => each.holds(node)) ||
    lockCalls.some((each) => each.token.text === "lock" && each.node.end <= node.start);

  const flags = mentions.filter(({ node }) => {
    const field = staticField(node);
    const isTested = node.ancestry().some(({ role }) => role === "condition");
    const isSetHere = (): boolean =>
      mentions.some((each) => each.node.role === "left" && values.memberOf(each.node) === field);
    return field && /^bool(ean)?$/.test(field.type?.text ?? "") && isTested && isSetHere();
  });
  const slotTests = mentions.flatMap(({ node }) => {
    if (slotReadBy(project, node) !== slot) return [];
    const assigned = node.role === "left" && node.parent?.field("operator")?.text === "=" ? node.parent : node;
    const isTruth = node.role === "condition" || node.parent?.text === `!${node.text}`;
    return nullTestOf(assigned) ?? (isTruth ? node : []);
  });
  const tests = [...new Set([...slotTests, ...flags.map(({ node }) => node)])];
  const locked = [
    ...lockStatements.map((each) => operandsOf(each.child("parenthesized_expression") ?? each)[0]),
    ...lockCalls.map(({ qualifier }) => qualifier),
  ];
  const guards = [...new Set([...locked, ...flags.map(({ node }) => node)].map(staticField).filter(isDefined))];

  const building: SyntaxNode[] = [];
  const extras: SyntaxNode[] = [];
  const isPlumbing = (statement: SyntaxNode): boolean => {
    const [expression] = operandsOf(statement);
    const stored = statement.is(...LOCAL_DECLARATIONS)
      ? operandsOf(statement.descendants("variable_declarator")[0]).slice(1)[0]
      : expression?.field("right");
    if (statement.is(...LOCAL_DECLARATIONS) && !stored) return true;
    return (
      statement.is("return_statement", ...THROWS) ||
      (nameIn(stored) !== undefined && slotReadBy(project, stored) === slot) ||
      lockCalls.some(({ node }) => node === expression) ||
      guards.some((guard) => guard === values.memberOf(expression?.field("left"))) ||
      members.some((member) => member === values.memberOf(expression))
    );
  };
  const leaves = (branch: SyntaxNode | undefined): boolean =>
    (branch?.is(...BLOCKS) ? branch.parts.at(-1) : branch)?.is("return_statement", ...THROWS) ?? false;
  const isCheck = (each: SyntaxNode): boolean =>
    each.is("if_statement") && tests.some((test) => each.field("condition")?.holds(test));
  const holdsStore = (node: SyntaxNode): boolean => stores.some((store) => node.holds(store.node));
  const sort = (node: SyntaxNode, isGuarded: boolean): void => {
    if (node.is(...BLOCKS)) {
      let isBehindExit = isGuarded;
      for (const statement of operandsOf(node)) {
        sort(statement, isBehindExit);
        isBehindExit ||= isCheck(statement) && leaves(statement.field("consequence")) && holdsStore(node);
      }
    } else if (isCheck(node)) {
      const branches = [...node.fields("consequence"), ...node.fields("alternative")];
      for (const branch of branches) sort(branch, branches.length === 1 || holdsStore(branch));
    } else if (node.is(...LOCKS) || (node.is(...TRIES) && !node.child("catch_clause"))) {
      for (const inner of node.parts.filter((each) => each.is(...BLOCKS, ...TRIES) || each.type.endsWith("_statement")))
        sort(inner, isGuarded);
    } else if (holdsStore(node)) building.push(node);
    else if (!node.is("arrow_expression_clause") && !isPlumbing(node)) (isGuarded ? building : extras).push(node);
  };
  for (const body of bodies)
    sort(body, tests.length > 0 && !tests.some((test) => body.holds(test)) && holdsStore(body));

  return {
    checks: tests.map((node) => ({ node, isLocked: isLocked(node) })),
    lock: keyword ?? lockStatements[0] ?? lockCalls[0]?.node,
    guards,
    building,
    extras,
  };
}
