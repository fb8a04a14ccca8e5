import type * as ts from "typescript/ast";
import { applyEdits, editsByFile } from "../../../model/edits";
import type { TsProject } from "../project";
import type { CodeEdits } from "./code-edits";
import { FileImports } from "./file-imports";
import type { Wanted } from "./import-needs";
import type { Route } from "./specifiers";

/** Adds the imports that edits need, and removes or makes type-only those that they no longer do. */
export class ImportEdits {
  private readonly wanted = new Map<string, Wanted[]>();

  constructor(
    private readonly project: TsProject,
    private readonly edits: CodeEdits,
  ) {}

  /** The local name under which the file will have it. */
  require(source: ts.SourceFile, route: Route, local: string): string {
    const wanted = this.wanted.get(source.fileName) ?? [];
    const same = wanted.find(
      (each) => each.route.module === route.module && each.route.name === route.name && each.local === local,
    );
    const clashes = !same && wanted.some((each) => each.local === local);
    if (clashes) return this.require(source, route, `${local}2`);
    if (!same) this.wanted.set(source.fileName, [...wanted, { route, local }]);
    return local;
  }

  /** The imports that are added although their module acts as it loads, and was only loaded on demand. */
  hastened(): { file: string; module: string }[] {
    const all = [...this.wanted].flatMap(([file, wanted]) =>
      wanted.map(({ route }) => ({ file, module: route.module })),
    );
    const { loading } = this.project;
    const loadsOnDemand = (file: string): boolean => /\bimport\s*\(/.test(this.edits.textOf(file));
    return all.filter(({ file, module }) => loadsOnDemand(file) && loading.wouldActSooner(module, file));
  }

  /** With `keepsCycles`, an import that is no longer needed stays as a bare one if its module is in a cycle. */
  write(keepsCycles: boolean): void {
    for (const [file, edits] of editsByFile(this.edits.all())) {
      const source = this.project.source(file);
      if (!source) continue;
      this.project.compiler.withDraft(file, applyEdits(source.text, edits), (draft) => {
        new FileImports(this.project, this.edits, source, draft, edits, keepsCycles).write(this.wanted.get(file) ?? []);
      });
    }
  }
}
