/** Modules in an import cycle work only in certain orders. This finds where changed imports would upset one. */
import * as ts from "typescript/ast";
import { firstOf, reachable } from "../../../model/collections";
import { applyEdits, editsByFile } from "../../../model/edits";
import { memoize } from "../../../model/memo";
import type { TextEdit } from "../../../model/text";
import type { TsProject } from "../project";
import { findEvaluated, partsOf } from "../syntax/execution";
import { fileOf, isClass, isFreeName, isInType } from "../syntax/nodes";

type Graph = (file: string) => readonly string[];

export class EvaluationOrder {
  constructor(private readonly project: TsProject) {}

  /** A name that a module reads as it loads, and that would no longer be initialised by then. */
  upsetBy(edits: readonly TextEdit[]): ts.Node | undefined {
    const { loading, modules, compiler, workspace } = this.project;
    const changed = new Map<string, readonly string[]>();
    const targets = new Set<string>();
    for (const [file, inFile] of editsByFile(edits)) {
      const before = loading.importsOf(file);
      const after = compiler.withDraft(file, applyEdits(workspace.read(file) ?? "", inFile), (draft) =>
        loading.importsIn(draft),
      );
      for (const target of [...before, ...after])
        if (before.includes(target) !== after.includes(target)) targets.add(target);
      changed.set(file, after);
    }
    const graph: Graph = (file) => changed.get(file) ?? loading.importsOf(file);
    const isInCycle = (target: string): boolean =>
      [graph, loading.importsOf].some((next) => reachable(next(target), next).has(target));
    if (![...targets].some(isInCycle)) return undefined;

    const entries = [...reachable(changed.keys(), (file) => modules.importersOf(file))].filter(
      (file) => modules.importersOf(file).length === 0,
    );
    return firstOf(entries, (entry) => {
      const after = this.readTooEarly(entry, graph);
      const before = new Set(after.length > 0 ? this.readTooEarly(entry, loading.importsOf) : []);
      return after.find((name) => !before.has(name));
    });
  }

  private readTooEarly(entry: string, graph: Graph): ts.Node[] {
    const started = new Set<string>();
    const finished = new Set<string>();
    const early: ts.Node[] = [];
    const load = (file: string): void => {
      started.add(file);
      for (const target of graph(file)) if (!started.has(target)) load(target);
      finished.add(file);
      for (const [home, name] of this.needsOf(file)) if (!finished.has(home)) early.push(name);
    };
    load(entry);
    return early;
  }

  /** For each other module, a name of it that loading this one reads. */
  private readonly needsOf = memoize((file: string): ReadonlyMap<string, ts.Node> => {
    const source = this.project.source(file);
    const units = reachable<ts.Node>(source ? [source] : [], (unit) => this.factsOf(unit).runs);
    return new Map([...units].reverse().flatMap((unit) => this.factsOf(unit).reads));
  });

  private readonly factsOf = memoize((unit: ts.Node): { runs: ts.Node[]; reads: [string, ts.Node][] } => {
    const { names, bodies } = this.project;
    const runs = isClass(unit)
      ? names
          .lineage(unit)
          .slice(1, 2)
          .map((base): ts.Node => base)
      : [];
    const reads: [string, ts.Node][] = [];
    for (const part of partsOf(unit)) {
      findEvaluated(part, (node) => {
        runs.push(...[bodies.runBy(node) ?? []].flat());
        const entity = isFreeName(node) && !isInType(node) ? names.resolve(node) : undefined;
        if (entity && !ts.isSourceFile(entity) && !ts.isFunctionDeclaration(entity) && fileOf(entity) !== fileOf(node))
          reads.push([fileOf(entity), node]);
      });
    }
    return { runs, reads };
  });
}
