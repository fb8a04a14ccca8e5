import * as ts from "typescript/ast";
import type { Timing } from "../../../model/injection";
import type { TsProject } from "../project";
import { constructorOf, extendsClauseOf, instanceFieldsOf, isSuperCall, superStatementOf } from "../syntax/classes";
import { findEvaluated, isInvokedOnTheSpot, runsInPlace } from "../syntax/execution";
import { type ClassNode, isClass, isFromJsDoc, isFunction, isStatic } from "../syntax/nodes";

const K = ts.SyntaxKind;
const SHORT_CIRCUITS = new Set([
  K.AmpersandAmpersandToken,
  K.BarBarToken,
  K.QuestionQuestionToken,
  K.AmpersandAmpersandEqualsToken,
  K.BarBarEqualsToken,
  K.QuestionQuestionEqualsToken,
]);

function mayBeSkipped(child: ts.Node, parent: ts.Node): boolean {
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isWhileStatement(parent))
    return child !== parent.expression;
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) return child !== parent.expression;
  if (ts.isForStatement(parent)) return child === parent.statement || child === parent.incrementor;
  if (ts.isConditionalExpression(parent)) return child !== parent.condition;
  if (ts.isBinaryExpression(parent)) return child === parent.right && SHORT_CIRCUITS.has(parent.operatorToken.kind);
  if (ts.isOptionalChain(parent)) return child !== parent.expression;
  return ts.isCatchClause(parent) || ts.isParameterDeclaration(parent) || ts.isBindingElement(parent);
}

function leavesEarly(node: ts.Node): boolean {
  const exits = (each: ts.Node): boolean =>
    ts.isReturnStatement(each) || ts.isThrowStatement(each) || ts.isBreakStatement(each);
  const isOwn = (each: ts.Node): boolean => !isFunction(each) && (exits(each) || Boolean(each.forEachChild(isOwn)));
  return isOwn(node);
}

/** When `node` runs, seen from a call of the function, or a construction of the class, that `owns`. */
export function timingOf(project: TsProject, node: ts.Node, owns: (unit: ts.Node) => boolean): Timing {
  const earlier: ts.Node[] = [];
  let conditional = false;
  let deferred = false;
  let caught = false;
  let child = node;
  for (let parent = node.parent; parent && !owns(child); child = parent, parent = parent.parent) {
    conditional ||= mayBeSkipped(child, parent);
    caught ||= ts.isTryStatement(parent);
    if (isClass(parent)) {
      const constructs = ts.isConstructorDeclaration(child) || (ts.isPropertyDeclaration(child) && !isStatic(child));
      deferred ||= !owns(parent) || !constructs;
      if (constructs) earlier.push(...constructedBefore(parent, child, node));
    } else if (isFunction(parent)) {
      const isOwnBody = owns(parent) || ts.isConstructorDeclaration(parent);
      deferred ||= parent.asteriskToken !== undefined || !(isOwnBody || runsInPlace(parent));
      conditional ||= !isOwnBody && !isInvokedOnTheSpot(parent);
    } else
      parent.forEachChild(
        (sibling) => void (sibling.end <= child.pos && !isFromJsDoc(sibling) && earlier.push(sibling)),
      );
    // A loop's later rounds come after whatever its first one did.
    if (ts.isIterationStatement(parent, false) && child === parent.statement) earlier.push(parent.statement);
  }
  const runsBase = (each: ts.Node): boolean => findEvaluated(each, (inner) => isSuperCall(inner) || undefined) === true;
  const baseActs = (): boolean => isClass(child) && baseHasEffects(project, child);
  return {
    conditional: conditional || earlier.some(leavesEarly),
    deferred,
    afterEffects:
      !deferred &&
      (caught ||
        earlier.some(
          (each) =>
            project.bodies.effectIn(each) || ((runsBase(each) || ts.isExpressionWithTypeArguments(each)) && baseActs()),
        )),
  };
}

/** The `extends` clause stands for the base class's construction. */
function constructedBefore(type: ClassNode, member: ts.Node, node: ts.Node): ts.Node[] {
  const ctor = constructorOf(type);
  const superCall = ctor && superStatementOf(ctor);
  if (member === ctor && superCall && node.end <= superCall.end) return [];
  const fields = instanceFieldsOf(type).filter((field) => member === ctor || field.end <= member.pos);
  return [extendsClauseOf(type) ?? [], fields.flatMap((field) => field.initializer ?? [])].flat();
}

function baseHasEffects(project: TsProject, type: ClassNode): boolean {
  const base = project.names.baseOf(type);
  return base ? project.bodies.effectOfRunning(base) !== undefined : !project.bodies.hasHarmlessBase(type);
}
