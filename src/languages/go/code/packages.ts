import { posix } from "node:path";
import { firstOf, groupBy, reachable } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { Workspace } from "../../../model/workspace";
import { isInside } from "../../../workspace/paths";

export interface GoModule {
  readonly file: string;
  readonly folder: string;
  readonly path: string;
  /** The 21 of `go 1.21`. */
  readonly minorVersion: number;
  readonly text: string;
}

/** One object for each, so identity compares. An external `_test` package is one of its own. */
export interface GoPackage {
  readonly folder: string;
  readonly name: string;
  readonly files: readonly string[];
}

/** What Go assumes of a `go.mod` without a `go` line. */
const DEFAULT_MINOR_VERSION = 16;
const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"[^"\n]*"|`[^`]*`|[\p{L}\p{Nd}_]+/gu;

/** Reads a file's package name and import paths without parsing it. */
function headerOf(text: string): { name: string; imports: string[] } {
  const tokens: string[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (/^(func|type|var|const)$/.test(token)) break;
    if (!token.startsWith("/")) tokens.push(token);
  }
  return {
    name: tokens[1] ?? "",
    imports: tokens.filter((each) => /^["`]/.test(each)).map((each) => each.slice(1, -1)),
  };
}

/** Which files form a package, what an import path means, and who may import whom. */
export class Packages {
  constructor(
    private readonly workspace: Workspace,
    private readonly files: () => readonly string[],
  ) {}

  private readonly header = memoize((file: string) => headerOf(this.workspace.read(file) ?? ""));
  private readonly byFolder = once(() => groupBy(this.files(), (file) => posix.dirname(file)));

  private readonly inFolder = memoize((folder: string): GoPackage[] => {
    const all = this.byFolder().get(folder) ?? [];
    const matches = (file: string, pattern: RegExp): boolean => pattern.test(this.workspace.read(file) ?? "");
    // Such files are run one at a time.
    const arePrograms = all.every((file) => matches(file, /^func main\(\)/m));
    const groups = groupBy(all, (file) =>
      arePrograms || matches(file, /^\/\/go:build ignore\b/m) ? file : this.header(file).name,
    );
    return [...groups.values()].map((files) => ({ folder, name: this.header(files[0] ?? "").name, files }));
  });

  readonly of = memoize((file: string): GoPackage => {
    const folder = posix.dirname(file);
    const found = this.inFolder(folder).find(({ files }) => files.includes(file));
    return found ?? { folder, name: this.header(file).name, files: [file] };
  });

  /** The nearest `go.mod`, which may lie above the workspace's root. */
  readonly moduleAt = memoize((folder: string): GoModule | undefined => {
    const file = posix.join(folder, "go.mod");
    const text = this.workspace.read(file) ?? "";
    const path = /^\s*module\s+"?([^\s"]+)/m.exec(text)?.[1];
    const minorVersion = Number(/^go\s+1\.(\d+)/m.exec(text)?.[1] ?? DEFAULT_MINOR_VERSION);
    if (path) return { file, folder, path, minorVersion, text };
    return posix.dirname(folder) === folder ? undefined : this.moduleAt(posix.dirname(folder));
  });

  private readonly foldersByPath = once(() => groupBy(this.byFolder().keys(), (folder) => this.pathOfFolder(folder)));

  pathOf({ folder }: GoPackage): string | undefined {
    return this.pathOfFolder(folder);
  }

  /** The workspace's package that an import in `file` means. */
  imported(path: string, file: string): GoPackage | undefined {
    const own = this.moduleAt(posix.dirname(file));
    const folders = this.foldersByPath().get(path) ?? this.foldersMeantBy(path, file, own);
    const folder = folders.find((each) => this.moduleAt(each) === own) ?? folders[0];
    return folder ? this.inFolder(folder).find(({ name }) => name !== "main" && !name.endsWith("_test")) : undefined;
  }

  /** Why `file` cannot gain an import of the package. */
  whyNotImportable(target: GoPackage, file: string): { code: string; why: string } | undefined {
    const own = this.of(file);
    const outOfReach = (why: string): { code: string; why: string } => ({ code: "out-of-reach", why });
    if (target.name === "main" || target.name.endsWith("_test")) return outOfReach("no package can import it");
    if (!this.pathOf(target)) return outOfReach("no go.mod gives it an import path");
    const module = this.moduleAt(target.folder);
    const internal = /^(.*)\/internal(\/|$)/.exec(this.pathOf(target) ?? "")?.[1];
    if (internal && !`${this.pathOf(own)}/`.startsWith(`${internal}/`)) return outOfReach("it is internal");
    if (module && !this.sees(this.moduleAt(own.folder), module))
      return outOfReach("its module is neither required nor in go.work");
    const isCycle = reachable([target], this.importsOf).has(own);
    return isCycle ? { code: "import-cycle", why: "that would close an import cycle" } : undefined;
  }

  private readonly importsOf = memoize(({ files }: GoPackage): GoPackage[] =>
    files
      .filter((file) => !file.endsWith("_test.go"))
      .flatMap((file) => this.header(file).imports.flatMap((path) => this.imported(path, file) ?? [])),
  );

  private pathOfFolder(folder: string): string | undefined {
    const module = this.moduleAt(folder);
    return module && module.path + folder.slice(module.folder.length);
  }

  /** Follows a `replace` to a folder. Without any module, a path means the folder that it ends with. */
  private foldersMeantBy(path: string, file: string, module: GoModule | undefined): string[] {
    if (path.startsWith(".")) return [posix.join(posix.dirname(file), path)];
    if (!module) {
      const depth = posix.dirname(this.workspace.root).length;
      const inner = this.workspace.root.length;
      return [...this.byFolder().keys()].filter((folder) =>
        path.endsWith(folder.slice(folder.length > inner ? inner : depth)),
      );
    }
    const replaced = firstOf(module.text.matchAll(/(\S+)(?: v\S+)? => (\.\S*)/g), ([, from = "", to = ""]) =>
      `${path}/`.startsWith(`${from}/`) ? posix.join(module.folder, to, path.slice(from.length)) : undefined,
    );
    return replaced ? [replaced.replace(/\/$/, "")] : [];
  }

  private sees(from: GoModule | undefined, to: GoModule): boolean {
    if (!from || from === to || from.text.split(/[\s"]+/).includes(to.path)) return true;
    for (let folder = from.folder; isInside(this.workspace.root, `${folder}/`); folder = posix.dirname(folder)) {
      const words = this.workspace
        .read(`${folder}/go.work`)
        ?.replace(/\/\/.*/g, "")
        .split(/[\s"()]+/);
      if (words) return words.some((word) => word && posix.join(folder, word).replace(/\/$/, "") === to.folder);
      if (folder === posix.dirname(folder)) break;
    }
    return false;
  }
}
