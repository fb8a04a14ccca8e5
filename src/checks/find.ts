import { uniqueBy } from "../model/collections";
import { RULE_IDS, type RuleId } from "../model/rules";
import type { Finding, Problem, Rule } from "./rule";
import { asyncRace } from "./rules/async-race";
import { brokenDoubleCheck } from "./rules/broken-double-check";
import { bypassedAccessor } from "./rules/bypassed-accessor";
import { copyable } from "./rules/copyable";
import { danglingInstance } from "./rules/dangling-instance";
import { exposedInstance } from "./rules/exposed-instance";
import { hiddenDependency } from "./rules/hidden-dependency";
import { ignoredArguments } from "./rules/ignored-arguments";
import { initCycle } from "./rules/init-cycle";
import { neverStored } from "./rules/never-stored";
import { openConstructor } from "./rules/open-constructor";
import { reinitialised } from "./rules/reinitialised";
import { unsafeLazyInit } from "./rules/unsafe-lazy-init";
import { useInDestructor } from "./rules/use-in-destructor";
import type { Scope } from "./scope";
import { isSuppressed } from "./suppression";

const FINDERS: Record<RuleId, Rule> = {
  "async-race": asyncRace,
  "broken-double-check": brokenDoubleCheck,
  "bypassed-accessor": bypassedAccessor,
  copyable,
  "dangling-instance": danglingInstance,
  "exposed-instance": exposedInstance,
  "hidden-dependency": hiddenDependency,
  "ignored-arguments": ignoredArguments,
  "init-cycle": initCycle,
  "never-stored": neverStored,
  "open-constructor": openConstructor,
  reinitialised,
  "unsafe-lazy-init": unsafeLazyInit,
  "use-in-destructor": useInDestructor,
};

export interface Found {
  readonly rule: RuleId;
  readonly problem: Problem;
  readonly finding: Finding;
  readonly scope: Scope;
}

/** The findings in the scope that no comment suppresses, rule by rule. Tests have none. */
export function findIn(scope: Scope, isOn: (rule: RuleId) => boolean): Found[] {
  const { file, places } = scope;
  const found = RULE_IDS.filter(isOn).flatMap((rule) =>
    FINDERS[rule](scope).flatMap((problem) =>
      problem.findings
        .filter(({ at }) => (file ?? at.file) === at.file && !places.isTest(at.file) && !isSuppressed(scope, rule, at))
        .map((finding) => ({ rule, problem, finding, scope })),
    ),
  );
  // Singletons can share an accessor, through a base class or a template.
  return uniqueBy(found, ({ rule, finding: { at } }) => `${rule} ${at.file} ${at.start}`);
}

export function isFixable({ problem, finding }: Found): boolean {
  return problem.fix !== undefined && !finding.obstacles?.length;
}
