import type { Language } from "../../model/language";
import type { Workspace } from "../../model/workspace";
import type { LanguageHost } from "../registry";
import { Compiler } from "./compiler/compiler";
import { TsLanguage } from "./language";
import { Layout } from "./layout";
import { TsProject } from "./project";

export class TsHost implements LanguageHost {
  private readonly compiler: Compiler;
  private latest: { revision: number; layout: Layout; language: Language } | undefined;

  constructor(private readonly workspace: Workspace) {
    this.compiler = new Compiler(workspace.root);
  }

  current(): Language {
    const { revision } = this.workspace;
    if (this.latest?.revision !== revision) {
      const layout = this.currentLayout();
      this.latest = { revision, layout, language: new TsLanguage(new TsProject(layout)) };
    }
    return this.latest.language;
  }

  dispose(): void {
    this.latest = undefined;
    this.compiler.dispose();
  }

  private currentLayout(): Layout {
    const { latest, workspace } = this;
    const changed = latest && workspace.editedSince(latest.revision);
    if (latest && changed && latest.layout.absorb(changed)) return latest.layout;
    latest?.layout.programs.dispose();
    return new Layout(workspace, this.compiler);
  }
}
