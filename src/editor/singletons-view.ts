/** The Singletons view in the Explorer. It asks the engine nothing while it is hidden. */
import { posix } from "node:path";
import * as vscode from "vscode";
import { counted } from "../engine/counted";
import type { ListedSingleton, Place } from "../engine/protocol";
import { Cancelled } from "../engine/worker-client";
import type { EngineService } from "./engine-service";
import { logFailure, messageOf, registerCommand } from "./failures";
import { foldersOnDisk, openCommand, pathOf, shortPath, shortPlace } from "./places";

const VIEW = "singletonRefactor.singletons";
const SETTLE_MS = 750;

/** `id` survives edits, so that what the user has expanded stays so. `place` is what the refactorings act on. */
type Node =
  | { readonly kind: "singleton"; readonly id: string; readonly place: ListedSingleton }
  | { readonly kind: "file"; readonly id: string; readonly file: string; readonly uses: readonly Place[] }
  | { readonly kind: "use"; readonly id: string; readonly place: Place; readonly code: string };

export class SingletonsView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView<Node>(VIEW, { treeDataProvider: this, showCollapseAll: true });
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private listing = new AbortController();
  private singletons: Node[] = [];
  private stale = true;

  constructor(private readonly engine: EngineService) {
    this.subscriptions = vscode.Disposable.from(
      this.view,
      this.changes,
      this.view.onDidChangeVisibility(() => this.refreshIfShown()),
      engine.files.onDidChangeCode(() => this.invalidate(SETTLE_MS)),
      registerCommand("singletonRefactor.refreshSingletons", () => this.invalidate(0)),
    );
    this.refreshIfShown();
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (!node) return this.singletons;
    if (node.kind === "singleton") {
      const files = [...new Set(node.place.uses.map(({ file }) => file))];
      const usesIn = (file: string): Place[] => node.place.uses.filter((use) => use.file === file);
      return files.map((file) => ({ kind: "file", id: `${node.id}\n${file}`, file, uses: usesIn(file) }));
    }
    if (node.kind === "use") return [];
    const lines = (await vscode.workspace.openTextDocument(vscode.Uri.file(node.file))).getText().split("\n");
    return node.uses.map((place, index) => {
      return { kind: "use", id: `${node.id}\n${index}`, place, code: lines[place.line - 1]?.trim() ?? "" };
    });
  }

  getTreeItem(node: Node): vscode.TreeItem {
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    const common = { id: node.id, contextValue: node.kind };
    if (node.kind === "file") {
      const folder = posix.dirname(shortPath(node.file));
      return {
        ...common,
        resourceUri: vscode.Uri.file(node.file),
        iconPath: vscode.ThemeIcon.File,
        description: `${counted(node.uses.length, "use")}${folder === "." ? "" : ` · ${folder}`}`,
        collapsibleState: Collapsed,
      };
    }
    const placed = { ...common, tooltip: shortPlace(node.place), command: openCommand(node.place) };
    if (node.kind === "use") return { ...placed, label: node.code, description: `line ${node.place.line}` };
    const { name, style, uses } = node.place;
    return {
      ...placed,
      label: name,
      description: `${style} · ${counted(uses.length, "use")}`,
      iconPath: new vscode.ThemeIcon("symbol-class"),
      collapsibleState: uses.length > 0 ? Collapsed : None,
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listing.abort();
    this.subscriptions.dispose();
  }

  private invalidate(delayMs: number): void {
    this.stale = true;
    clearTimeout(this.timer);
    if (this.view.visible) this.timer = setTimeout(() => this.refreshIfShown(), delayMs);
  }

  private refreshIfShown(): void {
    if (!this.view.visible || !this.stale) return;
    this.stale = false;
    this.listing.abort();
    this.listing = new AbortController();
    const { signal } = this.listing;
    void vscode.window.withProgress({ location: { viewId: VIEW } }, () => this.load(signal));
  }

  private async load(signal: AbortSignal): Promise<void> {
    if (this.singletons.length === 0) this.view.message = "Finding singletons…";
    try {
      const roots = foldersOnDisk().map(({ uri }) => pathOf(uri));
      const listed = await Promise.all(roots.map((root) => this.engine.list(root, undefined, { signal })));
      this.singletons = nodesOf(listed.flat());
      this.view.message = this.singletons.length === 0 ? "This workspace has no singletons." : undefined;
    } catch (error) {
      if (error instanceof Cancelled) return;
      logFailure(error);
      this.singletons = [];
      this.view.message = `The singletons could not be listed: ${messageOf(error)}`;
    }
    this.changes.fire();
  }
}

function nodesOf(listed: readonly ListedSingleton[]): Node[] {
  const ids = new Set<string>();
  // Not `localeCompare`, whose first call holds up the extension host while it loads its tables.
  const key = ({ name }: ListedSingleton): string => name.toLowerCase();
  return listed
    .toSorted((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)))
    .map((place) => {
      let id = `${place.file}#${place.name}`;
      while (ids.has(id)) id += "'";
      ids.add(id);
      return { kind: "singleton", id, place };
    });
}
