import ignore from "ignore";
import { isRuleId, RULE_IDS, RULES, type RuleId, SETTINGS_FILE, SEVERITIES, type Severity } from "../model/rules";
import { UserError } from "../model/workspace";
import { isObject, parseJsonObject } from "./json-file";

export interface Settings {
  severityOf(rule: RuleId): Severity | "off";
  /** `path` is from the root. */
  excludes(path: string): boolean;
}

const LEVELS: readonly unknown[] = [...SEVERITIES, "off"];

/** A mistake is an error: a misspelt rule that was passed over would leave a team's build green. */
export function parseSettings(text: string): Settings {
  const { rules = {}, exclude = [], $schema: _, ...unknown } = parseJsonObject(SETTINGS_FILE, text);
  const mistake = (message: string): UserError => new UserError(`${SETTINGS_FILE}: ${message}`);
  const [stray] = Object.keys(unknown);
  if (stray !== undefined) throw mistake(`there is no setting "${stray}". Use "rules" or "exclude".`);
  if (!isObject(rules)) throw mistake(`"rules" must be an object, as in { "hidden-dependency": "warning" }.`);
  for (const [rule, level] of Object.entries(rules)) {
    if (!isRuleId(rule)) throw mistake(`there is no rule "${rule}". Choose from: ${RULE_IDS.join(", ")}.`);
    if (!LEVELS.includes(level)) throw mistake(`"${rule}" must be one of: ${LEVELS.join(", ")}.`);
  }
  if (!Array.isArray(exclude) || !exclude.every((each) => typeof each === "string"))
    throw mistake(`"exclude" must be a list of patterns, as in .gitignore.`);
  const excluded = ignore({ ignorecase: false, allowRelativePaths: true }).add(exclude);
  return {
    severityOf: (rule) => (rules[rule] as Severity | "off" | undefined) ?? RULES[rule].severity,
    excludes: (path) => excluded.ignores(path),
  };
}
