import { runBy } from "../../../model/body";
import { reachable } from "../../../model/collections";
import { editsByFile } from "../../../model/edits";
import { memoize } from "../../../model/memo";
import type { Reason, TextEdit } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { type Imported, importsIn, isForTypesOnly, runsOnImport } from "./imports";
import { bindingsIn } from "./scopes";
import { codeOf, expressionOf, isUnderCondition, MAIN_GUARD, reason } from "./syntax";

type Trees = (file: string) => SyntaxNode | undefined;

/** Which modules load which, and in what order. */
export class Loading {
  constructor(private readonly project: PyProject) {}

  /** The files that an import runs. The packages around the importer have started already. */
  filesRunBy({ statement: { file }, path, name }: Imported): string[] {
    const { modules } = this.project;
    const module = modules.find(file, path);
    const inner = module && name && modules.at(`${module.path}/${name.text}`);
    const isShadowed = inner && module.file && this.project.names.inside(module, name.text) !== inner;
    const named = inner && !isShadowed ? inner : module;
    return named?.file ? this.filesToLoad(named.file, file) : [];
  }

  /** The file and everything that importing it runs. */
  readonly loadedWith = memoize((file: string): Set<string> => reachable([file], this.loadedDirectlyBy));

  wouldCycle(importer: string, file: string): boolean {
    return this.filesToLoad(file, importer).some((each) => this.loadedWith(each).has(importer));
  }

  /** The files that import this one, at any time. */
  readonly importersOf = memoize((file: string): string[] => {
    const word = /([^/]+?)(\/__init__)?\.py$/.exec(file)?.[1] ?? "";
    return this.project.filesMentioning(word).filter((other) => {
      const imports = other === file ? [] : this.importsOf(other);
      return imports.some((each) => !isForTypesOnly(each) && this.filesRunBy(each).includes(file));
    });
  });

  /** It is run and not imported, so importing it would run it a second time. */
  isScript(file: string): boolean {
    const looksRun = /\/(__)?main(__)?\.py$/.test(file) || MAIN_GUARD.test(this.project.workspace.read(file) ?? "");
    return looksRun && this.importersOf(file).every(this.project.isTest);
  }

  /** Whether the moment at which it loads can be seen: it calls something for the effect, or does input or output. */
  readonly isNoisy = memoize((file: string): boolean => {
    const { execution, names } = this.project;
    const tree = this.project.tree(file);
    const statements = tree ? codeOf(tree).filter((each) => !MAIN_GUARD.test(each.field("condition")?.text ?? "")) : [];
    if (statements.some((each) => expressionOf(each)?.is("call"))) return true;
    return [...runBy(statements.map(execution.evaluating))].some((body) => {
      const effect = body.effect();
      const node = effect && this.project.nodeOf(effect);
      return /^(print|input|open|os\.(environ|getenv).*)$/.test(
        names.outsideName(node?.field("function") ?? node) ?? "",
      );
    });
  });

  /** The imports that would ask a half-loaded module for a name that it does not have yet, and did not before. */
  newFailures(edits: readonly TextEdit[]): Reason[] {
    const { project } = this;
    const byFile = editsByFile(edits);
    const drafts = memoize((file: string) => (byFile.has(file) ? project.draft(file, edits) : project.tree(file)));
    const summary = (tree: SyntaxNode | undefined): string =>
      (tree ? importsIn(tree).filter(runsOnImport) : []).map(({ path, item }) => `${path} ${item.text}`).join();
    return [...byFile.keys()].flatMap((file) => {
      if (summary(drafts(file)) === summary(project.tree(file))) return [];
      const failures = this.failuresFrom(file, drafts);
      const before = failures.size > 0 ? this.failuresFrom(file, project.tree) : failures;
      const failure = [...failures].find((each) => !before.has(each));
      const message = `The imports that this file needs would form a cycle, in which "${failure}" comes too early. Break the cycle first.`;
      const start = byFile.get(file)?.[0]?.start ?? 0;
      return failure ? [reason("import-cycle", { file, start, end: start }, message)] : [];
    });
  }

  private filesToLoad(file: string, importer: string): string[] {
    const { modules } = this.project;
    const started = [...modules.packagesOf(importer), importer];
    return [...modules.packagesOf(file).filter((each) => !started.includes(each)), file];
  }

  private importsOf(file: string): Imported[] {
    const tree = this.project.tree(file);
    return tree ? importsIn(tree) : [];
  }

  private readonly loadedDirectlyBy = memoize((file: string): string[] =>
    this.importsOf(file)
      .filter(runsOnImport)
      .flatMap((each) => this.filesRunBy(each)),
  );

  /** Goes through the imports as the interpreter would if it were told to import `entry`. */
  private failuresFrom(entry: string, trees: Trees): Set<string> {
    const { modules } = this.project;
    const reached = new Map<string, number>();
    const failures = new Set<string>();
    const load = (file: string | undefined): void => {
      if (!file || reached.has(file)) return;
      for (const each of modules.packagesOf(file)) load(each);
      const tree = reached.has(file) ? undefined : trees(file);
      if (!tree) return;
      for (const { statement, path, name } of importsIn(tree).filter(runsOnImport)) {
        reached.set(file, statement.start);
        const module = modules.find(file, path);
        load(module?.file);
        if (!module || !name) continue;
        const source = module.file === undefined ? undefined : trees(module.file);
        const bindings = (source && bindingsIn(source).get(name.text)) ?? [];
        const soFar = reached.get(module.file ?? "") ?? 0;
        if (bindings.some((each) => each.start < soFar && !isUnderCondition(each, MAIN_GUARD))) continue;
        const inner = modules.at(`${module.path}/${name.text}`);
        if (inner) load(inner.file);
        else if (bindings.length > 0) failures.add(`from ${path} import ${name.text}`);
      }
      reached.set(file, Number.POSITIVE_INFINITY);
    };
    load(entry);
    return failures;
  }
}
