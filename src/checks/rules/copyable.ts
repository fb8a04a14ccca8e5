import { problemOf, type Rule } from "../rule";

export const copyable: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const flaws = (inspection.copying?.() ?? []).map(({ by, ...flaw }) => {
      const changes = {
        code: "copies-closed",
        message: `From now on, ${by} a ${name} will not give a copy with state of its own. Check that nothing needs one.`,
      };
      // A copy that C++ forbids stops the compiler, so nothing changes silently.
      return {
        ...flaw,
        message: `A second ${name} can be made by ${by} the instance.`,
        ...(by !== "copying" && { changes }),
      };
    });
    return problemOf(scope, singleton, flaws);
  });
