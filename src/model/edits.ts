import type { TextEdit } from "./text";

/** Groups edits by file, in order. Insertions at one offset keep the order given; overlaps are a planner's bug. */
export function editsByFile(edits: readonly TextEdit[]): Map<string, TextEdit[]> {
  const groups = new Map<string, TextEdit[]>();
  for (const edit of edits) {
    const group = groups.get(edit.file);
    if (group) group.push(edit);
    else groups.set(edit.file, [edit]);
  }
  for (const [file, group] of groups) {
    group.sort((a, b) => a.start - b.start || a.end - b.end);
    let reached = 0;
    for (const edit of group) {
      if (edit.start < reached) throw new Error(`Two edits overlap in ${file} at offset ${edit.start}`);
      reached = edit.end;
    }
  }
  return groups;
}

/** Applies one file's edits, ordered as `editsByFile` gives them, to a text that begins at offset `origin`. */
export function applyEdits(text: string, edits: readonly TextEdit[], origin = 0): string {
  let result = "";
  let reached = 0;
  for (const edit of edits) {
    result += text.slice(reached, edit.start - origin) + edit.text;
    reached = edit.end - origin;
  }
  return result + text.slice(reached);
}

/** Maps an offset of the edited text back to the original. One inside new text maps to the start of its edit. */
export function offsetBeforeEdits(offset: number, edits: readonly TextEdit[]): number {
  let shift = 0;
  for (const edit of edits) {
    if (offset < edit.start + shift) break;
    if (offset < edit.start + shift + edit.text.length) return edit.start;
    shift += edit.text.length - (edit.end - edit.start);
  }
  return offset - shift;
}
