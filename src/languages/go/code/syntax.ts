/** Shapes of Go syntax that need no knowledge of other files. */
import type { SyntaxNode } from "../../tree/node";

export const FUNCTIONS = ["function_declaration", "method_declaration"];
export const CALLABLES = [...FUNCTIONS, "func_literal"];

const RESERVED = new Set(
  `break case chan const continue default defer else fallthrough for func go goto if import interface map package range
  return select struct switch type var _ nil true false iota`.split(/\s+/),
);

export function isValidName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name) && !RESERVED.has(name);
}

export function isExported(name: string): boolean {
  return /^\p{Lu}/u.test(name);
}

export function nameOf(declaration: SyntaxNode): SyntaxNode {
  return declaration.field("name") ?? declaration;
}

export function operatorOf(node: SyntaxNode | undefined): string | undefined {
  return node?.field("operator")?.text;
}

export function unwrap(node: SyntaxNode): SyntaxNode {
  const [inner] = node.is("parenthesized_expression", "parenthesized_type", "literal_element") ? node.parts : [];
  return inner ? unwrap(inner) : node;
}

/** The node with the parentheses around it. */
export function wrapped(node: SyntaxNode): SyntaxNode {
  return node.parent?.is("parenthesized_expression", "parenthesized_type") ? wrapped(node.parent) : node;
}

export function isAddress(node: SyntaxNode | undefined): boolean {
  return node?.type === "unary_expression" && operatorOf(node) === "&";
}

export function withoutAddress(node: SyntaxNode): SyntaxNode {
  const inner = unwrap(node);
  return isAddress(inner) ? unwrap(inner.field("operand") ?? inner) : inner;
}

export function statementsOf(block: SyntaxNode | undefined): SyntaxNode[] {
  return block?.child("statement_list")?.parts ?? [];
}

export function bodyOf(callable: SyntaxNode | undefined): SyntaxNode[] {
  return statementsOf(callable?.field("body"));
}

export function argumentsOf(call: SyntaxNode): SyntaxNode[] {
  return call.is("type_conversion_expression") ? call.fields("operand") : (call.field("arguments")?.parts ?? []);
}

export function listed(node: SyntaxNode | undefined, role: string): SyntaxNode[] {
  return node?.field(role)?.parts ?? [];
}

/** The call in which the expression is what gets called. `f[int](x)` may parse as an index or as a conversion. */
export function callOf(callee: SyntaxNode): SyntaxNode | undefined {
  const { parent, role } = wrapped(callee);
  if (!parent) return undefined;
  if (role === "function" || (role === "type" && parent.is("type_conversion_expression"))) return parent;
  const isInstantiated =
    (role === "type" && parent.is("generic_type", "type_instantiation_expression")) ||
    (role === "operand" && parent.is("index_expression"));
  return isInstantiated ? callOf(parent) : undefined;
}

/** The `x.name` of which the expression is the `x`. */
export function selectionOn(node: SyntaxNode): SyntaxNode | undefined {
  const { parent, role } = wrapped(node);
  return role === "operand" && parent?.is("selector_expression") ? parent : undefined;
}

/** The `name` of `x.name(…)`. */
export function methodCalled(call: SyntaxNode | undefined): string | undefined {
  return call?.is("call_expression") ? call.field("function")?.field("field")?.text : undefined;
}

export function isCallOf(node: SyntaxNode | undefined, builtin: string): boolean {
  return node?.type === "call_expression" && node.field("function")?.text === builtin;
}

export interface Variable {
  readonly name: SyntaxNode | undefined;
  readonly type: SyntaxNode;
  readonly declaration: SyntaxNode;
  readonly isVariadic: boolean;
}

/** The parameters, results or fields of a list, one for each name. */
export function variablesOf(list: SyntaxNode | undefined): Variable[] {
  return (list?.parts ?? []).flatMap((declaration) => {
    const type = declaration.field("type");
    const names = declaration.fields("name");
    const isVariadic = declaration.is("variadic_parameter_declaration");
    return type
      ? (names.length > 0 ? names : [undefined]).map((name) => ({ name, type, declaration, isVariadic }))
      : [];
  });
}

export function parametersOf(callable: SyntaxNode | undefined): Variable[] {
  return variablesOf(callable?.field("parameters"));
}

export function resultsOf(callable: SyntaxNode | undefined): SyntaxNode[] {
  const result = callable?.field("result");
  if (!result) return [];
  return result.is("parameter_list") ? variablesOf(result).map(({ type }) => type) : [result];
}

export function receiverOf(method: SyntaxNode | undefined): Variable | undefined {
  return variablesOf(method?.field("receiver"))[0];
}

export function fieldsOf(struct: SyntaxNode | undefined): Variable[] {
  return variablesOf(struct?.child("field_declaration_list"));
}

/** An embedded field is called after its type. */
export function fieldName({ name, type }: Variable): string {
  const base = baseType(type);
  return (name ?? base.field("name") ?? base).text;
}

/** `T` of `*T`, `T[int]` and `(T)`. */
export function baseType(type: SyntaxNode): SyntaxNode {
  const inner = type.is("pointer_type", "parenthesized_type") ? type.parts[0] : undefined;
  const base = inner ?? (type.is("generic_type") ? type.field("type") : undefined);
  return base ? baseType(base) : type;
}

/** The `struct {…}` that a type's name is declared with. */
export function structOf(typeName: SyntaxNode | undefined): SyntaxNode | undefined {
  const type = typeName?.parent?.is("type_spec") ? typeName.parent.field("type") : undefined;
  return type?.is("struct_type") ? type : undefined;
}

/** The function's own `return` statements, not those of closures in it. */
export function returnsOf(callable: SyntaxNode): SyntaxNode[] {
  return returnsIn(bodyOf(callable));
}

export function returnsIn(statements: readonly SyntaxNode[]): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (const statement of statements)
    statement.walk((node) => {
      if (node.is("return_statement")) found.push(node);
      return !node.is("func_literal");
    });
  return found;
}

export function returned(statement: SyntaxNode | undefined): SyntaxNode[] {
  return statement?.is("return_statement") ? (statement.parts[0]?.parts ?? []) : [];
}

/** The statement that assigns to exactly this expression. */
export function assignmentTo(node: SyntaxNode): SyntaxNode | undefined {
  const { parent } = wrapped(node);
  if (parent?.is("inc_statement", "dec_statement")) return parent;
  return parent?.is("expression_list") && parent.role === "left" ? parent.parent : undefined;
}

/** The expression that a declared name or an assignment's target gets, and which of its results. */
export function valueGivenTo(target: SyntaxNode): { value: SyntaxNode; index: number } | undefined {
  const spec = target.role === "name" ? target.parent : undefined;
  const statement = spec ?? assignmentTo(target);
  if (statement?.is("range_clause", "receive_statement")) return undefined;
  const index = (spec ? spec.fields("name") : listed(statement, "left")).indexOf(wrapped(target));
  const values = listed(statement, spec ? "value" : "right");
  const value = values.length > 1 ? values[index] : values[0];
  return value && { value, index: values.length > 1 ? 0 : index };
}

/** The one name or target that the whole expression is put into. */
export function targetOf(value: SyntaxNode): SyntaxNode | undefined {
  const list = wrapped(value).parent;
  const statement = list?.is("expression_list") && list.role !== "left" ? list.parent : undefined;
  const targets = statement?.is("var_spec") ? statement.fields("name") : listed(statement, "left");
  return targets[list?.parts.indexOf(wrapped(value)) ?? 0];
}

/** `a` of `a.b[0].c` and `*a`. */
export function rootOperand(node: SyntaxNode): SyntaxNode {
  const operand = unwrap(node).field("operand");
  return operand ? rootOperand(operand) : unwrap(node);
}

export function isComparedWithNil(node: SyntaxNode): boolean {
  const { parent } = wrapped(node);
  return parent?.type === "binary_expression" && parent.parts.some((side) => side.is("nil"));
}

/** The function, or the single `var`, `const` or `type` entry, at package level that holds the node. */
export function topLevelOf(node: SyntaxNode): SyntaxNode {
  const holders = node.ancestry().filter((each) => each.is(...FUNCTIONS, "var_spec", "const_spec", "type_spec"));
  return holders.at(-1) ?? node.root;
}

/** The names that a `var`, `const`, `type`, `func` or `:=` introduces. */
export function namesDeclaredBy(node: SyntaxNode): SyntaxNode[] {
  if (node.is("short_var_declaration", "range_clause", "receive_statement"))
    return node.child(":=") ? listed(node, "left") : [];
  if (node.is("var_spec", "const_spec", "type_spec", "type_alias", "function_declaration")) return node.fields("name");
  const isGroup = node.is("var_declaration", "var_spec_list", "const_declaration", "type_declaration");
  return isGroup || node.is("labeled_statement") ? node.parts.flatMap(namesDeclaredBy) : [];
}
