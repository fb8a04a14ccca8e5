import type { Rendering } from "../../../model/outcome";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { ClassEdits } from "../edits";
import type { ClassProject } from "../project";

/** Runs the spelling of a refactoring. What cannot be written becomes its refusal. */
export function rendering(project: ClassProject, spell: (edits: ClassEdits, cautions: Reason[]) => void): Rendering {
  const edits = new ClassEdits(project);
  const cautions: Reason[] = [];
  const refusal = obstacleIn(() => spell(edits, cautions));
  return refusal
    ? { edits: [], cautions: [], refusals: [refusal], dependents: [] }
    : { edits: edits.finish(), cautions, refusals: [], dependents: [] };
}

export function obstacleIn(attempt: () => unknown): Reason | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    if (error instanceof Unspellable) return error.reason;
    throw error;
  }
}
