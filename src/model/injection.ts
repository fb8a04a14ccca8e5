/** The facts that `inject` and `remove` need from a language, and the plan that they hand back for spelling. */
import type { Body } from "./body";
import type { Rendering } from "./outcome";
import type { Remover } from "./removal";
import type { Use } from "./singleton";
import type { Reason, Span } from "./text";

/** A function, class or component that could be given the instance. One object for each, so identity compares. */
export interface Receiver {
  readonly name: string;
  /** The name in the declaration. */
  readonly at: Span;
  readonly kind: "parameter" | "constructor" | "prop";
}

/** The code around a place: something that can receive the instance, or the reason why nothing can. */
export type Owner<R extends Receiver = Receiver> =
  { readonly receiver: R; readonly root?: undefined } | { readonly receiver?: undefined; readonly root: Reason };

/** A place that must supply the new argument: a call, a construction, or a function value that gets wrapped. */
export interface Call {
  readonly at: Span;
  /** A `super` or delegating constructor call. Its owner passes the parameter on even without `--up`. */
  readonly follows: boolean;
  /** The callee runs some time after the arguments are evaluated, as a component does. */
  readonly runsLater: boolean;
  /** The new argument is evaluated in a wrapper, whenever that is called, and not where the code stands. */
  readonly wrapped: boolean;
  /** An argument with effects is evaluated after the new one. */
  readonly effectsAfterArgument: boolean;
}

export interface Callers<C extends Call = Call> {
  readonly calls: readonly C[];
  /** Why the signature cannot change. */
  readonly obstacles: readonly Reason[];
  readonly cautions: readonly Reason[];
  /** Every obstacle is only that some callers cannot be changed, so a default value would do. */
  readonly defaultWouldDo: boolean;
  /** It is visible from outside the project, where callers could be. */
  readonly exported: boolean;
}

/** When a place runs, seen from the moment its owner is called or constructed. */
export interface Timing {
  readonly conditional: boolean;
  readonly deferred: boolean;
  readonly afterEffects: boolean;
}

/** A parameter or field that may hold the instance already. One object for each. */
export interface Carrier {
  /** It is the singleton's own `this`. */
  readonly isSelf: boolean;
  /** Everything that is ever put into it. */
  fillings(): readonly (Carrier | "instance" | "other")[];
}

/** What happens when the accessor is called, and what can change its answer. */
export interface Lifetime {
  /** The code that builds the instance. */
  readonly construction: readonly Body[];
  /** The accessor builds it on the first call, as opposed to handing out one built before. */
  readonly lazy: boolean;
  /** The constructor fills the slot itself, so that the accessor answers while construction is under way. */
  readonly publishedEarly: boolean;
  /** Code other than the accessor that fills the slot first: an `init`, or the constructor. */
  readonly filledBy: Span | undefined;
  /** Code outside tests that clears the slot or puts another instance into it. */
  readonly replacedBy: readonly Span[];
  /** Code outside tests that can tell whether the instance exists, like `hasInstance()`. */
  readonly observedBy: readonly Span[];
  /** Code that may run as the program loads, before the accessor can be called. */
  beforeAvailable(): readonly Body[];
}

export type Source<R extends Receiver = Receiver, K extends Carrier = Carrier> =
  | { readonly kind: "receiver"; readonly receiver: R }
  | { readonly kind: "carrier"; readonly carrier: K }
  /** The accessor, with the arguments that `like` passes. */
  | { readonly kind: "accessor"; readonly like: Use }
  /** The one instance that the entry point builds, once the singleton is removed. */
  | { readonly kind: "entry" };

export interface Injection<R extends Receiver = Receiver, C extends Call = Call, K extends Carrier = Carrier> {
  /** Everything that gains a parameter, with the use on whose account it does. */
  readonly receivers: ReadonlyMap<R, { readonly like: Use; readonly depth: number }>;
  /** The uses to replace. */
  readonly uses: readonly { readonly use: Use; readonly source: Source<R, K> }[];
  /** The calls of the receivers. With `asDefault` they keep their arguments. */
  readonly calls: readonly { readonly call: C; readonly callee: R; readonly source: Source<R, K> }[];
  /** The instance is fetched, or kept, at other moments than before. */
  readonly retimed: boolean;
  /** The calls that fetch it earlier than before, where that can be seen. */
  readonly visiblyEarlier: readonly Span[];
}

export interface InjectionRendering<R extends Receiver = Receiver> extends Rendering {
  /** Receivers that turned out to be impossible only as the plan was spelled. */
  readonly blocked: ReadonlyMap<R, Reason>;
}

/** One language's view of one singleton, under one set of options. */
export interface Injector<R extends Receiver = Receiver, C extends Call = Call, K extends Carrier = Carrier> {
  readonly lifetime: Lifetime;
  /** Why these options cannot work here at all, as `--default` in a language without defaults. */
  unsupported(at: Span): Reason | undefined;
  /** Why this use cannot be replaced, whatever its owner. */
  pinned(use: Use): Reason | undefined;
  ownerOf(at: Span): Owner<R>;
  callersOf(receiver: R): Callers<C>;
  timingOf(at: Span): Timing;
  bodyAt(at: Span): Body;
  /** The parameters and fields that code at this place can read. */
  carriersAt(at: Span): readonly K[];
  render(injection: Injection<R, C, K>): InjectionRendering<R>;
  remover(): Remover<R, C, K>;
}
