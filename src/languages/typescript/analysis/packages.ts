import { isBuiltin } from "node:module";
import { posix } from "node:path";
import { parse } from "jsonc-parser";
import { firstOf } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { Workspace } from "../../../model/workspace";
import { foldersAbove } from "../compiler/configs";

export interface Package {
  readonly folder: string;
  readonly name: string | undefined;
  readonly manifest: Readonly<Record<string, unknown>>;
}

const DEPENDENCY_KEYS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

function asRecord(value: unknown): Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

/** Every path in an `exports` or `imports` entry, whatever its conditions. */
function pathsIn(entry: unknown): string[] {
  return typeof entry === "string" ? [entry] : Object.values(asRecord(entry)).flatMap(pathsIn);
}

/** The targets for a specifier in a table of patterns with at most one `*` each, best match first. */
export function matchPatterns(specifier: string, table: Readonly<Record<string, unknown>>): string[] {
  const prefixLength = (pattern: string): number =>
    pattern.includes("*") ? pattern.indexOf("*") : Number.MAX_SAFE_INTEGER;
  return Object.keys(table)
    .sort((a, b) => prefixLength(b) - prefixLength(a))
    .flatMap((pattern) => {
      const [head = "", tail] = pattern.split("*");
      if (tail === undefined) return pattern === specifier ? pathsIn(table[pattern]) : [];
      if (!specifier.startsWith(head) || !specifier.endsWith(tail)) return [];
      const middle = specifier.slice(head.length, specifier.length - tail.length);
      return pathsIn(table[pattern]).map((target) => target.replace("*", () => middle));
    });
}

export function packageNameIn(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The workspace's own `package.json` files. */
export class Packages {
  constructor(private readonly workspace: Workspace) {}

  readonly named = once((): ReadonlyMap<string, Package> => {
    const manifests = this.workspace.files().filter((file) => file.endsWith("/package.json"));
    // Of two with one name the shallower wins, as the deeper is likely a fixture or a build's copy.
    const deepestFirst = manifests
      .sort((a, b) => b.length - a.length)
      .map((file) => this.inFolder(posix.dirname(file)));
    return new Map(deepestFirst.flatMap((each) => (each?.name ? [[each.name, each]] : [])));
  });

  of(file: string): Package | undefined {
    return firstOf(foldersAbove(file, this.workspace.root), this.inFolder);
  }

  /** Whether the specifier names Node's own code, or a package that a manifest above the file depends on. */
  isDependency(specifier: string, file: string): boolean {
    const name = packageNameIn(specifier);
    const declares = (folder: string): boolean =>
      DEPENDENCY_KEYS.some((key) => name in asRecord(this.inFolder(folder)?.manifest[key]));
    return isBuiltin(specifier) || foldersAbove(file, this.workspace.root).some(declares);
  }

  /** The TypeScript release that the file's package asks for, as major.minor; infinite where it does not say. */
  compilerVersionAt(file: string): number {
    const ranges = foldersAbove(file, this.workspace.root).flatMap((folder) =>
      DEPENDENCY_KEYS.map((key) => asRecord(this.inFolder(folder)?.manifest[key]).typescript),
    );
    const version = firstOf(ranges, (range) => /\d+(\.\d)?/.exec(String(range))?.[0]);
    return version === undefined ? Number.POSITIVE_INFINITY : Number(version);
  }

  /** The paths that a workspace package's name, or a `#` import, may stand for. They may be of built files. */
  targetsOf(specifier: string, from: string): string[] {
    const owner = specifier.startsWith("#") ? this.of(from) : this.named().get(packageNameIn(specifier));
    if (!owner) return [];
    const { folder, manifest } = owner;
    const inside = (paths: readonly string[]): string[] => paths.map((path) => posix.join(folder, path));
    if (specifier.startsWith("#")) return inside(matchPatterns(specifier, asRecord(manifest.imports)));
    const subpath = `.${specifier.slice(packageNameIn(specifier).length)}`;
    const hasSubpaths = Object.keys(asRecord(manifest.exports)).some((key) => key.startsWith("."));
    const exported = matchPatterns(subpath, hasSubpaths ? asRecord(manifest.exports) : { ".": manifest.exports });
    if (subpath !== ".") return inside([...exported, subpath, `src/${subpath}`]);
    const entries = ["source", "module", "main", "types", "typings"].flatMap((key) => pathsIn(manifest[key]));
    return inside([...exported, ...entries, "src/index", "index"]);
  }

  private readonly inFolder = memoize((folder: string): Package | undefined => {
    const file = `${folder}/package.json`;
    if (!this.workspace.has(file)) return undefined;
    const manifest = asRecord(parse(this.workspace.read(file) ?? ""));
    return { folder, manifest, name: typeof manifest.name === "string" ? manifest.name : undefined };
  });
}
