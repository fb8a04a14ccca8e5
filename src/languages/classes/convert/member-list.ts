import { endsLine, indentRest, lineEnd, nextLineStart } from "../../../model/layout";
import { endWithComment } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, isStorage, type Member } from "../code/declarations";
import type { ClassEdits } from "../edits";

/** Puts new members into a class's body where its author would. Members that are being removed are no anchors. */
export class MemberList {
  /** The members that stay, in this body and outside any `#if`. */
  readonly kept: readonly Member[];
  private readonly atTop: string[] = [];

  constructor(
    private readonly edits: ClassEdits,
    type: ClassType,
    private readonly body: SyntaxNode,
    removed: readonly SyntaxNode[] = [],
  ) {
    this.kept = type.members.filter(
      ({ node }) => (node.parent === body || node.parent?.is("enum_body_declarations")) && !removed.includes(node),
    );
  }

  /** Without an anchor, it goes first. */
  addAfter(anchor: Member | undefined, code: string, gap = true): void {
    if (anchor) this.edits.insertAfter(anchor.node, code, gap);
    else this.atTop.push(code);
  }

  /** After the static fields that the class opens with, but ahead of `limit`. */
  addField(code: string, limit?: Member): void {
    const end = this.kept.findIndex((each) => each.node === limit?.node || !each.isStatic || each.kind !== "field");
    this.addAfter(this.kept.slice(0, end < 0 ? undefined : end).at(-1), code, false);
  }

  /** After the constructors, or else after the fields that the class opens with. */
  addMethod(code: string): void {
    const end = this.kept.findIndex((each) => !isStorage(each) && each.kind !== "initialiser");
    const fields = this.kept.slice(0, end < 0 ? undefined : end);
    this.addAfter(this.kept.findLast(({ kind }) => kind === "constructor") ?? fields.at(-1), code);
  }

  /** After the last method. */
  addLast(code: string): void {
    this.addAfter(this.kept.findLast(({ kind }) => kind === "method") ?? this.kept.at(-1), code);
  }

  /** Call it once, after the last addition. */
  flush(): void {
    const { edits, body } = this;
    if (this.atTop.length === 0) return;
    const code = this.atTop.join("\n\n");
    const { text } = body.source;
    const offset = endWithComment(body.child("{") ?? body);
    if (body.parts.length === 0 || !endsLine(text, offset)) {
      edits.insertFirst(body, code, true);
      return;
    }
    const indent = edits.styleAt(body).indentInside(body);
    const next = nextLineStart(text, offset);
    const opensBlank = text.slice(next, lineEnd(text, next)).trim() === "";
    const lines = `\n${indent}${indentRest(code, indent)}`;
    edits.insert(body.file, offset, opensBlank ? `\n${lines}` : `${lines}${this.kept.length > 0 ? "\n" : ""}`);
  }
}
