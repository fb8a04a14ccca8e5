/** Puts the Singletons view into the Explorer once the workspace is known to have any, or when it is asked for. */
import * as vscode from "vscode";
import type { EngineService } from "./engine-service";
import { logFailure, registerCommand } from "./failures";
import { foldersOnDisk, pathOf } from "./places";

export class ViewPresence implements vscode.Disposable {
  private present = false;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly engine: EngineService) {
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.search()),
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
    try {
      for (const { uri } of foldersOnDisk()) {
        if (!this.present && (await this.engine.hasSingletons(pathOf(uri)))) await this.add();
      }
    } catch (error) {
      logFailure(error);
    }
  }
}
