import * as ts from "typescript/ast";
import { lineStart, nextLineStart } from "../../../model/layout";
import { isFromJsDoc } from "../syntax/nodes";
import { type CodeEdits, isDirective, spanWithComments } from "./code-edits";

import { isRequire, usesRequire } from "./import-needs";

/** New imports go last, where they change least about the order in which modules load. They take the place of a last one that goes. */
export function placeImports(
  edits: CodeEdits,
  source: ts.SourceFile,
  lines: readonly string[],
  removed: readonly ts.Node[],
): void {
  const { text, fileName } = source;
  const statements = source.statements.filter((each) => !isFromJsDoc(each));
  const isImport = (each: ts.Node): boolean =>
    ts.isImportDeclaration(each) || ts.isImportEqualsDeclaration(each) || (usesRequire(source) && isRequire(each));
  const firstImport = statements.findIndex(isImport);
  const afterImports = statements.findIndex((each, index) => index > firstImport && !isImport(each));
  const needsTop = usesRequire(source) && statements.slice(0, firstImport).some((each) => !isDirective(each));
  const last = firstImport < 0 || needsTop ? undefined : statements.at(afterImports < 0 ? -1 : afterImports - 1);
  const code = lines.join("\n");
  const reused = lines.length > 0 && last && removed.includes(last) ? last : undefined;
  for (const statement of removed) if (statement !== reused) edits.removeStatement(statement);
  if (lines.length === 0) return;
  if (reused) edits.replaceNode(reused, code);
  else if (last) edits.insertAfter(last, code);
  else {
    const first = statements.find((each) => !isDirective(each));
    const start = first && spanWithComments(first).start;
    const isFileHeader =
      first !== undefined &&
      start === 0 &&
      /@license|copyright|@ts-|eslint-disable\b(?!-)|<reference|@flow|@jsx/i.test(text.slice(0, first.getStart()));
    const offset = start === undefined ? text.length : lineStart(text, isFileHeader ? first.getStart() : start);
    edits.insertFirstAt(
      fileName,
      text.startsWith("#!") ? Math.max(offset, nextLineStart(text, 0)) : offset,
      `${code}\n\n`,
    );
  }
}
