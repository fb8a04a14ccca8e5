import { problemOf, type Rule } from "../rule";

export const asyncRace: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const flaw = inspection.awaitBeforeStore?.();
    const message = `While this waits, the slot is still empty, so another caller passes the check and builds a second ${name}.`;
    return flaw ? problemOf(scope, singleton, [{ ...flaw, message }]) : [];
  });
