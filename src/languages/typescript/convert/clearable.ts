import * as ts from "typescript/ast";
import type { CodeEdits } from "../edit/code-edits";
import type { Slot } from "../singletons/slots";
import { fileOf, isJavaScript } from "../syntax/nodes";

/** The value that empties a slot. Its type is widened to allow that, if `mayWiden`; otherwise the value is cast. */
export function emptyValueOf(edits: CodeEdits, { declaration }: Slot, mayWiden: boolean): string {
  if (!declaration) return "undefined";
  const { type, initializer, postfixToken } = declaration as ts.PropertyDeclaration;
  const annotation = type?.getText() ?? "";
  if (/\bnull\b/.test(`${annotation} ${initializer?.getText()}`) && initializer?.kind !== ts.SyntaxKind.NewExpression)
    return "null";
  const { strict, strictNullChecks = strict } = edits.project.configs.of(fileOf(declaration)).options;
  const allowsIt = /\b(undefined|any|unknown)\b/.test(annotation) || postfixToken?.kind === ts.SyntaxKind.QuestionToken;
  if (!type || allowsIt || !strictNullChecks || isJavaScript(fileOf(declaration))) return "undefined";
  if (!mayWiden) return `undefined as unknown as ${annotation}`;
  edits.insert(fileOf(type), type.end, " | undefined");
  return "undefined";
}
