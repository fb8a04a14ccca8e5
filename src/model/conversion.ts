/** The facts that `generate` and `convert` need from a language, and the plan that they hand back for spelling. */
import type { Body } from "./body";
import type { Rendering } from "./outcome";
import type { DeclaredType, Singleton } from "./singleton";
import type { Moment, StyleDefinition } from "./styles";
import type { Reason, Span } from "./text";

/** How often a place runs in one run of the program. */
export type Repetition = "once" | "perhaps-again" | "again";

/** A place that asks for an instance: `new`, a stack object, a literal, a call of a constructor function. */
export interface Construction {
  readonly at: Span;
  /** It gets the singleton's instance already, like the `new` inside an accessor. */
  readonly isShared: boolean;
  /** Equal where the arguments are the same values. Undefined where they are only known as the program runs. */
  readonly argumentsKey: string | undefined;
  /** The arguments are constants that can be written in the accessor instead. */
  readonly isPortable: boolean;
  /** The code that it is a part of. */
  readonly body: Body;
  repetition(): Repetition;
}

/** What a class that is a singleton already brings with it. */
export interface Existing {
  readonly style: string;
  readonly builds: Moment;
  /** Undefined where it has none that could stay, as when the constructor is the accessor. */
  readonly accessorName: string | undefined;
  /** Whether its own code says what the constructor gets, the accessor is handed it, or neither does. */
  readonly arguments: "own" | "parameters" | "constructions";
}

export type Arguments<C extends Construction = Construction> =
  /** The accessor has the constructor's parameters, and constructions keep their arguments. */
  | { readonly kind: "parameters" }
  /** The accessor has no parameters. It passes the constants that `like` passes, or else nothing. */
  | { readonly kind: "moved"; readonly like: C | undefined }
  /** The accessor has no parameters, and builds the instance as the existing singleton does. */
  | { readonly kind: "own" };

export interface ConversionPlan<C extends Construction = Construction> {
  readonly style: StyleDefinition;
  readonly accessorName: string;
  readonly arguments: Arguments<C>;
  /** For `convert`: how far the constructor closes. `generate` leaves it, and every construction, alone. */
  readonly closing: "private" | "protected" | undefined;
}

/** One language's view of one class. */
export interface Conversion<C extends Construction = Construction> {
  readonly type: DeclaredType;
  readonly existing: Existing | undefined;
  /** The code that builds an instance. */
  construction(): readonly Body[];
  hasSubclasses(): boolean;
  /** Whether it cannot be built in this style without arguments. */
  needsArguments(style: StyleDefinition): boolean;
  /** Why the language cannot give the class this style. */
  misfit(style: StyleDefinition): Reason | undefined;
  /** The whole workspace's, tests included. A style may count calls of a factory among them. */
  constructions(style: StyleDefinition): readonly C[];
  /** Ways to build an instance that cannot be rewritten, like reflection or a file that cannot be read. */
  otherWaysIn(): readonly Reason[];
  /** Where an instance is disposed, closed or deleted. */
  disposals(): readonly Span[];
  /** A place that changes an instance after its construction. */
  mutation(): Span | undefined;
  /** A place that tells instances apart by identity. */
  identityTest(): Span | undefined;
  /** The language's usual name for the accessor. */
  usualAccessorName(style: StyleDefinition): string;
  /** Whether another singleton's accessor is written the way this style's will be, so that its name sets an example. */
  isPrecedent(other: Singleton, style: StyleDefinition): boolean;
  /** The declaration that the accessor's name would collide with. */
  clash(accessorName: string, style: StyleDefinition): Span | undefined;
  render(plan: ConversionPlan<C>): Rendering;
}

export interface Converter<S extends Singleton = Singleton, T extends DeclaredType = DeclaredType> {
  conversionOf(type: T, singleton: S | undefined): Conversion;
}
