import type { InjectionRendering, Timing } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { Reason, Span } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import { assignmentTo, nameOf, topLevelOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";
import { strayMentions } from "../recognition/uses";
import type { GoCall } from "./callers";
import { type GoReceiver, isMain, isTestFunction } from "./owners";
import { OwningSpeller, statementHolding } from "./owning-speller";
import type { GoInjection } from "./speller";
import { fillingsOf, unownedFillings } from "./start-up";

interface GoEntry extends Entry {
  readonly callable: SyntaxNode;
}

export class GoRemover implements Remover<GoReceiver, GoCall, TreeCarrier> {
  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
    private readonly name: string | undefined,
  ) {}

  obstacles(): Reason[] {
    const { project, singleton } = this;
    const { name, accessorName, accessor } = singleton;
    const fillings = fillingsOf(project, singleton);
    const message = `This needs ${accessorName} or the state behind it, which would be gone. Remove it, or make it take the ${name} that it works on.`;
    const reasons = [
      ...project.unclearMentions(accessor),
      ...strayMentions(project, singleton)
        .filter((node) => !assignmentTo(node) || !fillings.some((each) => each.holds(node)))
        .map(({ span }) => ({ code: "accessor-not-just-used", message, at: span })),
    ];
    for (const { span } of unownedFillings(project, singleton)) {
      const why = `${name} is set here in a way that cannot become one construction. Set it by one plain statement in main, with a function that returns nothing, first.`;
      reasons.push({ code: "no-single-creation", message: why, at: span });
    }
    if (singleton.isFallible) {
      const why = `${accessorName} returns an error that each use handles in its own way, and one construction can have only one. Handle it inside ${accessorName} first, or inject a supplier.`;
      reasons.push({ code: "accessor-can-fail", message: why, at: accessor.span });
    }
    return reasons;
  }

  private readonly entryFor = memoize(
    (callable: SyntaxNode): GoEntry => ({
      callable,
      // TestMain prepares the instance for the other tests of its folder.
      runsWith: (other) => {
        const pair = [callable, (other as GoEntry).callable];
        const isTogether = new Set(pair.map((each) => this.project.packageOf(each).folder)).size === 1;
        return isTogether && pair.every(isTestFunction) && pair.some((each) => nameOf(each).text === "TestMain");
      },
    }),
  );

  entryOf(root: Span): Entry | undefined {
    const callable = topLevelOf(this.project.nodeOf(root));
    return isMain(this.project, callable) || isTestFunction(callable) ? this.entryFor(callable) : undefined;
  }

  timingInEntry(root: Span): Timing {
    const node = this.project.nodeOf(root);
    const statement = statementHolding(node);
    return this.project.execution.timingOf(node, (unit) => unit === statement);
  }

  render(injection: GoInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<GoReceiver> {
    const sites = [...roots.values()].map((spans) =>
      spans.map((at) => this.project.nodeOf(at)).sort((a, b) => a.start - b.start),
    );
    return renderInjection(
      new OwningSpeller(this.project, this.singleton, injection, this.name, sites),
      injection,
      false,
    );
  }
}
