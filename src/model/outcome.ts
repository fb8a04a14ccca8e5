import type { Reason, Span, TextEdit } from "./text";

export interface Signature {
  readonly name: string;
  readonly at: Span;
  readonly depth: number;
}

/** What a refactoring decides. With refusals there are no edits. */
export interface Outcome {
  readonly edits: readonly TextEdit[];
  readonly cautions: readonly Reason[];
  readonly refusals: readonly Reason[];
  readonly roots: readonly Reason[];
  readonly signatures: readonly Signature[];
}

/** Edits as a language spells them, with whatever it learnt on the way. */
export interface Rendering {
  readonly edits: readonly TextEdit[];
  readonly cautions: readonly Reason[];
  readonly refusals: readonly Reason[];
  /** Files without edits that the change could break, to be verified with the rest. */
  readonly dependents: readonly string[];
}

export function refused(refusals: readonly Reason[]): Outcome {
  return { edits: [], cautions: [], refusals, roots: [], signatures: [] };
}
