import { applyEdits } from "../../../model/edits";
import { indentAt } from "../../../model/layout";
import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";

export type Replacement = readonly [at: Span, text: string];

/** A node's code for use elsewhere: with the replacements that lie inside it, and without its place's indentation. */
export function movedText(node: SyntaxNode, replacements: readonly Replacement[] = [], span: Span = node): string {
  const { file, start, end } = span;
  const edits = replacements
    .filter(([at]) => at.file === file && start <= at.start && at.end <= end)
    .map(([at, text]) => ({ file, start: at.start, end: at.end, text }))
    .sort((a, b) => a.start - b.start);
  return applyEdits(node.source.text.slice(start, end), edits, start)
    .replaceAll("\r\n", "\n")
    .replaceAll(`\n${indentAt(node.source.text, node.start)}`, "\n");
}
