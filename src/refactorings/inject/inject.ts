/**
 * Makes code receive a singleton instead of fetching it.
 *
 *     function report(title) { Logger.getInstance().write(title); }     report("a");
 *     function report(title, logger) { logger.write(title); }           report("a", Logger.getInstance());
 */
import type { Injection, InjectionRendering, Injector, Receiver } from "../../model/injection";
import type { Language } from "../../model/language";
import { type Outcome, refused } from "../../model/outcome";
import type { InjectOptions } from "../../model/request";
import type { Singleton, Use } from "../../model/singleton";
import { contains, type Reason, type Span } from "../../model/text";
import { UserError } from "../../model/workspace";
import type { Places } from "../context";
import { distinct } from "../verified";
import { culpritsOf } from "./culprits";
import { HazardFinder } from "./hazards";
import { noCallers, type Spread, Spreader } from "./spread";

export interface InjectRequest extends InjectOptions {
  /** Without it, every use in the project. */
  readonly use?: Use;
  /** Without `use`: these uses only. */
  readonly among?: readonly Use[];
  readonly stopAt?: readonly Span[];
}

/** Each failed verification costs a type check, so only so many are spent on working around errors. */
const MAX_VERIFICATIONS = 6;

export function inject(language: Language, places: Places, singleton: Singleton, request: InjectRequest): Outcome {
  const planner = new InjectionPlanner(language, places, singleton, request);
  const outcome = planner.plan();
  const [obstacle] = outcome.refusals;
  const receiver =
    obstacle && request.use && !request.up ? planner.injector.ownerOf(request.use.at).receiver : undefined;
  if (!obstacle || !receiver || !planner.injector.callersOf(receiver).defaultWouldDo) return outcome;

  const withDefault = new InjectionPlanner(language, places, singleton, { ...request, asDefault: true }).plan();
  const message = `Code that cannot be changed may use ${receiver.name} through this, so ${singleton.name} becomes the new parameter's default and no caller changes. Check that such code passes no extra argument.`;
  const caution = { code: "default-instead", message, at: obstacle.at };
  return withDefault.refusals.length > 0 ? outcome : { ...withDefault, cautions: [caution, ...withDefault.cautions] };
}

/** Plans, and whenever a receiver proves impossible, plans again without it. */
export class InjectionPlanner {
  readonly injector: Injector;
  private readonly uses: readonly Use[];
  private readonly spreader: Spreader;
  private readonly hazards: HazardFinder;
  private readonly blocked = new Map<Receiver, readonly Reason[]>();
  private readonly up: boolean;

  constructor(
    private readonly language: Language,
    private readonly places: Places,
    private readonly singleton: Singleton,
    private readonly request: InjectRequest,
  ) {
    if (request.name !== undefined && !language.isValidName(request.name)) {
      throw new UserError(`"${request.name}" cannot be the name of a parameter in this language.`);
    }
    this.up = !request.asDefault && (request.up === true || !request.use || (request.stopAt ?? []).length > 0);
    this.injector = language.injector(singleton, request);
    this.uses = language.usesOf(singleton);
    this.spreader = new Spreader(this.injector, this.uses, places.isTest);
    this.hazards = new HazardFinder(this.injector, singleton, this.uses, places.describe);
    for (const at of request.stopAt ?? []) {
      const { receiver } = this.injector.ownerOf(at);
      if (receiver)
        this.blocked.set(receiver, [
          { code: "stop-at", message: `${receiver.name} was chosen as a place to stop.`, at: receiver.at },
        ]);
    }
  }

  plan(): Outcome {
    const unsupported = this.injector.unsupported(this.request.use?.at ?? this.singleton.at);
    if (unsupported) return refused([unsupported]);
    for (let verifications = 1; ; verifications++) {
      const { injection, roots, cautions } = this.settle();
      const refusals = this.refusalsOf(injection, roots);
      if (refusals.length > 0) return refused(distinct(refusals));
      const rendering = this.injector.render(injection);
      if (this.block(rendering.blocked)) {
        verifications--;
        continue;
      }
      const errors =
        rendering.refusals.length > 0
          ? rendering.refusals
          : this.language.verify(rendering.edits, rendering.dependents);
      if (errors.length === 0) return this.outcome(injection, rendering, cautions, roots);
      if (
        !this.up ||
        verifications === MAX_VERIFICATIONS ||
        !this.block(culpritsOf(errors, injection, this.injector, this.places))
      )
        return refused(distinct(errors));
    }
  }

  /** The plan that is left once every receiver that could not be given the instance in time has been dropped. */
  settle(): { injection: Injection; roots: Spread["roots"]; cautions: readonly Reason[] } {
    const { use, among = this.uses, asDefault, supplier } = this.request;
    const seeds = use ? this.uses.filter((each) => contains(each.at, use.at) && contains(use.at, each.at)) : among;
    for (;;) {
      const spread = this.spreader.spread({
        seeds: use && seeds.length === 0 ? [use] : seeds,
        up: this.up,
        passes: !asDefault,
        pointed: use !== undefined,
        blocked: this.blocked,
      });
      const hazards = supplier ? undefined : this.hazards.in(spread);
      if (hazards && this.block(hazards.blocked)) continue;
      const ofReceivers = [...spread.receivers.keys()].flatMap((receiver) => [
        ...this.injector.callersOf(receiver).cautions,
        ...(!asDefault && this.spreader.hasUnseenCallers(receiver) ? [noCallers(receiver)] : []),
      ]);
      return {
        injection: { ...spread, retimed: hazards?.retimed ?? false, visiblyEarlier: hazards?.visiblyEarlier ?? [] },
        roots: spread.roots,
        cautions: [...(hazards?.cautions ?? []), ...ofReceivers],
      };
    }
  }

  /** Whether any of them is new, so that planning again can give another result. */
  block(receivers: ReadonlyMap<Receiver, Reason>): boolean {
    const fresh = [...receivers].filter(([receiver]) => !this.blocked.has(receiver));
    for (const [receiver, reason] of fresh) this.blocked.set(receiver, [reason]);
    return fresh.length > 0;
  }

  private refusalsOf(injection: Injection, roots: Spread["roots"]): readonly Reason[] {
    const { use } = this.request;
    if (use)
      return (
        roots.find((root) => root.use && root.at.file === use.at.file && root.at.start === use.at.start)?.reasons ?? []
      );
    if (injection.uses.length > 0) return [];
    const message = `Nothing uses ${this.singleton.name} through its accessor, so there is nothing to inject.`;
    return roots.length > 0
      ? roots.flatMap(({ reasons }) => reasons)
      : [{ code: "no-uses", message, at: this.singleton.at }];
  }

  outcome(
    injection: Injection,
    rendering: InjectionRendering,
    cautions: readonly Reason[],
    roots: Spread["roots"],
  ): Outcome {
    return {
      edits: rendering.edits,
      cautions: distinct([...cautions, ...rendering.cautions]),
      refusals: [],
      roots: placedRoots(roots),
      signatures: [...injection.receivers].map(([{ name, at }, { depth }]) => ({ name, at, depth })),
    };
  }
}

/** Each root at the place that goes on fetching, with its first reason. */
export function placedRoots(roots: Spread["roots"]): Reason[] {
  return distinct(roots.flatMap(({ at, reasons }) => reasons.slice(0, 1).map((reason) => ({ ...reason, at }))));
}
