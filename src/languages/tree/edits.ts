import { EditList } from "../../model/edit-list";
import { endsLine, indentAt, indentRest, indentUnitOf, lineEnd, lineStart, startsLine } from "../../model/layout";
import type { Span } from "../../model/text";
import type { SyntaxNode } from "./node";

const isComment = (node: SyntaxNode | undefined): node is SyntaxNode => node?.type.endsWith("comment") ?? false;

/** The node with the comments that stand directly above it. */
export function spanWithComments(node: SyntaxNode): Span {
  const { text } = node.source;
  let { start } = node;
  for (;;) {
    const end = text.slice(0, start).trimEnd().length;
    const above = end > 0 ? node.root.covering(end - 1) : undefined;
    if (!isComment(above) || !startsLine(text, above.start) || /\n\s*\n/.test(text.slice(end, start))) break;
    start = above.start;
  }
  return { file: node.file, start, end: endOfCode(node) };
}

/** Some nodes, like a preprocessor line, take their line break with them. */
export function endOfCode(node: SyntaxNode): number {
  return node.start + node.text.trimEnd().length;
}

/** Where a line may be added after the node: past a comment that trails it. */
export function endWithComment(node: SyntaxNode): number {
  const { text } = node.source;
  const end = endOfCode(node);
  const rest = text.slice(end, lineEnd(text, end));
  const next = rest.trim() ? node.root.covering(end + rest.length - rest.trimStart().length) : undefined;
  return !next || (isComment(next) && endsLine(text, endOfCode(next)))
    ? lineEnd(text, next ? endOfCode(next) : end)
    : end;
}

/** Edits in terms of tree-sitter nodes. A language extends it with its imports or includes. */
export class TreeEdits extends EditList {
  indentUnit(node: SyntaxNode, fallback = "    "): string {
    return indentUnitOf(node.source.text, fallback);
  }

  /** `list` is the bracketed node; `index` counts its items. */
  insertItem(list: SyntaxNode, index: number, item: string): void {
    const inside = list.start + 1;
    this.insertInList(list.parts.map(spanWithComments), index, item, { file: list.file, start: inside, end: inside });
  }

  /** Comments above it stay, as they may be about what follows. */
  removeStatement(statement: SyntaxNode): void {
    this.removeLines({ ...statement.span, end: endOfCode(statement) });
  }

  /** Removes a member or declaration together with its comments. */
  removeDeclaration(declaration: SyntaxNode): void {
    const span = spanWithComments(declaration);
    this.removeLines(
      startsLine(declaration.source.text, span.start) ? { ...span, end: endWithComment(declaration) } : span,
    );
  }

  /** Adds code on its own lines after a statement or member. `gap` puts a blank line between. */
  insertAfter(node: SyntaxNode, code: string, gap = false): void {
    const { text } = node.source;
    const indent = indentAt(text, node.start);
    const offset = endWithComment(node);
    const lead = endsLine(text, offset) || code.includes("\n") ? `\n${gap ? "\n" : ""}${indent}` : " ";
    this.insert(node.file, offset, lead + indentRest(code, indent));
  }

  /** Adds code on its own lines before a statement or member, and before its comments. */
  insertBefore(node: SyntaxNode, code: string, gap = false): void {
    const { text } = node.source;
    const { start } = spanWithComments(node);
    const indent = indentAt(text, start);
    if (!startsLine(text, start)) this.insert(node.file, start, `${indentRest(code, indent)} `);
    else this.insert(node.file, lineStart(text, start), `${indent}${indentRest(code, indent)}\n${gap ? "\n" : ""}`);
  }

  /** Adds code as the first thing between a pair of braces. */
  insertFirst(braces: SyntaxNode, code: string, gap = false): void {
    const [first] = braces.parts;
    if (first) {
      this.insertBefore(first, code, gap);
      return;
    }
    const { text } = braces.source;
    const close = braces.end - 1;
    const outer = indentAt(text, startsLine(text, close) ? close : (braces.parent ?? braces).start);
    const inner = outer + this.indentUnit(braces);
    this.replace(
      { file: braces.file, start: text.slice(0, close).trimEnd().length, end: close },
      `\n${inner}${indentRest(code, inner)}\n${outer}`,
    );
  }

  /** The node's text with the edits inside it, and without the indentation of the place that it leaves. */
  lift(node: SyntaxNode): string {
    return this.take(node).replaceAll(`\n${indentAt(node.source.text, node.start)}`, "\n");
  }
}
