import { groupBy } from "../../../model/collections";
import { indentAt, lineEnd, lineStart, nextLineStart, startsLine } from "../../../model/layout";
import type { Span } from "../../../model/text";
import { endOfCode, endWithComment, spanWithComments, TreeEdits } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { bodyOf, CLASS, FUNCTION, hasOwnLine, isDocstring, itemsOf, statementsOf, undecorated } from "../code/syntax";

const FILE_HEADER = /^(#!.*\n)?(#.*coding[:=].*\n)?/;

/**
 * Edits of whole statements, where indentation is syntax. New code is indented with tabs, which become the file's own
 * step, and always goes in at the start of a line, so that it cannot collide with a removal.
 */
export class BlockEdits extends TreeEdits {
  /** The code that will be gone, and with it the need for its imports. */
  readonly gone: Span[] = [];
  private readonly dropped = new Set<SyntaxNode>();
  private readonly filled = new Set<SyntaxNode>();
  private readonly unfolded = new Set<SyntaxNode>();

  override indentUnit({ root }: SyntaxNode): string {
    return (
      /^(?:def|class|async|if|for|try|with)\b[\s\S]*?:[ \t]*(?:#.*)?\r?\n(?:[ \t]*\r?\n)*([ \t]+)\S/m.exec(
        root.text.slice(root.parts.find((each) => undecorated(each).is(CLASS, FUNCTION))?.start ?? 0),
      )?.[1] ?? "    "
    );
  }

  rewrite(node: SyntaxNode, text: string): void {
    this.gone.push(node);
    this.replace(node.span, text);
  }

  /** Puts other lines in a statement's place. */
  restate(statement: SyntaxNode, code: string): void {
    const span = { ...statement.span, end: endOfCode(statement) };
    this.gone.push(span);
    this.take(span);
    this.replace(span, this.laidOut(code, statement).trim());
  }

  drop(statement: SyntaxNode): void {
    this.gone.push(statement);
    this.dropped.add(statement);
  }

  /** Takes back the dropping of a statement, whose place other lines take instead. */
  keepAs(statement: SyntaxNode, code: string): void {
    this.dropped.delete(statement);
    this.restate(statement, code);
  }

  isDropped(statement: SyntaxNode): boolean {
    return this.dropped.has(statement);
  }

  /** `gap` is the number of blank lines between the two. */
  before(statement: SyntaxNode, code: string, gap = 0, isFirst = false): void {
    const { text } = statement.source;
    const header = FILE_HEADER.exec(text.slice(0, 300).replaceAll("\r", " "))?.[0].length ?? 0;
    const { start } = spanWithComments(statement);
    // Comments at the very top of a file are about the file.
    const offset = lineStart(
      text,
      start <= header && !undecorated(statement).is(CLASS, FUNCTION) ? statement.start : Math.max(start, header),
    );
    this.filled.add(statement.parent ?? statement);
    this[isFirst ? "insertFirstAt" : "insert"](
      statement.file,
      offset,
      this.laidOut(code, statement) + "\n".repeat(gap),
    );
  }

  after(statement: SyntaxNode, code: string, gap = 0): void {
    const { text } = statement.source;
    const offset = nextLineStart(text, endOfCode(statement));
    const lead = "\n".repeat(gap + (text[offset - 1] === "\n" ? 0 : 1));
    this.filled.add(statement.parent ?? statement);
    this.insert(statement.file, offset, lead + this.laidOut(code, statement));
  }

  /** As the first code of a function or class, below its docstring. `gap` sets it apart from both sides. */
  prepend(definition: SyntaxNode, code: string, gap = 0, isFirst = false): void {
    const [first, second] = statementsOf(definition);
    if (!first) return;
    const { file, source } = first;
    if (startsLine(source.text, first.start)) {
      const next = isDocstring(first) ? second : first;
      if (!next) this.after(first, code, gap);
      else
        this.before(
          next,
          code,
          this.dropped.has(next) && !statementsOf(definition).some((each) => each.start > next.start) ? 0 : gap,
          isFirst,
        );
      return;
    }
    // `def f(): return x` is opened up.
    const colon = definition.children.findLast((each) => each.is(":"))?.end ?? first.start;
    const indent = indentAt(source.text, definition.start) + this.indentUnit(first);
    this.filled.add(bodyOf(definition));
    this[isFirst ? "insertFirstAt" : "insert"](file, colon, `\n${this.laidOut(code, first, indent).trimEnd()}`);
    if (!this.unfolded.has(definition) && !this.dropped.has(first))
      this.replace({ file, start: colon, end: first.start }, `\n${indent}`);
    this.unfolded.add(definition);
  }

  /** A statement's text with the edits inside it, indented like new code. */
  lifted(statement: SyntaxNode): string {
    const indent = indentAt(statement.source.text, statement.start);
    const { start } = spanWithComments(statement);
    const text = this.take({ file: statement.file, start, end: endWithComment(statement) });
    return text.replaceAll(`\n${indent}`, "\n");
  }

  /** Removes the dropped statements, and leaves one of the gaps around each run of them. */
  protected removeDropped(): void {
    const outermost = [...this.dropped].filter(
      (each) =>
        !each
          .ancestry()
          .slice(1)
          .some((outer) => this.dropped.has(outer)),
    );
    for (const [block, statements] of groupBy(outermost, (each) => each.parent ?? each)) {
      const all = itemsOf(block);
      const [first] = all;
      const isEmptied = block.parent && statements.length === all.length && !this.filled.has(block);
      if (isEmptied && first) this.restate(first, "pass");
      const removed = statements.filter((each) => !isEmptied || each !== first).sort((a, b) => a.start - b.start);
      for (const statement of removed.filter((each) => !hasOwnLine(each))) {
        const colon = block.parent?.children.findLast((each) => each.is(":"))?.end;
        if (all.length === 1 && colon) this.replace({ ...statement.span, start: colon }, "");
        else this.restate(statement, "pass");
      }
      this.removeLinesOf(removed.filter(hasOwnLine), all);
    }
  }

  private removeLinesOf(statements: readonly SyntaxNode[], all: readonly SyntaxNode[]): void {
    let gaps: Span[] = [];
    let opensBlock = false;
    for (const [index, statement] of statements.entries()) {
      const {
        file,
        source: { text },
      } = statement;
      const isDefinition = undecorated(statement).is(CLASS, FUNCTION);
      const start = lineStart(text, isDefinition ? spanWithComments(statement).start : statement.start);
      const end = nextLineStart(text, endOfCode(statement));
      this.take({ file, start: start + 1, end: end - 1 });
      this.replace({ file, start, end }, "");
      if (gaps.length === 0) {
        const above = text.slice(0, start).trimEnd();
        gaps = [{ file, start: above ? nextLineStart(text, above.length) : 0, end: start }];
        opensBlock = statement === all[0] && (!above || statement.parent?.parent !== undefined);
      }
      let below = end;
      while (below < text.length && text.slice(below, lineEnd(text, below)).trim() === "")
        below = nextLineStart(text, below);
      const last = { file, start: end, end: below };
      gaps.push(last);
      const next = statements[index + 1];
      if (
        next &&
        lineStart(text, undecorated(next).is(CLASS, FUNCTION) ? spanWithComments(next).start : next.start) === below
      )
        continue;
      const widest = gaps.toSorted((a, b) => b.end - b.start - (a.end - a.start))[0];
      const kept = statement === all.at(-1) ? last : opensBlock ? undefined : widest;
      for (const gap of gaps) if (gap !== kept) this.replace(gap, "");
      gaps = [];
    }
  }

  laidOut(code: string, at: SyntaxNode, indent = indentAt(at.source.text, at.start)): string {
    const unit = this.indentUnit(at);
    const lines = code
      .split("\n")
      .map((line) => line && indent + line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length)));
    return `${lines.join("\n")}\n`;
  }
}

export function indented(code: string): string {
  return code.replace(/^(?=.)/gm, "\t");
}

/** A compound statement: its header, and its body below. */
export function suite(header: string, ...body: readonly string[]): string {
  return `${header}:\n${indented(body.join("\n"))}`;
}
