import * as vscode from "vscode";
import type { FileState } from "../engine/protocol";
import { isInside } from "../workspace/paths";
import { EDITOR_LANGUAGE_IDS, mayAffectCode } from "./languages";
import { pathOf } from "./places";

/** Past this many, as after a checkout, looking at everything again is the cheaper way. */
const MOST_CHANGES = 500;

/** Knows how the files differ from what the engine last saw. */
export class FileStates implements vscode.Disposable {
  /** Goes up with every edit to source code in the editor. */
  revision = 0;

  private readonly unseen = new Map<object, Map<string, Set<string>>>();
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;
  /** Source code was edited or changed on disk, or the workspace's folders changed. */
  readonly onDidChangeCode = this.changes.event;

  constructor() {
    const watcher = vscode.workspace.createFileSystemWatcher("**/*");
    this.subscriptions = vscode.Disposable.from(
      watcher,
      this.changes,
      watcher.onDidChange((uri) => this.noteChange(uri)),
      watcher.onDidCreate((uri) => this.noteChange(uri)),
      watcher.onDidDelete((uri) => this.noteChange(uri)),
      vscode.workspace.onDidChangeWorkspaceFolders(() => this.changes.fire()),
      // A new file can be open before the watcher reports it.
      vscode.workspace.onDidOpenTextDocument(({ uri, languageId }) => {
        if (EDITOR_LANGUAGE_IDS.includes(languageId)) this.markUnseen(uri);
      }),
      // The watcher reports a save a moment after the buffer has stopped counting as unsaved.
      vscode.workspace.onDidSaveTextDocument(({ uri }) => this.noteChange(uri)),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document.uri.scheme !== "file" || contentChanges.length === 0) return;
        if (EDITOR_LANGUAGE_IDS.includes(document.languageId)) this.revision++;
        this.noteChange(document.uri);
      }),
    );
  }

  /** Trusts the file watcher. Each reader is handed each change once. */
  watched(root: string, reader: object): FileState {
    const changedByRoot = this.unseen.get(reader) ?? new Map<string, Set<string>>();
    const changed = changedByRoot.get(root);
    this.unseen.set(reader, changedByRoot.set(root, new Set()));
    return { ...this.thorough(root), changed: changed ? [...changed] : "unknown" };
  }

  /** Trusts nothing: a watcher can be late, or be told to skip folders. */
  thorough(root: string): FileState {
    const unsaved = vscode.workspace.textDocuments
      .filter(({ isDirty, uri }) => isDirty && uri.scheme === "file" && isInside(root, pathOf(uri)))
      .map((document) => [pathOf(document.uri), document.getText()]);
    return { root, unsaved: Object.fromEntries(unsaved), changed: "unknown" };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private noteChange(uri: vscode.Uri): void {
    this.markUnseen(uri);
    if (isOurs(uri) && mayAffectCode(pathOf(uri))) this.changes.fire();
  }

  private markUnseen(uri: vscode.Uri): void {
    if (!isOurs(uri)) return;
    const file = pathOf(uri);
    for (const changedByRoot of this.unseen.values()) {
      for (const [root, changed] of changedByRoot) {
        if (isInside(root, file)) changed.add(file);
        if (changed.size > MOST_CHANGES) changedByRoot.delete(root);
      }
    }
  }
}

function isOurs({ scheme, path }: vscode.Uri): boolean {
  return scheme === "file" && !/\/(\.git|node_modules)\//.test(path);
}
