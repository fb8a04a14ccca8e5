import type { Rendering } from "../../../model/outcome";
import type { Reason } from "../../../model/text";
import { rendering } from "../../../model/unspellable";
import { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";

export type Remarks = Partial<Record<"cautions" | "refusals", readonly Reason[]>>;

/** Collects the edits that `spell` makes. What it cannot write becomes a refusal. */
export function rendered(project: CppProject, spell: (edits: CppEdits) => Remarks | undefined): Rendering {
  return rendering(() => {
    const edits = new CppEdits(project);
    const { cautions = [], refusals = [] } = spell(edits) ?? {};
    return { edits: refusals.length > 0 ? [] : edits.finish(), cautions, refusals };
  });
}
