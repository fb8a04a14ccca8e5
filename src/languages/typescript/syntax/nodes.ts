/** Questions about one node and its neighbours. */
import * as ts from "typescript/ast";
import type { Span } from "../../../model/text";

export type FunctionNode =
  | ts.FunctionDeclaration
  | ts.FunctionExpression
  | ts.ArrowFunction
  | ts.MethodDeclaration
  | ts.ConstructorDeclaration
  | ts.GetAccessorDeclaration
  | ts.SetAccessorDeclaration;

export type ClassNode = ts.ClassDeclaration | ts.ClassExpression;
export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

const K = ts.SyntaxKind;
const FUNCTION_KINDS = new Set([
  K.FunctionDeclaration,
  K.FunctionExpression,
  K.ArrowFunction,
  K.MethodDeclaration,
  K.Constructor,
  K.GetAccessor,
  K.SetAccessor,
]);
const WRAPPER_KINDS = new Set([
  K.ParenthesizedExpression,
  K.AsExpression,
  K.SatisfiesExpression,
  K.NonNullExpression,
  K.TypeAssertionExpression,
]);

export function isFunction(node: ts.Node): node is FunctionNode {
  return FUNCTION_KINDS.has(node.kind);
}

export function isClass(node: ts.Node): node is ClassNode {
  return node.kind === K.ClassDeclaration || node.kind === K.ClassExpression;
}

export function isAccess(node: ts.Node): node is Access {
  return node.kind === K.PropertyAccessExpression || node.kind === K.ElementAccessExpression;
}

export function isThis(node: ts.Node): boolean {
  return node.kind === K.ThisKeyword;
}

export function isStringLiteral(node: ts.Node): node is ts.StringLiteral | ts.NoSubstitutionTemplateLiteral {
  return node.kind === K.StringLiteral || node.kind === K.NoSubstitutionTemplateLiteral;
}

/** In JavaScript the parser turns JSDoc types into nodes that have no place of their own in the code. */
export function isFromJsDoc(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.Reparsed) !== 0;
}

export function fileOf(node: ts.Node): string {
  return node.getSourceFile().fileName;
}

export function isJavaScript(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

export function spanOf(node: ts.Node): Span {
  return { file: fileOf(node), start: node.getStart(), end: node.end };
}

export function isWithin(inner: ts.Node, outer: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && inner.getSourceFile() === outer.getSourceFile();
}

/** The innermost node whose text, or the comments and space before it, holds the offset. */
export function nodeAt(source: ts.SourceFile, offset: number): ts.Node {
  for (let node: ts.Node = source; ; ) {
    const child: ts.Node | undefined = node.forEachChild((each) =>
      each.pos <= offset && offset < each.end && !isFromJsDoc(each) ? each : undefined,
    );
    if (!child) return node;
    node = child;
  }
}

/** The node itself and everything around it, innermost first. */
export function* ancestry(node: ts.Node): Generator<ts.Node> {
  for (let current: ts.Node | undefined = node; current; current = current.parent) yield current;
}

export function enclosing<T extends ts.Node>(node: ts.Node, test: (each: ts.Node) => each is T): T | undefined {
  for (let current: ts.Node | undefined = node.parent; current; current = current.parent) {
    if (test(current)) return current;
  }
  return undefined;
}

/** Visits the node and what is inside it, in source order. Returning `false` skips a node's inside. */
export function walk(node: ts.Node, visit: (each: ts.Node) => unknown): void {
  if (isFromJsDoc(node) || visit(node) === false) return;
  node.forEachChild((child) => walk(child, visit));
}

export function descendants<T extends ts.Node>(node: ts.Node, test: (each: ts.Node) => each is T): T[] {
  const found: T[] = [];
  walk(node, (each) => void (test(each) && found.push(each)));
  return found;
}

/** The expression inside any parentheses, casts and `!`. */
export function unwrap(node: ts.Node): ts.Node {
  let inner = node;
  while (WRAPPER_KINDS.has(inner.kind)) inner = (inner as ts.ParenthesizedExpression).expression;
  return inner;
}

/** The expression with the parentheses, casts and `!` that are around it. */
export function withWrappers(node: ts.Node): ts.Node {
  let outer = node;
  while (WRAPPER_KINDS.has(outer.parent?.kind) && (outer.parent as ts.ParenthesizedExpression).expression === outer) {
    outer = outer.parent;
  }
  return outer;
}

export function hasModifier(node: ts.Node, flags: ts.ModifierFlags): boolean {
  return (((node as ts.ClassDeclaration).modifierFlags ?? 0) & flags) !== 0;
}

export function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.ModifierFlags.Static) || ts.isClassStaticBlockDeclaration(member);
}

export function decoratorsOf(node: ts.Node): ts.Decorator[] {
  return (node as ts.ClassDeclaration).modifiers?.filter(ts.isDecorator) ?? [];
}

export function nameNodeOf(declaration: ts.Node): ts.Node | undefined {
  return (declaration as ts.VariableDeclaration).name;
}

/** The text of a name, a private name or a string. */
export function keyText(node: ts.Node | undefined): string | undefined {
  if (!node) return undefined;
  return ts.isIdentifier(node) || ts.isPrivateIdentifier(node) || isStringLiteral(node) ? node.text : undefined;
}

export function nameOf(declaration: ts.Node): string | undefined {
  return keyText(nameNodeOf(declaration));
}

/** The `b` of `a.b` or `a["b"]`. */
export function accessedName(access: Access): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  return isStringLiteral(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

/** The last name of `a` or `a.b.c`. */
export function lastName(expression: ts.Node): string | undefined {
  const inner = unwrap(expression);
  return isAccess(inner) ? accessedName(inner) : ts.isIdentifier(inner) ? inner.text : undefined;
}

/** The `a` of `a.b().c`. */
export function leftmost(expression: ts.Node): ts.Node {
  const inner = unwrap(expression);
  return isAccess(inner) || ts.isCallExpression(inner) ? leftmost(inner.expression) : inner;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression & { readonly assigns?: true } {
  if (!ts.isBinaryExpression(node)) return false;
  return node.operatorToken.kind >= K.FirstAssignment && node.operatorToken.kind <= K.LastAssignment;
}

/** Whether the expression is assigned to, counted up or down, or deleted. */
export function isWritten(expression: ts.Node): boolean {
  const outer = withWrappers(expression);
  const { parent } = outer;
  if (isAssignment(parent)) return parent.left === outer;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === K.PlusPlusToken || parent.operator === K.MinusMinusToken;
  }
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) return isWritten(parent.parent);
  return ts.isDeleteExpression(parent);
}

/** The call or `new` that has this expression as its callee. */
export function invocationOf(callee: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const outer = withWrappers(callee);
  const { parent } = outer;
  return (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === outer
    ? parent
    : undefined;
}

/** The call or `new` that has this expression as an argument. */
export function callTaking(argument: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  const outer = withWrappers(argument);
  const { parent } = outer;
  return (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression !== outer
    ? parent
    : undefined;
}

/** The `a.b` of which this expression is the `a`. */
export function accessOn(object: ts.Node): Access | undefined {
  const outer = withWrappers(object);
  return isAccess(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

export function isConst(declaration: ts.Node): boolean {
  const list = enclosing(declaration, ts.isVariableDeclarationList);
  return list !== undefined && (list.flags & ts.NodeFlags.Const) !== 0;
}

/** Whether the name only stands in a type, and so is gone at run time. */
export function isInType(node: ts.Node): boolean {
  let outer = node;
  while (ts.isQualifiedName(outer.parent) || ts.isPropertyAccessExpression(outer.parent)) outer = outer.parent;
  const { parent } = outer;
  if (ts.isExpressionWithTypeArguments(parent)) {
    const clause = parent.parent;
    return ts.isHeritageClause(clause) && (clause.token !== K.ExtendsKeyword || !isClass(clause.parent));
  }
  if (ts.isExportSpecifier(parent)) return ts.isTypeOnlyExportDeclaration(parent);
  return ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent) || ts.isImportTypeNode(parent);
}

/** Whether the identifier refers to a variable or type in scope, as opposed to declaring one or naming a member. */
export function isFreeName(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) {
    const declaration = parent.parent.parent as ts.ExportDeclaration;
    return !declaration.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
  }
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isImportTypeNode(parent) || ts.isLabeledStatement(parent)) return false;
  return nameNodeOf(parent) !== node && (parent as ts.BindingElement).propertyName !== node;
}

/** The function, class member or file that decides what `this` is here. */
export function thisOwner(node: ts.Node): ts.Node {
  const owns = (each: ts.Node): each is ts.Node =>
    (isFunction(each) && !ts.isArrowFunction(each)) ||
    ts.isPropertyDeclaration(each) ||
    ts.isClassStaticBlockDeclaration(each);
  return enclosing(node, owns) ?? node.getSourceFile();
}

/** What a function returns, without looking into the functions inside it. */
export function returnedBy(fn: FunctionNode): ts.Node[] {
  if (!fn.body) return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  const returned: ts.Node[] = [];
  walk(fn.body, (node) => {
    if (ts.isReturnStatement(node) && node.expression) returned.push(node.expression);
    return !isFunction(node);
  });
  return returned;
}

export function isNullish(expression: ts.Node): boolean {
  const inner = unwrap(expression);
  return (
    inner.kind === K.NullKeyword || ts.isVoidExpression(inner) || (ts.isIdentifier(inner) && inner.text === "undefined")
  );
}

/** The statement of its file, or of its namespace, that holds the node. */
export function topStatementOf(node: ts.Node): ts.Node {
  let current = node;
  while (current.parent && !ts.isSourceFile(current.parent) && !ts.isModuleBlock(current.parent))
    current = current.parent;
  return current;
}
