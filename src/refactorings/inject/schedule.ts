import { groupBy } from "../../model/collections";
import type { Injector, Receiver, Timing } from "../../model/injection";
import type { Span } from "../../model/text";
import type { Spread } from "./spread";

/** A place in a receiver that takes the instance from it: a use, or a call of another receiver. */
interface Need {
  readonly at: Span;
  readonly owner: Receiver;
  readonly timing: Timing;
  readonly callee: Receiver | undefined;
}

export function isPrompt({ conditional, deferred, afterEffects }: Timing): boolean {
  return !conditional && !deferred && !afterEffects;
}

/** How the moment of fetching moves, for each receiver of a plan. */
export class Schedule {
  /** Calling it always reached the accessor before it returned. */
  readonly certain: ReadonlySet<Receiver>;
  /** Calling it always reached the accessor before anything else could be seen to happen. */
  readonly prompt: ReadonlySet<Receiver>;
  /** It needs the instance at some time when the accessor might give another. */
  readonly keeping: ReadonlySet<Receiver>;
  private readonly needs: readonly Need[];
  private readonly byCallee: ReadonlyMap<Receiver | undefined, Need[]>;

  constructor(injector: Injector, { uses, calls }: Spread) {
    const useNeeds = uses.flatMap(({ use: { at }, source }) =>
      source.kind === "receiver"
        ? [{ at, owner: source.receiver, timing: injector.timingOf(at), callee: undefined }]
        : [],
    );
    const callNeeds = calls.flatMap(({ call: { at, runsLater, wrapped }, callee, source }) => {
      if (source.kind !== "receiver") return [];
      const timing = injector.timingOf(at);
      return [
        {
          at,
          owner: source.receiver,
          timing: { ...timing, deferred: timing.deferred || runsLater || wrapped },
          callee,
        },
      ];
    });
    this.needs = [...useNeeds, ...callNeeds];
    this.byCallee = groupBy(this.needs, (need) => need.callee);
    this.certain = this.ownersOf(useNeeds, ({ conditional, deferred }) => !conditional && !deferred);
    this.prompt = this.ownersOf(useNeeds, isPrompt);
    this.keeping = this.ownersOf(
      this.needs.filter(({ timing }) => timing.deferred || timing.afterEffects),
      () => true,
    );
  }

  /** The place that best shows why the receiver's fetching moves, looking down the chain of calls. */
  lateNeedOf(receiver: Receiver): Need | undefined {
    const visited = new Set([receiver]);
    for (const owner of visited) {
      const own = this.needs.filter((need) => need.owner === owner);
      const late = own.find(({ timing }) => !isPrompt(timing));
      if (late) return late;
      for (const { callee } of own) if (callee) visited.add(callee);
    }
    return undefined;
  }

  /** The owners of those needs that fit, and of the calls to such owners that fit, and so on up. */
  private ownersOf(starts: readonly Need[], fits: (timing: Timing) => boolean): Set<Receiver> {
    const fitting = (needs: readonly Need[]): Receiver[] =>
      needs.filter(({ timing }) => fits(timing)).map(({ owner }) => owner);
    const owners = new Set(fitting(starts));
    for (const owner of owners) for (const caller of fitting(this.byCallee.get(owner) ?? [])) owners.add(caller);
    return owners;
  }
}
