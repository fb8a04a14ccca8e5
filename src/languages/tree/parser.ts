import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Edit, Language, Parser, type Point, type Tree } from "web-tree-sitter";
import { once } from "../../model/memo";
import { copyTree, type Reusable } from "./copy-tree";
import type { SyntaxNode } from "./node";

/** The build puts the WebAssembly files beside the bundle. */
function readWasm(name: string): Promise<Uint8Array> {
  return readFile(join(dirname(fileURLToPath(import.meta.url)), "grammars", `${name}.wasm`));
}

const startRuntime = once(async () => Parser.init({ wasmBinary: await readWasm("web-tree-sitter") }));

/** One grammar's parser and the trees that it has made. It outlives the analyses, which last one revision. */
export class TreeParser {
  private readonly trees = new Map<string, { parsed: string; root: SyntaxNode }>();
  private edited: { readonly file: string; readonly tree: Tree } | undefined;

  private constructor(private readonly parser: Parser) {}

  /** `grammar` is the file's name, as in `tree-sitter-go`. */
  static async load(grammar: string): Promise<TreeParser> {
    await startRuntime();
    return new TreeParser(new Parser().setLanguage(await Language.load(await readWasm(grammar))));
  }

  /**
   * The same text gives the same tree. `parsed` is what the grammar sees: the text, with whatever would confuse it
   * blanked out at equal length.
   */
  parse(file: string, text: string, parsed = text): SyntaxNode {
    const known = this.trees.get(file);
    if (known?.parsed === parsed && known.root.source.text === text) return known.root;
    const edit = known && this.edited?.file === file ? editBetween(known.parsed, parsed) : undefined;
    const old = edit && this.edited?.tree;
    if (edit) old?.edit(edit);
    const tree = this.parseRaw(parsed, old);
    const root = copyTree(tree, { file, text }, known && edit && old && reusableFrom(known.root, edit, old, tree));
    this.trees.set(file, { parsed, root });
    // A file that is parsed a second time is being edited, and so will be again.
    (known ? this.edited?.tree : tree)?.delete();
    if (known) this.edited = { file, tree };
    return root;
  }

  /** For a text that the file does not hold yet; nothing is kept. */
  parseDraft(file: string, text: string, parsed = text): SyntaxNode {
    return this.withTree(parsed, (tree) => copyTree(tree, { file, text }));
  }

  /** Much cheaper than a tree. */
  hasErrors(parsed: string): boolean {
    return this.withTree(parsed, (tree) => tree.rootNode.hasError);
  }

  private withTree<Result>(parsed: string, read: (tree: Tree) => Result): Result {
    const tree = this.parseRaw(parsed);
    try {
      return read(tree);
    } finally {
      tree.delete();
    }
  }

  private parseRaw(parsed: string, old?: Tree): Tree {
    const tree = this.parser.parse(parsed, old);
    if (!tree) throw new Error("The parser gave up.");
    return tree;
  }

  dispose(): void {
    this.trees.clear();
    this.edited?.tree.delete();
    this.parser.delete();
  }
}

function editBetween(before: string, after: string): Edit {
  const shortest = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shortest && before.charCodeAt(head) === after.charCodeAt(head)) head++;
  while (
    tail < shortest - head &&
    before.charCodeAt(before.length - 1 - tail) === after.charCodeAt(after.length - 1 - tail)
  )
    tail++;
  const [oldEndIndex, newEndIndex] = [before.length - tail, after.length - tail];
  return new Edit({
    startIndex: head,
    oldEndIndex,
    newEndIndex,
    startPosition: pointAt(before, head),
    oldEndPosition: pointAt(before, oldEndIndex),
    newEndPosition: pointAt(after, newEndIndex),
  });
}

function pointAt(text: string, offset: number): Point {
  const lines = text.slice(0, offset).split("\n");
  return { row: lines.length - 1, column: lines.at(-1)?.length ?? 0 };
}

function reusableFrom(
  root: SyntaxNode,
  { startIndex, oldEndIndex, newEndIndex }: Edit,
  old: Tree,
  tree: Tree,
): Reusable {
  const changed = [{ startIndex, endIndex: newEndIndex }, ...old.getChangedRanges(tree)];
  return (type, start, end) => {
    if (changed.some((range) => range.startIndex <= end && start <= range.endIndex)) return undefined;
    const shift = start > newEndIndex ? newEndIndex - oldEndIndex : 0;
    const twins = root
      .covering(start - shift, end - shift)
      .ancestry()
      .filter((node) => node.parent && node.type === type && node.start === start - shift && node.end === end - shift);
    return twins.length === 1 ? twins[0] : undefined;
  };
}
