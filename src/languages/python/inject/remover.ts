import { reachable } from "../../../model/collections";
import type { InjectionRendering, Timing } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { Reason, Span } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import { isUnderCondition, MAIN_GUARD, reason, runsAtLoad } from "../code/syntax";
import { dependants } from "../convert/dismantle";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import type { PyCall } from "./calls";
import { callableAround, isMain, isTestCode, type PyReceiver } from "./owners";
import { creationSites, OwningSpeller, statementAhead } from "./owning-speller";
import type { PyInjection } from "./speller";

/** A module with roots. */
interface PyEntry extends Entry {
  readonly file: string;
}

export class PyRemover implements Remover<PyReceiver, PyCall, TreeCarrier> {
  /** The modules with a root that runs whenever they are imported. */
  private readonly loadingRoots = new Set<string>();

  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
    private readonly name: string | undefined,
  ) {}

  obstacles(): Reason[] {
    const { project, singleton } = this;
    const sites = creationSites(project, singleton);
    const message = `${singleton.name} is created by start-up code, and not in one plain statement that could become its construction. Create it once, in the entry point, first.`;
    const isUnowned =
      singleton.builds === "when-told" &&
      (sites.length !== 1 || !sites[0]?.parent?.is("expression_statement", "assignment"));
    return [
      ...dependants(project, singleton),
      ...(isUnowned ? [reason("no-single-creation", sites[1] ?? singleton.creation ?? singleton.at, message)] : []),
    ];
  }

  entryOf(root: Span): Entry | undefined {
    const { project } = this;
    const node = project.nodeOf(root);
    const callable = callableAround(node);
    if (callable && !isMain(callable) && !isTestCode(project, callable) && !project.loading.isScript(root.file))
      return undefined;
    if (project.singletons().some(({ machinery }) => machinery.some((part) => part.holds(node)))) return undefined;
    if (!callable && !isUnderCondition(node, MAIN_GUARD) && (runsAtLoad(node) || !project.isTest(root.file)))
      this.loadingRoots.add(root.file);
    return this.entryFor(root.file);
  }

  timingInEntry(root: Span): Timing {
    const node = this.project.nodeOf(root);
    const statement = statementAhead([node]);
    return this.project.execution.timingOf(node, (unit) => unit === statement);
  }

  render(injection: PyInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<PyReceiver> {
    const sites = [...roots.values()].map((spans): SyntaxNode[] =>
      spans.map((at) => this.project.nodeOf(at)).sort((a, b) => a.start - b.start),
    );
    return renderInjection(
      new OwningSpeller(this.project, this.singleton, injection, this.name, sites),
      injection,
      false,
    );
  }

  private readonly programsWith = memoize((file: string) => reachable([file], this.project.loading.importersOf));

  private readonly entryFor = memoize(
    (file: string): PyEntry => ({
      file,
      runsWith: (entry) => {
        const other = (entry as PyEntry).file;
        const [mine, theirs] = [this.programsWith(file), this.programsWith(other)];
        const [isLoaded, isOtherLoaded] = [this.loadingRoots.has(file), this.loadingRoots.has(other)];
        if (isLoaded && isOtherLoaded) return [...mine].some((each) => theirs.has(each));
        // A test that imports a script may call its `main`.
        const callsMain = (importer: string): boolean => /\bmain\(/.test(this.project.workspace.read(importer) ?? "");
        return (
          (mine.has(other) && (isLoaded || callsMain(other))) ||
          (theirs.has(file) && (isOtherLoaded || callsMain(file)))
        );
      },
    }),
  );
}
