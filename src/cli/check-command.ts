import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { formatBaseline } from "../checks/baseline";
import { counted } from "../engine/counted";
import type { CheckRequest, Engine, PlacedFinding } from "../engine/protocol";
import { BASELINE_FILE, isRuleId, RULE_IDS, RULES, type RuleId, SETTINGS_FILE } from "../model/rules";
import { UserError } from "../model/workspace";
import { readDecoded } from "../workspace/disk-file";
import { normalisePath, relativePath } from "../workspace/paths";
import { writeAll } from "../workspace/write";
import { type Consent, carryOut } from "./edit-command";
import { EXIT, formatPlace, fromRoot, type Report } from "./output";
import { sarifOf } from "./sarif";

export interface CheckFlags extends Consent {
  readonly rule?: readonly RuleId[];
  readonly fix?: boolean;
  readonly sarif?: boolean;
  readonly baseline?: string | false;
  readonly writeBaseline?: boolean;
}

export function withCheckOptions(command: Command): Command {
  const width = Math.max(...RULE_IDS.map(({ length }) => length));
  const rules = RULE_IDS.map(
    (id) => `  ${id.padEnd(width)}  ${RULES[id].finds}${RULES[id].severity === "off" ? " (off by default)" : ""}`,
  );
  return command
    .description("find broken singletons")
    .option("--rule <rule>", "this rule only, even if it is off; may be repeated", addRule)
    .addOption(new Option("--fix", "print a diff of the fixes instead").conflicts(["sarif", "writeBaseline"]))
    .option("--write", "with --fix: apply the edit")
    .option("--yes", "with --fix: accept the cautions")
    .addOption(new Option("--sarif", "print SARIF 2.1.0").conflicts("writeBaseline"))
    .option("--baseline <file>", `findings to pass over (default: ${BASELINE_FILE}, if there is one)`)
    .option("--no-baseline", "report the findings in the baseline too")
    .addOption(
      new Option("--write-baseline", "accept today's findings, by writing them to the baseline").conflicts("rule"),
    )
    .addHelpText("after", `\nRules, whose severity ${SETTINGS_FILE} can set:\n${rules.join("\n")}`);
}

function addRule(name: string, earlier: readonly RuleId[] = []): RuleId[] {
  if (!isRuleId(name)) throw new InvalidArgumentError(`Choose from: ${RULE_IDS.join(", ")}.`);
  return [...earlier, name];
}

export async function runCheck(engine: Engine, root: string, flags: CheckFlags): Promise<Report> {
  if ((flags.write || flags.yes) && !flags.fix) throw new UserError("--write and --yes need --fix.");
  const baseline = typeof flags.baseline === "string" ? normalisePath(resolve(root, flags.baseline)) : flags.baseline;
  const request: CheckRequest = { rules: flags.rule, baseline: flags.writeBaseline ? false : baseline };
  if (flags.fix) return carryOut(root, await engine.fixAll({ root }, request), flags, "left");

  const findings = (await engine.check({ root }, request)).map((each) => fromRoot(root, each));
  if (flags.writeBaseline) return writeBaseline(root, baseline || `${root}/${BASELINE_FILE}`, findings);
  const fixable = findings.filter((each) => each.fixable).length;
  const sarif = flags.sarif ? sarifOf(findings) : undefined;
  const lines = findings.map((each) => `${formatPlace(each)}: ${each.severity}: ${each.message} [${each.rule}]\n`);
  return {
    exit: findings.length > 0 ? EXIT.findings : EXIT.done,
    json: sarif ?? { findings: findings.map(({ suppression: _, code: __, ...finding }) => finding) },
    out: sarif ? `${JSON.stringify(sarif, null, 2)}\n` : lines.join(""),
    notes: [`${counted(findings.length, "finding")}${fixable > 0 ? `; --fix can mend ${fixable}` : ""}.`],
  };
}

function writeBaseline(root: string, file: string, findings: readonly PlacedFinding[]): Report {
  const before = readDecoded(file)?.text;
  writeAll(root, [{ file, isNew: before === undefined, before: before ?? "", after: formatBaseline(findings) }]);
  const name = relativePath(root, file);
  return {
    exit: EXIT.done,
    json: { baseline: name, accepted: findings.length },
    out: "",
    notes: [`Wrote ${counted(findings.length, "finding")} to ${name}.`],
  };
}
