/** Findings that a team has accepted for now. An entry names no line, so it survives code moving within its file. */
import { groupBy } from "../model/collections";
import { UserError } from "../model/workspace";
import { isObject, parseJsonObject } from "./json-file";

const VERSION = 1;

export interface BaselineEntry {
  /** From the root. */
  readonly file: string;
  readonly rule: string;
  /** The singleton's name. */
  readonly subject: string;
  /** The finding's line, without indentation. */
  readonly code: string;
}

export function keyOf({ file, rule, subject, code }: BaselineEntry): string {
  return JSON.stringify([file, rule, subject, code.replace(/\s+/g, "")]);
}

export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const findings = entries
    .map(({ file, rule, subject, code }) => ({ file, rule, subject, code }))
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return `${JSON.stringify({ version: VERSION, findings }, null, 2)}\n`;
}

export function parseBaseline(name: string, text: string): BaselineEntry[] {
  const { version, findings } = parseJsonObject(name, text);
  if (typeof version === "number" && version > VERSION)
    throw new UserError(`${name} has format ${version}, which is a later release's. Update Singleton Refactor.`);
  if (version !== VERSION || !Array.isArray(findings) || !findings.every(isEntry))
    throw new UserError(`${name} is not a baseline. Write it again with check --write-baseline.`);
  return findings;
}

function isEntry(value: unknown): value is BaselineEntry {
  return isObject(value) && ["file", "rule", "subject", "code"].every((key) => typeof value[key] === "string");
}

/** Each entry excuses one finding, so a copy of an accepted line is new. */
export function notIn<Item>(
  baseline: readonly BaselineEntry[],
  items: readonly Item[],
  entryOf: (item: Item) => BaselineEntry,
): Item[] {
  const unused = groupBy(baseline, keyOf);
  return items.filter((item) => !unused.get(keyOf(entryOf(item)))?.pop());
}
