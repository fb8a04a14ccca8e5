import type { Rule } from "../rule";

export const ignoredArguments: Rule = (scope) =>
  scope
    .uses((singleton) => scope.inspect(singleton).ignoresLaterArguments())
    .flatMap(([singleton]) => {
      const { language, places } = scope;
      // A call without arguments only asks for the instance that another has made.
      const [first, ...others] = language
        .usesOf(singleton)
        .filter(({ argumentsKey, at }) => argumentsKey !== "" && !places.isTest(at.file));
      if (!first) return [];
      const message = `${places.describe(first.at)} passes ${singleton.name} other arguments, and only those of the call that runs first count. The explicit style gives them in one place.`;
      const differing = others.filter(({ argumentsKey }) => argumentsKey !== first.argumentsKey);
      return { subject: singleton, findings: differing.map(({ at }) => ({ at, message })) };
    });
