/** Reading the nodes that the two grammars have in common, or name differently but build alike. */
import type { SyntaxNode } from "../../tree/node";
import type { Argument } from "./declarations";

export const CLOSURES = ["lambda_expression", "anonymous_method_expression", "local_function_statement"];
export const BLOCKS = ["block", "constructor_body"];
export const CALLS = ["method_invocation", "invocation_expression"];
export const CREATIONS = ["object_creation_expression", "implicit_object_creation_expression"];
export const CONDITIONALS = ["ternary_expression", "conditional_expression"];
export const LOCKS = ["synchronized_statement", "lock_statement"];
export const THROWS = ["throw_statement", "throw_expression"];
export const LOCAL_DECLARATIONS = ["local_variable_declaration", "local_declaration_statement"];
export const TYPE_ARGUMENTS = ["type_arguments", "type_argument_list"];
export const IMPORTS = ["import_declaration", "using_directive"];

/** Like `parts`, with C#'s `this` and `base`, which its grammar leaves unnamed. */
export function operandsOf(node: SyntaxNode | undefined): SyntaxNode[] {
  return (node?.children ?? []).filter(
    (each) => (each.isNamed && !/comment$|^preproc_(end)?region/.test(each.type)) || each.is("this", "base"),
  );
}

/** Looks through parentheses, casts and C#'s `!`. */
export function unwrap(node: SyntaxNode): SyntaxNode {
  const isWrapper =
    node.is("parenthesized_expression") || (node.is("postfix_unary_expression") && node.text.endsWith("!"));
  const inner = isWrapper ? operandsOf(node)[0] : node.is("cast_expression") ? node.field("value") : undefined;
  return inner ? unwrap(inner) : node;
}

/** The last name of `a`, `a.b`, `a.b()` or `a::b`. */
export function nameIn(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (!node || node.is("identifier")) return node;
  if (node.is("method_invocation", "member_access_expression", "member_binding_expression"))
    return nameIn(node.field("name"));
  if (node.is("field_access")) return nameIn(node.field("field"));
  if (node.is("invocation_expression")) return nameIn(node.field("function"));
  if (node.is("generic_name")) return node.parts[0];
  if (node.is("method_reference")) return nameIn(node.children.at(-1));
  return node.is("conditional_access_expression") ? nameIn(node.child("member_binding_expression")) : undefined;
}

/** A type or a dotted name, as `a.b.C`, without type arguments or annotations. Undefined for anything else. */
export function pathOf(node: SyntaxNode | undefined): string | undefined {
  let text = node?.text.replace(/@[\w.]+\s+|\/\*.*?\*\/|\s+|\?$/g, "") ?? "";
  while (/<[^<>]*>/.test(text)) text = text.replace(/<[^<>]*>/g, "");
  return /^(\w+::)?[\p{ID_Continue}$.]+$/u.test(text) ? text : undefined;
}

export function lastName(path: string): string {
  return path.replace(/^.*[.:]/, "");
}

export function typeArgumentsOf(type: SyntaxNode | undefined): SyntaxNode[] {
  if (type?.is("qualified_name", "member_access_expression")) return typeArgumentsOf(type.field("name"));
  if (type?.is("nullable_type")) return typeArgumentsOf(type.field("type"));
  return type?.child(...TYPE_ARGUMENTS)?.parts ?? [];
}

export function argumentsIn(list: SyntaxNode | undefined): Argument[] {
  return operandsOf(list).map((node) =>
    node.is("argument")
      ? { node, value: operandsOf(node).at(-1) ?? node, label: node.field("name")?.text }
      : { node, value: node, label: undefined },
  );
}

/** The call, construction or constructor chain that the expression is an argument of. */
export function callTaking(expression: SyntaxNode): SyntaxNode | undefined {
  const list = expression.parent?.is("argument") ? expression.parent.parent : expression.parent;
  return list?.is("argument_list") ? list.parent : undefined;
}

/** What follows the `=` of a declarator or property. */
export function initialValueOf(declarator: SyntaxNode): SyntaxNode | undefined {
  const sign = declarator.child("=");
  return sign && operandsOf(declarator).find(({ start }) => start >= sign.end);
}

/** The assignment, increment or `ref` argument that writes to the expression. */
export function writeTo(node: SyntaxNode): SyntaxNode | undefined {
  const { parent } = node;
  if (parent?.is("assignment_expression")) return node.role === "left" ? parent : undefined;
  return parent?.child("++", "--") || (parent?.is("argument") && parent.child("ref", "out")) ? parent : undefined;
}

export function isNull(node: SyntaxNode | undefined): boolean {
  return node !== undefined && /^(null|default)$/.test(unwrap(node).text);
}

/** The comparison with null, or the `??`, that tests the expression. */
export function nullTestOf(node: SyntaxNode): SyntaxNode | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (parent.is("parenthesized_expression")) return nullTestOf(parent);
  const operator = parent.field("operator")?.text ?? "";
  const isTest =
    (/^[=!]=$/.test(operator) && parent.parts.some(isNull)) ||
    (operator.startsWith("??") && node.role === "left") ||
    (parent.is("is_pattern_expression") && /\bnull$/.test(parent.text));
  return isTest ? parent : undefined;
}

export function isLiteral(node: SyntaxNode): boolean {
  return /_literal$|^(true|false)$/.test(node.type) && !node.is("class_literal");
}

export function isInString(token: SyntaxNode): boolean {
  return /string|character/.test(token.type);
}

export function isInNameof(node: SyntaxNode): boolean {
  return node.enclosing("invocation_expression")?.field("function")?.text === "nameof";
}

/** The nodes of these types that belong to the code itself, not to a closure or class inside it. */
export function ownDescendants(code: SyntaxNode | undefined, ...types: readonly string[]): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  code?.walk((node) => {
    if (node.is(...types)) found.push(node);
    return node === code || !node.is(...CLOSURES, "class_body");
  });
  return found;
}

/** The expressions that a block, an `=>` clause or a lambda's body gives back. */
export function resultsOf(body: SyntaxNode | undefined): SyntaxNode[] {
  if (!body || body.is("arrow_expression_clause")) return operandsOf(body);
  return body.is(...BLOCKS) ? ownDescendants(body, "return_statement").flatMap(operandsOf) : [body];
}

/** The statement of a block that holds the node. */
export function statementAround(node: SyntaxNode): SyntaxNode | undefined {
  return node.ancestry().find((each) => each.parent?.is(...BLOCKS, "global_statement"));
}

/** Whether the parser could not make sense of the code around the token. */
export function isInBrokenCode(token: SyntaxNode): boolean {
  const chain = token.ancestry();
  const end = chain.findIndex((each) => each.is(...BLOCKS, "class_body", "declaration_list") || !each.parent);
  return (
    chain.some(({ isFaulty }) => isFaulty) ||
    chain.slice(0, end).some(({ children }) => children.some(({ isFaulty }) => isFaulty))
  );
}
