import { UserError, type Workspace } from "../model/workspace";
import { bytesHold, readDecoded } from "./disk-file";
import type { Decoded } from "./encoding";
import { FileTree, lstat } from "./file-tree";
import { isInside, normalisePath } from "./paths";

/** File systems stamp changes with a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;

export class DiskWorkspace implements Workspace {
  readonly root: string;
  revision = 0;

  private tree: FileTree;
  private listing: readonly string[] | undefined;
  private lookedAt = Date.now();
  private unsaved = new Map<string, string>();
  private readonly onDisk = new Map<string, Decoded | undefined>();
  private readonly notUtf8 = new Map<string, string>();
  private readonly members = new Map<string, boolean>();
  private readonly filesByNames = new Map<string, readonly string[]>();
  private readonly searches = new Map<string, readonly string[]>();

  constructor(root: string) {
    this.root = normalisePath(root);
    if (!lstat(`${this.root}/.`)?.isDirectory()) throw new UserError(`The root ${this.root} is not a folder.`);
    this.tree = new FileTree(this.root);
  }

  /** `unsaved` is every unsaved buffer there is now; `changed` is what happened on disk since the last call. */
  update(unsaved: Readonly<Record<string, string>>, changed: readonly string[] | "unknown"): void {
    const diskChanged = changed === "unknown" ? this.lookAtEverything() : this.lookAt(changed.map(normalisePath));
    const buffersChanged = this.replaceUnsaved(unsaved);
    if (!diskChanged && !buffersChanged) return;
    this.revision++;
    this.searches.clear();
  }

  files(): readonly string[] {
    this.listing ??= this.tree.list();
    return this.listing;
  }

  has(file: string): boolean {
    return remembered(this.members, file, () => this.tree.kindOf(file) === "file");
  }

  read(file: string): string | undefined {
    return this.unsaved.get(file) ?? (this.onDisk.has(file) ? this.onDisk.get(file) : this.load(file))?.text;
  }

  search(needle: string, names: RegExp): string[] {
    const holders = remembered(this.searches, `${names}\n${needle}`, () =>
      remembered(this.filesByNames, `${names}`, () => this.files().filter((file) => file.search(names) >= 0)).filter(
        (file) => this.read(file)?.includes(needle) ?? bytesHold(file, needle),
      ),
    );
    return [...holders];
  }

  unsavedTexts(): Record<string, string> {
    return Object.fromEntries(this.unsaved);
  }

  overlay(): ReadonlyMap<string, string> {
    return new Map([...this.notUtf8, ...this.unsaved]);
  }

  private load(file: string): Decoded | undefined {
    const decoded = readDecoded(file);
    this.onDisk.set(file, decoded);
    if (decoded && decoded.encoding.name !== "utf8") this.notUtf8.set(file, decoded.text);
    else this.notUtf8.delete(file);
    return decoded;
  }

  private replaceUnsaved(buffers: Readonly<Record<string, string>>): boolean {
    const next = new Map(Object.entries(buffers).map(([file, text]) => [normalisePath(file), text]));
    const touched = [...this.unsaved.keys(), ...next.keys()];
    const before = touched.map((file) => this.read(file));
    this.unsaved = next;
    return touched.some((file, index) => this.read(file) !== before[index]);
  }

  private lookAt(paths: readonly string[]): boolean {
    let changed = false;
    let treeChanged = false;
    for (const file of paths) {
      const kind = this.tree.kindOf(file);
      if (kind === "excluded" && !this.onDisk.has(file) && !this.members.get(file)) continue;
      if (kind !== "file" || file.endsWith("/.gitignore") || !this.wasMember(file)) treeChanged = true;
      // A folder that is moved or deleted is reported once, not file by file.
      const inside = kind === "file" ? [] : [...this.onDisk.keys()].filter((known) => isInside(file, known));
      for (const known of inside) changed = this.reload(known) || changed;
      // The compiler reads the disk itself, so a file that was never read here may still have been analysed.
      if (this.onDisk.has(file)) changed = this.reload(file) || changed;
      else if (kind === "file" || !this.listing) changed = true;
    }
    return (treeChanged && this.relist()) || changed;
  }

  private lookAtEverything(): boolean {
    const since = this.lookedAt - CLOCK_SLACK_MS;
    this.lookedAt = Date.now();
    if (!this.listing && this.onDisk.size === 0 && this.members.size === 0) return false;
    const reloaded = [...this.onDisk.keys()].filter((file) => this.reload(file));
    if (this.relist() || reloaded.length > 0) return true;
    return this.files().some((file) => !this.onDisk.has(file) && (lstat(file)?.ctimeMs ?? since) >= since);
  }

  private wasMember(file: string): boolean {
    return this.members.get(file) ?? this.listing?.includes(file) ?? false;
  }

  /** Whether the text that `read` gives has changed. */
  private reload(file: string): boolean {
    const before = this.onDisk.get(file)?.text;
    return this.load(file)?.text !== before && !this.unsaved.has(file);
  }

  /** Whether an earlier answer of `files` or `has` no longer holds. */
  private relist(): boolean {
    const [listed, asked] = [this.listing, [...this.members]];
    this.tree = new FileTree(this.root);
    this.listing = undefined;
    this.members.clear();
    this.filesByNames.clear();
    this.searches.clear();
    if (asked.filter(([file, answer]) => this.has(file) !== answer).length > 0) return true;
    if (!listed) return false;
    const now = this.files();
    return now.length !== listed.length || now.some((file, index) => file !== listed[index]);
  }
}

function remembered<Value>(cache: Map<string, Value>, key: string, compute: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = compute();
    cache.set(key, value);
  }
  return value;
}
