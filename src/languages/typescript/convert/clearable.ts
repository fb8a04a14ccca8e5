import * as ts from "typescript/ast";
import type { CodeEdits } from "../edit/code-edits";
import type { Slot } from "../singletons/slots";
import { fileOf, isJavaScript, unwrap } from "../syntax/nodes";

/** The value that empties a slot. Its type is widened to allow that, if `mayWiden`; otherwise the value is cast. */
export function emptyValueOf(edits: CodeEdits, { declaration }: Slot, mayWiden: boolean): string {
  if (!declaration) return "undefined";
  const { type, initializer, postfixToken } = declaration as ts.PropertyDeclaration;
  const annotation = type?.getText() ?? "";
  const isOptional = /\bundefined\b/.test(annotation) || postfixToken?.kind === ts.SyntaxKind.QuestionToken;
  if (
    initializer ? unwrap(initializer).kind === ts.SyntaxKind.NullKeyword : /\bnull\b/.test(annotation) && !isOptional
  ) {
    return initializer?.getText() ?? "null";
  }
  const { strict, strictNullChecks = strict } = edits.project.configs.of(fileOf(declaration)).options;
  const allowsIt = isOptional || /^(any|unknown)$/.test(annotation);
  if (!type || allowsIt || !strictNullChecks || isJavaScript(fileOf(declaration))) return "undefined";
  if (!mayWiden) return `undefined as unknown as ${annotation}`;
  edits.insert(fileOf(type), type.end, " | undefined");
  return "undefined";
}
