import { MAX_NESTING } from "./nesting";
import type { Reason } from "./text";

/** The user's files as the engine sees them: decoded, with unsaved text laid over the disk. */
export interface Workspace {
  /** Absolute, with `/`, like every path here. */
  readonly root: string;
  /** Goes up whenever a file's text or the set of files changes. Analyses are cached against it. */
  readonly revision: number;
  /** The files whose text has changed after that revision. Undefined if files have come or gone. */
  editedSince(revision: number): readonly string[] | undefined;
  /** Every file under the root that is not ignored, sorted. Never inside `node_modules` or through a symlink. */
  files(): readonly string[];
  /** Whether `files()` would list it. Does not walk the tree. */
  has(file: string): boolean;
  /** The text, without a BOM; undefined where the file is missing, unreadable, binary, too large or set aside. */
  read(file: string): string | undefined;
  /** Makes `read` give up on the file for as long as it holds this text, as a parser has. */
  setAside(file: string): void;
  /** The files whose name matches `names` and whose bytes or text hold `needle`, those that `read` gives up on too. */
  search(needle: string, names: RegExp): string[];
  /** Texts that a tool reading the disk as UTF-8 would get wrong: unsaved ones, and those read in other encodings. */
  overlay(): ReadonlyMap<string, string>;
}

/** The caller's mistake, or a file that cannot be read or written: shown as it is, without a stack. */
export class UserError extends Error {}

/** Why a file that `read` gives up on may have been skipped. */
export const UNREADABLE = `cannot be read: it is binary, protected, over 16 MB or nested over ${MAX_NESTING} levels deep, or ends its lines with CR alone`;

export function mentionInUnreadable(name: string, file: string): Reason {
  const message = `${name} is mentioned in a file that ${UNREADABLE}. If it is generated, add it to .gitignore.`;
  return { code: "unreadable-reference", message, at: { file, start: 0, end: 0 } };
}
