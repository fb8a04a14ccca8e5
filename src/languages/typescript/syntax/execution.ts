/** Which code runs when. */
import * as ts from "typescript/ast";
import { constructorOf, instanceFieldsOf, membersOf } from "./classes";
import {
  accessOn,
  callTaking,
  decoratorsOf,
  type FunctionNode,
  invocationOf,
  isAccess,
  isClass,
  isFromJsDoc,
  isFunction,
  isStatic,
  lastName,
} from "./nodes";

/** Methods that call their callback before they return, and do not keep it. */
export const ITERATING_METHODS: ReadonlySet<string> = new Set(
  "forEach map flatMap filter find findLast findIndex findLastIndex some every reduce reduceRight sort toSorted from replace replaceAll".split(
    " ",
  ),
);

export function isInvokedOnTheSpot(fn: FunctionNode): boolean {
  const access = accessOn(fn);
  return invocationOf(fn) !== undefined || (access !== undefined && /^(call|apply)$/.test(lastName(access) ?? ""));
}

/** Whether an inline function runs, if at all, before the expression that it stands in is done. */
export function runsInPlace(fn: FunctionNode): boolean {
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn)) return false;
  const call = callTaking(fn);
  if (!call) return isInvokedOnTheSpot(fn);
  const name = lastName(call.expression) ?? "";
  return ts.isNewExpression(call) ? name === "Promise" : isAccess(call.expression) && ITERATING_METHODS.has(name);
}

/** Visits what runs when the node is evaluated, inner nodes first. Stops at the first truthy result. */
export function findEvaluated<T>(node: ts.Node, visit: (each: ts.Node) => T | undefined): T | undefined {
  if (isFromJsDoc(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return undefined;
  if (isFunction(node) && !runsInPlace(node)) return undefined;
  if (!isClass(node)) return node.forEachChild((child) => findEvaluated(child, visit)) ?? visit(node);
  const members = membersOf(node);
  const parts = [
    ...[node, ...members].flatMap(decoratorsOf),
    ...(node.heritageClauses ?? []),
    ...members.filter(isStatic),
  ];
  for (const part of parts) {
    const result = findEvaluated(part, visit);
    if (result) return result;
  }
  return undefined;
}

/** The code that runs when a function is called, a class is constructed, or a file or statement is loaded. */
export function partsOf(unit: ts.Node): readonly ts.Node[] {
  if (isFunction(unit)) return [...unit.parameters, ...(unit.body ? [unit.body] : [])];
  if (!isClass(unit)) return [unit];
  const ctor = constructorOf(unit);
  return [...instanceFieldsOf(unit).flatMap((field) => field.initializer ?? []), ...(ctor ? partsOf(ctor) : [])];
}

/** The function, class (for its construction) or file whose running evaluates the node. */
export function unitOf(node: ts.Node): ts.Node {
  for (let current = node.parent; current; current = current.parent) {
    if (ts.isConstructorDeclaration(current)) return current.parent;
    if (ts.isPropertyDeclaration(current) && !isStatic(current)) return current.parent;
    if (isFunction(current) && !runsInPlace(current)) return current;
  }
  return node.getSourceFile();
}
