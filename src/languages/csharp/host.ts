import { UserError, type Workspace } from "../../model/workspace";
import { ClassLanguage } from "../classes/language";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { CSharpProject } from "./project";
import { CSHARP_SPELLING } from "./spelling";

function missing(): never {
  throw new UserError("This refactoring is not available for this language yet.");
}

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-c_sharp", (parser) => {
    const project = new CSharpProject(workspace, parser);
    return new ClassLanguage(project, {
      spelling: CSHARP_SPELLING,
      converter: { conversionOf: missing },
      resetter: missing,
      extractor: missing,
    });
  });
}
