import type { Rule } from "../rule";
import { makeThreadSafe } from "../thread-safety";

export const unsafeLazyInit: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const firstUse = inspection.firstUse?.();
    const check = firstUse?.checks[0];
    if (!firstUse || !check || firstUse.checks.some(({ protection }) => protection === "lock")) return [];
    const { name } = singleton;
    const message = `No lock covers this check and the creation of ${name}, so two threads can each build one.`;
    return {
      subject: singleton,
      findings: [{ at: check.at, message }],
      fix: () => makeThreadSafe(scope, singleton, firstUse),
    };
  });
