/** Between the engine's paths and places and VS Code's. */
import * as vscode from "vscode";
import type { Place } from "../engine/protocol";
import { normalisePath } from "../workspace/paths";

export function pathOf(uri: vscode.Uri): string {
  return normalisePath(uri.fsPath);
}

/** The workspace folder that holds a file on disk. */
export function rootOf(uri: vscode.Uri): string | undefined {
  const folder = uri.scheme === "file" ? vscode.workspace.getWorkspaceFolder(uri) : undefined;
  return folder && pathOf(folder.uri);
}

export function foldersOnDisk(): vscode.WorkspaceFolder[] {
  return (vscode.workspace.workspaceFolders ?? []).filter((folder) => folder.uri.scheme === "file");
}

export function placeAt(uri: vscode.Uri, position: vscode.Position): Place {
  return { file: pathOf(uri), line: position.line + 1, column: position.character + 1 };
}

export function positionOf({ line, column }: Omit<Place, "file">): vscode.Position {
  return new vscode.Position(line - 1, column - 1);
}

export function locationOf(place: Place): vscode.Location {
  return new vscode.Location(vscode.Uri.file(place.file), positionOf(place));
}

export function shortPath(file: string): string {
  return vscode.workspace.asRelativePath(vscode.Uri.file(file));
}

export function shortPlace(place: Place): string {
  return `${shortPath(place.file)}:${place.line}`;
}

export async function goTo(place: Place, viewColumn?: vscode.ViewColumn): Promise<void> {
  const { uri, range } = locationOf(place);
  await vscode.window.showTextDocument(uri, { selection: range, viewColumn });
}

export function openCommand(place: Place): vscode.Command {
  const { uri, range } = locationOf(place);
  return { command: "vscode.open", title: "Go to Code", arguments: [uri, { selection: range }] };
}
