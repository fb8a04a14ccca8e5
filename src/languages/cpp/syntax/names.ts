import type { SyntaxNode } from "../../tree/node";

export const NAMES = ["identifier", "field_identifier", "type_identifier", "namespace_identifier"];
const TEMPLATES = ["template_type", "template_function", "template_method"];

/** The last name of `a::b::name<T>`, `object.name` or `struct name`. */
export function lastName(node: SyntaxNode | undefined): SyntaxNode | undefined {
  if (!node || node.is(...NAMES, "destructor_name", "operator_name", "operator_cast")) return node;
  if (node.is("dependent_name", "dependent_type")) return lastName(node.parts[0]);
  if (node.is("type_descriptor")) return lastName(node.field("type"));
  if (node.is("field_expression")) return lastName(node.field("field"));
  return lastName(node.field("name"));
}

export interface Path {
  /** The name with its qualifiers and template arguments. */
  readonly whole: SyntaxNode;
  /** The `a` and `B<T>` of `a::B<T>::name`. */
  readonly qualifiers: readonly SyntaxNode[];
  /** It starts with `::`. */
  readonly isGlobal: boolean;
  /** The `object` of `object.name` or `object->name`. */
  readonly object: SyntaxNode | undefined;
}

export function pathOf(name: SyntaxNode): Path {
  let whole = name.role === "name" && name.parent?.is(...TEMPLATES) ? name.parent : name;
  if (whole.parent?.is("dependent_name")) whole = whole.parent;
  const isQualifier = whole.role === "scope";
  const qualifiers: SyntaxNode[] = [];
  let isGlobal = false;
  let outer = isQualifier ? (whole.parent ?? whole) : whole;
  while (outer.role === "name" && outer.parent?.is("qualified_identifier")) {
    outer = outer.parent;
    const scope = outer.field("scope");
    if (scope) qualifiers.unshift(scope);
    else isGlobal = true;
  }
  const object = !isQualifier && outer.role === "field" ? outer.parent?.field("argument") : undefined;
  return { whole: isQualifier ? whole : outer, qualifiers, isGlobal, object };
}

/** The `A` and `B` of `name<A, B>`. */
export function templateArgumentsOf(name: SyntaxNode | undefined): SyntaxNode[] {
  return (name?.role === "name" && name.parent?.is(...TEMPLATES) && name.parent.field("arguments")?.parts) || [];
}

/** The call in which this name is the function: `name(…)`, `a::name(…)` or `object.name(…)`. */
export function callNamedBy(name: SyntaxNode): SyntaxNode | undefined {
  const { whole, object } = pathOf(name);
  const callee = outsideParentheses(object ? (whole.parent ?? whole) : whole);
  return callee.role === "function" ? callee.parent : undefined;
}

export function calleeName(call: SyntaxNode): SyntaxNode | undefined {
  return call.is("call_expression") ? lastName(insideParentheses(call.field("function"))) : undefined;
}

export function argumentsOf(call: SyntaxNode): SyntaxNode[] {
  return call.field("arguments")?.parts ?? [];
}

export function insideParentheses<N extends SyntaxNode | undefined>(node: N): SyntaxNode | N {
  const inner = node?.is("parenthesized_expression") ? node.parts[0] : undefined;
  return inner ? insideParentheses(inner) : node;
}

export function outsideParentheses(node: SyntaxNode): SyntaxNode {
  return node.parent?.is("parenthesized_expression") ? outsideParentheses(node.parent) : node;
}

export function operatorOf(node: SyntaxNode | undefined): string | undefined {
  return node?.field("operator")?.text;
}

/** By the text, as the parser is shown braces for the round brackets of `Type name(a);`. */
export function isBraced(list: SyntaxNode): boolean {
  return list.text.startsWith("{");
}

export function isNull(node: SyntaxNode): boolean {
  return /^(nullptr|(\w+_)?NULL(PTR)?|0L?|\{\s*\}|(std::)?nullopt)$/.test(insideParentheses(node).text);
}

/** `a::b` for code in that namespace; empty at the top. Unnamed and inline namespaces do not count. */
export function namespaceOf(node: SyntaxNode): string {
  return node
    .ancestry()
    .slice(1)
    .filter((each) => each.is("namespace_definition") && !each.child("inline"))
    .flatMap((each) => each.field("name")?.text.replace(/\s/g, "") ?? [])
    .reverse()
    .join("::");
}

export function joinPath(...parts: readonly string[]): string {
  return parts.filter(Boolean).join("::");
}

/** `a::b`, `a` and the global namespace. */
export function namespacesAround(path: string): string[] {
  const parts = path ? path.split("::") : [];
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join("::")), ""];
}
