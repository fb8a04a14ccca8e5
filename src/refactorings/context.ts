import type { Span } from "../model/text";

/** What a refactoring may ask about places, in any language. */
export interface Places {
  /** `path:line`, for a message. */
  describe(at: Span): string;
  textOf(file: string): string;
  isTest(file: string): boolean;
}
