/** A stretch of a file. `file` is absolute, with `/`. Offsets are UTF-16 units of the decoded text, without a BOM. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

export interface TextEdit extends Span {
  readonly text: string;
}

/** A caution, a refusal or the reason for a root. The message names the symbol and a way forward. */
export interface Reason {
  readonly code: string;
  readonly message: string;
  readonly at: Span;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}

export function bySourceOrder(a: Span, b: Span): number {
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}
