/** Converts between offsets and places. Lines end at LF, CRLF or CR, as in VS Code; both count from 1. */
export class LineIndex {
  private readonly starts: number[] = [0];
  private readonly ends: number[] = [];

  constructor(text: string) {
    for (const lineEnd of text.matchAll(/\r\n?|\n/g)) {
      this.ends.push(lineEnd.index);
      this.starts.push(lineEnd.index + lineEnd[0].length);
    }
    this.ends.push(text.length);
  }

  placeOf(offset: number): { line: number; column: number } {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (this.starts[low] ?? 0) + 1 };
  }

  /** Undefined where the text has no such place. The column after a line's last character is one. */
  offsetOf(line: number, column: number): number | undefined {
    const start = this.starts[line - 1];
    const end = this.ends[line - 1];
    if (start === undefined || end === undefined || !Number.isInteger(column) || column < 1) return undefined;
    const offset = start + column - 1;
    return offset <= end ? offset : undefined;
  }
}
