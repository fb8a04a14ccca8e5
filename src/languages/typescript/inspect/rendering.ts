import type * as ts from "typescript/ast";
import type { Rendering } from "../../../model/outcome";
import { rendering } from "../../../model/unspellable";
import { CodeEdits } from "../edit/code-edits";
import type { TsProject } from "../project";
import { fileOf } from "../syntax/nodes";

/** `affected` is code without edits that the repair could break. */
export function repaired(
  project: TsProject,
  affected: readonly ts.Node[],
  spell: (edits: CodeEdits) => void,
): Rendering {
  return rendering(() => {
    const edits = new CodeEdits(project);
    spell(edits);
    return { edits: edits.finish(), cautions: edits.cautions, dependents: [...new Set(affected.map(fileOf))] };
  });
}
