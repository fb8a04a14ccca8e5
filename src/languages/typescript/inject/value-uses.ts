/** What it means when a function or class is mentioned without being called. */
import * as ts from "typescript/ast";
import { classExtending } from "../syntax/classes";
import { ITERATING_METHODS, unitOf } from "../syntax/execution";
import {
  accessedName,
  accessOn,
  callTaking,
  descendants,
  enclosing,
  type FunctionNode,
  invocationOf,
  isAssignment,
  isFunction,
  isWithin,
  isWritten,
  lastName,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { declarationOf, mentionsOf, tokensNamed } from "../syntax/scopes";
import { wholeValue } from "../syntax/values";

const K = ts.SyntaxKind;
const COMPARISONS = new Set([
  K.EqualsEqualsToken,
  K.EqualsEqualsEqualsToken,
  K.ExclamationEqualsToken,
  K.ExclamationEqualsEqualsToken,
]);
const LOOKS_UP_BY_IDENTITY =
  /^(remove|off$|un(subscribe|register|listen|bind|watch)|delete$|has$|get$|indexOf$|includes$)/;
const IGNORES_REPEATS = /^(addEventListener|add|set)$/;
const CALLS_WITH_ONE =
  /^(then|catch|finally|addEventListener|removeEventListener|requestAnimationFrame|queueMicrotask)$/;
const TIMERS = /^(setTimeout|setInterval|setImmediate|nextTick)$/;
const MOCKING = /^(expect|mocked|spyOn|stub|spy|mock|fn|replaceProperty|defineProperty|isMockFunction)$/;

function calleeNameTaking(value: ts.Node): string {
  const call = callTaking(value);
  return (call && lastName(call.expression)) ?? "";
}

/** Whether a wrapper in its place could be told from the function itself. `values` are all its uses as a value. */
export function identityMatters(value: ts.Node, values: readonly ts.Node[]): boolean {
  const { parent } = withWrappers(value);
  const name = calleeNameTaking(value);
  if (ts.isBinaryExpression(parent) && COMPARISONS.has(parent.operatorToken.kind)) return true;
  if (LOOKS_UP_BY_IDENTITY.test(name)) return true;
  if (isOnlyCalled(value)) return false;
  if (ts.isArrayLiteralExpression(parent) && /^use[A-Z]/.test(calleeNameTaking(parent))) return true;
  if (IGNORES_REPEATS.test(name) && !ts.isSourceFile(unitOf(value))) return true;
  // Handed to one callee twice, as in a toggle; or handed to one and later to its opposite.
  return (
    name !== "" &&
    values.some(
      (other) =>
        other !== value &&
        !isOnlyCalled(other) &&
        callTaking(other) !== undefined &&
        (IGNORES_REPEATS.test(name) ||
          calleeNameTaking(other) !== name ||
          !/^(on|once|use|get|post|put|push|register\w*)$/.test(name)),
    )
  );
}

function isOnlyCalled(value: ts.Node): boolean {
  const name = calleeNameTaking(value);
  const { parent } = withWrappers(value);
  const isHandler =
    ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) && /^on[A-Z]/.test(parent.parent.name.getText());
  return isHandler || ITERATING_METHODS.has(name) || TIMERS.test(name) || /^(then|catch|finally)$/.test(name);
}

/** How many arguments whoever is given the function may call it with. */
export function argumentsSupplied(value: ts.Node): number {
  const name = calleeNameTaking(value);
  if (CALLS_WITH_ONE.test(name)) return 1;
  return TIMERS.test(name)
    ? Math.max(
        0,
        (callTaking(value)?.arguments?.length ?? 0) - (name.startsWith("set") && name !== "setImmediate" ? 2 : 1),
      )
    : Number.POSITIVE_INFINITY;
}

/** In a test: the mention replaces it, restores it, or asks a mock about it, and does not run it. */
export function isMocking(value: ts.Node): boolean {
  const outer = withWrappers(value);
  const call = callTaking(value);
  if (call && lastName(call.expression) === "expect")
    return !/^\s*(\.not)?\s*\.(toThrow|to\.throw)/.test(value.getSourceFile().text.slice(call.end, call.end + 40));
  if (isWritten(value) || MOCKING.test(calleeNameTaking(value))) return true;
  if (
    /^(mock|restore|calls|called|and|stub|prototype)/.test(lastName(accessOn(value) ?? value) ?? "") &&
    accessOn(value)
  )
    return true;
  return (isAssignment(outer.parent) && outer.parent.right === outer) || ts.isVariableDeclaration(outer.parent);
}

const ASSERTS_ARGUMENTS = /[cC]alled\w*With|\.mock\.(calls|lastCall)|\.(args|calls)\b/;

/** The places where a test handles the mock that it makes or names here: this one, and those of a variable for it. */
function placesOfMock(mention: ts.Node): ts.Node[] {
  let whole = ts.isStringLiteral(mention) ? (callTaking(mention) ?? mention) : mention;
  for (
    let next: ts.Node | undefined = whole;
    next;
    next =
      accessOn(whole) ??
      invocationOf(whole) ??
      (lastName(callTaking(whole)?.expression ?? whole) === "mocked" ? callTaking(whole) : undefined)
  )
    whole = next;
  const { parent } = withWrappers(whole);
  if (ts.isPropertyAssignment(parent)) return [mention, ...tokensNamed(mention.getSourceFile(), parent.name.getText())];
  const other = isAssignment(parent) ? unwrap(isWithin(whole, parent.left) ? parent.right : parent.left) : undefined;
  const variable = ts.isVariableDeclaration(parent)
    ? parent
    : other && ts.isIdentifier(other)
      ? declarationOf(other)
      : undefined;
  return [mention, ...(variable ? [variable, ...mentionsOf(variable)] : [])];
}

export function inspectsArguments(mention: ts.Node): boolean {
  return placesOfMock(mention).some((place) =>
    ASSERTS_ARGUMENTS.test((enclosing(place, ts.isStatement) ?? place).getText()),
  );
}

/** The functions that a test puts in the place of the one that it mocks here. */
export function standInsFor(mention: ts.Node): FunctionNode[] {
  return placesOfMock(mention).flatMap((place) => {
    const statement = enclosing(place, ts.isStatement);
    const functions = statement
      ? descendants(statement, isFunction).filter(
          (fn) => enclosing(fn, ts.isStatement) === statement && fn.pos >= place.pos,
        )
      : [];
    return functions.filter(
      (fn) =>
        /^(fn|mockImplementation\w*|callsFake|callFake)$/.test(calleeNameTaking(fn)) ||
        isAssignment(withWrappers(fn).parent),
    );
  });
}

/** Whether the mention lets no one else call the class or object, or reach its members. */
export function isContained(value: ts.Node): boolean {
  const outer = withWrappers(value);
  const { parent } = outer;
  const access = accessOn(value);
  if (access) return accessedName(access) !== undefined;
  if (invocationOf(value) || classExtending(outer) || ts.isTypeOfExpression(parent) || ts.isExpressionStatement(parent))
    return true;
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === K.InstanceOfKeyword || COMPARISONS.has(parent.operatorToken.kind);
  if (ts.isVariableDeclaration(parent))
    return ts.isObjectBindingPattern(parent.name) && parent.name.elements.every((each) => !each.dotDotDotToken);
  return (
    isTagName(value) ||
    /^(toBeInstanceOf|toThrow\w*|instanceOf|any|throws|rejects)$/.test(calleeNameTaking(value)) ||
    (wholeValue(value) !== outer && isContained(wholeValue(value)))
  );
}

export function isTagName(node: ts.Node): boolean {
  const { parent } = node;
  return (
    (ts.isJsxOpeningElement(parent) || ts.isJsxSelfClosingElement(parent) || ts.isJsxClosingElement(parent)) &&
    parent.tagName === node
  );
}
