import * as vscode from "vscode";
import type { LanguageId, StyleOptions } from "../model/request";

export const SECTION = "singletonRefactor";

export function styleSettings(language: LanguageId, document: vscode.TextDocument): StyleOptions {
  const settings = vscode.workspace.getConfiguration(SECTION, document);
  return {
    defaultStyle: settings.get<string>(`defaultStyle.${language}`),
    accessorName: settings.get<string>("accessorName")?.trim() || undefined,
  };
}

export function showsCodeLens(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration(SECTION, document).get("codeLens.enabled", true);
}
