import type { Workspace } from "../../model/workspace";
import { ClassLanguage } from "../classes/language";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { CSHARP_CONVERSION } from "./convert/spelling";
import { CSharpExtractor } from "./extract/extractor";
import { CSharpProject } from "./project";
import { CSHARP_REPAIRS } from "./repairs";
import { CSharpResetter } from "./reset/resetter";
import { CSHARP_SPELLING } from "./spelling";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-c_sharp", (parser) => {
    const project = new CSharpProject(workspace, parser);
    return new ClassLanguage(project, {
      spelling: CSHARP_SPELLING,
      conversion: CSHARP_CONVERSION,
      repairs: CSHARP_REPAIRS,
      resetter: (singleton) => new CSharpResetter(project, singleton),
      extractor: (singleton) => new CSharpExtractor(project, singleton),
    });
  });
}
