import type * as vscode from "vscode";
import { registerCodeActions } from "./editor/code-actions";
import { registerCodeLens } from "./editor/code-lens";
import { registerActionCommands } from "./editor/commands";
import { EngineService } from "./editor/engine-service";
import { FileStates } from "./editor/file-states";
import { GraphPanel } from "./editor/graph-panel";
import { Planner } from "./editor/planner";
import { ReportView } from "./editor/report-view";
import { Runner } from "./editor/runner";
import { SingletonsView } from "./editor/singletons-view";
import { ViewPresence } from "./editor/view-presence";

export function activate(context: vscode.ExtensionContext): void {
  const files = new FileStates();
  const engine = new EngineService(context.asAbsolutePath("dist/worker.js"), files);
  const reports = new ReportView();
  const runner = new Runner(new Planner(engine), reports);
  const presence = new ViewPresence(engine);
  context.subscriptions.push(
    files,
    engine,
    reports,
    presence,
    registerCodeActions(engine, runner),
    registerActionCommands(engine, runner),
    registerCodeLens(engine, () => presence.add()),
    new SingletonsView(engine),
    new GraphPanel(engine, context.extensionUri),
  );
}
