import { groupBy } from "../../../model/collections";
import { lineEnd } from "../../../model/layout";
import type { SyntaxNode } from "../../tree/node";
import { IMPORTS, type Imported, importsIn, isStandard } from "../code/imports";
import {
  bodyOf,
  CLASS,
  codeOf,
  FUNCTION,
  hasOwnLine,
  itemsOf,
  statementsOf,
  TYPE_CHECKING,
  undecorated,
} from "../code/syntax";
import type { PyProject } from "../project";
import { type BlockEdits, suite } from "./layout";

/** `from path import item`, or `import path` where there is no item. */
export interface NewImport {
  readonly tree: SyntaxNode;
  readonly path: string;
  readonly item: string | undefined;
  readonly isForTypes: boolean;
  /** The places that need it. It must come before all of them. */
  readonly sites: SyntaxNode[];
  /** The function that it goes into, because at the top it would close a cycle. */
  readonly within: SyntaxNode | undefined;
}

function statementsFor(added: readonly NewImport[]): string[] {
  return [...groupBy(added, ({ path, item }) => (item ? `from ${path} import ` : `import ${path}`))].map(
    ([head, group]) =>
      head +
      group
        .map(({ item }) => item ?? "")
        .sort()
        .join(", "),
  );
}

/** Writes one file's changes of imports where its author would have. */
export class ImportLines {
  constructor(
    private readonly project: PyProject,
    private readonly edits: BlockEdits,
    private readonly tree: SyntaxNode,
  ) {}

  write(added: readonly NewImport[], removed: readonly Imported[]): void {
    const atTop = added.filter(({ within, isForTypes }) => !within && !isForTypes);
    const homes = groupBy(atTop, (each) => this.statementToJoin(each));
    const shrinking = groupBy(removed, ({ statement }) => statement);
    for (const statement of new Set([...homes.keys(), ...shrinking.keys()])) {
      if (statement) this.changeList(statement, homes.get(statement) ?? [], shrinking.get(statement) ?? []);
    }
    this.addStatements(
      homes.get(undefined) ?? [],
      added.filter(({ isForTypes }) => isForTypes),
    );
    for (const each of added) if (each.within) this.addLocally(each, each.within);
  }

  private statementToJoin({ path, item, sites }: NewImport): SyntaxNode | undefined {
    return importsIn(this.tree).find(
      ({ statement, name, path: own }) =>
        item &&
        name &&
        own === path &&
        statement.parent === this.tree &&
        sites.every(({ start }) => start >= statement.end),
    )?.statement;
  }

  private changeList(statement: SyntaxNode, added: readonly NewImport[], removed: readonly Imported[]): void {
    const { edits } = this;
    const items = statement.fields("name");
    const fresh = added.map(({ item }) => item ?? "").sort();
    const leaving = removed.map(({ item }) => item);
    for (const item of leaving.splice(0, fresh.length)) edits.replace(item.span, fresh.shift() ?? "");
    if (leaving.length === items.length) edits.drop(statement);
    else if (leaving.length > 0) edits.removeFromList(items, (index) => leaving.some((each) => each === items[index]));
    for (const item of fresh) {
      const isByCase = items.every(({ text }, at) => text >= (items[at - 1]?.text ?? ""));
      const index = items.findIndex(({ text }) => (isByCase ? text > item : text.toLowerCase() > item.toLowerCase()));
      edits.insertInList(items, index < 0 ? items.length : index, item, statement);
    }
  }

  private addStatements(added: readonly NewImport[], forTypes: readonly NewImport[]): void {
    const { edits, tree } = this;
    const limit = Math.min(...[...added, ...forTypes].flatMap(({ sites }) => sites.map(({ start }) => start)));
    const code = codeOf(tree);
    const end = code.findIndex((each) => each.end > limit || undecorated(each).is(CLASS, FUNCTION));
    const leading = code.slice(0, end < 0 ? undefined : end);
    const imports = leading.filter((each) => each.is(...IMPORTS));
    const anchors = imports.filter((each) => !edits.isDropped(each));
    const lines = statementsFor(added).sort((a, b) => this.orderOf(a).localeCompare(this.orderOf(b), "en"));
    const typeLines = statementsFor(forTypes);
    const guarded = leading.find((each) => TYPE_CHECKING.test(each.field("condition")?.text ?? ""));
    const lastGuarded = itemsOf(guarded?.field("consequence")).at(-1);
    if (lastGuarded) for (const line of typeLines.splice(0)) edits.after(lastGuarded, line);
    const typeBlock = typeLines.length > 0 ? [suite("if TYPE_CHECKING", ...typeLines)] : [];
    const last = anchors.at(-1);
    if (last) {
      for (const line of lines) this.place(line, anchors, last);
      for (const block of typeBlock) edits.after(last, block, 1);
      return;
    }
    const groups = [...groupBy(lines, (line) => this.rankOf(line)).values()].map((group) => group.join("\n"));
    const text = [...groups, ...typeBlock].join("\n\n");
    const [first] = code;
    if (!text || !first) return;
    const [replaced] = imports;
    const [docstring] = statementsOf(tree);
    if (replaced) edits.keepAs(replaced, text);
    else if (docstring && docstring !== first) edits.after(docstring, text, 1);
    else edits.before(first, text, undecorated(first).is(CLASS, FUNCTION) ? 2 : 1, true);
  }

  private place(line: string, anchors: readonly SyntaxNode[], last: SyntaxNode): void {
    const { edits } = this;
    const rank = this.rankOf(line);
    const peers = anchors.filter(({ text }) => this.rankOf(text) === rank);
    const previous = peers.findLast(({ text }) => this.orderOf(text).localeCompare(this.orderOf(line), "en") <= 0);
    const next = peers[0] ?? (rank === 1 ? anchors.find(({ text }) => this.rankOf(text) > rank) : undefined);
    if (previous) this.append(previous, line, 0);
    else if (next) edits.before(next, line, peers.length > 0 ? 0 : 1);
    else this.append(last, line, this.rankOf(last.text) < rank ? 1 : 0);
  }

  /** At the end of the anchor's line, which keeps it ahead of a class that is added below the imports. */
  private append(anchor: SyntaxNode, line: string, gap: number): void {
    this.edits.insert(anchor.file, lineEnd(anchor.source.text, anchor.end), `${"\n".repeat(gap + 1)}${line}`);
  }

  /** `__future__`, the standard library, other packages, the workspace's own, relative ones. */
  private rankOf(line: string): number {
    const path = line.split(/[\s,]+/)[1] ?? "";
    if (path === "__future__") return 0;
    if (path.startsWith(".")) return 4;
    return this.project.modules.find(this.tree.file, path) ? 3 : isStandard(path) ? 1 : 2;
  }

  private orderOf(line: string): string {
    return `${this.rankOf(line)} ${line.startsWith("from") ? "b" : "a"} ${line.split(/\s+/)[1]}`;
  }

  /** As late as it can be, so that paths which do not need it do not run it. */
  private addLocally(added: NewImport, within: SyntaxNode): void {
    const [first] = added.sites.toSorted((a, b) => a.start - b.start);
    const statement = first
      ?.ancestry()
      .find(
        (each) =>
          each.parent?.is("block") &&
          bodyOf(within).holds(each) &&
          hasOwnLine(each) &&
          added.sites.every((site) => each.parent?.holds(site)),
      );
    const line = statementsFor([added]).join("");
    if (statement) this.edits.before(statement, line, 0, true);
    else this.edits.prepend(within, line, 0, true);
  }
}
