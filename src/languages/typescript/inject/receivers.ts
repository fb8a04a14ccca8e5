import * as ts from "typescript/ast";
import type { Call, Receiver } from "../../../model/injection";
import { constructorOf, extendsClauseOf, membersOf } from "../syntax/classes";
import {
  type ClassNode,
  type FunctionNode,
  isClass,
  isFromJsDoc,
  isStatic,
  lastName,
  nameOf,
  walk,
} from "../syntax/nodes";
import { declaredIn } from "../syntax/scopes";
import { entityName } from "../syntax/values";

export type Signature = FunctionNode | ts.MethodSignatureDeclaration;

export interface FunctionReceiver extends Receiver {
  readonly kind: "parameter";
  readonly node: FunctionNode;
  /** Every signature that must change with it: its overloads, and for a method its whole override family. */
  signatures(): readonly Signature[];
}

export interface ClassReceiver extends Receiver {
  readonly kind: "constructor";
  readonly node: ClassNode;
}

export interface ComponentReceiver extends Receiver {
  readonly kind: "prop";
  readonly node: FunctionNode | ClassNode;
}

export type TsReceiver = FunctionReceiver | ClassReceiver | ComponentReceiver;

export type TsCall = Call &
  (
    | { readonly form: "arguments"; readonly node: ts.CallExpression | ts.NewExpression; readonly skipped: number }
    /** A function used as a value. `callee` is what the wrapper calls; `supplied` how many arguments it may get. */
    | { readonly form: "value"; readonly node: ts.Node; readonly callee: ts.Node; readonly supplied: number }
    | { readonly form: "element"; readonly node: ts.JsxOpeningElement | ts.JsxSelfClosingElement }
    /** `createElement(Component, props)` or `Component(props)`, with the props at `position`. */
    | { readonly form: "props"; readonly node: ts.CallExpression; readonly position: number }
  );

/** Without TypeScript's `this` parameter, for which no argument is passed. */
export function parametersOf(signature: Signature): ts.ParameterDeclaration[] {
  return signature.parameters.filter((each) => nameOf(each) !== "this" && !isFromJsDoc(each));
}

export function isOptional({ questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean {
  return Boolean(questionToken ?? initializer ?? dotDotDotToken);
}

/** After the last required parameter; where signatures differ, at the one place that suits them all. */
export function newParameterIndex(signatures: readonly Signature[], asDefault: boolean): number {
  if (signatures.length === 0) return 0;
  if (asDefault) return Math.max(...signatures.map((each) => parametersOf(each).length));
  return Math.min(
    ...signatures.map((each) => parametersOf(each).findLastIndex((parameter) => !isOptional(parameter)) + 1),
  );
}

export function overloadsOf(fn: FunctionNode): FunctionNode[] {
  const name = nameOf(fn);
  if (ts.isFunctionDeclaration(fn) && name)
    return [...new Set([...declaredIn(fn.parent, name).filter(ts.isFunctionDeclaration), fn])];
  if (ts.isConstructorDeclaration(fn) && isClass(fn.parent))
    return membersOf(fn.parent).filter(ts.isConstructorDeclaration);
  if (!ts.isMethodDeclaration(fn) || !isClass(fn.parent)) return [fn];
  return membersOf(fn.parent)
    .filter(ts.isMethodDeclaration)
    .filter((each) => nameOf(each) === name && isStatic(each) === isStatic(fn));
}

export function constructorSignatures(type: ClassNode): FunctionNode[] {
  const ctor = constructorOf(type);
  return ctor ? overloadsOf(ctor) : [];
}

export function extendsComponent(type: ClassNode): boolean {
  const base = extendsClauseOf(type);
  if (!base || !/^(Pure)?Component$/.test(lastName(base.expression) ?? "")) return false;
  return /["']p?react["']/.test(type.getSourceFile().text) || containsJsx(type);
}

export function isFunctionComponent(fn: FunctionNode): boolean {
  const name = entityName(fn);
  if (fn.parameters.length > 2 || isClass(fn.parent)) return false;
  if (name === undefined) return containsJsx(fn);
  return /^[A-Z](.*[a-z].*)?$/.test(name) && (fn.getSourceFile().fileName.endsWith("x") || containsJsx(fn));
}

function containsJsx(node: ts.Node): boolean {
  let found = /\bcreateElement\(/.test(node.getText()) && /react/i.test(node.getSourceFile().text);
  walk(node, (each) => {
    found ||= ts.isJsxElement(each) || ts.isJsxSelfClosingElement(each) || ts.isJsxFragment(each);
    return !found;
  });
  return found;
}
