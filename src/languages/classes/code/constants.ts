import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { isStorage, type Member } from "./declarations";
import { argumentsIn, isLiteral, operandsOf } from "./syntax";

const OPERATIONS = ["binary_expression", "unary_expression", "prefix_unary_expression", "parenthesized_expression"];

/** The read-only static field or enum constant that the expression reads. */
export function constantReadBy({ values }: ClassProject, node: SyntaxNode): Member | undefined {
  const member = values.memberOf(node);
  return member?.isStatic && member.isReadOnly && isStorage(member) ? member : undefined;
}

/** Equal for expressions of the same value. Undefined where that is only known as the program runs. */
export function constantKey(project: ClassProject, node: SyntaxNode, seen: readonly Member[] = []): string | undefined {
  if (isLiteral(node)) return node.text;
  if (node.is(...OPERATIONS)) {
    const operands = operandsOf(node);
    const keys = node.children.map((each) => (operands.includes(each) ? constantKey(project, each, seen) : each.text));
    return keys.includes(undefined) ? undefined : keys.join("");
  }
  const member = constantReadBy(project, node);
  if (!member || seen.includes(member)) return undefined;
  const value = member.value && constantKey(project, member.value, [...seen, member]);
  return value ?? `${member.owner.qualifiedName}.${member.name}`;
}

export function argumentsKey(project: ClassProject, list: SyntaxNode | undefined): string | undefined {
  const keys = argumentsIn(list).map(({ value }) => constantKey(project, value));
  return keys.includes(undefined) ? undefined : keys.join(", ");
}
