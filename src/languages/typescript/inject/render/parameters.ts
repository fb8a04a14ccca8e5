/** Adds a parameter to a signature, and to its documentation. */
import * as ts from "typescript/ast";
import { indentAt, lineStart, startsLine } from "../../../../model/layout";
import type { CodeEdits } from "../../edit/code-edits";
import type { TsUse } from "../../singletons/singleton";
import { fileOf, isFunction, nameOf } from "../../syntax/nodes";
import { namedDeclarationOf } from "../../syntax/values";
import { parametersOf, type Signature } from "../receivers";
import type { RenderContext } from "./needs";

/** `name: Type`, with its default value or `?` where callers may leave it out. */
export function parameterText(
  { edits, spelling, options }: RenderContext,
  name: string,
  like: TsUse,
  site: ts.Node,
  hasBody: boolean,
): string {
  const type = edits.styleAt(site).typed ? `: ${spelling.type(like, site)}` : "";
  if (!options.asDefault) return name + type;
  return hasBody ? `${name}${type} = ${spelling.fetch(like, site)}` : `${name}?${type}`;
}

export function addParameter(
  context: RenderContext,
  signature: Signature,
  index: number,
  name: string,
  like: TsUse,
  modifiers = "",
): void {
  const hasBody = isFunction(signature) && signature.body !== undefined;
  const text = (hasBody ? modifiers : "") + parameterText(context, name, like, signature, hasBody);
  insertParameter(context.edits, signature, index, text);
  document(context, signature, index, name, like);
}

export function insertParameter(edits: CodeEdits, signature: Signature, index: number, text: string): void {
  const written = signature.parameters.filter((each) => each.pos < each.end && each.pos >= signature.parameters.pos);
  const [only] = written;
  const source = signature.getSourceFile();
  if (only && ts.isArrowFunction(signature) && source.text[signature.parameters.pos - 1] !== "(") {
    edits.insert(source.fileName, only.getStart(), index === 0 ? `(${text}, ` : "(");
    edits.insert(source.fileName, only.end, index === 0 ? ")" : `, ${text})`);
  } else
    edits.insertItem(signature, signature.parameters, index + written.length - parametersOf(signature).length, text);
}

/** Adds a `@param` line where the comment has one for every parameter. */
function document(
  { edits, spelling, options }: RenderContext,
  signature: Signature,
  index: number,
  name: string,
  like: TsUse,
): void {
  const declaration = namedDeclarationOf(signature);
  const host = ts.isVariableDeclaration(declaration)
    ? declaration.parent.parent
    : ts.isBinaryExpression(declaration)
      ? declaration.parent
      : declaration;
  const comment = host.jsDoc?.at(-1);
  const tags = [...(comment?.tags ?? [])];
  const { text } = signature.getSourceFile();
  const parameters = parametersOf(signature);
  const tagFor = (parameter: ts.Node | undefined): ts.Node | undefined =>
    tags.find((tag) => ts.isJSDocParameterTag(tag) && parameter && tag.name.getText() === nameOf(parameter));
  const { typed } = edits.styleAt(signature);
  const hasTypes = tags.some((tag) => /^@(param|returns?)\s*\{/.test(text.slice(text.indexOf("@", tag.pos), tag.end)));
  if (!comment || !parameters.every(tagFor) || (parameters.length === 0 && (typed || !hasTypes))) return;

  const previous = tags.findLast((tag) => ts.isJSDocParameterTag(tag));
  const next = tagFor(parameters[index]) ?? tags[previous ? tags.indexOf(previous) + 1 : 0];
  const anchor = next ? text.indexOf("@", next.pos) : comment.end - 2;
  const lead = text.slice(lineStart(text, anchor), anchor);
  if (next ? !/^\s*\*\s*$/.test(lead) : !startsLine(text, anchor)) return;
  const type = hasTypes ? `{${spelling.type(like, signature)}} ` : "";
  const line = `${next ? lead : `${indentAt(text, anchor)}* `}@param ${type}${options.asDefault && hasTypes ? `[${name}]` : name}\n`;
  edits.insert(fileOf(signature), lineStart(text, anchor), line);
}
