/** What the user is told about a plan, as plain data for `ReportView`. */
import { posix } from "node:path";
import { counted } from "../engine/counted";
import type { FileChange, Place, PlacedReason, Plan } from "../engine/protocol";
import { LineIndex } from "../workspace/positions";

export interface ReportRow {
  readonly label: string;
  readonly icon: string;
  readonly place: Place;
}

export interface ReportGroup {
  readonly label: string;
  readonly rows: readonly ReportRow[];
}

export interface Report {
  readonly headline: string;
  readonly groups: readonly ReportGroup[];
}

const REASONS = {
  refusals: { label: "Reasons for refusing", icon: "error" },
  cautions: { label: "Cautions", icon: "warning" },
  roots: { label: "Roots that still call the accessor", icon: "debug-breakpoint-log-unverified" },
};

type ReasonKind = keyof typeof REASONS;

function reasonGroup(kind: ReasonKind, reasons: readonly PlacedReason[], move = (place: Place) => place): ReportGroup {
  const { label, icon } = REASONS[kind];
  const rows = reasons.map((reason) => {
    const place = move(reason);
    // The place leads, because a long message would push it out of sight.
    return { label: `${posix.basename(place.file)}:${place.line}  ${reason.message}`, icon, place };
  });
  return { label, rows };
}

export function reasonsReport(headline: string, kind: ReasonKind, reasons: readonly PlacedReason[]): Report {
  return { headline, groups: [reasonGroup(kind, reasons)] };
}

export function summaryOf({ changes, signatures, roots }: Plan): string {
  const changed = signatures.length > 0 ? ` and ${counted(signatures.length, "signature")}` : "";
  const left = roots.length > 0 ? `; ${counted(roots.length, "root")} left` : "";
  return `Changed ${counted(changes.length, "file")}${changed}${left}`;
}

export function appliedReport(title: string, plan: Plan): Report {
  const movers = new Map(plan.changes.map((change) => [change.file, moverFor(change)]));
  const move = (place: Place): Place => movers.get(place.file)?.(place) ?? place;
  const signatures = plan.signatures.map((one) => ({ label: one.name, icon: "symbol-method", place: move(one) }));
  const files = plan.changes.map(({ file, before, edits }) => ({
    label: posix.basename(file),
    icon: "file",
    place: { file, ...new LineIndex(before).placeOf(edits[0]?.start ?? 0) },
  }));
  const groups = [
    reasonGroup("roots", plan.roots, move),
    reasonGroup("cautions", plan.cautions, move),
    { label: "Signatures", rows: signatures },
    { label: "Files", rows: files },
  ];
  return { headline: `${title}. ${summaryOf(plan)}.`, groups: groups.filter(({ rows }) => rows.length > 0) };
}

/** A plan's places are in the text before its edits; the links must lead into the text after them. */
function moverFor({ file, before, after, edits }: FileChange): (place: Place) => Place {
  const [linesBefore, linesAfter] = [new LineIndex(before), new LineIndex(after)];
  return ({ line, column }) => {
    const offset = linesBefore.offsetOf(line, column) ?? 0;
    let moved = offset;
    for (const { start, end, text } of edits) {
      if (end <= offset) moved += text.length - (end - start);
      else if (start < offset) moved -= offset - start;
    }
    return { file, ...linesAfter.placeOf(moved) };
  };
}
