export const SEVERITIES = ["error", "warning", "info", "hint"] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface RuleDefinition {
  readonly finds: string;
  /** The quick fix's title. Undefined for a rule that has no fix. */
  readonly fix?: (subject: string) => string;
  readonly severity: Severity | "off";
}

const threadSafe = (subject: string): string => `Make the creation of '${subject}' safe under threads`;

/** In the order in which `check --fix` takes them: a constructor can only close once nothing else calls it. */
const DEFINITIONS = {
  "never-stored": {
    finds: "An accessor that checks its slot but does not fill it",
    fix: (subject) => `Store the new '${subject}'`,
    severity: "error",
  },
  "dangling-instance": {
    finds: "An instance that is deleted while the slot keeps pointing at it",
    fix: (subject) => `Clear the slot of '${subject}'`,
    severity: "error",
  },
  reinitialised: {
    finds: "A __new__ singleton whose __init__ runs on every call",
    fix: (subject) => `Initialise '${subject}' only once`,
    severity: "warning",
  },
  "async-race": {
    finds: "An await between the check and the store",
    fix: (subject) => `Let overlapping callers share one '${subject}'`,
    severity: "warning",
  },
  "unsafe-lazy-init": {
    finds: "Check-then-create without a lock, in a language with threads",
    fix: threadSafe,
    severity: "warning",
  },
  "broken-double-check": {
    finds: "An unlocked first read of a slot that is neither atomic nor volatile",
    fix: threadSafe,
    severity: "warning",
  },
  "bypassed-accessor": {
    finds: "A second construction outside tests",
    fix: (subject) => `Use the shared '${subject}'`,
    severity: "warning",
  },
  "open-constructor": {
    finds: "A singleton's constructor that others can call",
    fix: (subject) => `Close the constructor of '${subject}'`,
    severity: "info",
  },
  copyable: {
    finds: "A singleton that can be copied, cloned or deserialised into a second one",
    fix: (subject) => `Forbid copies of '${subject}'`,
    severity: "warning",
  },
  "exposed-instance": {
    finds: "A slot that anyone can assign",
    fix: (subject) => `Protect the slot of '${subject}'`,
    severity: "info",
  },
  "ignored-arguments": {
    finds: "Uses that pass different arguments, of which only the first count",
    severity: "warning",
  },
  "use-in-destructor": {
    finds: "A singleton's destructor that uses another which its constructor did not",
    fix: (subject) => `Use it in the constructor of '${subject}' too`,
    severity: "warning",
  },
  "init-cycle": { finds: "Singletons whose construction reaches each other", severity: "warning" },
  "hidden-dependency": {
    finds: "A use of a singleton where it could be passed in",
    fix: (subject) => `Inject '${subject}'`,
    severity: "off",
  },
} as const satisfies Record<string, RuleDefinition>;

export type RuleId = keyof typeof DEFINITIONS;
export const RULES: Readonly<Record<RuleId, RuleDefinition>> = DEFINITIONS;
export const RULE_IDS = Object.keys(RULES) as readonly RuleId[];

export function isRuleId(name: string): name is RuleId {
  return Object.hasOwn(RULES, name);
}

/** Both stand in the project's root. */
export const SETTINGS_FILE = ".singleton-refactor.json";
export const BASELINE_FILE = ".singleton-refactor-baseline.json";
