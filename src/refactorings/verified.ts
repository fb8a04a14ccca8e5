import { uniqueBy } from "../model/collections";
import type { Language } from "../model/language";
import { type Outcome, type Rendering, refused } from "../model/outcome";
import type { Reason } from "../model/text";

export function distinct(reasons: readonly Reason[]): Reason[] {
  return uniqueBy(reasons, ({ code, at, message }) => `${code} ${at.file} ${at.start} ${message}`);
}

/** The last step of every refactoring: a rendering that would not compile becomes a refusal. */
export function verified(language: Language, rendering: Rendering, cautions: readonly Reason[] = []): Outcome {
  const refusals =
    rendering.refusals.length > 0 ? rendering.refusals : language.verify(rendering.edits, rendering.dependents);
  if (refusals.length > 0) return refused(distinct(refusals));
  return {
    edits: rendering.edits,
    cautions: distinct([...cautions, ...rendering.cautions]),
    refusals: [],
    roots: [],
    signatures: [],
  };
}
