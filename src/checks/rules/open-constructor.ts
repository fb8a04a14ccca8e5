import { refused } from "../../model/outcome";
import type { Reason } from "../../model/text";
import { constructionsOf } from "../constructions";
import { problemOf, type Rule } from "../rule";

export const openConstructor: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const flaw = inspection.openConstructor?.();
    if (!flaw) return [];
    const { name, accessorName } = singleton;
    const obstacles = constructionsOf(inspection)
      .filter(({ at, isShared }) => !isShared && scope.language.singletonAround(at) !== singleton)
      .map(
        ({ at }): Reason => ({
          code: "constructed-elsewhere",
          message: `This constructs a ${name}, and could not once the constructor is closed. Use ${accessorName} here first.`,
          at,
        }),
      );
    const message = `Anyone can construct another ${name} beside the shared one.`;
    const problem = problemOf(scope, singleton, [{ ...flaw, message, obstacles }]);
    return {
      ...problem,
      fix: (chosen) => {
        const otherWays = inspection.conversion?.otherWaysIn() ?? [];
        return otherWays.length > 0 ? refused(otherWays) : problem.fix(chosen);
      },
    };
  });
