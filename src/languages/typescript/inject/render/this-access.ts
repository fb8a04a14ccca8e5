import * as ts from "typescript/ast";
import { freeName } from "../../../../model/naming";
import { Unspellable } from "../../../../model/unspellable";
import type { CodeEdits } from "../../edit/code-edits";
import { ancestry, type ClassNode, isFunction, spanOf, thisOwner, unwrap } from "../../syntax/nodes";
import { tokensNamed } from "../../syntax/scopes";
import { heldBy } from "../../syntax/values";

export function memberAround(node: ts.Node, type: ClassNode): ts.Node {
  return [...ancestry(node)].find((each) => each.parent === type) ?? type;
}

/** Reads something off `this`, also from inside a `function` that has a `this` of its own. */
export class ThisAccess {
  private readonly copies = new Map<ts.Node, string>();

  constructor(
    private readonly edits: CodeEdits,
    private readonly path: string,
    private readonly name: string,
  ) {}

  read(node: ts.Node, type: ClassNode): string {
    const member = memberAround(node, type);
    if (thisOwner(node) === member) return `this.${this.path}`;
    const known = this.copies.get(member);
    if (known) return known;
    const fn = unwrap(heldBy(member) ?? member);
    if (!isFunction(fn) || !fn.body || !ts.isBlock(fn.body) || ts.isFunctionExpression(fn)) {
      throw new Unspellable(
        "foreign-this",
        spanOf(node),
        "This is inside a function with a this of its own, so it cannot reach the class's field. Make that function an arrow function first.",
      );
    }
    const isTaken = (each: string): boolean =>
      tokensNamed(member, each).some(
        (token) => !ts.isPropertyAccessExpression(token.parent) || token.parent.name !== token,
      );
    const name = freeName(this.name, isTaken);
    this.edits.insertFirst(fn.body, `const ${name} = this.${this.path}${this.edits.styleAt(node).semicolon}`);
    this.copies.set(member, name);
    return name;
  }
}
