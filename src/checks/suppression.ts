import { indentAt, lineBreakAt, lineEnd, lineStart } from "../model/layout";
import type { RuleId } from "../model/rules";
import type { Span, TextEdit } from "../model/text";
import type { Scope } from "./scope";

const MARKER = "singleton-refactor-ignore";
const COMMENT = new RegExp(`(?://|/\\*|#)\\s*${MARKER}\\s+([a-z-]+(?:\\s*,\\s*[a-z-]+)*)`);
const ONLY_A_COMMENT = /^\s*(\/\/|\{?\/?\*|#(?!\s*(define|if|else|endif|include|pragma)\b))/;

/** By a comment on the finding's line, or among the comments directly above that line or its statement. */
export function isSuppressed({ places, language }: Scope, rule: RuleId, at: Span): boolean {
  const text = places.textOf(at.file);
  if (!text.includes(MARKER)) return false;
  const lineAt = (offset: number): string => text.slice(lineStart(text, offset), lineEnd(text, offset));
  const lines = [lineAt(at.start)];
  for (const offset of [at.start, language.inspector.commentPlaceOver(at).offset]) {
    let start = lineStart(text, offset);
    for (; start > 0 && ONLY_A_COMMENT.test(lineAt(start - 1)); start = lineStart(text, start - 1))
      lines.push(lineAt(start - 1));
  }
  return lines.some((line) =>
    COMMENT.exec(line)?.[1]
      ?.split(/\s*,\s*/)
      .includes(rule),
  );
}

export function suppression({ places, language }: Scope, rule: RuleId, at: Span): TextEdit {
  const text = places.textOf(at.file);
  const { offset, open, close } = language.inspector.commentPlaceOver(at);
  const start = lineStart(text, offset);
  const comment = `${indentAt(text, offset)}${open} ${MARKER} ${rule}${close}${lineBreakAt(text, offset)}`;
  return { file: at.file, start, end: start, text: comment };
}
