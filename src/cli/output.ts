import type { Place } from "../engine/protocol";
import { relativePath } from "../workspace/paths";

export const EXIT = { done: 0, findings: 1, wrongCall: 2, refused: 3, needsConsent: 4, internalError: 70 } as const;

/** A command's answer, for programs and for people. */
export interface Report {
  readonly exit: number;
  readonly json: object;
  /** What a pipe should receive: a diff or a list. */
  readonly out: string;
  /** Lines for standard error. */
  readonly notes: readonly string[];
}

/** Never calls `process.exit`, which would cut off output that a pipe has not taken yet. */
export function emit(report: Report, json: boolean): void {
  process.exitCode = report.exit;
  process.stdout.write(json ? `${JSON.stringify(report.json, null, 2)}\n` : report.out);
  if (!json || "error" in report.json) process.stderr.write(report.notes.map((note) => `${note}\n`).join(""));
}

export function fromRoot<Placed extends Place>(root: string, placed: Placed): Placed {
  return { ...placed, file: relativePath(root, placed.file) };
}

export function formatPlace({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}
