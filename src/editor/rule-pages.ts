/** The manual comes with the extension, so a rule's page needs no network. */
import * as vscode from "vscode";
import { isRuleId, type RuleId } from "../model/rules";
import { registerCommand } from "./failures";

const SHOW = "singletonRefactor.showRule";

export function rulePage(rule: RuleId): vscode.Uri {
  return vscode.Uri.from({ scheme: "command", path: SHOW, query: JSON.stringify([rule]) });
}

export function registerRulePages(extension: vscode.Uri): vscode.Disposable {
  return registerCommand(SHOW, (rule?: string) => {
    const page = vscode.Uri.joinPath(extension, "docs", "rules.md");
    return vscode.commands.executeCommand(
      "markdown.showPreviewToSide",
      page.with({ fragment: rule && isRuleId(rule) ? rule : "" }),
    );
  });
}
