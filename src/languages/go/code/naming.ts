import { freeName, lowerCamel, upperCamel } from "../../../model/naming";
import { isValidName } from "./syntax";

const ABBREVIATIONS: Readonly<Record<string, string>> = { config: "cfg", configuration: "cfg", database: "db" };

export function camelCase(name: string): string {
  return lowerCamel(name).replace(/_+(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** The first of the names that Go programmers would try for a variable of the type. */
export function variableName(typeName: string, isTaken: (name: string) => boolean): string {
  const usual = camelCase(typeName.replace(/^I(?=\p{Lu}\p{Ll})/u, ""));
  const initials = usual.replace(/(?!^)[^\p{Lu}]/gu, "").toLowerCase();
  const isUnfit = (name: string): boolean => !isValidName(name) || isTaken(name);
  const candidates = [usual, ABBREVIATIONS[usual] ?? initials, `shared${upperCamel(usual)}`];
  return candidates.find((name) => !isUnfit(name)) ?? freeName(usual, isUnfit);
}

/** Keeps an initialism as it is: `DB` stays `DB`. */
export function pascalCase(name: string): string {
  return upperCamel(name).replace(/_+(.)/g, (_, letter: string) => letter.toUpperCase());
}
