import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { GoLanguage } from "./language";
import { GoProject } from "./project";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-go", (parser) => new GoLanguage(new GoProject(workspace, parser)));
}
