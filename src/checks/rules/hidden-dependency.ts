import { inject } from "../../refactorings/inject/inject";
import type { Rule } from "../rule";

export const hiddenDependency: Rule = (scope) =>
  scope.uses().map(([singleton, uses]) => {
    const { language, places } = scope;
    const injector = language.injector(singleton, {});
    const findings = uses.flatMap((use) => {
      const { receiver } = injector.ownerOf(use.at);
      if (!receiver || injector.pinned(use) || injector.callersOf(receiver).obstacles.length > 0) return [];
      return [
        {
          use,
          at: use.at,
          message: `${receiver.name} fetches ${singleton.name} itself, so a test cannot give it another.`,
        },
      ];
    });
    return {
      subject: singleton,
      findings,
      // Only going up the callers leaves no new finding among them.
      fix: (chosen) =>
        inject(language, places, singleton, {
          among: findings.filter((each) => chosen.includes(each)).map(({ use }) => use),
        }),
    };
  });
