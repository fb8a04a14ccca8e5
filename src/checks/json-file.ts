import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { UserError } from "../model/workspace";
import { LineIndex } from "../workspace/positions";

/** Comments and trailing commas are allowed, as in VS Code's own settings. `name` is the file as the user knows it. */
export function parseJsonObject(name: string, text: string): Record<string, unknown> {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const [error] = errors;
  if (error) {
    const { line, column } = new LineIndex(text).placeOf(error.offset);
    throw new UserError(`${name}:${line}:${column} is not valid JSON: ${printParseErrorCode(error.error)}.`);
  }
  if (!isObject(value)) throw new UserError(`${name} must hold a JSON object.`);
  return value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
