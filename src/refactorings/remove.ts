/**
 * Injects a singleton everywhere, then deletes what made it one.
 *
 *     goal("red"); print(Scoreboard.getInstance().total);
 *     const scoreboard = new Scoreboard(); goal("red", scoreboard); print(scoreboard.total);
 */
import { effectOf } from "../model/body";
import { groupBy } from "../model/collections";
import type { Injection, Injector, Source } from "../model/injection";
import type { Language } from "../model/language";
import { type Outcome, refused } from "../model/outcome";
import type { Entry, Remover } from "../model/removal";
import type { Singleton } from "../model/singleton";
import type { Reason, Span } from "../model/text";
import type { Places } from "./context";
import { InjectionPlanner } from "./inject/inject";
import { isPrompt } from "./inject/schedule";
import type { Spread } from "./inject/spread";
import { distinct } from "./verified";

type Root = Spread["roots"][number];

const OWNED: Source = { kind: "entry" };

export function remove(language: Language, places: Places, singleton: Singleton, name: string | undefined): Outcome {
  const planner = new InjectionPlanner(language, places, singleton, { name });
  const { injector } = planner;
  const remover = injector.remover();
  const obstacles = [
    ...remover.obstacles(),
    ...differingArguments(language, singleton),
    ...pins(language, injector, singleton),
  ];
  for (;;) {
    const { injection, roots, cautions } = planner.settle();
    const entries = groupBy(roots, ({ at }) => remover.entryOf(at));
    const refusals = [...obstacles, ...workLeft(singleton, entries, places)];
    if (refusals.length > 0) return refused(distinct(refusals));
    const rendering = renderOwned(remover, injection, entries);
    if (planner.block(rendering.blocked)) continue;
    const errors =
      rendering.refusals.length > 0 ? rendering.refusals : language.verify(rendering.edits, rendering.dependents);
    if (errors.length > 0) return refused(distinct(errors));
    return planner.outcome(
      injection,
      rendering,
      [...cautions, ...movedConstruction(injector, remover, singleton, entries, places)],
      [],
    );
  }
}

function renderOwned(
  remover: Remover,
  injection: Injection,
  entries: ReadonlyMap<Entry | undefined, Root[]>,
): ReturnType<Remover["render"]> {
  const rootUses = [...entries.values()].flat().flatMap(({ use }) => (use ? [{ use, source: OWNED }] : []));
  const calls = injection.calls.map((each) => (each.source.kind === "accessor" ? { ...each, source: OWNED } : each));
  const spans = new Map<Entry, Span[]>();
  for (const [entry, roots] of entries)
    if (entry)
      spans.set(
        entry,
        roots.map(({ at }) => at),
      );
  return remover.render({ ...injection, uses: [...injection.uses, ...rootUses], calls }, spans);
}

function pins(language: Language, injector: Injector, singleton: Singleton): Reason[] {
  return language.usesOf(singleton).flatMap((use) => injector.pinned(use) ?? []);
}

function differingArguments(language: Language, singleton: Singleton): Reason[] {
  const uses = language.usesOf(singleton);
  const message = `The uses of ${singleton.name} pass different arguments, so it is not known which the one instance should get. Make them the same first.`;
  const differing = uses.filter(({ argumentsKey }) => argumentsKey !== uses[0]?.argumentsKey);
  return differing.map(({ at }) => ({ code: "differing-arguments", message, at }));
}

/** The roots that no single owner could supply. */
function workLeft(singleton: Singleton, entries: ReadonlyMap<Entry | undefined, Root[]>, places: Places): Reason[] {
  const owners = [...entries.keys()].filter((entry) => entry !== undefined);
  return [...entries].flatMap(([entry, roots]) => {
    const partner = entry && owners.find((other) => other !== entry && entry.runsWith(other));
    if (entry && !partner) return [];
    const [partnerRoot] = entries.get(partner) ?? [];
    const problem =
      partner && partnerRoot
        ? `and would have to share one with ${places.describe(partnerRoot.at)}`
        : "and no entry point can hand it one";
    return roots.map(({ at, reasons }) => ({
      code: partner ? "shared-instance" : "no-owner",
      message: `This goes on needing ${singleton.name}, ${problem}. ${reasons[0]?.message ?? ""}`.trim(),
      at,
    }));
  });
}

/** An entry point builds the instance at a fixed place, which need not be when the singleton was built. */
function movedConstruction(
  injector: Injector,
  remover: Remover,
  singleton: Singleton,
  entries: ReadonlyMap<Entry | undefined, Root[]>,
  places: Places,
): Reason[] {
  const { construction, lazy, filledBy } = injector.lifetime;
  const effect = filledBy ? undefined : effectOf(construction);
  if (!effect) return [];
  return [...entries.values()].flatMap((roots) => {
    const [first] = roots.toSorted((a, b) => a.at.start - b.at.start);
    if (!first || (lazy && isPrompt(remover.timingInEntry(first.at)))) return [];
    const message = `${singleton.name} will be constructed ahead of this code, no longer ${lazy ? "on first use" : "as it loads"}. Constructing it has effects, or can throw (${places.describe(effect)}).`;
    return [{ code: "moved-construction", message, at: first.at }];
  });
}
