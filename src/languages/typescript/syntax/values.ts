/** What holds a value, what a declaration holds, and CommonJS's way of saying both. */
import * as ts from "typescript/ast";
import {
  accessedName,
  callTaking,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  isStringLiteral,
  keyText,
  lastName,
  nameNodeOf,
  unwrap,
  withWrappers,
} from "./nodes";

/** Calls that hand back what they are given, as far as callers can tell. */
const TRANSPARENT = new Set(["memo", "forwardRef", "observer", "freeze", "seal"]);

function isTransparentCall(node: ts.Node): node is ts.CallExpression & { readonly transparent?: true } {
  return ts.isCallExpression(node) && node.arguments.length > 0 && TRANSPARENT.has(lastName(node.expression) ?? "");
}

/** The value inside casts, `Object.freeze` and React's `memo`. */
export function coreValue(expression: ts.Node): ts.Node {
  const inner = unwrap(expression);
  return isTransparentCall(inner) && inner.arguments[0] ? coreValue(inner.arguments[0]) : inner;
}

/** The reverse of `coreValue`. */
export function wholeValue(expression: ts.Node): ts.Node {
  const outer = withWrappers(expression);
  const call = callTaking(outer);
  return call && isTransparentCall(call) && call.arguments[0] === outer ? wholeValue(call) : outer;
}

/** The expression that a variable, property, default export or assignment holds. */
export function heldBy(holder: ts.Node): ts.Node | undefined {
  if (isAssignment(holder)) return isAssignment(holder.right) ? heldBy(holder.right) : holder.right;
  if (ts.isExportAssignment(holder)) return holder.expression;
  if (ts.isShorthandPropertyAssignment(holder)) return holder.name;
  const holds = ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder) || ts.isPropertyAssignment(holder);
  return holds ? holder.initializer : undefined;
}

/** The variable, property, default export or assignment that holds this expression. */
export function holderOf(expression: ts.Node): ts.Node | undefined {
  const whole = wholeValue(expression);
  const { parent } = whole;
  return parent && heldBy(parent) === whole ? parent : undefined;
}

/** The declaration that gives a function, class or object its name: itself, or what holds it. */
export function namedDeclarationOf(entity: ts.Node): ts.Node {
  const isValue = ts.isFunctionExpression(entity) || ts.isArrowFunction(entity) || ts.isClassExpression(entity);
  return ((isValue || ts.isObjectLiteralExpression(entity)) && holderOf(entity)) || entity;
}

export function entityNameNode(entity: ts.Node): ts.Node | undefined {
  const declaration = namedDeclarationOf(entity);
  if (!isAssignment(declaration)) return nameNodeOf(declaration) ?? nameNodeOf(entity);
  const target = unwrap(declaration.left);
  if (isModuleExports(target)) return nameNodeOf(entity);
  return ts.isElementAccessExpression(target) ? target.argumentExpression : (nameNodeOf(target) ?? target);
}

export function entityName(entity: ts.Node): string | undefined {
  return keyText(entityNameNode(entity));
}

/** A function or class stands for the declaration that holds it; other declarations stand for themselves. */
export function canonical(declaration: ts.Node): ts.Node {
  const held = heldBy(declaration);
  const core = held && coreValue(held);
  return core && (isFunction(core) || isClass(core)) ? core : declaration;
}

export function isModuleExports(node: ts.Node): boolean {
  return isAccess(node) && accessedName(node) === "exports" && keyText(node.expression) === "module";
}

/** `exports` or `module.exports`. */
export function isExportsObject(node: ts.Node): boolean {
  return isModuleExports(node) || (ts.isIdentifier(node) && node.text === "exports");
}

/** The object of `module.exports = { … }` or `export = { … }`. */
export function isExportsLiteral(node: ts.Node): node is ts.ObjectLiteralExpression {
  const holder = ts.isObjectLiteralExpression(node) ? holderOf(node) : undefined;
  if (!holder) return false;
  return isAssignment(holder) ? isExportsObject(holder.left) : ts.isExportAssignment(holder) && holder.isExportEquals;
}

/** The specifier of `require("x")`, `import("x")` or a test runner's version of them. */
export function loadedSpecifier(node: ts.Node): string | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const [first] = node.arguments;
  if (!first || !isStringLiteral(first)) return undefined;
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword) return first.text;
  return /^(require|requireActual|requireMock|importActual)$/.test(lastName(node.expression) ?? "")
    ? first.text
    : undefined;
}

/** Whether the file's top-level names are its own, as opposed to globals of a classic script. */
export function isModule(source: ts.SourceFile): boolean {
  return (
    Boolean(source.externalModuleIndicator) ||
    /\brequire\s*\(|\bexports\b/.test(source.text) ||
    /\.[cm][jt]s$/.test(source.fileName)
  );
}

/** A value that is the same wherever and whenever it is written out. */
export function isLiteral(expression: ts.Node): boolean {
  const node = unwrap(expression);
  const K = ts.SyntaxKind;
  if (isStringLiteral(node) || ts.isNumericLiteral(node) || ts.isBigIntLiteral(node)) return true;
  if ([K.TrueKeyword, K.FalseKeyword, K.NullKeyword].includes(node.kind)) return true;
  if (ts.isIdentifier(node)) return node.text === "undefined";
  if (ts.isPrefixUnaryExpression(node)) return isLiteral(node.operand);
  if (ts.isBinaryExpression(node)) return isLiteral(node.left) && isLiteral(node.right);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isLiteral);
  if (!ts.isObjectLiteralExpression(node)) return false;
  return node.properties.every(
    (each) => ts.isPropertyAssignment(each) && !ts.isComputedPropertyName(each.name) && isLiteral(each.initializer),
  );
}
