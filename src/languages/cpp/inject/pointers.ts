import type { SyntaxNode } from "../../tree/node";
import { calleeName, operatorOf, outsideParentheses } from "../syntax/names";

/** Whether a pointer is only followed here: `p->name` or `*p`. */
export function isDereferenced(pointer: SyntaxNode): boolean {
  const { parent } = outsideParentheses(pointer);
  return operatorOf(parent) === "->" || (parent?.is("pointer_expression") === true && operatorOf(parent) === "*");
}

export function isTestedForNull(pointer: SyntaxNode): boolean {
  const { role, parent } = outsideParentheses(pointer);
  const isAsserted =
    parent?.is("argument_list") && parent.parent && /assert|check|expect/i.test(calleeName(parent.parent)?.text ?? "");
  const isCompared =
    parent?.is("binary_expression") &&
    (/^(&&|\|\|)$/.test(operatorOf(parent) ?? "") || parent.parts.some(({ text }) => /^(nullptr|NULL|0)$/.test(text)));
  return (
    role === "condition" || parent?.is("condition_clause", "unary_expression") || isCompared || isAsserted || false
  );
}
