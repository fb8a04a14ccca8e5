/** Runs the rules under the project's settings and baseline. */

import { existsSync } from "node:fs";
import { type BaselineEntry, notIn, parseBaseline } from "../checks/baseline";
import { type Found, findIn, isFixable } from "../checks/find";
import { Scope } from "../checks/scope";
import { parseSettings } from "../checks/settings";
import { suppression } from "../checks/suppression";
import { lineEnd, lineStart } from "../model/layout";
import { BASELINE_FILE, type RuleId, SETTINGS_FILE, type Severity } from "../model/rules";
import { bySourceOrder } from "../model/text";
import { UserError } from "../model/workspace";
import { isVendored } from "../workspace/paths";
import type { CheckRequest, PlacedFinding } from "./protocol";
import type { Session } from "./session";

export interface Reported extends Found {
  readonly severity: Severity;
}

export async function reportedIn(session: Session, { file, rules, baseline }: CheckRequest): Promise<Reported[]> {
  const { root } = session.workspace;
  const settings = parseSettings(optionalText(session, `${root}/${SETTINGS_FILE}`) ?? "");
  const accepted = baseline === false ? [] : baselineIn(session, baseline);
  const isOn = (rule: RuleId): boolean => rules?.includes(rule) ?? settings.severityOf(rule) !== "off";
  const isIncluded = (path: string): boolean => !isVendored(root, path) && !settings.excludes(session.relative(path));
  const languages = file === undefined || isIncluded(file) ? await session.languagesFor(file) : [];
  const found = languages
    .flatMap((language) => findIn(new Scope(language, session, file), isOn))
    .filter(({ finding }) => isIncluded(finding.at.file));
  return notIn(accepted, found, (each) => entryOf(session, each)).map((each) => {
    const severity = settings.severityOf(each.rule);
    return { ...each, severity: severity === "off" ? "warning" : severity };
  });
}

export async function check(session: Session, request: CheckRequest): Promise<PlacedFinding[]> {
  const reported = await reportedIn(session, request);
  return reported.sort((a, b) => bySourceOrder(a.finding.at, b.finding.at)).map((each) => placed(session, each));
}

function placed(session: Session, reported: Reported): PlacedFinding {
  const { rule, severity, finding, scope } = reported;
  const { at, message } = finding;
  const { subject, code } = entryOf(session, reported);
  // A squiggle under a whole statement would bury the code.
  const end = session.placeOf({ ...at, start: Math.min(at.end, lineEnd(session.textOf(at.file), at.start)) });
  const comment = suppression(scope, rule, at);
  return {
    ...session.placeOf(at),
    endColumn: end.column,
    rule,
    severity,
    message,
    fixable: isFixable(reported),
    subject,
    code,
    suppression: { line: session.placeOf(comment).line, text: comment.text },
  };
}

function entryOf(session: Session, { rule, problem, finding: { at } }: Found): BaselineEntry {
  const text = session.textOf(at.file);
  const code = text.slice(lineStart(text, at.start), lineEnd(text, at.start)).trim();
  return { file: session.relative(at.file), rule, subject: problem.subject.name, code };
}

function baselineIn(session: Session, named: string | undefined): BaselineEntry[] {
  const file = named ?? `${session.workspace.root}/${BASELINE_FILE}`;
  const text = optionalText(session, file);
  if (text === undefined && named) throw new UserError(`There is no baseline ${session.relative(file)}.`);
  return text === undefined ? [] : parseBaseline(session.relative(file), text);
}

function optionalText(session: Session, file: string): string | undefined {
  const text = session.workspace.read(file);
  if (text === undefined && existsSync(file)) throw new UserError(`${session.relative(file)} cannot be read as text.`);
  return text;
}
