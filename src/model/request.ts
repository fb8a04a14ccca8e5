export type LanguageId = "typescript" | "javascript" | "cpp" | "go" | "java" | "csharp" | "python";

export type RefactoringId = "generate" | "convert" | "inject" | "remove" | "add-reset" | "extract-interface";

export interface Style {
  readonly id: string;
  /** One line on when to choose it. */
  readonly when: string;
}

export interface StyleOptions {
  /** Named by the user, so refused if it does not fit. */
  readonly style?: string;
  /** From settings; gives way to the first style that fits. */
  readonly defaultStyle?: string;
  /** From settings; otherwise the project's other singletons, or the language, decide. */
  readonly accessorName?: string;
}

export interface InjectOptions {
  readonly up?: boolean;
  readonly asDefault?: boolean;
  readonly supplier?: boolean;
  readonly into?: "parameter" | "constructor";
  readonly name?: string;
}
