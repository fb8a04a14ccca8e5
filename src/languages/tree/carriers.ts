import type { Carrier } from "../../model/injection";
import { memoize, once } from "../../model/memo";
import type { SyntaxNode } from "./node";

export interface TreeCarrier extends Carrier {
  /** The parameter's or field's declaration; for the singleton's own `this`, its type. */
  readonly declaration: SyntaxNode;
}

/** What a language must say about its variables for carriers to be followed. */
export interface Holders {
  /** The parameters and fields of the singleton's type that code at this node can read. */
  visibleAt(node: SyntaxNode): readonly SyntaxNode[];
  /** Every expression that is ever put into a parameter, field or local; undefined for one that is not known. */
  valuesOf(declaration: SyntaxNode): readonly (SyntaxNode | undefined)[];
  /** The parameter, field or local that an expression reads, looking through `*`, `&` and parentheses. */
  declarationReadBy(expression: SyntaxNode): SyntaxNode | undefined;
  isUse(expression: SyntaxNode): boolean;
  isField(declaration: SyntaxNode): boolean;
  /** The singleton's type, if `this` at this node can only be the one instance. */
  selfAt(node: SyntaxNode): SyntaxNode | undefined;
}

export class TreeCarriers {
  constructor(private readonly holders: Holders) {}

  at(node: SyntaxNode): TreeCarrier[] {
    const self = this.holders.selfAt(node);
    return self ? [this.selfOf(self)] : this.holders.visibleAt(node).map(this.of);
  }

  private readonly selfOf = memoize(
    (declaration: SyntaxNode): TreeCarrier => ({ declaration, isSelf: true, fillings: () => ["instance"] }),
  );

  private readonly of = memoize((declaration: SyntaxNode): TreeCarrier => {
    const { holders } = this;
    const fillingBy = (value: SyntaxNode | undefined): Carrier | "instance" | "other" => {
      // A field that its class fills from the accessor is a use like any other, and not yet injected.
      if (value && holders.isUse(value)) return holders.isField(declaration) ? "other" : "instance";
      const source = value && holders.declarationReadBy(value);
      return source ? this.of(source) : "other";
    };
    return { declaration, isSelf: false, fillings: once(() => holders.valuesOf(declaration).map(fillingBy)) };
  });
}
