/** Turns a file's raw edits into ones whose result gofmt would leave alone. */
import { applyEdits, editsByFile } from "../../../model/edits";
import { lineBreakAt } from "../../../model/layout";
import type { TextEdit } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import { align } from "./align";
import { addImport, dropUnusedImport, type NewImport } from "./imports";
import { spaceOperators, spreadLongFunctions } from "./spacing";

/** A file as edits pile up on it. They stay expressed against the original text. */
class Draft {
  tree: SyntaxNode;
  /** Each with the place that its text has in the draft. */
  edits: (TextEdit & { readonly from: number; readonly to: number })[] = [];

  constructor(
    private readonly project: GoProject,
    original: SyntaxNode,
  ) {
    this.tree = original;
  }

  readonly isChanged = (start: number, end: number): boolean =>
    this.edits.some(({ from, to }) => from <= end && start <= to);

  /** Takes edits of the draft, and tells whether they changed it. */
  apply(proposed: readonly TextEdit[]): boolean {
    const { file, text } = this.tree.source;
    const effective = proposed
      .map((edit) => ({ ...edit, text: edit.text.replace(/\r?\n/g, lineBreakAt(text, edit.start)) }))
      .filter((edit) => text.slice(edit.start, edit.end) !== edit.text);
    const fresh = editsByFile(effective).get(file);
    if (!fresh) return false;
    const stretches = [...this.edits.map(({ from, to }) => ({ start: from, end: to })), ...fresh].sort(
      (a, b) => a.start - b.start,
    );
    const merged: { start: number; end: number }[] = [];
    for (const { start, end } of stretches) {
      const last = merged.at(-1);
      if (last && start <= last.end) last.end = Math.max(last.end, end);
      else merged.push({ start, end });
    }
    const earlier = this.edits;
    let [oldShift, newShift] = [0, 0];
    this.edits = merged.map(({ start, end }) => {
      const growth = earlier
        .filter(({ from, to }) => start <= from && to <= end)
        .reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
      const inside = fresh.filter((edit) => start <= edit.start && edit.end <= end);
      const replacement = applyEdits(text.slice(start, end), inside, start);
      const edit = { file, start: start - oldShift, end: end - oldShift - growth, text: replacement };
      const from = edit.start + newShift;
      oldShift += growth;
      newShift += replacement.length - (edit.end - edit.start);
      return { ...edit, from, to: from + replacement.length };
    });
    this.tree = this.project.goParser.parseDraft(file, applyEdits(text, fresh));
    return true;
  }
}

export function tidy(
  project: GoProject,
  original: SyntaxNode,
  edits: readonly TextEdit[],
  imports: readonly NewImport[],
): TextEdit[] {
  const draft = new Draft(project, original);
  draft.apply(edits);
  while (draft.apply(dropUnusedImport(project, original, draft.tree)));
  for (const each of imports) draft.apply(addImport(project, draft.tree, each));
  draft.apply(spaceOperators(draft.tree, draft.isChanged));
  while (draft.apply(spreadLongFunctions(draft.tree, draft.isChanged)));
  draft.apply(align(draft.tree, draft.isChanged));
  return draft.edits
    .map(({ file, start, end, text }) => ({ file, start, end, text }))
    .filter(({ start, end, text }) => original.source.text.slice(start, end) !== text);
}
