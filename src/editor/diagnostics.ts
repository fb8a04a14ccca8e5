/** Squiggles: in the files on screen as the user types, and in the whole workspace on request. */
import * as vscode from "vscode";
import { counted } from "../engine/counted";
import type { PlacedFinding } from "../engine/protocol";
import { groupBy } from "../model/collections";
import type { Severity } from "../model/rules";
import { UserError } from "../model/workspace";
import type { EngineService } from "./engine-service";
import { logFailure, registerCommand, showFailure } from "./failures";
import { EDITOR_LANGUAGE_IDS } from "./languages";
import { foldersOnDisk, pathOf, positionOf, rootOf } from "./places";
import { withProgress } from "./progress";
import { rulePage } from "./rule-pages";

const SETTLE_MS = 300;
const SEVERITIES: Record<Severity, vscode.DiagnosticSeverity> = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
  hint: vscode.DiagnosticSeverity.Hint,
};

export function diagnosticOf(finding: PlacedFinding): vscode.Diagnostic {
  const range = new vscode.Range(positionOf(finding), positionOf({ line: finding.line, column: finding.endColumn }));
  const diagnostic = new vscode.Diagnostic(range, finding.message, SEVERITIES[finding.severity]);
  diagnostic.source = "Singleton";
  diagnostic.code = { value: finding.rule, target: rulePage(finding.rule) };
  return diagnostic;
}

export class Diagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("singletonRefactor");
  private readonly known = new WeakMap<vscode.TextDocument, { version: number; findings: readonly PlacedFinding[] }>();
  /** Files that the workspace's check reported, whose findings stay listed when they are closed. */
  private listed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private round = new AbortController();
  private lastComplaint = "";
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly engine: EngineService) {
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      engine.files.onDidChangeCode(() => this.schedule()),
      vscode.window.onDidChangeVisibleTextEditors(() => this.schedule()),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (!this.listed.has(pathOf(uri))) this.collection.delete(uri);
      }),
      registerCommand("singletonRefactor.checkWorkspace", () => this.checkWorkspace()),
    );
    this.schedule();
  }

  /** None while the text is newer than its last check, as their places may have moved. */
  findingsIn(document: vscode.TextDocument): readonly PlacedFinding[] {
    const known = this.known.get(document);
    return known?.version === document.version ? known.findings : [];
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.round.abort();
    this.subscriptions.dispose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.round.abort();
    this.round = new AbortController();
    const { signal } = this.round;
    this.timer = setTimeout(async () => {
      for (const document of new Set(vscode.window.visibleTextEditors.map((editor) => editor.document)))
        await this.checkDocument(document, signal);
    }, SETTLE_MS);
  }

  private async checkDocument(document: vscode.TextDocument, signal: AbortSignal): Promise<void> {
    const { uri, version, languageId } = document;
    const root = rootOf(uri);
    if (!root || !EDITOR_LANGUAGE_IDS.includes(languageId)) return;
    try {
      const findings = await this.engine.check(root, pathOf(uri), { signal });
      this.lastComplaint = "";
      if (document.version !== version || document.isClosed) return;
      this.known.set(document, { version, findings });
      this.collection.set(uri, findings.map(diagnosticOf));
    } catch (error) {
      if (!(error instanceof UserError)) return logFailure(error);
      // Broken settings would fail every check, so they are named once.
      if (error.message !== this.lastComplaint) showFailure(error);
      this.lastComplaint = error.message;
    }
  }

  private async checkWorkspace(): Promise<void> {
    const roots = foldersOnDisk().map(({ uri }) => pathOf(uri));
    if (roots.length === 0) throw new UserError("Open a project as a folder first.");
    const findings: PlacedFinding[] = [];
    for (const root of roots)
      findings.push(
        ...(await withProgress("Checking singletons", (options) => this.engine.check(root, undefined, options))),
      );
    const byFile = groupBy(findings, ({ file }) => file);
    this.listed = new Set(byFile.keys());
    this.collection.clear();
    this.collection.set([...byFile].map(([file, inFile]) => [vscode.Uri.file(file), inFile.map(diagnosticOf)]));
    this.schedule();
    void vscode.window.showInformationMessage(`Singleton Refactor has ${counted(findings.length, "finding")}.`);
    if (findings.length > 0) await vscode.commands.executeCommand("workbench.actions.view.problems");
  }
}
