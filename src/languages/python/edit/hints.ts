import type { SyntaxNode } from "../../tree/node";
import { allParametersOf, parametersOf } from "../code/parameters";
import { homeOf } from "../code/scopes";
import { FUNCTION, nameOf } from "../code/syntax";
import type { Importer } from "./importer";

/** A type, and whether it can be evaluated where it is to stand. */
export interface Hint {
  readonly text: string;
  readonly exists: boolean;
}

function isAnnotated(callable: SyntaxNode): boolean {
  return callable.field("return_type") !== undefined || allParametersOf(callable).some(({ annotation }) => annotation);
}

/** Whether new code in this function, class or file should have type hints. */
export function wantsHints(place: SyntaxNode): boolean {
  if (place.is(FUNCTION) && (isAnnotated(place) || parametersOf(place).length > 0)) return isAnnotated(place);
  return place.root.descendants(FUNCTION).some(isAnnotated);
}

export function hintFor(importer: Importer, type: SyntaxNode | undefined, site: SyntaxNode): Hint | undefined {
  const name = type && nameOf(type);
  const isHidden = !name || homeOf(name).parent || (name.text.startsWith("_") && name.file !== site.file);
  return isHidden ? undefined : importer.spellType(name, site);
}

/** `X | None` needs Python 3.10 to be evaluated, so it is quoted unless the file shows that it can be. */
export function orNone(importer: Importer, { text, exists }: Hint, site: SyntaxNode): Hint {
  const source = site.root.text;
  if (/\bOptional\[/.test(source))
    return { text: `${importer.fromLibrary("typing", "Optional", site)}[${text}]`, exists };
  const isNative = site.root.descendants("type").some((each) => /^[^"']*\| None/.test(each.text));
  return { text: `${text} | None`, exists: exists && isNative };
}

export function written({ text, exists }: Hint, site: SyntaxNode): string {
  const isPostponed = site.root.parts.some(
    (each) => each.is("future_import_statement") && /\bannotations\b/.test(each.text),
  );
  return exists || isPostponed ? text : quoted(text, site);
}

/** In the quotes that the file prefers. */
export function quoted(text: string, site: SyntaxNode): string {
  const starts = site.root.descendants("string_start").map((each) => each.text);
  const count = (quote: string): number => starts.filter((each) => each === quote).length;
  return count("'") > count('"') ? `'${text}'` : `"${text}"`;
}
