import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { PyLanguage } from "./language";
import { PyProject } from "./project";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-python", (parser) => new PyLanguage(new PyProject(workspace, parser)));
}
