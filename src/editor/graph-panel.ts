/** Hosts the dependency graph's page. Users' names reach it as data in a message, never as HTML. */
import * as vscode from "vscode";
import { buildGraph } from "../engine/graph";
import type { Graph } from "../engine/graph-model";
import { UserError } from "../model/workspace";
import type { EngineService } from "./engine-service";
import { registerCommand, showFailure } from "./failures";
import type { PageMessage } from "./graph-page/messages";
import { foldersOnDisk, goTo, pathOf } from "./places";
import { withProgress } from "./progress";

const TITLE = "Singleton Dependencies";

export class GraphPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private shown: { readonly root: string; readonly graph: Graph } | undefined;
  private readonly command = registerCommand("singletonRefactor.showGraph", async () => {
    const root = await chooseRoot();
    if (root) await this.show(root);
  });

  constructor(
    private readonly engine: EngineService,
    private readonly extensionUri: vscode.Uri,
  ) {}

  dispose(): void {
    this.panel?.dispose();
    this.command.dispose();
  }

  private async show(root: string): Promise<void> {
    const listed = await withProgress("Finding singletons", (options) => this.engine.list(root, undefined, options));
    this.shown = { root, graph: buildGraph(listed, root) };
    if (this.panel) {
      this.panel.reveal();
      await this.panel.webview.postMessage(this.shown.graph);
    } else {
      this.panel = this.createPanel();
    }
  }

  private createPanel(): vscode.WebviewPanel {
    const script = vscode.Uri.joinPath(this.extensionUri, "dist", "graph-page.js");
    const styles = vscode.Uri.joinPath(this.extensionUri, "media", "graph.css");
    const panel = vscode.window.createWebviewPanel("singletonRefactor.graph", TITLE, vscode.ViewColumn.Active, {
      enableScripts: true,
      enableFindWidget: true,
      retainContextWhenHidden: true,
      localResourceRoots: [script, styles].map((file) => vscode.Uri.joinPath(file, "..")),
    });
    panel.webview.onDidReceiveMessage((message: PageMessage) => this.receive(message).catch(showFailure));
    panel.webview.html = pageHtml(panel.webview, script, styles);
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.shown = undefined;
    });
    return panel;
  }

  private async receive(message: PageMessage): Promise<void> {
    if (!this.shown) return;
    if (message.type === "open") await goTo(message.place, vscode.ViewColumn.Beside);
    else if (message.type === "refresh") await this.show(this.shown.root);
    else await this.panel?.webview.postMessage(this.shown.graph);
  }
}

async function chooseRoot(): Promise<string | undefined> {
  const folders = foldersOnDisk();
  if (folders.length === 0) throw new UserError("Open a project's folder first.");
  const folder = folders.length === 1 ? folders[0] : await vscode.window.showWorkspaceFolderPick();
  return folder && pathOf(folder.uri);
}

function pageHtml(webview: vscode.Webview, script: vscode.Uri, styles: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>${TITLE}</title>
    <link rel="stylesheet" nonce="${nonce}" href="${webview.asWebviewUri(styles)}">
  </head>
  <body><script nonce="${nonce}" src="${webview.asWebviewUri(script)}"></script></body>
</html>`;
}
