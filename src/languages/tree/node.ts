import type { Span } from "../../model/text";

const LEAF: readonly SyntaxNode[] = [];

/**
 * A node of a tree-sitter tree, copied out of WebAssembly memory so that it compares by identity and needs no
 * freeing. It is a `Span`.
 */
export class SyntaxNode implements Span {
  /** Keywords, punctuation and comments included. */
  children: readonly SyntaxNode[] = LEAF;

  constructor(
    readonly type: string,
    readonly start: number,
    readonly end: number,
    readonly parent: SyntaxNode | undefined,
    /** The field of its parent that it fills. */
    readonly role: string | undefined,
    readonly isNamed: boolean,
    /** An error node, or a token that the parser made up. */
    readonly isFaulty: boolean,
    readonly source: { readonly file: string; readonly text: string },
  ) {}

  get file(): string {
    return this.source.file;
  }

  get text(): string {
    return this.source.text.slice(this.start, this.end);
  }

  get span(): Span {
    return { file: this.file, start: this.start, end: this.end };
  }

  /** The children that are neither punctuation nor comments. */
  get parts(): SyntaxNode[] {
    return this.children.filter((child) => child.isNamed && !child.type.endsWith("comment"));
  }

  get root(): SyntaxNode {
    let node: SyntaxNode = this;
    while (node.parent) node = node.parent;
    return node;
  }

  is(...types: readonly string[]): boolean {
    return types.includes(this.type);
  }

  field(role: string): SyntaxNode | undefined {
    return this.children.find((child) => child.role === role);
  }

  fields(role: string): SyntaxNode[] {
    return this.children.filter((child) => child.role === role && child.isNamed);
  }

  child(...types: readonly string[]): SyntaxNode | undefined {
    return this.children.find((child) => types.includes(child.type));
  }

  holds(other: Span): boolean {
    return this.file === other.file && this.start <= other.start && other.end <= this.end;
  }

  /** The node itself and everything around it, innermost first. */
  ancestry(): SyntaxNode[] {
    const chain: SyntaxNode[] = [];
    for (let node: SyntaxNode | undefined = this; node; node = node.parent) chain.push(node);
    return chain;
  }

  enclosing(...types: readonly string[]): SyntaxNode | undefined {
    let node = this.parent;
    while (node && !types.includes(node.type)) node = node.parent;
    return node;
  }

  /** Visits the node and what is inside it, in source order. Returning `false` skips a node's inside. */
  walk(visit: (node: SyntaxNode) => unknown): void {
    const pending: SyntaxNode[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (visit(node) === false) continue;
      for (let index = node.children.length - 1; index >= 0; index--) pending.push(node.children[index] as SyntaxNode);
    }
  }

  descendants(...types: readonly string[]): SyntaxNode[] {
    const found: SyntaxNode[] = [];
    this.walk((node) => void (types.includes(node.type) && found.push(node)));
    return found;
  }

  /** The innermost node that covers the stretch. */
  covering(start: number, end = start + 1): SyntaxNode {
    let node: SyntaxNode = this;
    for (let child = childAt(node, start); child && child.end >= end; child = childAt(node, start)) node = child;
    return node;
  }
}

function childAt({ children }: SyntaxNode, offset: number): SyntaxNode | undefined {
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((children[middle]?.end ?? 0) <= offset) low = middle + 1;
    else high = middle;
  }
  const child = children[low];
  return child && child.start <= offset ? child : undefined;
}
