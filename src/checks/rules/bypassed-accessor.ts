import type { Construction, Conversion } from "../../model/conversion";
import type { Inspection } from "../../model/inspection";
import { type Outcome, refused } from "../../model/outcome";
import type { Reason } from "../../model/text";
import { disposals, selfConstructions } from "../../refactorings/convert/refusals";
import { verified } from "../../refactorings/verified";
import { constructionsOf } from "../constructions";
import type { Rule } from "../rule";
import type { Scope } from "../scope";

export const bypassedAccessor: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const { conversion } = inspection;
    const all = constructionsOf(inspection).filter((each) => each.isShared || !isForTests(scope, each));
    const own = all.filter((each) => each.isShared || inspection.feedsSlot(each));
    // Where the instance is handed in, any of the constructions may be the one.
    if (!conversion || (own.length === 0 && conversion.existing?.builds === "when-told")) return [];
    const findings = all
      .filter((each) => !own.includes(each))
      .map((construction) => ({
        construction,
        at: construction.at,
        message: `This builds a second ${name}, whose state is not that of the shared one.`,
        obstacles: argumentObstacles(conversion, own[0], construction),
      }));
    return {
      subject: singleton,
      findings,
      fix: (chosen) =>
        useAccessor(
          scope,
          inspection,
          conversion,
          findings.filter((each) => chosen.includes(each)).map(({ construction }) => construction),
        ),
    };
  });

/** In a test, or in a function whose name or annotation says that it serves them. */
function isForTests({ places }: Scope, { at, body }: Construction): boolean {
  const [header = ""] = places.textOf(at.file).slice(body.at.start, at.start).split("(");
  return places.isTest(at.file) || (body.at.start > 0 && /(?<![a-z])test|Test/.test(header));
}

function argumentObstacles({ type }: Conversion, own: Construction | undefined, stray: Construction): Reason[] {
  if (stray.argumentsKey !== undefined && stray.argumentsKey === own?.argumentsKey) return [];
  const message = `This ${type.name} may be built with other arguments than the shared one. Call the accessor yourself if that one will do.`;
  return [{ code: "different-arguments", message, at: stray.at }];
}

function useAccessor(
  scope: Scope,
  inspection: Inspection,
  conversion: Conversion,
  strays: readonly Construction[],
): Outcome {
  const refusals = [...selfConstructions(conversion, strays), ...disposals(conversion)];
  if (refusals.length > 0) return refused(refusals);
  const message = `This gets a ${conversion.type.name} of its own today. It will get the shared one, with whatever state others left in it.`;
  const cautions = strays.map(({ at }) => ({ code: "shared-state", message, at }));
  return verified(scope.language, inspection.redirect(strays), cautions);
}
