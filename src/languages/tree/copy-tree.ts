/** Copies a tree out of WebAssembly memory. Without recursion, as generated code can nest deeper than the stack. */
import type { Tree } from "web-tree-sitter";
import { SyntaxNode } from "./node";

/** The node of the previous tree that an edit left as it was. Cloning that is much faster than asking the parser. */
export type Reusable = (type: string, start: number, end: number) => SyntaxNode | undefined;

export function copyTree(tree: Tree, source: SyntaxNode["source"], reusable?: Reusable): SyntaxNode {
  const { hasError } = tree.rootNode;
  const cursor = tree.walk();
  const rootType = cursor.nodeType;
  const root = new SyntaxNode(
    rootType,
    0,
    source.text.length,
    undefined,
    undefined,
    true,
    rootType === "ERROR",
    source,
  );
  let parent = cursor.gotoFirstChild() ? root : undefined;
  const siblings: SyntaxNode[][] = [[]];
  while (parent) {
    const { nodeType: type, startIndex: start, endIndex } = cursor;
    // Some grammars count the CR of a line break as a part of the comment before it.
    const end = source.text[endIndex - 1] === "\r" && type.endsWith("comment") ? endIndex - 1 : endIndex;
    const isFaulty = hasError && (type === "ERROR" || (start === end && cursor.nodeIsMissing));
    const role = cursor.currentFieldName ?? undefined;
    const node: SyntaxNode = new SyntaxNode(type, start, end, parent, role, cursor.nodeIsNamed, isFaulty, source);
    siblings.at(-1)?.push(node);
    const twin = end > start ? reusable?.(type, start, end) : undefined;
    if (twin) cloneInside(twin, node);
    if (!twin && cursor.gotoFirstChild()) {
      parent = node;
      siblings.push([]);
      continue;
    }
    while (parent && !cursor.gotoNextSibling()) {
      parent.children = siblings.pop() ?? [];
      parent = cursor.gotoParent() ? parent.parent : undefined;
    }
  }
  cursor.delete();
  return root;
}

function cloneInside(original: SyntaxNode, copy: SyntaxNode): void {
  const shift = copy.start - original.start;
  const pending = [original, copy];
  for (let to = pending.pop(), from = pending.pop(); to && from; to = pending.pop(), from = pending.pop()) {
    const parent = to;
    parent.children = from.children.map((child) => {
      const { type, start, end, role, isNamed, isFaulty } = child;
      const clone = new SyntaxNode(type, start + shift, end + shift, parent, role, isNamed, isFaulty, copy.source);
      if (child.children.length > 0) pending.push(child, clone);
      return clone;
    });
  }
}
