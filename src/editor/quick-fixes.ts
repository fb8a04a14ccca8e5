/** For each finding under the cursor: its fix, and a comment that suppresses it. */
import * as vscode from "vscode";
import type { PlacedFinding } from "../engine/protocol";
import { RULES } from "../model/rules";
import { type Diagnostics, diagnosticOf } from "./diagnostics";
import { JobAction, type JobActions } from "./job-actions";
import { DOCUMENT_SELECTOR } from "./languages";
import { positionOf, rootOf } from "./places";

const KIND = vscode.CodeActionKind.QuickFix.append("singleton");

function fixOf(finding: PlacedFinding, root: string, document: vscode.TextDocument): vscode.CodeAction[] {
  const { rule, subject, file, line, column } = finding;
  // Also where something stands in the way: the refusal says what.
  const title = RULES[rule].fix?.(subject);
  if (!title) return [];
  const request = { rule, target: { file, line, column } };
  const job = {
    title,
    subject,
    reports: rule === "hidden-dependency",
    root,
    request,
    document,
    text: document.getText(),
  };
  return [Object.assign(new JobAction(title, KIND.append("fix"), job), { isPreferred: finding.fixable })];
}

function suppressionOf({ rule, suppression }: PlacedFinding, { uri }: vscode.TextDocument): vscode.CodeAction {
  const action = new vscode.CodeAction(`Suppress ${rule} here`, KIND.append("suppress"));
  action.edit = new vscode.WorkspaceEdit();
  action.edit.insert(uri, positionOf({ line: suppression.line, column: 1 }), suppression.text);
  return action;
}

export function registerQuickFixes(diagnostics: Diagnostics, actions: JobActions): vscode.Disposable {
  const provider: vscode.CodeActionProvider = {
    provideCodeActions(document, range) {
      const root = rootOf(document.uri);
      return diagnostics.findingsIn(document).flatMap((finding) => {
        const diagnostic = diagnosticOf(finding);
        if (!root || !diagnostic.range.intersection(range)) return [];
        const offered = [...fixOf(finding, root, document), suppressionOf(finding, document)];
        return offered.map((action) => Object.assign(action, { diagnostics: [diagnostic] }));
      });
    },
    resolveCodeAction: actions.resolve,
  };
  return vscode.languages.registerCodeActionsProvider(DOCUMENT_SELECTOR, provider, { providedCodeActionKinds: [KIND] });
}
