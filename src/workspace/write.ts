import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import * as path from "node:path";
import { UserError } from "../model/workspace";
import { decode, encode } from "./encoding";
import { JOURNAL_FILE, Journal } from "./journal";
import { isInside, normalisePath, relativePath } from "./paths";

export interface Rewrite {
  readonly file: string;
  readonly isNew?: boolean;
  /** The text that was planned against. */
  readonly before: string;
  readonly after: string;
}

interface Replacement {
  /** As the user knows it. */
  readonly name: string;
  readonly target: string;
  readonly stats: fs.Stats;
  readonly bytes: Buffer;
  readonly staged: string;
  readonly backup: string;
}

/**
 * Writes every file or none, each in its own encoding. All new contents and all backups are on disk before the first
 * file is replaced, and replacing or restoring one is a rename, which needs no free space.
 */
export function writeAll(root: string, rewrites: readonly Rewrite[]): void {
  const replacements = rewrites.filter(({ isNew }) => !isNew).map((rewrite) => prepare(root, rewrite));
  const created: string[] = [];
  const replaced: Replacement[] = [];
  let stranded: Replacement[] = [];
  const journal = new Journal(root);
  try {
    // One rename is atomic by itself.
    if (rewrites.length > 1) attempt(JOURNAL_FILE, () => journal.open(replacements));
    for (const replacement of replacements) attempt(replacement.name, () => stage(replacement));
    for (const rewrite of rewrites.filter(({ isNew }) => isNew)) create(root, rewrite, created);
    for (const replacement of replacements) {
      attempt(replacement.name, () => fs.renameSync(replacement.staged, replacement.target));
      replaced.push(replacement);
    }
    journal.close();
  } catch (error) {
    for (const file of created) fs.rmSync(file, { force: true });
    stranded = replaced.filter((replacement) => !restore(replacement));
    if (stranded.length === 0) throw error;
    const places = stranded.map(({ name, backup }) => `${name} is in ${backup}`).join("; ");
    throw new UserError(`The write failed and could not be undone. The earlier text of ${places}.`, { cause: error });
  } finally {
    for (const replacement of replacements) {
      fs.rmSync(replacement.staged, { force: true });
      if (!stranded.includes(replacement)) fs.rmSync(replacement.backup, { force: true });
    }
    if (stranded.length === 0) journal.close();
  }
}

function create(root: string, { file, after }: Rewrite, created: string[]): void {
  attempt(relativePath(root, file), () => {
    realPathInside(root, path.dirname(file));
    const descriptor = fs.openSync(file, "wx");
    created.push(file);
    try {
      fs.writeFileSync(descriptor, after);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

function realPathInside(root: string, place: string): string {
  const [realRoot, target] = [root, place].map((each) => normalisePath(fs.realpathSync(each))) as [string, string];
  if (target !== realRoot && !isInside(realRoot, target)) throw new Error(`it is outside the root, at ${target}`);
  return target;
}

function prepare(root: string, { file, before, after }: Rewrite): Replacement {
  const name = relativePath(root, file);
  return attempt(name, () => {
    const target = realPathInside(root, file);
    const stats = fs.statSync(target);
    // A rename would replace a read-only file without complaint.
    if ((stats.mode & 0o222) === 0) throw new Error("it is read-only");
    fs.accessSync(target, fs.constants.W_OK);
    const decoded = decode(fs.readFileSync(target));
    if (decoded?.text !== before) throw new Error("it changed while the edit was planned; run the command again");
    const bytes = encode(after, decoded.encoding);
    if (!bytes) throw new Error(`its encoding, ${decoded.encoding.name}, lacks a character of the new code`);
    const stem = path.join(path.dirname(target), `.singleton-${randomBytes(6).toString("hex")}`);
    return { name, target, stats, bytes, staged: `${stem}.new`, backup: `${stem}.old` };
  });
}

function stage({ target, stats, bytes, staged, backup }: Replacement): void {
  fs.writeFileSync(staged, bytes, { flag: "wx", mode: 0o600 });
  fs.copyFileSync(target, backup, fs.constants.COPYFILE_EXCL);
  for (const copy of [staged, backup]) {
    if (process.getuid?.() === 0) fs.chownSync(copy, stats.uid, stats.gid);
    fs.chmodSync(copy, stats.mode);
  }
}

function restore({ backup, target }: Replacement): boolean {
  try {
    fs.renameSync(backup, target);
    return true;
  } catch {
    return false;
  }
}

function attempt<Result>(name: string, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    throw new UserError(`Cannot write ${name}: ${cause}. Nothing was changed.`, { cause: error });
  }
}
