/** The facts that `extract-interface` needs from a language. */
import type { Rendering } from "./outcome";
import type { Reason, Span } from "./text";

/** A parameter or field whose type is the singleton's class. */
export interface TypedCarrier {
  readonly name: string;
  readonly at: Span;
  /** Why it must keep the class, whatever the others do. */
  readonly pinned: Reason | undefined;
}

export interface Member {
  readonly name: string;
  /** Whether code outside the class, and outside tests, uses it. */
  isUsed(): boolean;
}

/** One language's view of one singleton. */
export interface Extractor<M extends Member = Member, K extends TypedCarrier = TypedCarrier> {
  /** What the language would call the interface. */
  usualName(): string;
  obstacle(): Reason | undefined;
  /** The declaration that the interface's name would collide with. */
  clash(name: string): Span | undefined;
  /** The public instance members, inherited ones included. */
  members(): readonly M[];
  carriers(): readonly K[];
  /** Of the retyped carriers, those whose value reaches a place that turned out to need the class. */
  carriersReaching(at: Span, retyped: readonly K[]): readonly K[];
  render(name: string, members: readonly M[], retyped: readonly K[]): Rendering;
}
