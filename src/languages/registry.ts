import type { Language } from "../model/language";
import { SOURCE_FILES } from "../model/source-files";
import type { Workspace } from "../model/workspace";

/** Keeps what outlives a revision, such as a parser and its trees. */
export interface LanguageHost {
  /** The language at the workspace's present revision. */
  current(): Language;
  dispose(): void;
}

export interface LanguageSupport {
  readonly files: RegExp;
  /** Called on first need, so that a language costs nothing in a workspace without it. */
  start(workspace: Workspace): Promise<LanguageHost>;
}

export const LANGUAGES: readonly LanguageSupport[] = [
  {
    files: SOURCE_FILES.typescript,
    start: async (workspace) => new (await import("./typescript/host")).TsHost(workspace),
  },
  { files: SOURCE_FILES.go, start: async (workspace) => (await import("./go/host")).start(workspace) },
  { files: SOURCE_FILES.cpp, start: async (workspace) => (await import("./cpp/host")).start(workspace) },
  { files: SOURCE_FILES.csharp, start: async (workspace) => (await import("./csharp/host")).start(workspace) },
  { files: SOURCE_FILES.java, start: async (workspace) => (await import("./java/host")).start(workspace) },
  { files: SOURCE_FILES.python, start: async (workspace) => (await import("./python/host")).start(workspace) },
];
