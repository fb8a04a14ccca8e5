import { problemOf, type Rule } from "../rule";

export const danglingInstance: Rule = (scope) =>
  scope.each((inspection, singleton) => {
    const { name } = singleton;
    const message = `This deletes the ${name} and leaves its slot set, so its accessor goes on to give freed memory.`;
    return problemOf(
      scope,
      singleton,
      (inspection.deletions?.() ?? []).map((flaw) => ({ ...flaw, message })),
    );
  });
