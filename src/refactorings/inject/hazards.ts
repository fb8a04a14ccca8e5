import { effectOf, runBy } from "../../model/body";
import { uniqueBy } from "../../model/collections";
import type { Injector, Receiver, Timing } from "../../model/injection";
import { once } from "../../model/memo";
import type { Singleton, Use } from "../../model/singleton";
import type { Reason, Span } from "../../model/text";
import { isPrompt, Schedule } from "./schedule";
import type { Spread } from "./spread";

export interface Hazards {
  /** Receivers whose callers cannot fetch the instance at all. */
  readonly blocked: ReadonlyMap<Receiver, Reason>;
  readonly cautions: readonly Reason[];
  readonly retimed: boolean;
  readonly visiblyEarlier: readonly Span[];
}

const USE_SUPPLIER = "Injecting a supplier (--supplier) keeps the moment as it is.";

function when(timing: Timing | undefined): string {
  if (timing?.deferred) return "some time after";
  return timing?.conditional ? "only on some paths of" : "after other effects of";
}

/** Injection fetches the instance earlier and keeps it longer. This finds where that can be seen. */
export class HazardFinder {
  private readonly runsBeforeAvailable = once(() => runBy(this.injector.lifetime.beforeAvailable()));
  private readonly runsInConstruction = once(() => runBy(this.injector.lifetime.construction));
  private readonly constructionEffect = once(() => effectOf(this.injector.lifetime.construction));

  constructor(
    private readonly injector: Injector,
    private readonly singleton: Singleton,
    private readonly uses: readonly Use[],
    private readonly describe: (at: Span) => string,
  ) {}

  in(spread: Spread): Hazards {
    const { injector, singleton } = this;
    const schedule = new Schedule(injector, spread);
    const blocked = new Map<Receiver, Reason>();
    const cautions: Reason[] = [];
    const early = new Map<Receiver, Span>();
    const fetches = spread.calls.filter(
      ({ source }) => source.kind === "accessor" || (source.kind === "carrier" && source.carrier.isSelf),
    );
    for (const { call, callee, source } of fetches) {
      const isNew = !call.wrapped && (call.runsLater || !schedule.certain.has(callee));
      const mayDiffer = isNew || (!call.wrapped && schedule.keeping.has(callee));
      const halfBuilt = mayDiffer && this.runsInConstruction().has(injector.bodyAt(call.at));
      if (halfBuilt && (source.kind === "carrier" || injector.lifetime.publishedEarly)) {
        const message = `${callee.name} would be given ${singleton.name} here, while that is still being constructed. Check that it does not use it yet. ${USE_SUPPLIER}`;
        cautions.push({ code: "half-built", message, at: call.at });
      } else if (halfBuilt) {
        const message = `This runs while ${singleton.name} is being constructed, when its accessor has nothing to pass to ${callee.name}. ${USE_SUPPLIER}`;
        blocked.set(callee, { code: "half-built", message, at: call.at });
      } else if (source.kind === "accessor" && isNew && this.runsTooEarly(call.at)) {
        const message = `This runs at load time, in an import cycle with ${singleton.name} or above its declaration, so the instance cannot be fetched for ${callee.name} yet. ${USE_SUPPLIER}`;
        blocked.set(callee, { code: "load-time-cycle", message, at: call.at });
      }
      if (source.kind === "accessor" && (call.effectsAfterArgument || !schedule.prompt.has(callee)))
        early.set(callee, call.at);
    }

    const kept = [
      ...uniqueBy(fetches, ({ callee }) => callee).flatMap(({ callee }) =>
        schedule.keeping.has(callee) ? [schedule.lateNeedOf(callee)?.at ?? callee.at] : [],
      ),
      ...spread.uses.flatMap(({ use, source }) =>
        source.kind === "carrier" && !isPrompt(injector.timingOf(use.at)) ? [use.at] : [],
      ),
    ];
    const earlier = this.fetchedEarlier(early, schedule);
    const visiblyEarlier = fetches
      .filter(({ callee }) => earlier.length > 0 && early.has(callee))
      .map(({ call }) => call.at);
    cautions.push(...earlier, ...this.keptLonger(kept));
    return { blocked, cautions, retimed: early.size > 0 || kept.length > 0, visiblyEarlier };
  }

  private runsTooEarly(at: Span): boolean {
    return this.runsBeforeAvailable().has(this.injector.bodyAt(at));
  }

  private fetchedEarlier(early: ReadonlyMap<Receiver, Span>, schedule: Schedule): Reason[] {
    const consequence = early.size > 0 ? this.consequenceOfFetchingEarlier() : undefined;
    if (!consequence) return [];
    return [...early].map(([receiver, call]) => {
      const need = schedule.lateNeedOf(receiver);
      const { name, kind } = need?.owner ?? receiver;
      const event = `${kind === "constructor" ? "constructing" : "calling"} ${name}`;
      const message = `${this.singleton.name} was fetched ${when(need?.timing)} ${event}, and will now be fetched beforehand. ${consequence.message} ${USE_SUPPLIER}`;
      return { code: consequence.code, message, at: need?.at ?? call };
    });
  }

  private consequenceOfFetchingEarlier(): Omit<Reason, "at"> | undefined {
    const { lazy, filledBy, observedBy } = this.injector.lifetime;
    if (filledBy)
      return { code: "not-yet-set", message: `It may not have been set by then (${this.describe(filledBy)}).` };
    if (!lazy) return undefined;
    const effect = this.constructionEffect();
    if (effect)
      return {
        code: "earlier-construction",
        message: `Constructing it has effects, or can throw (${this.describe(effect)}).`,
      };
    const [observer] = observedBy;
    if (observer)
      return {
        code: "existence-checked",
        message: `Code can tell whether it exists yet (${this.describe(observer)}).`,
      };
    const other = this.uses.find((use) => use.argumentsKey !== this.uses[0]?.argumentsKey);
    return (
      other && {
        code: "differing-arguments",
        message: `Its uses pass different arguments, and the first to run decides (${this.describe(other.at)}).`,
      }
    );
  }

  private keptLonger(places: readonly Span[]): Reason[] {
    const [replacement] = this.injector.lifetime.replacedBy;
    if (!replacement) return [];
    const message = `${this.singleton.name} is reset or replaced at ${this.describe(replacement)}. This code would keep the instance that it was given. ${USE_SUPPLIER}`;
    return places.map((at) => ({ code: "stale-instance", message, at }));
  }
}
