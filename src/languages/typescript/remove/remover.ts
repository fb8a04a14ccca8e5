import type * as ts from "typescript/ast";
import { reachable } from "../../../model/collections";
import type { InjectionRendering, Timing } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { Reason, Span } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { CodeEdits } from "../edit/code-edits";
import type { TsCarrier } from "../inject/carriers";
import type { TsInjection, TsInjector } from "../inject/injector";
import type { TsCall, TsReceiver } from "../inject/receivers";
import { Renderer } from "../inject/render/renderer";
import { timingOf } from "../inject/timing";
import type { TsUse } from "../singletons/singleton";
import { enclosing, isFunction, isWithin, topStatementOf } from "../syntax/nodes";
import { entityName } from "../syntax/values";
import { Machinery } from "./machinery";
import { OwnedInstance } from "./owned-instance";

interface ModuleEntry extends Entry {
  readonly file: string;
}

/** An entry point here is a module: whatever else is in it can see a constant at its top level. */
export class TsRemover implements Remover<TsReceiver, TsCall, TsCarrier> {
  private readonly machinery = once(() => new Machinery(this.injector.project, this.injector.singleton));

  constructor(private readonly injector: TsInjector) {}

  obstacles(): readonly Reason[] {
    return this.machinery().obstacles();
  }

  entryOf(root: Span): Entry | undefined {
    const { project, singleton } = this.injector;
    return singleton.type && isWithin(project.nodeOf(root), singleton.type) ? undefined : this.entryFor(root.file);
  }

  timingInEntry(root: Span): Timing {
    const { project } = this.injector;
    const node = project.nodeOf(root);
    const fn = enclosing(node, isFunction);
    const statement =
      fn && entityName(fn) === "main"
        ? [...reachable([node], (each) => (each.parent === fn.body ? [] : [each.parent]))].at(-1)
        : topStatementOf(node);
    return timingOf(project, node, (unit) => unit === statement);
  }

  render(injection: TsInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<TsReceiver> {
    const { project, singleton, options } = this.injector;
    const edits = new CodeEdits(project);
    const machinery = this.machinery();
    const like = project.singletons.usesOf(singleton)[0] as TsUse | undefined;
    try {
      const { build, typeAt } = machinery.dismantle(edits, like);
      const files = new Set([
        ...[...roots.keys()].map((entry) => (entry as ModuleEntry).file),
        ...machinery.creations.map((each) => each.getSourceFile().fileName),
      ]);
      const owned = new Map(
        [...files].map((file) => {
          const nodes = (roots.get(this.entryFor(file)) ?? []).map((at) => project.nodeOf(at));
          const creations = machinery.creations.filter((each) => each.getSourceFile().fileName === file);
          return [file, new OwnedInstance(edits, singleton, { roots: nodes, creations, name: options.name, build })];
        }),
      );
      const uses = injection.uses.filter(({ use }) => !owned.get(use.at.file)?.takesOver((use as TsUse).node));
      const ownedAt = (node: ts.Node): string => owned.get(node.getSourceFile().fileName)?.name ?? singleton.name;
      const rendering = new Renderer(this.injector, { ...injection, uses }, { ownedAt, typeAt }, edits).render(() => {
        for (const each of owned.values()) each.declare();
      });
      return { ...rendering, dependents: [...rendering.dependents, ...machinery.dependents()] };
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      return {
        edits: [],
        cautions: [],
        dependents: [],
        blocked: new Map(),
        refusals: [error.reason],
      };
    }
  }

  private readonly entryFor = memoize(
    (file: string): ModuleEntry => ({
      file,
      runsWith: (other) => {
        const { project } = this.injector;
        const theirs = this.loadersOf((other as ModuleEntry).file);
        const areScripts = [file, (other as ModuleEntry).file].some((each) => project.modules.scripts().includes(each));
        return areScripts || [...this.loadersOf(file)].some((loader) => theirs.has(loader));
      },
    }),
  );

  /** The file and every file that imports it, however indirectly. */
  private readonly loadersOf = memoize((file: string) =>
    reachable([file], (each) => this.injector.project.modules.importersOf(each)),
  );
}
