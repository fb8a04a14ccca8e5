import type { Rendering } from "./outcome";
import type { Reason, Span } from "./text";

/** Thrown from deep in a rendering where something cannot be written. The renderer turns it into a reason. */
export class Unspellable extends Error {
  readonly reason: Reason;

  constructor(code: string, { file, start, end }: Span, message: string) {
    super(message);
    this.reason = { code, message, at: { file, start, end } };
  }
}

/** Runs the spelling of a change. What cannot be written becomes its refusal. */
export function rendering(spell: () => Partial<Rendering>): Rendering {
  const nothing = { edits: [], cautions: [], refusals: [], dependents: [] };
  try {
    return { ...nothing, ...spell() };
  } catch (error) {
    if (!(error instanceof Unspellable)) throw error;
    return { ...nothing, refusals: [error.reason] };
  }
}
