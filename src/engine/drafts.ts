import { diffLines } from "diff";
import { applyEdits, editsByFile, offsetBeforeEdits } from "../model/edits";
import type { Span, TextEdit } from "../model/text";
import type { DiskWorkspace } from "../workspace/disk-workspace";

/** Lays one set of edits after another over a workspace, and leads back to the text that it had at first. */
export class Drafts {
  private readonly unsaved: Readonly<Record<string, string>>;
  private readonly files = new Map<string, { readonly first: string; text: string; readonly steps: TextEdit[][] }>();

  constructor(private readonly workspace: DiskWorkspace) {
    this.unsaved = workspace.unsavedTexts();
  }

  apply(edits: readonly TextEdit[]): void {
    for (const [file, inFile] of editsByFile(edits)) {
      const text = this.workspace.read(file) ?? "";
      const draft = this.files.get(file) ?? { first: text, text, steps: [] };
      draft.text = applyEdits(text, inFile);
      draft.steps.push(inFile);
      this.files.set(file, draft);
    }
    const drafts = Object.fromEntries([...this.files].map(([file, { text }]) => [file, text]));
    this.workspace.update({ ...this.unsaved, ...drafts }, []);
  }

  /** The same thing, at its place in the first text. */
  placedAtFirst<Placed extends { readonly at: Span }>(placed: Placed): Placed {
    const { file } = placed.at;
    const start = (this.files.get(file)?.steps ?? []).reduceRight(offsetBeforeEdits, placed.at.start);
    return { ...placed, at: { file, start, end: start } };
  }

  /** Everything that has been applied, as edits of the first texts. */
  edits(): TextEdit[] {
    return [...this.files].flatMap(([file, { first, text, steps }]) =>
      steps.length === 1 ? steps.flat() : editsBetween(file, first, text),
    );
  }

  discard(): void {
    this.workspace.update(this.unsaved, []);
  }
}

function editsBetween(file: string, before: string, after: string): TextEdit[] {
  let offset = 0;
  return diffLines(before, after).flatMap(({ added, removed, value }) => {
    const start = offset;
    if (!added) offset += value.length;
    return added || removed ? [{ file, start, end: offset, text: added ? value : "" }] : [];
  });
}
