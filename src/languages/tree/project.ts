import { applyEdits, editsByFile, offsetBeforeEdits } from "../../model/edits";
import { memoize, once } from "../../model/memo";
import { hasWord, offsetsOfWord } from "../../model/naming";
import { nestsTooDeeply } from "../../model/nesting";
import type { Reason, Span, TextEdit } from "../../model/text";
import { mentionInUnreadable, type Workspace } from "../../model/workspace";
import { isTestFile } from "../../workspace/paths";
import type { SyntaxNode } from "./node";
import type { TreeParser } from "./parser";

/** One language's files at one revision. A language extends it with its own analyses. */
export class TreeProject {
  constructor(
    readonly workspace: Workspace,
    private readonly parser: TreeParser,
    private readonly fileNames: RegExp,
  ) {}

  readonly files = once((): string[] => this.workspace.files().filter((file) => this.fileNames.test(file)));

  readonly tree = memoize((file: string): SyntaxNode | undefined => {
    const text = this.fileNames.test(file) && this.workspace.has(file) ? this.workspace.read(file) : undefined;
    const tree = text === undefined ? undefined : this.parser.parse(file, text, this.readable(text));
    if (!tree || !isTooDeep(tree)) return tree;
    this.workspace.setAside(file);
    return undefined;
  });

  readonly isTest = memoize((file: string): boolean => isTestFile(this.workspace.root, file));

  /** The tree that a file would have after these edits of it. */
  draft(file: string, edits: readonly TextEdit[]): SyntaxNode {
    const text = applyEdits(this.workspace.read(file) ?? "", editsByFile(edits).get(file) ?? []);
    return this.parser.parseDraft(file, text, this.readable(text));
  }

  /** The innermost node that covers the span. */
  nodeOf(at: Span): SyntaxNode {
    const tree = this.tree(at.file);
    if (!tree) throw new Error(`${at.file} is not a source file of the workspace`);
    return tree.covering(at.start, Math.max(at.end, at.start + 1));
  }

  filesMentioning(text: string): string[] {
    return this.workspace.search(text, this.fileNames);
  }

  /**
   * The tokens in `scope` that hold the word, comments apart. A token may be longer than the word, as a string or a
   * macro's body is; the caller must account for those too.
   */
  tokensIn(scope: SyntaxNode, word: string): SyntaxNode[] {
    const tokens = offsetsOfWord(scope.text, word).map((offset) =>
      scope.covering(scope.start + offset, scope.start + offset + word.length),
    );
    return [...new Set(tokens)].filter((token) => !token.type.endsWith("comment"));
  }

  /** `tokensIn` over the whole workspace. */
  readonly tokensNamed = memoize((word: string): SyntaxNode[] =>
    this.filesMentioning(word).flatMap((file) => {
      const tree = hasWord(this.workspace.read(file) ?? "", word) ? this.tree(file) : undefined;
      return tree ? this.tokensIn(tree, word) : [];
    }),
  );

  /** Files that mention the word but cannot be read. They are reasons, never skipped. */
  unreadableMentions(word: string): Reason[] {
    const isSkipped = (file: string): boolean => {
      const text = this.workspace.read(file);
      return text === undefined || (hasWord(text, word) && !this.tree(file));
    };
    return this.filesMentioning(word)
      .filter(isSkipped)
      .map((file) => mentionInUnreadable(word, file));
  }

  /** The parse errors that the edits would add. Those that were there before block nothing. */
  newErrors(edits: readonly TextEdit[]): Reason[] {
    return [...editsByFile(edits)].flatMap(([file, inFile]) => {
      const text = this.workspace.read(file) ?? "";
      if (!this.fileNames.test(file) || !this.parser.hasErrors(this.readable(applyEdits(text, inFile)))) return [];
      // Both afresh, as a tree that has followed the typing may have recovered from an error in another way.
      const [before = [], after = []] = [[], inFile].map((each) => faultsIn(this.draft(file, each)));
      if (after.length <= before.length) return [];
      const old = new Set(before.map(({ start }) => start));
      const start =
        after.map((fault) => offsetBeforeEdits(fault.start, inFile)).find((offset) => !old.has(offset)) ??
        inFile[0]?.start ??
        0;
      const message = "The result would not parse here. Change this place by hand first.";
      return [{ code: "would-not-compile", message, at: { file, start, end: start } }];
    });
  }

  /** The text as the grammar should see it. Whatever is changed must keep its length. */
  protected readable(text: string): string {
    return text;
  }
}

function faultsIn(tree: SyntaxNode): SyntaxNode[] {
  const faults: SyntaxNode[] = [];
  tree.walk((node) => void (node.isFaulty && faults.push(node)));
  return faults;
}

function isTooDeep(tree: SyntaxNode): boolean {
  return nestsTooDeeply(tree.source.text, tree, (node) => node.children);
}
