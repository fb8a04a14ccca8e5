import { applyEdits, editsByFile } from "./edits";
import { endsLine, indentAt, lineBreakAt, lineEnd, lineStart, nextLineStart, startsLine } from "./layout";
import { contains, type Span, type TextEdit } from "./text";
import type { Workspace } from "./workspace";

/** Collects edits in any language. New text is written with `\n` and gets the file's own line ends at the end. */
export class EditList {
  private edits: TextEdit[] = [];

  constructor(private readonly workspace: Workspace) {}

  textOf(file: string): string {
    return this.workspace.read(file) ?? "";
  }

  replace({ file, start, end }: Span, text: string): void {
    if (this.textOf(file).slice(start, end) !== text) this.edits.push({ file, start, end, text });
  }

  insert(file: string, offset: number, text: string): void {
    this.replace({ file, start: offset, end: offset }, text);
  }

  /** Like `insert`, but ahead of whatever else has been inserted at that offset. */
  insertFirstAt(file: string, offset: number, text: string): void {
    this.edits.unshift({ file, start: offset, end: offset, text });
  }

  /** The span's text with the edits inside it applied. Those edits are dropped, as the text is going elsewhere. */
  take(span: Span): string {
    const isInside = (edit: TextEdit): boolean => contains(span, edit);
    const inside = editsByFile(this.edits.filter(isInside)).get(span.file) ?? [];
    this.edits = this.edits.filter((edit) => !isInside(edit));
    return applyEdits(this.textOf(span.file).slice(span.start, span.end), inside, span.start).replaceAll("\r\n", "\n");
  }

  /** Removes a statement or member with the edits inside it, and its lines if nothing else is on them. */
  removeLines(span: Span): void {
    const { file } = span;
    const text = this.textOf(file);
    this.take(span);
    if (!startsLine(text, span.start) || !endsLine(text, span.end)) {
      const space = /^[ \t]*/.exec(text.slice(span.end, lineEnd(text, span.end)))?.[0].length ?? 0;
      const start = endsLine(text, span.end) ? text.slice(0, span.start).trimEnd().length : span.start;
      this.replace({ file, start, end: span.end + space }, "");
      return;
    }
    let start = lineStart(text, span.start);
    let end = nextLineStart(text, span.end);
    const isRemoved = (from: number): TextEdit | undefined =>
      this.edits.find((edit) => edit.file === file && !edit.text && edit.start <= from && from < edit.end);
    let above = start;
    for (let edit = isRemoved(above - 1); edit; edit = isRemoved(above - 1)) above = edit.start;
    const previousLine = text.slice(lineStart(text, above - 1), above).trim();
    const nextLine = text.slice(end, lineEnd(text, end)).trim();
    // A blank line that only set this code apart goes with it.
    if (end < text.length && nextLine === "" && (previousLine === "" || /[{:]$/.test(previousLine)) && !isRemoved(end))
      end = nextLineStart(text, end);
    else if (above > 0 && previousLine === "" && (nextLine.startsWith("}") || end === text.length)) {
      const blank = { file, start: lineStart(text, above - 1), end: above };
      if (above === start) start = blank.start;
      else this.replace(blank, "");
    }
    this.replace({ file, start, end }, "");
  }

  /**
   * Puts `item` at `index` of a comma-separated list, on a line of its own where the others have theirs.
   * `empty` is where it goes in a list that has no items.
   */
  insertInList(items: readonly Span[], index: number, item: string, empty: Span): void {
    for (const [offset, text] of listInsertions(this.textOf(empty.file), items, index, item) ?? [[empty.start, item]]) {
      this.insert(empty.file, offset, text);
    }
  }

  /** Removes some items of a comma-separated list, with their commas. At least one must stay. */
  removeFromList(items: readonly Span[], isRemoved: (index: number) => boolean): void {
    const lastKept = items.findLastIndex((_, index) => !isRemoved(index));
    for (const [index, item] of items.entries()) {
      const next = items[index + 1];
      if (index < lastKept && next && isRemoved(index))
        this.replace({ file: item.file, start: item.start, end: next.start }, "");
    }
    const [kept, last] = [items[lastKept], items.at(-1)];
    if (kept && last && kept !== last) this.replace({ file: kept.file, start: kept.end, end: last.end }, "");
  }

  /** Gives a function that takes back every edit made from now on. */
  checkpoint(): () => void {
    const saved = [...this.edits];
    return () => {
      this.edits = saved;
    };
  }

  all(): TextEdit[] {
    return this.edits.map((edit) => ({
      ...edit,
      text: edit.text.replace(/\r?\n/g, lineBreakAt(this.textOf(edit.file), edit.start)),
    }));
  }
}

function listInsertions(
  text: string,
  items: readonly Span[],
  index: number,
  item: string,
): [number, string][] | undefined {
  const previous = items[index - 1];
  const neighbour = previous ?? items[index];
  if (!neighbour) return undefined;
  const onOwnLines = items.every((each) => startsLine(text, each.start));
  const separator = onOwnLines ? `\n${indentAt(text, neighbour.start)}` : " ";
  if (!previous) return [[neighbour.start, `${item},${separator}`]];
  const end = lineEnd(text, previous.end);
  const restOfLine = /^(\s*,)?\s*((\/\/|#).*|\/\*.*\*\/\s*)?$/.exec(text.slice(previous.end, end));
  if (!onOwnLines || !restOfLine) return [[previous.end, `,${separator}${item}`]];
  if (restOfLine[1]) return [[end, `${separator}${item},`]];
  return [
    [previous.end, ","],
    [end, `${separator}${item}`],
  ];
}
