import type { Workspace } from "../../model/workspace";
import { ClassLanguage } from "../classes/language";
import type { LanguageHost } from "../registry";
import { treeHost } from "../tree/host";
import { javaConversion } from "./convert/spelling";
import { JavaExtractor } from "./extract/extractor";
import { JavaProject } from "./project";
import { JAVA_REPAIRS } from "./repairs";
import { JavaResetter } from "./reset/resetter";
import { JAVA_SPELLING } from "./spelling";

export function start(workspace: Workspace): Promise<LanguageHost> {
  return treeHost(workspace, "tree-sitter-java", (parser) => {
    const project = new JavaProject(workspace, parser);
    return new ClassLanguage(project, {
      spelling: JAVA_SPELLING,
      conversion: javaConversion(project),
      repairs: JAVA_REPAIRS,
      resetter: (singleton) => new JavaResetter(project, singleton),
      extractor: (singleton) => new JavaExtractor(project, singleton),
    });
  });
}
