import type { Language } from "../model/language";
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
  { files: /\.[cm]?[jt]sx?$/, start: async (workspace) => new (await import("./typescript/host")).TsHost(workspace) },
  {
    files: /\.go$/,
    start: async (workspace) => (await import("./go/host")).start(workspace),
  },
  {
    files: /\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|tpp)$/,
    start: async (workspace) => (await import("./cpp/host")).start(workspace),
  },
  {
    files: /\.cs$/,
    start: async (workspace) => (await import("./csharp/host")).start(workspace),
  },
  {
    files: /\.java$/,
    start: async (workspace) => (await import("./java/host")).start(workspace),
  },
  {
    files: /\.pyi?$/,
    start: async (workspace) => (await import("./python/host")).start(workspace),
  },
];
