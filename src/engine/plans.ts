import { applyEdits, editsByFile } from "../model/edits";
import type { Outcome } from "../model/outcome";
import { bySourceOrder, type Reason } from "../model/text";
import type { FileChange, PlacedReason, Plan } from "./protocol";
import type { Session } from "./session";

/** An outcome in the terms of the surfaces: lines and columns, and whole texts. */
export function planOf(session: Session, { edits, cautions, refusals, roots, signatures }: Outcome): Plan {
  const placed = (reasons: readonly Reason[]): PlacedReason[] =>
    reasons.map(({ at, code, message }) => ({ ...session.placeOf(at), code, message }));
  const changes = [...editsByFile(edits)].map(([file, inFile]): FileChange => {
    const before = session.workspace.read(file) ?? "";
    return {
      file,
      isNew: !session.workspace.has(file),
      before,
      after: applyEdits(before, inFile),
      edits: inFile.map(({ start, end, text }) => ({ start, end, text })),
    };
  });
  return {
    changes: changes.sort((a, b) => (a.file < b.file ? -1 : 1)),
    cautions: placed(cautions),
    refusals: placed(refusals),
    roots: placed(roots.toSorted((a, b) => bySourceOrder(a.at, b.at))),
    signatures: signatures.map(({ name, at, depth }) => ({ ...session.placeOf(at), name, depth })),
  };
}
