import { problemOf, type Rule } from "../rule";

export const reinitialised: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const flaw = inspection.repeatedInitialiser?.();
    const message = `This runs again on every call of ${name}(), and resets the one instance each time.`;
    const changes = {
      code: "built-once",
      message: `This will now run for the first call of ${name}() only. Check that no later call relies on it.`,
    };
    return flaw ? problemOf(scope, singleton, [{ ...flaw, message, changes }]) : [];
  });
