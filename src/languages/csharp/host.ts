import type { Workspace } from "../../model/workspace";
import { ClassLanguage } from "../classes/language";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { CSharpConverter } from "./convert/converter";
import { CSharpExtractor } from "./extract/extractor";
import { CSharpProject } from "./project";
import { CSharpResetter } from "./reset/resetter";
import { CSHARP_SPELLING } from "./spelling";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-c_sharp", (parser) => {
    const project = new CSharpProject(workspace, parser);
    return new ClassLanguage(project, {
      spelling: CSHARP_SPELLING,
      converter: new CSharpConverter(project),
      resetter: (singleton) => new CSharpResetter(project, singleton),
      extractor: (singleton) => new CSharpExtractor(project, singleton),
    });
  });
}
