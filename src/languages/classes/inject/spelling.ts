import type { SyntaxNode } from "../../tree/node";
import type { Member } from "../code/declarations";
import type { ClassEdits } from "../edits";

/** A constructor's call of another, with its arguments as text. */
export interface ChainText {
  readonly to: "this" | "base";
  readonly given: string;
}

/** The words and forms in which Java and C# differ when code is given an instance. */
export interface Spelling {
  readonly arrow: string;
  readonly readOnly: string;
  /** The library's generic type of a function without parameters, and what follows a value of it to call it. */
  readonly supplierType: string;
  readonly supply: string;
  supplierName(typeName: string): string;
  /** A supplier for `fetch`, which is a call or the reading of a member. */
  supplierOf(fetch: string): string;
  /** What a lambda calls in place of this method reference or method group, without the arguments. */
  calleeFor(reference: SyntaxNode, isGenericClass: boolean): string;
  /** A constructor's header and statements, with the chain where the language has it. */
  chained(header: string, chain: ChainText, statements: readonly string[]): [string, string[]];
  /** Makes a constructor that calls its base's implicitly pass this. Gives the statements that must now come first. */
  passToBase(edits: ClassEdits, member: Member, value: string): string[];
  /** The line that documents a new parameter, and the offset at which to insert it, if the others are documented. */
  documentation(comment: string, name: string, typeName: string): [number, string] | undefined;
}
