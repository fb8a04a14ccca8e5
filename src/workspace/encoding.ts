import { isUtf8 } from "node:buffer";
import * as iconv from "iconv-lite";

export interface Encoding {
  readonly name: "utf8" | "utf16le" | "utf16be" | "shiftjis" | "gbk" | "windows1252" | "latin1";
  readonly bom: boolean;
}

export interface Decoded {
  /** Without the BOM. */
  readonly text: string;
  readonly encoding: Encoding;
}

const UTF8_BOM = Buffer.from([0xef, 0xbb, 0xbf]);

/** The second byte of a character in these can be `\`, so reading them byte by byte would break string literals. */
const DOUBLE_BYTE_PAGES = [
  { name: "shiftjis", typical: /[\u3041-\u30ff]|[\u4e00-\u9fff]{2}/, untypical: /[\uff61-\uff9f]/g },
  { name: "gbk", typical: /[\u4e00-\u9fff]{2}/, untypical: /[A-Za-z][\u4e00-\u9fff][a-z]/g },
] as const;

/**
 * Undefined for a binary file. An encoding is only chosen if encoding the text gives the same bytes again, so a wrong
 * guess at a code page may garble how a comment looks in a diff, but never changes it on disk.
 */
export function decode(bytes: Buffer): Decoded | undefined {
  const wide = utf16Of(bytes);
  if (wide) return decodeLosslessly(bytes, wide);
  // A NUL in a string literal does not make a source file binary; many of them do.
  if (bytes.includes(0) && (!isUtf8(bytes) || countZeros(bytes, 0, 1) > 8)) return undefined;
  const bom = bytes.subarray(0, UTF8_BOM.length).equals(UTF8_BOM);
  if (isUtf8(bytes))
    return { text: bytes.toString("utf8", bom ? UTF8_BOM.length : 0), encoding: { name: "utf8", bom } };
  if (!bom) {
    for (const { name, typical, untypical } of DOUBLE_BYTE_PAGES) {
      const decoded = decodeLosslessly(bytes, { name, bom });
      if (decoded && typical.test(decoded.text) && (decoded.text.match(untypical)?.length ?? 0) < 2) return decoded;
    }
  }
  return decodeLosslessly(bytes, { name: "windows1252", bom }) ?? decodeLosslessly(bytes, { name: "latin1", bom });
}

/** Undefined where the encoding lacks one of the text's characters. */
export function encode(text: string, encoding: Encoding): Buffer | undefined {
  const body = iconv.encode(text, encoding.name);
  if (iconv.decode(body, encoding.name, { stripBOM: false }) !== text) return undefined;
  return Buffer.concat([bomOf(encoding), body]);
}

function bomOf({ name, bom }: Encoding): Buffer {
  if (!bom) return Buffer.alloc(0);
  return name === "utf16le" || name === "utf16be" ? iconv.encode("\uFEFF", name) : UTF8_BOM;
}

function decodeLosslessly(bytes: Buffer, encoding: Encoding): Decoded | undefined {
  const text = iconv.decode(bytes.subarray(bomOf(encoding).length), encoding.name, { stripBOM: false });
  return encode(text, encoding)?.equals(bytes) ? { text, encoding } : undefined;
}

function utf16Of(bytes: Buffer): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { name: "utf16le", bom: true };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { name: "utf16be", bom: true };
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  // Without a BOM: code is mostly ASCII, so every other byte is zero.
  const sample = bytes.subarray(0, 512);
  const [even, odd] = [countZeros(sample, 0, 2), countZeros(sample, 1, 2)];
  if (Math.max(even, odd) < sample.length / 4 || Math.min(even, odd) > sample.length / 50) return undefined;
  return { name: odd > even ? "utf16le" : "utf16be", bom: false };
}

function countZeros(bytes: Buffer, from: number, step: number): number {
  let zeros = 0;
  for (let index = from; index < bytes.length; index += step) if (bytes[index] === 0) zeros++;
  return zeros;
}
