import type { LanguageId } from "../model/request";
import { BASELINE_FILE, SETTINGS_FILE } from "../model/rules";

interface EditorLanguage {
  readonly name: string;
  /** VS Code's ids for its documents. */
  readonly ids: readonly string[];
  /** The files whose change on disk can change its singletons or their uses. */
  readonly files: RegExp;
}

/** All that the editor knows about each language. package.json is generated from it. */
export const EDITOR_LANGUAGES: Record<LanguageId, EditorLanguage> = {
  typescript: {
    name: "TypeScript",
    ids: ["typescript", "typescriptreact"],
    files: /\.[cm]?tsx?$|tsconfig[^/]*\.json$/,
  },
  javascript: { name: "JavaScript", ids: ["javascript", "javascriptreact"], files: /\.[cm]?jsx?$|jsconfig\.json$/ },
  // VS Code takes a .h file for C.
  cpp: { name: "C++", ids: ["cpp", "c"], files: /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|tpp)$/ },
  go: { name: "Go", ids: ["go"], files: /\.go$|\/go\.(mod|work)$/ },
  java: { name: "Java", ids: ["java"], files: /\.java$/ },
  csharp: { name: "C#", ids: ["csharp"], files: /\.cs$/ },
  python: { name: "Python", ids: ["python"], files: /\.pyi?$/ },
};

export const EDITOR_LANGUAGE_IDS: readonly string[] = Object.values(EDITOR_LANGUAGES).flatMap(({ ids }) => ids);

export const DOCUMENT_SELECTOR = EDITOR_LANGUAGE_IDS.map((language) => ({ language, scheme: "file" }));

/** A name without an extension may be a folder, which is reported once for all that it holds. */
export function mayAffectCode(file: string): boolean {
  return (
    /\/[^./]+$/.test(file) ||
    [SETTINGS_FILE, BASELINE_FILE].some((name) => file.endsWith(name)) ||
    Object.values(EDITOR_LANGUAGES).some(({ files }) => files.test(file))
  );
}
