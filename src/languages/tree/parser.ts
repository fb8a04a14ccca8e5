import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Language, Parser, type TreeCursor } from "web-tree-sitter";
import { once } from "../../model/memo";
import { SyntaxNode } from "./node";

/** The build puts the WebAssembly files beside the bundle. */
function readWasm(name: string): Promise<Uint8Array> {
  return readFile(join(dirname(fileURLToPath(import.meta.url)), "grammars", `${name}.wasm`));
}

const startRuntime = once(async () => Parser.init({ wasmBinary: await readWasm("web-tree-sitter") }));

/** One grammar's parser and the trees that it has made. It outlives the analyses, which last one revision. */
export class TreeParser {
  private readonly trees = new Map<string, { parsed: string; root: SyntaxNode }>();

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
    const root = this.parseDraft(file, text, parsed);
    this.trees.set(file, { parsed, root });
    return root;
  }

  /** For a text that the file does not hold yet; nothing is kept. */
  parseDraft(file: string, text: string, parsed = text): SyntaxNode {
    const tree = this.parser.parse(parsed);
    if (!tree) throw new Error(`The parser gave up on ${file}`);
    const cursor = tree.walk();
    try {
      return copyTree(cursor, { file, text }, tree.rootNode.hasError);
    } finally {
      cursor.delete();
      tree.delete();
    }
  }

  dispose(): void {
    this.trees.clear();
    this.parser.delete();
  }
}

/** Without recursion, as generated code can nest deeper than the stack. */
function copyTree(cursor: TreeCursor, source: SyntaxNode["source"], hasErrors: boolean): SyntaxNode {
  const root = new SyntaxNode(
    cursor.nodeType,
    0,
    source.text.length,
    undefined,
    undefined,
    true,
    cursor.nodeType === "ERROR",
    source,
  );
  let parent: SyntaxNode | undefined = cursor.gotoFirstChild() ? root : undefined;
  while (parent) {
    const { nodeType: type, startIndex: start, endIndex } = cursor;
    // Some grammars count the CR of a line break as a part of the comment before it.
    const end = source.text[endIndex - 1] === "\r" && type.endsWith("comment") ? endIndex - 1 : endIndex;
    const isFaulty = hasErrors && (type === "ERROR" || (start === end && cursor.nodeIsMissing));
    const node: SyntaxNode = new SyntaxNode(
      type,
      start,
      end,
      parent,
      cursor.currentFieldName ?? undefined,
      cursor.nodeIsNamed,
      isFaulty,
      source,
    );
    parent.children.push(node);
    if (cursor.gotoFirstChild()) parent = node;
    else while (parent && !cursor.gotoNextSibling()) parent = cursor.gotoParent() ? parent.parent : undefined;
  }
  return root;
}
