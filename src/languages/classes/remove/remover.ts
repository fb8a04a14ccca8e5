import { runBy } from "../../../model/body";
import type { InjectionRendering, Timing } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { Reason, Span } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import type { Member } from "../code/declarations";
import { isTestHook, isTestMethod } from "../code/frameworks";
import type { ClassCall } from "../inject/calls";
import { type ClassReceiver, hostOf, isMain, staticClosureAround } from "../inject/owners";
import type { ClassInjection } from "../inject/speller";
import type { Writer } from "../inject/writer";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { machineryObstacles } from "./machinery";
import { type EntryCode, fillingsOf, OwningSpeller, statementOf } from "./owning-speller";

interface ClassEntry extends Entry, EntryCode {}

export class ClassRemover implements Remover<ClassReceiver, ClassCall, TreeCarrier> {
  constructor(
    private readonly project: ClassProject,
    private readonly singleton: ClassSingleton,
    private readonly newWriter: () => Writer,
  ) {}

  obstacles(): Reason[] {
    const { project, singleton } = this;
    const fillings = fillingsOf(project, singleton);
    const isOwned = (call: SyntaxNode): boolean => {
      const entry = this.entryOf(call);
      const isAlone = !fillings.some((other) => other !== call && this.entryOf(other) === entry);
      const statement = entry && statementOf(entry, call);
      return isAlone && call.parent?.is("expression_statement") === true && statement?.text === call.parent.text;
    };
    const message = `${singleton.name} is set here in a way that cannot become one construction. Set it by one plain statement in main first.`;
    return [
      ...machineryObstacles(project, singleton),
      ...fillings
        .filter((call) => !isOwned(call))
        .map(({ span }) => ({ code: "no-single-creation", message, at: span })),
    ];
  }

  entryOf(root: Span): ClassEntry | undefined {
    const node = this.project.nodeOf(root);
    const { type, member } = hostOf(this.project, node);
    if (staticClosureAround(node)) return undefined;
    if (!type) return this.entryFor(node.root);
    return member?.body && (isMain(member) || isTestMethod(member) || isTestHook(member))
      ? this.entryFor(member.body)
      : undefined;
  }

  timingInEntry(root: Span): Timing {
    const node = this.project.nodeOf(root);
    const entry = this.entryOf(root);
    const statement = entry && statementOf(entry, node);
    return this.project.execution.timingOf(node, (unit) => unit === statement);
  }

  render(injection: ClassInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<ClassReceiver> {
    const sites = new Map<EntryCode, SyntaxNode[]>();
    for (const call of fillingsOf(this.project, this.singleton)) sites.set(this.entryOf(call) as ClassEntry, []);
    for (const [entry, spans] of roots)
      sites.set(
        entry as ClassEntry,
        spans.map((at) => this.project.nodeOf(at)).sort((a, b) => a.start - b.start),
      );
    return renderInjection(new OwningSpeller(this.newWriter(), injection, sites), injection, false);
  }

  private readonly entryFor = memoize((code: SyntaxNode): ClassEntry => {
    const member = this.project.types.memberAround(code);
    return { code, member, runsWith: (other) => this.runTogether(member, (other as ClassEntry).member) };
  });

  /** A set-up method prepares the instance for the tests of its class, and one entry point may call another. */
  private runTogether(a: Member | undefined, b: Member | undefined): boolean {
    const { execution, types } = this.project;
    const leadsTo = (first: Member, second: Member): boolean =>
      (isTestHook(first) && types.lineageOf(second.owner).includes(first.owner)) ||
      runBy([execution.bodyOf(first.node)]).has(execution.bodyOf(second.node));
    return a !== undefined && b !== undefined && (leadsTo(a, b) || leadsTo(b, a));
  }
}
