import { UserError, type Workspace } from "../../model/workspace";
import { ClassLanguage } from "../classes/language";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { JavaProject } from "./project";
import { JAVA_SPELLING } from "./spelling";

function missing(): never {
  throw new UserError("This refactoring is not available for this language yet.");
}

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-java", (parser) => {
    const project = new JavaProject(workspace, parser);
    return new ClassLanguage(project, {
      spelling: JAVA_SPELLING,
      converter: { conversionOf: missing },
      resetter: missing,
      extractor: missing,
    });
  });
}
