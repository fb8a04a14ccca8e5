import { problemOf, type Rule } from "../rule";

export const neverStored: Rule = (scope) =>
  scope.language.inspector.forgetfulAccessors(scope.file).map(({ name, ...flaw }) =>
    problemOf(scope, { name, at: flaw.at }, [
      {
        ...flaw,
        message: `This ${name} is never put into the slot that the accessor checks, so every call builds another.`,
        changes: {
          code: "shared-state",
          message: `Callers will now share one ${name}, with whatever state others left in it. Check that none needs it fresh.`,
        },
      },
    ]),
  );
