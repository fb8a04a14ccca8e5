import type { Rendering } from "../../../model/outcome";
import type { Reason } from "../../../model/text";
import { rendering as spelled } from "../../../model/unspellable";
import { ClassEdits } from "../edits";
import type { ClassProject } from "../project";

/** Runs the spelling of a refactoring. What cannot be written becomes its refusal. */
export function rendering(project: ClassProject, spell: (edits: ClassEdits, cautions: Reason[]) => void): Rendering {
  return spelled(() => {
    const edits = new ClassEdits(project);
    const cautions: Reason[] = [];
    spell(edits, cautions);
    return { edits: edits.finish(), cautions };
  });
}

export function obstacleIn(attempt: () => unknown): Reason | undefined {
  return spelled(() => {
    attempt();
    return {};
  }).refusals[0];
}
