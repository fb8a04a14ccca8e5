/** A list of the files that a write is replacing. If the process is killed outright, it lets the next one undo the part done. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { UserError } from "../model/workspace";
import { lstat } from "./file-tree";
import { isInside, normalisePath, relativePath } from "./paths";

export const JOURNAL_FILE = ".singleton-refactor-write.json";

interface Entry {
  /** From the root. */
  readonly file: string;
  /** The name, without `.old` or `.new`, of its copies in the same folder. */
  readonly stem: string;
  /** Of the new content. */
  readonly hash: string;
}

const hashOf = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

export class Journal {
  private readonly file: string;
  private isOurs = false;

  constructor(private readonly root: string) {
    this.file = `${root}/${JOURNAL_FILE}`;
  }

  exists(): boolean {
    return lstat(this.file) !== undefined;
  }

  open(replacements: readonly { readonly name: string; readonly backup: string; readonly bytes: Buffer }[]): void {
    const files = replacements.map(
      ({ name, backup, bytes }): Entry => ({ file: name, stem: path.basename(backup, ".old"), hash: hashOf(bytes) }),
    );
    const descriptor = fs.openSync(this.file, "wx");
    this.isOurs = true;
    try {
      fs.writeFileSync(descriptor, JSON.stringify({ pid: process.pid, files }));
    } finally {
      fs.closeSync(descriptor);
    }
  }

  close(): void {
    if (this.isOurs) fs.rmSync(this.file, { force: true });
    this.isOurs = false;
  }

  /** Gives the number of files restored. One that has been edited since stops it, before anything is touched. */
  undo(): number {
    const entries = this.entries().map(({ file, stem, hash }) => {
      const target = path.resolve(this.root, file);
      const copies = path.join(path.dirname(target), stem);
      const [backup, staged] = [`${copies}.old`, `${copies}.new`];
      const wasReplaced = fs.existsSync(backup) && !fs.existsSync(staged);
      if (wasReplaced && (!fs.existsSync(target) || hashOf(fs.readFileSync(target)) !== hash)) {
        throw new UserError(
          `An earlier --write was cut off, and ${file} has changed since. Its text from before is in ${relativePath(this.root, backup)}. Put the files right by hand, then delete ${JOURNAL_FILE}.`,
        );
      }
      return { target, backup, staged, wasReplaced };
    });
    for (const { target, backup, staged, wasReplaced } of entries) {
      if (wasReplaced) fs.renameSync(backup, target);
      for (const copy of [backup, staged]) fs.rmSync(copy, { force: true });
    }
    fs.rmSync(this.file);
    return entries.filter(({ wasReplaced }) => wasReplaced).length;
  }

  private entries(): Entry[] {
    let read: { pid?: unknown; files?: unknown };
    try {
      read = JSON.parse(fs.readFileSync(this.file, "utf8"));
    } catch {
      // It is complete before the first file is touched.
      return [];
    }
    if (isRunning(read?.pid))
      throw new UserError(
        `Another --write is under way, in process ${read.pid}. If it is not, delete ${JOURNAL_FILE}.`,
      );
    const isSound = (entry: Partial<Entry>): boolean => {
      const folder = path.dirname(path.resolve(this.root, String(entry?.file)));
      const isInRoot = fs.existsSync(folder) && isInside(this.root, `${normalisePath(fs.realpathSync(folder))}/`);
      return isInRoot && /^\.singleton-[\da-f]+$/.test(String(entry?.stem));
    };
    if (!Array.isArray(read?.files) || !read.files.every(isSound))
      throw new UserError(`${JOURNAL_FILE} does not describe a write in this folder. Delete it.`);
    return read.files;
  }
}

function isRunning(pid: unknown): boolean {
  try {
    return typeof pid === "number" && pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
