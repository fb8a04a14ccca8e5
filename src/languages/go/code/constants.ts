import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import { operatorOf } from "./syntax";

/** A text that is equal for equal constants, whatever a file calls their packages. Undefined for other values. */
export function constantKey(project: GoProject, nodes: readonly SyntaxNode[]): string | undefined {
  const keys = nodes.map((node) => keyOf(project, node));
  return keys.includes(undefined) ? undefined : keys.join(",");
}

function keyOf(project: GoProject, node: SyntaxNode): string | undefined {
  const { names } = project;
  if (/^(int|float|imaginary|rune|\w+_string)_literal$|^(true|false|nil)$/.test(node.type)) return node.text;
  if (node.is("identifier", "selector_expression")) {
    const declaration = names.resolve(node);
    if (!declaration) return /^time\.[A-Z]\w*$/.exec(names.qualifiedName(node) ?? "")?.[0];
    const isConstant = declaration.parent?.is("const_spec") && names.isPackageLevel(declaration);
    return isConstant ? `${declaration.file}#${declaration.text}` : undefined;
  }
  const isComputed = node.is("binary_expression", "unary_expression", "parenthesized_expression", "literal_element");
  const inner = isComputed ? constantKey(project, node.parts) : undefined;
  return inner && node.is("literal_element") ? inner : inner && `${operatorOf(node) ?? ""}(${inner})`;
}
