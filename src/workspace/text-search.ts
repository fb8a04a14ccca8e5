import type { Workspace } from "../model/workspace";
import { bytesHold } from "./disk-file";
import { runsOf, TextSignature } from "./text-signature";

/** Making the signatures costs about as much as this many plain searches. */
const SEARCHES_BEFORE_SIGNATURES = 20;

/** The files of one kind. */
interface Shelf {
  readonly files: readonly string[];
  readonly answers: Map<string, readonly string[]>;
  signatures?: (TextSignature | undefined)[];
}

/** Which of a workspace's files hold a text. */
export class TextSearch {
  private readonly shelves = new Map<string, Shelf>();
  private searches = 0;

  constructor(private readonly workspace: Pick<Workspace, "files" | "read">) {}

  holders(needle: string, names: RegExp): string[] {
    const shelf: Shelf = this.shelves.get(names.source) ?? {
      files: this.workspace.files().filter((file) => file.search(names) >= 0),
      answers: new Map(),
    };
    this.shelves.set(names.source, shelf);
    const answer = shelf.answers.get(needle) ?? this.search(shelf, needle);
    shelf.answers.set(needle, answer);
    return [...answer];
  }

  /** After these files were edited; without them, after the set of files changed. */
  forget(edited?: readonly string[]): void {
    if (!edited) this.shelves.clear();
    for (const { files, answers, signatures } of this.shelves.values()) {
      for (const file of edited ?? []) {
        const index = files.indexOf(file);
        if (index < 0) continue;
        answers.clear();
        // It is likely to change again, so it is searched as it is from now on.
        if (signatures) signatures[index] = undefined;
      }
    }
  }

  private search(shelf: Shelf, needle: string): string[] {
    const { files } = shelf;
    if (++this.searches > SEARCHES_BEFORE_SIGNATURES) shelf.signatures ??= files.map((file) => this.signatureOf(file));
    const { signatures } = shelf;
    const runs = runsOf(needle);
    return files.filter(
      (file, index) =>
        signatures?.[index]?.holds(needle, runs) ??
        this.workspace.read(file)?.includes(needle) ??
        bytesHold(file, needle),
    );
  }

  private signatureOf(file: string): TextSignature | undefined {
    const text = this.workspace.read(file);
    return text === undefined ? undefined : new TextSignature(text);
  }
}
