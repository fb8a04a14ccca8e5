import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { CppLanguage } from "./language";
import { CppProject } from "./project";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-cpp", (parser) => new CppLanguage(new CppProject(workspace, parser)));
}
