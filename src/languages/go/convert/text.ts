/** Moving code, and laying out new code. */
import { indentAt } from "../../../model/layout";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { GoEdits } from "../edits";

/** Stands for a line break inside a raw string, which must gain no indentation. `finishText` puts it back. */
const RAW_BREAK = "\uE000";

export function keepRaw(literal: string): string {
  return literal.replace(/\r?\n/g, RAW_BREAK);
}

export function finishText(code: string): string {
  return code.replaceAll(RAW_BREAK, "\n");
}

/** The code from one node to another, with its edits, without the indentation of the place that it leaves. */
export function lift(edits: GoEdits, first: SyntaxNode, last = first, withComments = false): string {
  const { file, text } = first.source;
  const span = {
    file,
    start: withComments ? spanWithComments(first).start : first.start,
    end: withComments ? endWithComment(last) : last.end,
  };
  for (const raw of first.root.covering(span.start, span.end).descendants("raw_string_literal"))
    if (span.start <= raw.start && raw.end <= span.end) edits.replace(raw, keepRaw(raw.text));
  return edits.take(span).replaceAll(`\n${indentAt(text, first.start)}`, "\n");
}

/** Neighbours keep the blank lines and comments between them. */
export function liftStatements(edits: GoEdits, statements: readonly SyntaxNode[]): string {
  const runs: SyntaxNode[][] = [];
  for (const statement of statements) {
    const siblings = statement.parent?.parts ?? [];
    const run = runs.at(-1);
    if (run && run.at(-1) === siblings[siblings.indexOf(statement) - 1]) run.push(statement);
    else runs.push([statement]);
  }
  return runs.flatMap((run) => (run[0] ? [lift(edits, run[0], run.at(-1), true)] : [])).join("\n");
}

export function indented(code: string): string {
  return code.replace(/^(?=.)/gm, "\t");
}

export function functionText(header: string, body: string): string {
  return `${header} {\n${indented(body)}\n}`;
}
