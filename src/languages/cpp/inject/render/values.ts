import type { SyntaxNode } from "../../../tree/node";
import type { CppEdits } from "../../edit/edits";
import type { Handle } from "../../singletons/singleton";
import { operatorOf, outsideParentheses } from "../../syntax/names";

/** An expression for the instance, or for a function that supplies it. */
export interface Value {
  readonly text: string;
  readonly handle: Handle | "supplier";
}

export function asArgument({ text, handle }: Value): string {
  return handle === "pointer" || handle === "shared" ? `*${text}` : text;
}

/** Puts the value in the place of an expression that gave the instance as `old`. */
export function replaceExpression(edits: CppEdits, node: SyntaxNode, old: Handle, { text, handle }: Value): void {
  const outer = outsideParentheses(node);
  const { parent } = outer;
  const operator = outer.role === "argument" ? parent?.field("operator") : undefined;
  const isPostfixed =
    node.role === "function" ||
    (node.role === "argument" && !node.parent?.is("pointer_expression", "unary_expression"));
  const prefixed = (mark: string): string => (isPostfixed ? `(${mark}${text})` : mark + text);
  if (handle === "supplier") edits.replace(node, `${text}()`);
  else if (old === "shared" && operatorOf(parent) === "." && parent?.parent)
    replaceExpression(edits, parent.parent, "pointer", { text, handle });
  else if ((old === "reference") === (handle === "reference")) edits.replace(node, text);
  else if (operator?.text === (old === "reference" ? "." : "->")) {
    edits.replace(node, text);
    edits.replace(operator, old === "reference" ? "->" : ".");
  } else if (parent?.is("pointer_expression") && operator?.text === (old === "reference" ? "&" : "*")) {
    const bracketed = outsideParentheses(parent);
    edits.replace(bracketed.role === "condition" ? parent : bracketed, text);
  } else edits.replace(node, prefixed(old === "reference" ? "*" : "&"));
}
