import * as fs from "node:fs";
import { type Decoded, decode } from "./encoding";

/** Well above any hand-written source file; what is larger is a bundle or data. */
export const MAX_FILE_BYTES = 16 * 1024 * 1024;

/** Undefined where the file is missing, unreadable, binary or too large, or ends its lines with CR alone. */
export function readDecoded(file: string, known?: fs.Stats): Decoded | undefined {
  try {
    const stats = known ?? fs.statSync(file, { throwIfNoEntry: false });
    const decoded = stats?.isFile() && stats.size <= MAX_FILE_BYTES ? decode(fs.readFileSync(file)) : undefined;
    return decoded && endsLinesWithCr(decoded.text) ? undefined : decoded;
  } catch {
    return undefined;
  }
}

/** The grammars would let the first line comment hide the rest of such a file. */
function endsLinesWithCr(text: string): boolean {
  return !text.includes("\n") && text.includes("\r");
}

/** Looks for a word, in UTF-8 or UTF-16, in a file of any size. */
export function bytesHold(file: string, needle: string): boolean {
  const wide = Buffer.from(needle, "utf16le");
  const spellings = [Buffer.from(needle), wide, Buffer.from(wide).swap16()];
  const overlap = needle.length * 4;
  const chunk = Buffer.allocUnsafe(1024 * 1024 + overlap);
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(file, "r");
    for (let position = 0; ; position += chunk.length - overlap) {
      const length = fs.readSync(descriptor, chunk, 0, chunk.length, position);
      if (spellings.some((spelling) => chunk.subarray(0, length).includes(spelling))) return true;
      if (length < chunk.length) return false;
    }
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
