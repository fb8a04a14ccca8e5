import { offsetsOfWord } from "../../../model/naming";

/** How far around a mention its role is looked for. */
const REACH = 200;

/** False only where the text shows that no mention of the name constructs it, extends it or gives it another name. */
export function mayBuildOrRename(text: string, name: string): boolean {
  const hasExportsObject = text.includes("exports");
  return offsetsOfWord(text, name).some((offset) => {
    const after = text.slice(offset + name.length, offset + name.length + REACH);
    if (/^\.[\w$]/.test(after)) return false;
    if (hasExportsObject || /^\s+as\b|^\s*:/.test(after)) return true;
    const before = text.slice(Math.max(0, offset - REACH), offset).replace(/\/\*.*?\*\/|\/\/.*\n/g, " ");
    return /(\b(new|extends|default)\b|=)[\s\w$.(<>["']*(\([^()]*\)+[.["']+[\w$.]*)?$/.test(before);
  });
}
