import * as vscode from "vscode";
import { registerCommand } from "./failures";
import { openCommand, shortPlace } from "./places";
import type { Report, ReportGroup, ReportRow } from "./report";

type Node = ReportGroup | ReportRow;

/** The panel that lists what the last refactoring did, or why it did nothing. */
export class ReportView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private report: Report | undefined;
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView<Node>("singletonRefactor.report", { treeDataProvider: this });
  private readonly closeCommand = registerCommand("singletonRefactor.closeReport", () => this.clear());

  async show(report: Report): Promise<void> {
    await this.replace(report);
    const [first] = report.groups;
    if (first) await this.view.reveal(first, { select: false, focus: false });
  }

  clear(): void {
    if (this.report) void this.replace(undefined);
  }

  getChildren(node?: Node): Node[] {
    if (!node) return [...(this.report?.groups ?? [])];
    return "rows" in node ? [...node.rows] : [];
  }

  getParent(node: Node): Node | undefined {
    return this.report?.groups.find(({ rows }) => rows.some((row) => row === node));
  }

  getTreeItem(node: Node): vscode.TreeItem {
    if ("rows" in node) {
      const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
      return { label: node.label, description: String(node.rows.length), collapsibleState };
    }
    return {
      label: node.label,
      description: shortPlace(node.place),
      tooltip: `${node.label}\n${shortPlace(node.place)}`,
      iconPath: new vscode.ThemeIcon(node.icon),
      command: openCommand(node.place),
    };
  }

  dispose(): void {
    vscode.Disposable.from(this.view, this.changes, this.closeCommand).dispose();
  }

  private async replace(report: Report | undefined): Promise<void> {
    this.report = report;
    this.view.message = report?.headline;
    this.changes.fire();
    await vscode.commands.executeCommand("setContext", "singletonRefactor.hasReport", report !== undefined);
  }
}
