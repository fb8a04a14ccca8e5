import { SyntaxNode } from "../../tree/node";

/** A macro call in the place of a declaration, like `DECLARE_SINGLETON(Logger)`. */
export function isMacroCall(node: SyntaxNode): boolean {
  return node.is("using_declaration") && !/^using\b/.test(node.text);
}

/** Code that a macro call stands for. It has its own text, but the place of the call, so it cannot be edited. */
class ExpandedNode extends SyntaxNode {
  constructor(
    private readonly original: SyntaxNode,
    parent: SyntaxNode | undefined,
    readonly call: SyntaxNode,
  ) {
    super(original.type, call.start, call.end, parent, original.role, original.isNamed, false, call.source);
    this.children = original.children.map((child) => new ExpandedNode(child, this, call));
  }

  override get text(): string {
    return this.original.text;
  }
}

/** Puts a declaration that was parsed from a macro's expansion where the call stands. */
export function graft(declaration: SyntaxNode, call: SyntaxNode): SyntaxNode {
  return new ExpandedNode(declaration, call.parent, call);
}

/** The macro call that the node comes from; undefined for code that is written out. */
export function macroCallOf(node: SyntaxNode): SyntaxNode | undefined {
  return node instanceof ExpandedNode ? node.call : undefined;
}
