/**
 * The manual comes with the extension, so a rule's page needs no network. It is a document of its own, as VS Code
 * follows no link from a diagnostic to a command.
 */
import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import type { RuleId } from "../model/rules";

/** package.json has VS Code show this scheme's documents as rendered Markdown. */
const SCHEME = "singleton-rule";

export function rulePage(rule: RuleId): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${rule}.md` });
}

export function registerRulePages(manual: string): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent({ path }) {
      const text = await readFile(manual, "utf8");
      const section = text.split(/^(?=## )/m).find((each) => `/${/^## (\S+)/.exec(each)?.[1]}.md` === path);
      // Links to the manual's other pages lead nowhere from here.
      return (section ?? text).replace(/\[([^\]\n]+)\]\([\w.#-]+\)/g, "$1");
    },
  });
}
