import { counted } from "../engine/counted";
import type { PlacedReason, Plan } from "../engine/protocol";
import { relativePath } from "../workspace/paths";
import { writeAll } from "../workspace/write";
import { EXIT, formatPlace, fromRoot, type Report } from "./output";
import { patchOf } from "./patch";

export interface Consent {
  readonly write?: boolean;
  readonly yes?: boolean;
}

type Status = "planned" | "applied" | "needs-consent" | "refused";

const EXIT_BY_STATUS: Record<Status, number> = {
  planned: EXIT.done,
  applied: EXIT.done,
  "needs-consent": EXIT.needsConsent,
  refused: EXIT.refused,
};

/** Writes a plan as far as the user has agreed to, and says what happened. */
export function carryOut(root: string, plan: Plan, consent: Consent, rootLabel = "root"): Report {
  const status = statusOf(plan, consent);
  const diff = patchOf(root, plan.changes);
  if (status === "applied") uninterrupted(() => writeAll(root, plan.changes));
  const files = plan.changes.map(({ file }) => relativePath(root, file));
  const placed = (reasons: readonly PlacedReason[]): PlacedReason[] => reasons.map((reason) => fromRoot(root, reason));
  const [cautions, refusals, roots] = [placed(plan.cautions), placed(plan.refusals), placed(plan.roots)];
  return {
    exit: EXIT_BY_STATUS[status],
    json: { status, files, cautions, refusals, roots, diff },
    out: diff,
    notes: [
      ...describe(rootLabel, roots),
      ...describe("caution", cautions),
      ...describe("refused", refusals),
      summary(status, counted(files.length, "file"), cautions.length > 0),
    ],
  };
}

function statusOf(plan: Plan, { write, yes }: Consent): Status {
  if (plan.refusals.length > 0) return "refused";
  if (!write) return "planned";
  return plan.cautions.length > 0 && !yes ? "needs-consent" : "applied";
}

/** With a listener in place, a signal waits for synchronous code instead of ending the process in the middle of it. */
function uninterrupted(work: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.kill(process.pid, signal));
  }
  work();
}

function describe(kind: string, reasons: readonly PlacedReason[]): string[] {
  return reasons.map((reason) => `${formatPlace(reason)}: ${kind}: ${reason.message} [${reason.code}]`);
}

function summary(status: Status, files: string, cautioned: boolean): string {
  switch (status) {
    case "planned":
      return `Would change ${files}. Add --write${cautioned ? " --yes" : ""} to apply.`;
    case "applied":
      return `Changed ${files}.`;
    case "needs-consent":
      return "Nothing was written. Add --yes to accept the cautions.";
    case "refused":
      return "Nothing was changed.";
  }
}
