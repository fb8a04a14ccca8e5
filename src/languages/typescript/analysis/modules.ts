import { posix } from "node:path";
import { firstOf, groupBy, reachable } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import { SOURCE_FILES } from "../../../model/source-files";
import type { Layout } from "../layout";
import { matchPatterns } from "./packages";

export const SOURCE_FILE = SOURCE_FILES.typescript;
export const DECLARATION_FILE = /\.d\.[cm]?ts$/;
const EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs", ".d.ts"];
const BUILD_FOLDER = /\/(dist|lib|build|out|esm|cjs)(\/(esm|cjs|es|types|src))?(?=\/|$)/;
const SPECIFIER =
  /(?:\bfrom|\bimport|\b(?:require\w*|importActual|mock|doMock)\s*\(|\bimport\s*\()\s*["'`]([^"'`\n]+)["'`]/g;

export function specifiersInText(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(SPECIFIER), (match) => match[1] ?? ""))];
}

export function withoutExtension(file: string): string {
  return file.replace(DECLARATION_FILE, "").replace(SOURCE_FILE, "");
}

interface Outline {
  readonly specifiers: readonly string[];
  readonly mayBeScript: boolean;
}

/**
 * Which workspace file a specifier means. The compiler's own answer is often a build output or nothing, as in a
 * monorepo that is not installed; callers are in the sources, so that is where this leads.
 */
export class Modules {
  private readonly outlines = new Map<string, Outline>();

  constructor(private readonly layout: Layout) {}

  resolve(specifier: string, from: string): string | undefined {
    return specifier.startsWith(".")
      ? this.resolverInFolder(from.slice(0, from.lastIndexOf("/")))(specifier)
      : this.resolverFor(from)(specifier);
  }

  /** The files that import, re-export, require or mock this one. */
  importersOf(file: string): readonly string[] {
    return this.specifiersFor(file).map(({ importer }) => importer);
  }

  /** How other files name this one. */
  specifiersFor(file: string): readonly { readonly importer: string; readonly specifier: string }[] {
    return this.importers().get(file) ?? [];
  }

  /** The specifiers in a file's text. Found without parsing, so one in a comment counts too. */
  specifiersIn(file: string): readonly string[] {
    return this.outlineOf(file).specifiers;
  }

  /** The file and every file that imports it, however indirectly. No other can name what it exports. */
  readonly dependantsOf = memoize(
    (file: string): ReadonlySet<string> => reachable([file], (each) => this.importersOf(each)),
  );

  /** Files that may be classic scripts, whose top-level names are global. */
  readonly scripts = once(() => this.layout.files().filter((file) => this.outlineOf(file).mayBeScript));

  /** Whether the file's present text says something else about imports than was read from it. */
  isOutdatedBy(file: string): boolean {
    const known = this.outlines.get(file);
    return known !== undefined && JSON.stringify(known) !== JSON.stringify(this.readOutline(file));
  }

  private outlineOf(file: string): Outline {
    const outline = this.outlines.get(file) ?? this.readOutline(file);
    this.outlines.set(file, outline);
    return outline;
  }

  private readOutline(file: string): Outline {
    const text = this.layout.workspace.read(file);
    const isModule =
      text === undefined || DECLARATION_FILE.test(file) || /^(import|export)\b|\brequire\s*\(|\bexports\b/m.test(text);
    return { specifiers: specifiersInText(text ?? ""), mayBeScript: !isModule };
  }

  private readonly importers = once(() => {
    const links = this.layout.files().flatMap((importer) =>
      this.specifiersIn(importer).map((specifier) => ({
        importer,
        specifier,
        target: this.resolve(specifier, importer),
      })),
    );
    return groupBy(links, ({ target }) => target);
  });

  private readonly resolverInFolder = memoize((folder: string) =>
    memoize((specifier: string) => this.sourceAt(posix.join(folder, specifier))),
  );

  private readonly resolverFor = memoize((from: string) =>
    memoize((specifier: string): string | undefined => {
      const { configs, packages } = this.layout;
      return (
        firstOf(matchPatterns(specifier, configs.of(from).paths), this.sourceAt) ??
        firstOf(packages.targetsOf(specifier, from), this.sourceAt) ??
        (packages.isDependency(specifier, from) ? undefined : this.byBundlerAlias(specifier))
      );
    }),
  );

  private readonly sourceAt = memoize((path: string): string | undefined => {
    const found = this.fileAt(path);
    if (found && !DECLARATION_FILE.test(found)) return found;
    const folder = this.layout.packages.of(`${path}/index`)?.folder ?? this.layout.workspace.root;
    const inside = withoutExtension(path.slice(folder.length));
    if (!BUILD_FOLDER.test(inside)) return found;
    return firstOf(["/src", ""], (sources) => this.fileAt(folder + inside.replace(BUILD_FOLDER, sources))) ?? found;
  });

  private fileAt(path: string): string | undefined {
    const bare = path.replace(/\/$/, "");
    const stem = withoutExtension(bare);
    const compiledFrom = bare.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const exact = SOURCE_FILE.test(bare) && !DECLARATION_FILE.test(bare) ? [compiledFrom, bare] : [];
    const candidates = [
      ...exact,
      ...EXTENSIONS.map((end) => stem + end),
      ...EXTENSIONS.map((end) => `${bare}/index${end}`),
    ];
    return candidates.find(this.layout.hasFile);
  }

  /** Aliases like `@/store` often live in a bundler's configuration, which is code and is never run. */
  private readonly byBundlerAlias = memoize((specifier: string): string | undefined => {
    if (!specifier.includes("/")) return undefined;
    const tail = withoutExtension(specifier.replace(/^([@~#$]\/|[@~#$]|\/)/, ""));
    const candidates = this.byStem().get(posix.basename(tail)) ?? [];
    const matching = candidates.filter((file) =>
      withoutExtension(file)
        .replace(/\/index$/, "")
        .endsWith(`/${tail}`),
    );
    return matching.length === 1 ? matching[0] : undefined;
  });

  private readonly byStem = once(() =>
    groupBy(this.layout.files(), (file) => posix.basename(withoutExtension(file).replace(/\/index$/, ""))),
  );
}
