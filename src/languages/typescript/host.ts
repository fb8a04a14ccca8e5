import type { Language } from "../../model/language";
import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { Compiler } from "./compiler/compiler";
import { TsLanguage } from "./language";
import { TsProject } from "./project";

export class TsHost implements LanguageHost {
  private readonly compiler: Compiler;
  private latest: { revision: number; project: TsProject; language: Language } | undefined;

  constructor(private readonly workspace: Workspace) {
    this.compiler = new Compiler(workspace.root);
  }

  current(): Language {
    const { revision } = this.workspace;
    if (this.latest?.revision !== revision) {
      this.latest?.project.programs.dispose();
      const project = new TsProject(this.workspace, this.compiler);
      this.latest = { revision, project, language: new TsLanguage(project) };
    }
    return this.latest.language;
  }

  dispose(): void {
    this.latest = undefined;
    this.compiler.dispose();
  }
}
