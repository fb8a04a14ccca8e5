import { posix } from "node:path";
import { firstOf, groupBy } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { TsProject } from "../project";
import { matchPatterns } from "./packages";

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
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

/**
 * Which workspace file a specifier means. The compiler's own answer is often a build output or nothing, as in a
 * monorepo that is not installed; callers are in the sources, so that is where this leads.
 */
export class Modules {
  constructor(private readonly project: TsProject) {}

  resolve(specifier: string, from: string): string | undefined {
    return this.resolverFor(from)(specifier);
  }

  /** The files that import, re-export, require or mock this one. */
  importersOf(file: string): readonly string[] {
    return (
      this.importers()
        .get(file)
        ?.map(({ importer }) => importer) ?? []
    );
  }

  /** How other files name this one. */
  specifiersFor(file: string): readonly { readonly importer: string; readonly specifier: string }[] {
    return this.importers().get(file) ?? [];
  }

  /** The specifiers in a file's text. Found without parsing, so one in a comment counts too. */
  readonly specifiersIn = memoize((file: string): string[] =>
    specifiersInText(this.project.workspace.read(file) ?? ""),
  );

  private readonly importers = once(() => {
    const links = this.project.files().flatMap((importer) =>
      this.specifiersIn(importer).map((specifier) => ({
        importer,
        specifier,
        target: this.resolve(specifier, importer),
      })),
    );
    return groupBy(links, ({ target }) => target);
  });

  private readonly resolverFor = memoize((from: string) =>
    memoize((specifier: string): string | undefined => {
      const { configs, packages } = this.project;
      if (specifier.startsWith(".")) return this.sourceAt(posix.join(posix.dirname(from), specifier));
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
    const folder = this.project.packages.of(`${path}/index`)?.folder ?? this.project.workspace.root;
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
    return candidates.find(this.project.hasFile);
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
    groupBy(this.project.files(), (file) => posix.basename(withoutExtension(file).replace(/\/index$/, ""))),
  );
}
