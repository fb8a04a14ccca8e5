import * as vscode from "vscode";
import type { Plan } from "../engine/protocol";
import { LineIndex } from "../workspace/positions";
import { locationOf, positionOf } from "./places";

/** One edit for all files, which is what makes it one step to undo. */
export function workspaceEditOf(plan: Plan, label: string): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { file, isNew, before, edits } of plan.changes) {
    const uri = vscode.Uri.file(file);
    if (isNew) edit.createFile(uri, {}, { label, needsConfirmation: false });
    const lines = new LineIndex(before);
    for (const { start, end, text } of edits) {
      const range = new vscode.Range(positionOf(lines.placeOf(start)), positionOf(lines.placeOf(end)));
      edit.replace(uri, range, text, { label, needsConfirmation: false });
    }
  }
  return edit;
}

/**
 * The same edit, made to open the Refactor Preview. Only an edit that needs confirmation does that, and those start
 * unticked, so the real edits do not ask for it: each caution does, as an edit of nothing at its place.
 */
export function previewEditOf(plan: Plan, label: string): vscode.WorkspaceEdit {
  const edit = workspaceEditOf(plan, label);
  for (const caution of plan.cautions) {
    const { uri, range } = locationOf(caution);
    edit.replace(uri, range, "", {
      label: "Caution",
      description: caution.message,
      iconPath: new vscode.ThemeIcon("warning"),
      needsConfirmation: true,
    });
  }
  return edit;
}
