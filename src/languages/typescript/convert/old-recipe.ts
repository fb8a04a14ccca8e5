/** Reads, from an existing singleton's code, how it builds the instance, apart from how it makes sure of just one. */
import * as ts from "typescript/ast";
import type { TsProject } from "../project";
import { isSuperCall } from "../syntax/classes";
import {
  descendants,
  enclosing,
  type FunctionNode,
  isAccess,
  isFunction,
  isWithin,
  nameOf,
  unwrap,
} from "../syntax/nodes";
import { mentionsOf } from "../syntax/scopes";
import type { Predecessor } from "./predecessor";
import { parametersOf } from "./signature";

export interface OldRecipe {
  readonly before: readonly ts.Node[];
  readonly creation: ts.Node;
  readonly after: readonly ts.Node[];
  /** The statements that test, fill and return the slot. */
  readonly bookkeeping: readonly ts.Node[];
  /** The `if` that holds the recipe. */
  readonly guard: ts.IfStatement | undefined;
}

/** The recipe, or the code that does something else. */
export function readRecipe(project: TsProject, old: Predecessor): OldRecipe | { readonly obstacle: ts.Node } {
  const { filling, slots } = old.singleton;
  const { entity, perCallWork } = old.accessor;
  if (!filling || slots.length > 1) return { obstacle: entity };
  const isSlot = (node: ts.Node): boolean => project.singletons.slots.at(node) === old.slot;
  const creation = withoutFallback(filling.value, isSlot);
  const own = enclosing(filling.node, ts.isStatement);
  const container = old.filler ?? enclosing(filling.node, ts.isClassStaticBlockDeclaration);
  const isIndirect = old.builds === "on-demand" && !old.isFilledByConstructor && old.filler !== entity;
  const isSuper = perCallWork && ts.isExpressionStatement(perCallWork) && isSuperCall(perCallWork.expression);
  if (isIndirect || (perCallWork && !isSuper)) return { obstacle: perCallWork ?? filling.node };
  if (!own || !container?.body || !ts.isBlock(container.body))
    return { before: [], creation, after: [], bookkeeping: [], guard: undefined };

  const isGuard = (statement: ts.Node): statement is ts.IfStatement & { readonly guards?: true } =>
    ts.isIfStatement(statement) && testsOnly(statement.expression, isSlot);
  const isExit = (statement: ts.Node): boolean => ts.isReturnStatement(statement) || ts.isThrowStatement(statement);
  const onlyExits = (branch: ts.Node | undefined): boolean => !branch || statementsOf(branch).every(isExit);
  const top = container.body.statements;
  const guard = top.filter(isGuard).find((statement) => isWithin(own, statement));
  const branches = guard ? [guard.thenStatement, guard.elseStatement] : [];
  const branch = branches.find((each) => each && isWithin(own, each));
  const steps = branch ? statementsOf(branch) : top;
  const isBookkeeping = (statement: ts.Node): boolean =>
    statement === own ||
    ts.isReturnStatement(statement) ||
    (isGuard(statement) && onlyExits(statement.thenStatement) && onlyExits(statement.elseStatement));
  const work = steps.filter((statement) => !isBookkeeping(statement));
  const isSuperStatement = (statement: ts.Node): boolean =>
    ts.isExpressionStatement(statement) && isSuperCall(statement.expression);
  const obstacle =
    (steps.includes(own) ? undefined : own) ??
    branches.find((each) => each !== branch && !onlyExits(each)) ??
    (guard &&
      top.find((statement) => statement !== guard && !isBookkeeping(statement) && !isSuperStatement(statement))) ??
    work
      .flatMap((statement) => descendants(statement, ts.isReturnStatement))
      .find((each) => enclosing(each, isFunction) === container);
  if (obstacle) return { obstacle };
  return {
    before: work.filter((statement) => statement.end <= own.pos),
    creation,
    after: work.filter((statement) => statement.pos >= own.end),
    bookkeeping: top.filter((statement) => statement !== guard && isBookkeeping(statement)),
    guard,
  };
}

/** Whether the function's parameters go straight into the `new`, and nowhere else. */
export function passesThrough(fn: FunctionNode, creation: ts.Node): boolean {
  const parameters = parametersOf(fn);
  const values = ts.isNewExpression(creation) ? (creation.arguments ?? []) : [];
  const isPassed = (parameter: ts.ParameterDeclaration, index: number): boolean =>
    values[index]?.getText().replace("...", "") === nameOf(parameter) && mentionsOf(parameter).length === 1;
  return values.length === parameters.length && parameters.every(isPassed);
}

function statementsOf(statement: ts.Node): readonly ts.Node[] {
  return ts.isBlock(statement) ? statement.statements : [statement];
}

/** The `new X()` of `slot = slot || new X()`. */
function withoutFallback(value: ts.Node, isSlot: (node: ts.Node) => boolean): ts.Node {
  const inner = unwrap(value);
  if (ts.isConditionalExpression(inner) && testsOnly(inner.condition, isSlot))
    return isSlot(inner.whenTrue) ? inner.whenFalse : inner.whenTrue;
  return ts.isBinaryExpression(inner) && isSlot(inner.left) ? inner.right : value;
}

/** Whether a condition asks only if the slot is filled. */
function testsOnly(condition: ts.Node, isSlot: (node: ts.Node) => boolean): boolean {
  const node = unwrap(condition);
  if (ts.isPrefixUnaryExpression(node)) return testsOnly(node.operand, isSlot);
  if (ts.isTypeOfExpression(node)) return testsOnly(node.expression, isSlot);
  if (!ts.isBinaryExpression(node)) return (isAccess(node) || ts.isIdentifier(node)) && isSlot(node);
  const isEmptiness = (side: ts.Node): boolean => /^(null|void 0|["']?(undefined|object)["']?)$/.test(side.getText());
  if (node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return testsOnly(node.left, isSlot);
  return [node.left, node.right].every((side) => isEmptiness(side) || testsOnly(side, isSlot));
}
