import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { LineIndex } from "./positions";

interface ParsedJson {
  /** As much as could be read. */
  readonly value: unknown;
  readonly fault?: { readonly cause: string; readonly line: number; readonly column: number };
}

/** Comments and trailing commas are allowed, as in VS Code's own settings. */
export function parseJson(text: string): ParsedJson {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  return {
    value,
    fault: first && { cause: printParseErrorCode(first.error), ...new LineIndex(text).placeOf(first.offset) },
  };
}
