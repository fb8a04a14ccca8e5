import { uniqueBy } from "../../model/collections";
import { memoize } from "../../model/memo";
import type { Singleton, SingletonUse } from "../../model/singleton";
import type { Rule } from "../rule";

export const initCycle: Rule = (scope) => {
  const needs = memoize((singleton: Singleton): SingletonUse[] =>
    uniqueBy(scope.usesRunBy(scope.inspect(singleton).construction()), (each) => each.singleton),
  );
  return scope.each((_, singleton) => {
    const cycle = cycleThrough(singleton, needs);
    const [first] = cycle ?? [];
    if (!cycle || !first) return [];
    const { name } = singleton;
    const path = [name, ...cycle.map((each) => each.singleton.name)].join(" → ");
    const message = `Building ${name} can reach this, which needs ${name} before it exists: ${path}. Pass one of them in, or fetch it later.`;
    return { subject: singleton, findings: [{ at: first.use.at, message }] };
  });
};

/** The shortest way back. Needs are transitive, so one through another singleton explains more than a direct one. */
function cycleThrough(start: Singleton, needs: (singleton: Singleton) => SingletonUse[]): SingletonUse[] | undefined {
  const paths = new Map<Singleton, SingletonUse[]>([[start, []]]);
  for (const [singleton, path] of paths) {
    for (const need of needs(singleton)) {
      if (need.singleton === start && singleton !== start) return [...path, need];
      if (!paths.has(need.singleton)) paths.set(need.singleton, [...path, need]);
    }
  }
  const own = needs(start).find(({ singleton }) => singleton === start);
  return own && [own];
}
