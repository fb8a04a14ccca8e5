import { UserError } from "../model/workspace";
import { parseJson } from "../workspace/json";

/** `name` is the file as the user knows it. */
export function parseJsonObject(name: string, text: string): Record<string, unknown> {
  const { value: parsed, fault } = parseJson(text);
  if (fault) throw new UserError(`${name}:${fault.line}:${fault.column} is not valid JSON: ${fault.cause}.`);
  const value = parsed ?? {};
  if (!isObject(value)) throw new UserError(`${name} must hold a JSON object.`);
  return value;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
