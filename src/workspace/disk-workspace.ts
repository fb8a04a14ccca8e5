import type { Stats } from "node:fs";
import { UserError, type Workspace } from "../model/workspace";
import { readDecoded } from "./disk-file";
import type { Decoded } from "./encoding";
import { FileTree, lstat } from "./file-tree";
import { isInside, normalisePath } from "./paths";
import { TextSearch } from "./text-search";

/** File systems stamp changes with a coarser clock than ours; FAT and some network ones only every two seconds. */
const CLOCK_SLACK_MS = 2000;

interface Loaded {
  readonly decoded: Decoded | undefined;
  /** Undefined where the file was so new that another change could leave the same stamp. */
  readonly stamp: string | undefined;
}

export class DiskWorkspace implements Workspace {
  readonly root: string;
  revision = 0;

  private tree: FileTree;
  private listing: readonly string[] | undefined;
  private lookedAt = Date.now();
  private unsaved = new Map<string, string>();
  private readonly onDisk = new Map<string, Loaded>();
  private readonly notUtf8 = new Map<string, string>();
  private readonly members = new Map<string, boolean>();
  private readonly unreadStamps = new Map<string, string | undefined>();
  private readonly aside = new Map<string, string | undefined>();
  private readonly searching = new TextSearch(this);
  /** The revision at which each file's text, and the set of files, last changed. */
  private readonly editedAt = new Map<string, number>();
  private relistedAt = 0;

  constructor(root: string) {
    this.root = normalisePath(root);
    if (!lstat(`${this.root}/.`)?.isDirectory()) throw new UserError(`The root ${this.root} is not a folder.`);
    this.tree = new FileTree(this.root);
  }

  /** `unsaved` is every unsaved buffer there is now; `changed` is what happened on disk since the last call. */
  update(unsaved: Readonly<Record<string, string>>, changed: readonly string[] | "unknown"): void {
    const disk = changed === "unknown" ? this.lookAtEverything() : this.lookAt(changed.map(normalisePath));
    const edited = [...disk.edited, ...this.replaceUnsaved(unsaved)];
    if (edited.length === 0 && !disk.relisted) return;
    this.revision++;
    for (const file of edited) this.editedAt.set(file, this.revision);
    if (disk.relisted) this.relistedAt = this.revision;
    this.searching.forget(disk.relisted ? undefined : edited);
  }

  editedSince(revision: number): string[] | undefined {
    return this.relistedAt > revision
      ? undefined
      : [...this.editedAt].flatMap(([file, at]) => (at > revision ? file : []));
  }

  files(): readonly string[] {
    if (!this.listing) {
      this.listing = this.tree.list();
      for (const file of this.listing) this.members.set(file, true);
    }
    return this.listing;
  }

  has(file: string): boolean {
    const known = this.members.get(file) ?? (this.listing ? false : undefined);
    if (known !== undefined) return known;
    const isFile = this.tree.kindOf(file) === "file";
    this.members.set(file, isFile);
    return isFile;
  }

  read(file: string): string | undefined {
    const text = this.textOf(file);
    return this.aside.size > 0 && this.aside.get(file) === text ? undefined : text;
  }

  setAside(file: string): void {
    this.aside.set(file, this.textOf(file));
  }

  search(needle: string, names: RegExp): string[] {
    return this.searching.holders(needle, names);
  }

  unsavedTexts(): Record<string, string> {
    return Object.fromEntries(this.unsaved);
  }

  overlay(): ReadonlyMap<string, string> {
    return new Map([...this.notUtf8, ...this.unsaved]);
  }

  private textOf(file: string): string | undefined {
    return this.unsaved.get(file) ?? (this.onDisk.get(file) ?? this.load(file)).decoded?.text;
  }

  private load(file: string): Loaded {
    const stats = lstat(file);
    const decoded = readDecoded(file, stats?.isFile() ? stats : undefined);
    const loaded = {
      decoded,
      stamp: stats && stats.ctimeMs < Date.now() - CLOCK_SLACK_MS ? stampOf(stats) : undefined,
    };
    this.onDisk.set(file, loaded);
    if (decoded && decoded.encoding.name !== "utf8") this.notUtf8.set(file, decoded.text);
    else this.notUtf8.delete(file);
    return loaded;
  }

  private replaceUnsaved(buffers: Readonly<Record<string, string>>): string[] {
    const next = new Map(Object.entries(buffers).map(([file, text]) => [normalisePath(file), text]));
    const touched = [...this.unsaved.keys(), ...next.keys()];
    const before = touched.map((file) => this.textOf(file));
    this.unsaved = next;
    return touched.filter((file, index) => this.textOf(file) !== before[index]);
  }

  private lookAt(paths: readonly string[]): Changes {
    const edited: string[] = [];
    let treeChanged = false;
    for (const file of paths) {
      const kind = this.tree.kindOf(file);
      if (kind === "excluded" && !this.onDisk.has(file) && !this.members.get(file)) continue;
      if (kind !== "file" || file.endsWith("/.gitignore") || !this.members.get(file)) treeChanged = true;
      // A folder that is moved or deleted is reported once, not file by file.
      const inside = kind === "file" ? [] : [...this.onDisk.keys()].filter((known) => isInside(file, known));
      edited.push(...inside.filter((known) => this.reload(known)));
      // The compiler reads the disk itself, so a file that was never read here may still have been analysed.
      if (this.onDisk.has(file) ? this.reload(file) : kind === "file" || !this.listing) edited.push(file);
    }
    return { edited, relisted: treeChanged && this.relist() };
  }

  private lookAtEverything(): Changes {
    const since = this.lookedAt - CLOCK_SLACK_MS;
    this.lookedAt = Date.now();
    if (this.onDisk.size === 0 && this.members.size === 0) return { edited: [], relisted: false };
    const reloaded = [...this.onDisk].flatMap(([file, { stamp }]) =>
      (!stamp || stamp !== stampOf(lstat(file))) && this.reload(file) ? file : [],
    );
    const relisted = this.relist();
    const unread = this.files().filter((file) => {
      const stats = this.onDisk.has(file) ? undefined : lstat(file);
      if (!stats || stats.ctimeMs < since || this.unreadStamps.get(file) === stampOf(stats)) return false;
      this.unreadStamps.set(file, stampOf(stats));
      return true;
    });
    return { edited: [...reloaded, ...unread], relisted };
  }

  /** Whether the text that `read` gives has changed. */
  private reload(file: string): boolean {
    const before = this.onDisk.get(file)?.decoded?.text;
    return this.load(file).decoded?.text !== before && !this.unsaved.has(file);
  }

  /** Whether an earlier answer of `files` or `has` no longer holds. */
  private relist(): boolean {
    const [listed, asked] = [this.listing, [...this.members]];
    this.tree = new FileTree(this.root);
    this.listing = undefined;
    this.members.clear();
    if (!listed) return asked.filter(([file, answer]) => this.has(file) !== answer).length > 0;
    const now = this.files();
    return now.length !== listed.length || now.some((file, index) => file !== listed[index]);
  }
}

interface Changes {
  readonly edited: readonly string[];
  readonly relisted: boolean;
}

function stampOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
