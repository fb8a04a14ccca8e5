import type { Reason, Span } from "./text";

/** Thrown from deep in a rendering where something cannot be written. The renderer turns it into a reason. */
export class Unspellable extends Error {
  readonly reason: Reason;

  constructor(code: string, { file, start, end }: Span, message: string) {
    super(message);
    this.reason = { code, message, at: { file, start, end } };
  }
}
