import type { Rendering } from "../../../model/outcome";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";

export type Remarks = Partial<Record<"cautions" | "refusals", readonly Reason[]>>;

/** Collects the edits that `spell` makes. What it cannot write becomes a refusal. */
export function rendered(project: CppProject, spell: (edits: CppEdits) => Remarks): Rendering {
  const edits = new CppEdits(project);
  try {
    const { cautions = [], refusals = [] } = spell(edits);
    return { edits: refusals.length > 0 ? [] : edits.finish(), cautions, refusals, dependents: [] };
  } catch (error) {
    if (!(error instanceof Unspellable)) throw error;
    return { edits: [], cautions: [], refusals: [error.reason], dependents: [] };
  }
}
