import { posix } from "node:path";
import { firstOf, groupBy } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { PyProject } from "../project";
import { isStandard } from "./imports";

const { basename, dirname, relative } = posix;

/** A module or package of the workspace. One object for each. */
export class PyModule {
  constructor(
    /** Without `.py` or `/__init__.py`. */
    readonly path: string,
    /** A namespace package has none. */
    readonly file: string | undefined,
  ) {}
}

/** What an import's path means. `sys.path` is not known, so source roots are told from the layout. */
export class Modules {
  constructor(private readonly project: PyProject) {}

  private readonly files = once(() => new Set(this.project.ownFiles()));
  private readonly folders = once(() => new Set([...this.files()].flatMap((file) => this.foldersAround(file))));

  /** The modules that are in no package, by name. A test runner or an installation can put any of them on the path. */
  private readonly topLevel = once(() =>
    groupBy(
      [...this.files()].map((file) => this.of(file)).filter(({ path }) => !this.isPackage(dirname(path))),
      ({ path }) => basename(path),
    ),
  );

  readonly at = memoize((path: string): PyModule | undefined => {
    const file = [`${path}/__init__.py`, `${path}.py`].find((each) => this.files().has(each));
    return file || this.folders().has(path) ? new PyModule(path, file) : undefined;
  });

  of(file: string): PyModule {
    const path = file.replace(/(\/__init__)?\.py$/, "");
    return this.at(path) ?? new PyModule(path, file);
  }

  find(from: string, path: string): PyModule | undefined {
    return this.finderIn(from)(path);
  }

  /** The `__init__.py` files that run before this file does, outermost first. */
  packagesOf(file: string): string[] {
    const inits = this.foldersAround(file).map((folder) => `${folder}/__init__.py`);
    return inits.filter((init) => init !== file && this.files().has(init)).reverse();
  }

  /** `precedents` are absolute imports that work, each with its file. They show which folders are source roots. */
  absoluteName(module: PyModule, from: string, precedents: readonly (readonly [string, string])[]): string | undefined {
    const shown = precedents.flatMap(
      ([file, path]) => this.find(file, path)?.path.slice(0, -path.length - 1) ?? ([] as string[]),
    );
    const own = this.foldersAround(module.path).filter((folder) => !this.isPackage(folder));
    const near = this.rootsNear(from);
    const roots = [
      ...shown.filter((root) => !this.isPackage(root)),
      ...own.filter((root) => near.includes(root)),
      ...own,
      ...near,
    ];
    const names = roots.map((root) => relative(root, module.path).replaceAll("/", "."));
    return names.find((name) => /^\w+(\.\w+)*$/.test(name) && this.find(from, name) === module);
  }

  /** Undefined unless one package holds both. */
  relativeName({ path, file }: PyModule, from: string): string | undefined {
    const [top] = this.packagesOf(from).concat(from.endsWith("/__init__.py") ? [from] : []);
    if (!top || !file?.startsWith(`${dirname(top)}/`)) return undefined;
    const steps = relative(dirname(from), path).split("/").filter(Boolean);
    const down = steps.filter((step) => step !== "..");
    return ".".repeat(steps.length - down.length + 1) + down.join(".");
  }

  private readonly finderIn = memoize((from: string) =>
    memoize((path: string): PyModule | undefined => {
      const dots = /^\.*/.exec(path)?.[0].length ?? 0;
      const below = path.slice(dots).replaceAll(".", "/");
      if (dots > 0) return this.at(posix.join(dirname(from), "../".repeat(dots - 1), below).replace(/\/$/, ""));
      const [top = ""] = path.split(".");
      const near = this.rootsNear(from);
      const regular = near.filter((root) => this.at(`${root}/${top}`)?.file);
      const others = isStandard(top) ? [] : [...near, ...this.rootsHolding(top, from), dirname(from)];
      return firstOf([...regular, ...others], (root) => this.at(`${root}/${below}`));
    }),
  );

  private readonly rootsNear = memoize((file: string): string[] => {
    const { root } = this.project.workspace;
    const around = this.foldersAround(file).filter((folder) => !this.isPackage(folder));
    const outside = this.isPackage(root) ? [dirname(root), root] : [];
    return [...around.flatMap((folder) => [folder, `${folder}/src`, `${folder}/lib`]), ...outside];
  });

  private rootsHolding(top: string, from: string): string[] {
    const { isTest } = this.project;
    const modules = (this.topLevel().get(top) ?? []).filter(({ file }) => isTest(from) || !isTest(file ?? ""));
    const distance = (root: string): number => relative(dirname(from), root).split("/").length;
    return modules.map(({ path }) => dirname(path)).sort((a, b) => distance(a) - distance(b));
  }

  private isPackage(folder: string): boolean {
    return this.files().has(`${folder}/__init__.py`);
  }

  /** Innermost first, as far as the workspace's root. */
  private foldersAround(path: string): string[] {
    const folder = dirname(path);
    const isInside = folder !== path && folder.length >= this.project.workspace.root.length;
    return isInside ? [folder, ...this.foldersAround(folder)] : [];
  }
}
