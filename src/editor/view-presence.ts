/** Puts the Singletons view into the Explorer once the workspace is known to have any, or when it is asked for. */
import * as vscode from "vscode";
import type { EngineService } from "./engine-service";
import { logFailure, registerCommand } from "./failures";
import { EDITOR_LANGUAGE_IDS } from "./languages";
import { foldersOnDisk, pathOf } from "./places";

/** The search reads the whole workspace, which opening a plain file gives no cause for. */
const GIVES_CAUSE = /\b(class|struct)\b|instance|singleton/i;

export class ViewPresence implements vscode.Disposable {
  private present = false;
  private searched = false;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly engine: EngineService) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidChangeWorkspaceFolders(() => {
        this.searched = false;
        return this.search();
      }),
      vscode.window.onDidChangeVisibleTextEditors(() => this.search()),
      registerCommand("singletonRefactor.showSingletons", async () => {
        await this.add();
        await vscode.commands.executeCommand("singletonRefactor.singletons.focus");
      }),
    );
    // Activation only registers.
    setImmediate(() => this.search());
  }

  async add(): Promise<void> {
    if (this.present) return;
    this.present = true;
    await vscode.commands.executeCommand("setContext", "singletonRefactor.hasSingletons", true);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async search(): Promise<void> {
    const givesCause = ({ document }: vscode.TextEditor): boolean =>
      EDITOR_LANGUAGE_IDS.includes(document.languageId) && GIVES_CAUSE.test(document.getText());
    if (this.present || this.searched || !vscode.window.visibleTextEditors.some(givesCause)) return;
    this.searched = true;
    try {
      for (const { uri } of foldersOnDisk()) {
        if (!this.present && (await this.engine.hasSingletons(pathOf(uri)))) await this.add();
      }
    } catch (error) {
      logFailure(error);
    }
  }
}
