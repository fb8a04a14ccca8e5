import { startsLine } from "../../../model/layout";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";

export const FUNCTION = "function_definition";
export const CLASS = "class_definition";
export const COMPREHENSIONS = [
  "list_comprehension",
  "set_comprehension",
  "dictionary_comprehension",
  "generator_expression",
];
const GROUPS = [
  "pattern_list",
  "tuple_pattern",
  "list_pattern",
  "list_splat_pattern",
  "expression_list",
  "tuple",
  "list",
];

export function reason(code: string, { file, start, end }: Span, message: string): Reason {
  return { code, message, at: { file, start, end } };
}

export function nameOf(definition: SyntaxNode): SyntaxNode {
  return definition.field("name") ?? definition;
}

export function itemsOf(list: SyntaxNode | undefined): SyntaxNode[] {
  return list?.parts.filter((part) => !part.is("line_continuation")) ?? [];
}

export function bodyOf(definition: SyntaxNode): SyntaxNode {
  return definition.field("body") ?? definition;
}

/** Of a definition, a block or a module. */
export function statementsOf(holder: SyntaxNode): SyntaxNode[] {
  return itemsOf(bodyOf(holder));
}

/** The statements without the docstring. */
export function codeOf(holder: SyntaxNode): SyntaxNode[] {
  return statementsOf(holder).filter((statement, index) => index > 0 || !isDocstring(statement));
}

export function isDocstring(statement: SyntaxNode | undefined): boolean {
  return expressionOf(statement)?.is("string", "concatenated_string") ?? false;
}

export function isPlaceholder(statement: SyntaxNode): boolean {
  return statement.is("pass_statement") || statement.text === "...";
}

export function expressionOf(statement: SyntaxNode | undefined): SyntaxNode | undefined {
  return statement?.is("expression_statement") ? statement.parts[0] : undefined;
}

export function statementOf(node: SyntaxNode): SyntaxNode {
  return node.ancestry().find((each) => each.parent?.is("block", "module")) ?? node;
}

export function topLevelOf(node: SyntaxNode): SyntaxNode {
  return node.ancestry().at(-2) ?? node;
}

export function hasOwnLine(statement: SyntaxNode): boolean {
  const { text } = statement.source;
  return startsLine(text, statement.start) && !/^[ \t]*;/.test(text.slice(statement.end, statement.end + 8));
}

/** A definition with its decorators. */
export function decorated(definition: SyntaxNode): SyntaxNode {
  return definition.parent?.is("decorated_definition") ? definition.parent : definition;
}

export function undecorated(statement: SyntaxNode): SyntaxNode {
  return statement.field("definition") ?? statement;
}

export function decoratorsOf(definition: SyntaxNode): SyntaxNode[] {
  return decorated(definition).parts.flatMap((part) => (part.is("decorator") ? part.parts.slice(0, 1) : []));
}

export function hasDecorator(definition: SyntaxNode, name: RegExp): boolean {
  return decoratorsOf(definition).some((decorator) => name.test(lastName(withoutCall(decorator))));
}

export function withoutCall(node: SyntaxNode): SyntaxNode {
  return node.field("function") ?? node;
}

/** `b` of `a.b`. */
export function lastName(node: SyntaxNode | undefined): string {
  return (node?.field("attribute") ?? node)?.text ?? "";
}

export function calledName(node: SyntaxNode | undefined): string | undefined {
  return node?.is("call") ? lastName(node.field("function")) : undefined;
}

/** The call of which this is the callee. */
export function callOf(node: SyntaxNode | undefined): SyntaxNode | undefined {
  return node?.role === "function" ? node.parent : undefined;
}

/** The attribute of which this is the object. */
export function attributeOn(node: SyntaxNode): SyntaxNode | undefined {
  return node.role === "object" ? node.parent : undefined;
}

export function argumentsOf(call: SyntaxNode | undefined): SyntaxNode[] {
  const list = call?.field("arguments");
  return list?.is("generator_expression") ? [list] : itemsOf(list);
}

/** The call that this is an argument of, by position or by keyword. */
export function callTaking(node: SyntaxNode): SyntaxNode | undefined {
  const list = (node.parent?.is("keyword_argument") ? node.parent : node).parent;
  return list?.role === "arguments" ? list.parent : undefined;
}

export function keywordIn(items: readonly SyntaxNode[], name: string): SyntaxNode | undefined {
  return items.find((item) => item.is("keyword_argument") && nameOf(item).text === name);
}

export function bare(node: SyntaxNode): SyntaxNode {
  const inner = node.is("parenthesized_expression", "type") ? itemsOf(node)[0] : undefined;
  return inner ? bare(inner) : node;
}

/** `a` of `a.b[c].d`. */
export function rootOperand(node: SyntaxNode): SyntaxNode {
  const inner = node.is("attribute", "subscript") ? (node.field("object") ?? node.field("value")) : undefined;
  return inner ? rootOperand(inner) : node;
}

/** The text of a string literal without interpolations. */
export function stringValue(node: SyntaxNode | undefined): string | undefined {
  return node?.is("string") && !node.child("interpolation") ? (node.child("string_content")?.text ?? "") : undefined;
}

/** Whether the name, attribute or subscript is assigned or deleted here. */
export function isTarget(node: SyntaxNode): boolean {
  const { parent, role } = node;
  if (!parent) return false;
  if (parent.is(...GROUPS)) return isTarget(parent);
  if (parent.is("assignment", "augmented_assignment", "for_statement", "for_in_clause")) return role === "left";
  return parent.is("named_expression") ? role === "name" : parent.is("as_pattern_target", "delete_statement");
}

/** What a plain assignment gives to this target, through `a = b = value`. */
export function valueGivenTo(target: SyntaxNode): SyntaxNode | undefined {
  const { parent, role } = target;
  if (parent?.is("named_expression") && role === "name") return parent.field("value");
  let value = parent?.is("assignment") && role === "left" ? parent.field("right") : undefined;
  while (value?.is("assignment")) value = value.field("right");
  return value;
}

/** The function, lambda, class, comprehension or module whose code evaluates the node. Defaults belong outside. */
export function scopeOf(node: SyntaxNode): SyntaxNode {
  let child = node;
  for (let { parent } = node; parent; child = parent, parent = parent.parent) {
    if (child.role === "body" && parent.is(FUNCTION, CLASS, "lambda")) return parent;
    if (parent.is(...COMPREHENSIONS) && !parent.child("for_in_clause")?.field("right")?.holds(node)) return parent;
  }
  return child;
}

/** The scopes around a node, innermost first. */
export function scopesAround(node: SyntaxNode): SyntaxNode[] {
  const scope = scopeOf(node);
  return scope.parent ? [scope, ...scopesAround(scope)] : [scope];
}

export function functionAround(node: SyntaxNode): SyntaxNode | undefined {
  return scopesAround(node).find((scope) => scope.is(FUNCTION));
}

export function runsAtLoad(node: SyntaxNode): boolean {
  return !scopesAround(node).some((scope) => scope.is(FUNCTION, "lambda"));
}

/** The nodes of a function's own code, without those of the functions and classes that it defines. */
export function ownNodes(holder: SyntaxNode, ...types: readonly string[]): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  bodyOf(holder).walk((node) => {
    if (node.is(...types)) found.push(node);
    return !node.is(FUNCTION, CLASS, "lambda");
  });
  return found;
}

export function classOfMethod(method: SyntaxNode | undefined): SyntaxNode | undefined {
  const scope = method?.is(FUNCTION) ? scopeOf(method) : undefined;
  return scope?.is(CLASS) ? scope : undefined;
}

export function methodAround(node: SyntaxNode): SyntaxNode | undefined {
  return scopesAround(node).find(classOfMethod);
}

export function methodsOf(type: SyntaxNode): SyntaxNode[] {
  return ownNodes(type, FUNCTION);
}

/** The last of that name, as overloads come before the implementation. */
export function methodNamed(type: SyntaxNode, name: string): SyntaxNode | undefined {
  return methodsOf(type).findLast((method) => nameOf(method).text === name);
}

/** The function or class that this identifier is the name of. */
export function definitionNamedBy(name: SyntaxNode | undefined, kind: string): SyntaxNode | undefined {
  return name?.role === "name" && name.parent?.is(kind) ? name.parent : undefined;
}

export function isUnderCondition(node: SyntaxNode, condition: RegExp): boolean {
  return node
    .ancestry()
    .some((each) => each.role === "consequence" && condition.test(each.parent?.field("condition")?.text ?? ""));
}

export const MAIN_GUARD = /__name__\s*==\s*["']__main__|__main__["']\s*==\s*__name__/;
export const TYPE_CHECKING = /^(\w+\.)?TYPE_CHECKING$/;
