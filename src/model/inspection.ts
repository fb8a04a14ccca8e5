/** The facts that the checks need from a language, each with the edit that would mend it. */
import type { Body } from "./body";
import type { Construction, Conversion } from "./conversion";
import type { Rendering } from "./outcome";
import type { Singleton, SingletonUse } from "./singleton";
import type { Span } from "./text";

export interface Flaw {
  readonly at: Span;
  repair(): Rendering;
}

/** How an accessor that builds on demand finds out whether it must. */
export interface FirstUse {
  /** The tests ahead of the store, in order. `atomic`: unlocked, but the language makes the read safe. */
  readonly checks: readonly { readonly at: Span; readonly protection: "none" | "atomic" | "lock" }[];
  /** Whether another style would leave every caller, and every other singleton, as it is. */
  readonly canRestyle: boolean;
  /** Makes the unlocked reads safe, where a keyword does. */
  makeAtomic?(): Rendering;
  /** Puts the accessor's code under a lock, as it is. */
  addLock(): Rendering;
}

export interface ExposedSlot extends Flaw {
  readonly name: string;
  /** The code that would break if it were protected. */
  readonly outsiders: readonly Span[];
}

/** What happens to the instance as the program ends. */
export interface Teardown {
  readonly destruction: readonly Body[];
  /** Makes construction fetch these others, so that they outlive it. */
  fetchWhileBuilding(others: readonly SingletonUse[]): Rendering;
}

/** One language's view of one singleton. It leaves out what cannot go wrong in the language. */
export interface Inspection<C extends Construction = Construction> {
  /** Undefined where the class is not the workspace's, or constructing it is how the instance is made or fetched. */
  readonly conversion: Conversion<C> | undefined;
  /** The code that the accessor may run before the instance can be fetched. */
  construction(): readonly Body[];
  /** Whether a call's arguments go unused once the instance exists. */
  ignoresLaterArguments(): boolean;
  /** Whether what is constructed there goes into the slot. */
  feedsSlot(construction: C): boolean;
  /** Makes constructions fetch the instance. */
  redirect(constructions: readonly C[]): Rendering;
  exposedSlot(): ExposedSlot | undefined;
  /** Only in a language with threads. Undefined where nothing is checked, or the runtime guards the first use. */
  firstUse?(): FirstUse | undefined;
  /** A suspension between the check and the store, during which another caller passes the check. */
  awaitBeforeStore?(): Flaw | undefined;
  openConstructor?(): Flaw | undefined;
  copying?(): (Flaw & { readonly by: "copying" | "cloning" | "deserialising" })[];
  /** Deletions of the instance that leave the slot set. */
  deletions?(): Flaw[];
  repeatedInitialiser?(): Flaw | undefined;
  /** Undefined where the instance is not destroyed as the program ends. */
  teardown?(): Teardown | undefined;
}

/** Where a comment can stand above a place, and how it is written there. */
export interface CommentPlace {
  /** On the line that the comment goes above. */
  readonly offset: number;
  readonly open: string;
  readonly close: string;
}

export interface Inspector<S extends Singleton = Singleton> {
  inspect(singleton: S): Inspection;
  /** The singletons that the file declares, implements or constructs. It may give more. */
  singletonsBehind(file: string): readonly S[];
  usesWithin(at: Span): readonly SingletonUse<S>[];
  /** Those that this body alone evaluates. It may leave out singletons that are not built on demand. */
  usesRunBy(body: Body): readonly SingletonUse<S>[];
  /** Functions that would be accessors if they kept what they build. `name` is the class's. */
  forgetfulAccessors(file?: string): readonly (Flaw & { readonly name: string })[];
  commentPlaceOver(at: Span): CommentPlace;
}
