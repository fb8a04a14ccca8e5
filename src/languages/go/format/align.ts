/** Lines up fields, `var` entries, keyed elements, one-line functions and trailing comments as gofmt does. */
import { endsLine, indentAt, lineEnd, lineStart, nextLineStart, startsLine } from "../../../model/layout";
import type { TextEdit } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { FUNCTIONS } from "../code/syntax";

/** Where the cells of one line start, the first apart. An empty cell starts where the next one does. */
interface Row {
  readonly start: number;
  cuts: number[];
  /** The column that a trailing comment goes into, if there are fewer cells. */
  commentColumn: number;
  /** Rows line up only with neighbours of the same list. */
  readonly group: SyntaxNode | undefined;
}

/** Beyond this gofmt breaks a list of keys into sections, by a measure that is not reproduced here. */
const LONG_KEY = 40;

export function isOneLine(node: SyntaxNode): boolean {
  return !node.text.includes("\n");
}

function cellsOf(node: SyntaxNode): Pick<Row, "cuts" | "commentColumn"> | undefined {
  const [type, tag] = [node.field("type")?.start, node.field("tag")?.start];
  if (node.is("field_declaration")) {
    const cuts = node.field("name") && type ? [type, ...(tag ? [tag, tag] : [])] : tag ? [tag] : [];
    return { cuts, commentColumn: tag ? 0 : 2 };
  }
  if (node.is("var_spec", "const_spec")) {
    const equals = node.child("=")?.start;
    const typeCell = type ?? (keepsTypeColumn(node) ? equals : undefined);
    return { cuts: [typeCell, equals].filter((cut) => cut !== undefined), commentColumn: 3 };
  }
  const isAligned = isOneLine(node) && node.is("keyed_element", ...FUNCTIONS);
  const last = isAligned ? (node.field("value") ?? node.field("body")) : undefined;
  return last && { cuts: [last.start], commentColumn: 0 };
}

/** In a run of entries with values, one with a type gives all a column for it. */
function keepsTypeColumn(spec: SyntaxNode): boolean {
  const specs = spec.parent?.parts ?? [];
  const index = specs.indexOf(spec);
  const start = specs.findLastIndex((each, at) => at < index && !each.field("value")) + 1;
  const end = specs.findIndex((each, at) => at > index && !each.field("value"));
  return specs.slice(start, end < 0 ? undefined : end).some((each) => each.field("type"));
}

function rowsOf(tree: SyntaxNode): Row[] {
  const { text } = tree.source;
  const rows = new Map<number, Row>();
  tree.walk((node) => {
    if (!node.isNamed) return;
    const start = lineStart(text, node.start);
    if (node.is("comment") && !startsLine(text, node.start) && endsLine(text, node.end)) {
      const row = rows.get(start) ?? { start, cuts: [], commentColumn: 0, group: undefined };
      do row.cuts.push(node.start);
      while (row.cuts.length < row.commentColumn);
      rows.set(start, row);
    }
    const cells = cellsOf(node);
    if (!cells || !startsLine(text, node.start)) return;
    const cuts = cells.cuts.filter((cut) => cut < lineEnd(text, start));
    rows.set(start, { start, cuts, commentColumn: isOneLine(node) ? cells.commentColumn : 0, group: node.parent });
  });
  return [...rows.values()].sort((a, b) => a.start - b.start);
}

function runsOf<T>(items: readonly T[], continues: (previous: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && continues(run.at(-1) as T, item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Only blocks that hold or border on a change are touched. */
export function align(tree: SyntaxNode, isChanged: (start: number, end: number) => boolean): TextEdit[] {
  const { text, file } = tree.source;
  const cellText = (row: Row, column: number): string =>
    text.slice(row.cuts[column - 1] ?? row.start, row.cuts[column]).trim();
  const sharesLine = (row: Row): boolean =>
    row.group?.type === "literal_value" &&
    row.group.parts.filter((each) => lineStart(text, each.start) === row.start).length > 1;
  const blocks = runsOf(
    rowsOf(tree),
    (above, row) =>
      nextLineStart(text, above.start) === row.start &&
      indentAt(text, above.start) === indentAt(text, row.start) &&
      above.group === row.group &&
      !sharesLine(above),
  );
  return blocks.flatMap((rows) => {
    const [first, last] = [rows[0], rows.at(-1)];
    if (!first || !last || !isChanged(first.start - 1, nextLineStart(text, last.start) + 1)) return [];
    if (first.group?.is("literal_value") && rows.some((row) => cellText(row, 0).length > LONG_KEY)) return [];
    const gaps = new Map<number, number>();
    for (let column = 0; rows.some(({ cuts }) => cuts.length > column); column++) {
      const has = (row: Row): boolean => row.cuts.length > column;
      for (const run of runsOf(rows, (above, row) => has(above) && has(row)).filter((each) => each.every(has))) {
        const widths = run.map((row) => [...cellText(row, column)].length);
        const widest = Math.max(...widths);
        for (const [index, row] of run.entries()) {
          const cut = row.cuts[column] ?? 0;
          gaps.set(cut, (gaps.get(cut) ?? 0) + (widest > 0 ? widest + 1 - (widths[index] ?? 0) : 0));
        }
      }
    }
    return [...gaps].map(([end, gap]) => ({
      file,
      start: text.slice(0, end).trimEnd().length,
      end,
      text: " ".repeat(gap),
    }));
  });
}
