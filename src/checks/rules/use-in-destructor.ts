import { effectOf } from "../../model/body";
import { uniqueBy } from "../../model/collections";
import type { Singleton } from "../../model/singleton";
import { verified } from "../../refactorings/verified";
import type { Rule } from "../rule";

/** Statics die in the reverse order of their construction, so one that is first used later is gone by then. */
export const useInDestructor: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const teardown = inspection.teardown?.();
    if (!teardown) return [];
    const fetched = new Set(scope.usesRunBy(inspection.construction()).map((each) => each.singleton));
    const mayBeGone = (other: Singleton): boolean =>
      other !== singleton &&
      !fetched.has(other) &&
      scope.inspect(other).teardown?.() !== undefined &&
      scope.inspect(other).construction().length > 0;
    const late = uniqueBy(scope.usesRunBy(teardown.destruction), (each) => each.singleton).filter((each) =>
      mayBeGone(each.singleton),
    );
    const { name } = singleton;
    const findings = late.map((each) => ({
      ...each,
      at: each.use.at,
      message: `This runs as ${name} is destroyed at exit, when ${each.singleton.name} may be gone already.`,
    }));
    return {
      subject: singleton,
      findings,
      fix: (chosen) => {
        const others = findings.filter((each) => chosen.includes(each));
        const cautions = others.flatMap(({ singleton: other }) => {
          const at = effectOf(scope.inspect(other).construction());
          const message = `Building ${other.name} runs this, which will now happen as ${name} is built, if not before. Check that it may.`;
          return at ? [{ code: "earlier-construction", message, at }] : [];
        });
        return verified(scope.language, teardown.fetchWhileBuilding(others), cautions);
      },
    };
  });
