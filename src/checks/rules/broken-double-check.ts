import { verified } from "../../refactorings/verified";
import type { Rule } from "../rule";
import { makeThreadSafe } from "../thread-safety";

export const brokenDoubleCheck: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const firstUse = inspection.firstUse?.();
    const racy = firstUse?.checks.find(({ protection }) => protection === "none");
    if (!firstUse || !racy || !firstUse.checks.some(({ protection }) => protection === "lock")) return [];
    const { name } = singleton;
    const message = `This reads outside the lock while another thread may be writing, so it can see a half-built ${name}.`;
    return {
      subject: singleton,
      findings: [{ at: racy.at, message }],
      fix: () =>
        firstUse.makeAtomic
          ? verified(scope.language, firstUse.makeAtomic())
          : makeThreadSafe(scope, singleton, firstUse),
    };
  });
