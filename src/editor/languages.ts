import type { LanguageId } from "../model/request";
import { BASELINE_FILE, SETTINGS_FILE } from "../model/rules";
import { SOURCE_FILES } from "../model/source-files";

interface EditorLanguage {
  readonly name: string;
  /** VS Code's ids for its documents. */
  readonly ids: readonly string[];
}

/** All that the editor knows about each language. package.json is generated from it. */
export const EDITOR_LANGUAGES: Record<LanguageId, EditorLanguage> = {
  typescript: { name: "TypeScript", ids: ["typescript", "typescriptreact"] },
  javascript: { name: "JavaScript", ids: ["javascript", "javascriptreact"] },
  // VS Code takes a .h file for C.
  cpp: { name: "C++", ids: ["cpp", "c"] },
  go: { name: "Go", ids: ["go"] },
  java: { name: "Java", ids: ["java"] },
  csharp: { name: "C#", ids: ["csharp"] },
  python: { name: "Python", ids: ["python"] },
};

export const EDITOR_LANGUAGE_IDS: readonly string[] = Object.values(EDITOR_LANGUAGES).flatMap(({ ids }) => ids);

export const DOCUMENT_SELECTOR = EDITOR_LANGUAGE_IDS.map((language) => ({ language, scheme: "file" }));

/** These say which import means which file. */
const BUILD_FILE = /[jt]sconfig[^/]*\.json$|\/go\.(mod|work)$/;

/** A name without an extension may be a folder, which is reported once for all that it holds. */
export function mayAffectCode(file: string): boolean {
  return (
    /\/[^./]+$/.test(file) ||
    [SETTINGS_FILE, BASELINE_FILE].some((name) => file.endsWith(name)) ||
    [BUILD_FILE, ...Object.values(SOURCE_FILES)].some((names) => names.test(file))
  );
}
