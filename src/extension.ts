import type * as vscode from "vscode";
import { registerCodeActions } from "./editor/code-actions";
import { registerCodeLens } from "./editor/code-lens";
import { registerActionCommands } from "./editor/commands";
import { Diagnostics } from "./editor/diagnostics";
import { EngineService } from "./editor/engine-service";
import { FileStates } from "./editor/file-states";
import { GraphPanel } from "./editor/graph-panel";
import { JobActions } from "./editor/job-actions";
import { Planner } from "./editor/planner";
import { registerQuickFixes } from "./editor/quick-fixes";
import { ReportView } from "./editor/report-view";
import { registerRulePages } from "./editor/rule-pages";
import { Runner } from "./editor/runner";
import { SingletonsView } from "./editor/singletons-view";
import { ViewPresence } from "./editor/view-presence";

export function activate(context: vscode.ExtensionContext): void {
  const files = new FileStates();
  const engine = new EngineService(context.asAbsolutePath("dist/worker.js"), files);
  const reports = new ReportView();
  const runner = new Runner(new Planner(engine), reports);
  const presence = new ViewPresence(engine);
  const actions = new JobActions(runner);
  const diagnostics = new Diagnostics(engine);
  context.subscriptions.push(
    files,
    engine,
    reports,
    presence,
    actions,
    diagnostics,
    registerCodeActions(engine, actions),
    registerQuickFixes(diagnostics, actions),
    registerRulePages(context.asAbsolutePath("docs/rules.md")),
    registerActionCommands(engine, runner),
    registerCodeLens(engine, () => presence.add()),
    new SingletonsView(engine),
    new GraphPanel(engine, context.extensionUri),
  );
}
