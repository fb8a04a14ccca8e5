import * as fs from "node:fs";
import * as path from "node:path";
import ignore, { type Ignore } from "ignore";
import { decode } from "./encoding";
import { isInside } from "./paths";

const NEVER_ENTERED = new Set(["node_modules", ".git", ".hg", ".svn"]);

interface IgnoreFile {
  /** Ends with `/`. */
  readonly folder: string;
  readonly rules: Ignore;
}

/** Which files belong to the workspace. It remembers each `.gitignore`, so make a new one when those change. */
export class FileTree {
  private readonly top: string;
  private readonly ignoreFiles = new Map<string, readonly IgnoreFile[]>();

  constructor(root: string) {
    this.top = root.endsWith("/") ? root : `${root}/`;
  }

  list(): string[] {
    const files: string[] = [];
    const folders = [this.top];
    for (let folder = folders.pop(); folder !== undefined; folder = folders.pop()) {
      for (const entry of entriesOf(folder)) {
        if (entry.isDirectory() && this.admits(folder, entry.name, true)) folders.push(`${folder}${entry.name}/`);
        else if (entry.isFile() && this.admits(folder, entry.name, false)) files.push(folder + entry.name);
      }
    }
    return files.sort();
  }

  /** What is at a path; "excluded" if nothing there could ever be listed. */
  kindOf(file: string): "file" | "folder" | "missing" | "excluded" {
    if (!isInside(this.top, file)) return "excluded";
    const names = file.slice(this.top.length).split("/");
    let folder = this.top;
    for (const [index, name] of names.entries()) {
      const stats = lstat(folder + name);
      const last = index === names.length - 1;
      const isFolder = !last || stats?.isDirectory() === true;
      if (stats?.isSymbolicLink() || !this.admits(folder, name, isFolder)) return "excluded";
      if (last && stats) return isFolder ? "folder" : stats.isFile() ? "file" : "excluded";
      folder += `${name}/`;
    }
    return "missing";
  }

  private admits(folder: string, name: string, isFolder: boolean): boolean {
    if (NEVER_ENTERED.has(name)) return false;
    const entry = folder + name + (isFolder ? "/" : "");
    for (const ignoreFile of this.ignoreFilesOver(folder)) {
      const { ignored, unignored } = ignoreFile.rules.test(entry.slice(ignoreFile.folder.length));
      if (ignored || unignored) return unignored;
    }
    return true;
  }

  /** The nearest comes first, as it has the last word. */
  private ignoreFilesOver(folder: string): readonly IgnoreFile[] {
    let found = this.ignoreFiles.get(folder);
    if (!found) {
      const outer = folder === this.top ? [] : this.ignoreFilesOver(path.posix.join(folder, "../"));
      const rules = rulesIn(folder);
      found = rules ? [{ folder, rules }, ...outer] : outer;
      this.ignoreFiles.set(folder, found);
    }
    return found;
  }
}

function rulesIn(folder: string): Ignore | undefined {
  const file = `${folder}.gitignore`;
  if (!lstat(file)?.isFile()) return undefined;
  try {
    return ignore({ ignorecase: false, allowRelativePaths: true }).add(decode(fs.readFileSync(file))?.text ?? "");
  } catch {
    // Like git, ignore nothing where the rules cannot be read.
    return undefined;
  }
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export function lstat(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
