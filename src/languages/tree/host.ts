import type { Language } from "../../model/language";
import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { TreeParser } from "./parser";

/** Loads a grammar, and makes the language anew for each revision of the workspace. */
export async function treeHost(
  workspace: Workspace,
  grammar: string,
  create: (parser: TreeParser) => Language,
): Promise<LanguageHost> {
  const parser = await TreeParser.load(grammar);
  let latest: { revision: number; language: Language } | undefined;
  return {
    current: () => {
      if (latest?.revision !== workspace.revision) latest = { revision: workspace.revision, language: create(parser) };
      return latest.language;
    },
    dispose: () => parser.dispose(),
  };
}
