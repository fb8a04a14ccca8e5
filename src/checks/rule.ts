import type { Flaw } from "../model/inspection";
import type { Outcome } from "../model/outcome";
import type { Singleton } from "../model/singleton";
import type { Reason, Span } from "../model/text";
import { verified } from "../refactorings/verified";
import type { Scope } from "./scope";

export interface Finding {
  readonly at: Span;
  readonly message: string;
  /** Why the rule's fix cannot be used here, as far as that is known without planning it. */
  readonly obstacles?: readonly Reason[];
}

/** The singleton, or the accessor that would be one. */
type Subject = Pick<Singleton, "name" | "at">;

/** What one rule finds about one singleton. */
export interface Problem {
  readonly subject: Subject;
  readonly findings: readonly Finding[];
  /** Mends these of the findings in one plan. */
  fix?(chosen: readonly Finding[]): Outcome;
}

export type Rule = (scope: Scope) => Problem[];

export interface DescribedFlaw extends Finding, Flaw {
  /** What its repair changes in the program's behaviour, on purpose. */
  readonly changes?: Pick<Reason, "code" | "message">;
}

/** The problem of flaws that are each repaired on their own. */
export function problemOf({ language }: Scope, subject: Subject, flaws: readonly DescribedFlaw[]): Required<Problem> {
  return {
    subject,
    findings: flaws,
    fix: (chosen) => {
      const repaired = flaws.filter((flaw) => chosen.includes(flaw));
      const renderings = repaired.map((flaw) => flaw.repair());
      const rendering = {
        edits: renderings.flatMap(({ edits }) => edits),
        cautions: renderings.flatMap(({ cautions }) => cautions),
        refusals: renderings.flatMap(({ refusals }) => refusals),
        dependents: renderings.flatMap(({ dependents }) => dependents),
      };
      return verified(
        language,
        rendering,
        repaired.flatMap(({ changes, at }) => (changes ? [{ ...changes, at }] : [])),
      );
    },
  };
}
