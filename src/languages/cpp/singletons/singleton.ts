import type { SyntaxNode } from "../../tree/node";
import type { TreeSingleton, TreeUse } from "../../tree/singleton";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { Declaration } from "../syntax/declarations";

/** How an expression gives the instance. */
export type Handle = "reference" | "pointer" | "shared";

/** A variable with static storage. */
export interface StaticVariable {
  /** In the accessor, in the class, or at file level. */
  readonly declaration: Declaration;
  /** The declaration and any definition outside the class. */
  readonly declarations: readonly Declaration[];
  /** The function that stands in for it, as in `static std::mutex& lock() { static std::mutex value; return value; }`. */
  readonly holder: CppFunction | undefined;
  /** Every expression that means it. */
  readonly mentions: readonly SyntaxNode[];
}

export interface SlotWrite {
  /** The assignment, the call of `reset` or `store`, or the slot's own declaration. */
  readonly node: SyntaxNode;
  readonly value: SyntaxNode | undefined;
  /** `build` stores a new object, `register` stores `this`, and `set` an object from elsewhere. */
  readonly kind: "build" | "register" | "set" | "clear";
  /** Undefined at file level. */
  readonly by: CppFunction | undefined;
}

export interface CppSingleton extends TreeSingleton<CppClass> {
  /** One of the styles, or `lazy` (unlocked), `locked`, `eager` or `field`. */
  readonly style: string;
  readonly type: CppClass;
  /** Undefined for `guard` and for a public static field. */
  readonly accessor: CppFunction | undefined;
  /** The accessor first, then other functions that hand out the same instance. */
  readonly accessorFunctions: readonly CppFunction[];
  readonly returns: Handle;
  readonly isConst: boolean;
  /** For `guard`, the flag. */
  readonly slot: StaticVariable;
  readonly holding: "object" | "pointer" | "unique" | "shared" | "atomic" | "optional" | "flag";
  readonly writes: readonly SlotWrite[];
  /** Once-flags and booleans that say whether the slot is filled. */
  readonly guards: readonly StaticVariable[];
  readonly locks: readonly StaticVariable[];
  /** Functions other than accessors and constructors that fill the slot, clear it, or only look at it. */
  readonly creators: readonly CppFunction[];
  readonly destroyers: readonly CppFunction[];
  readonly observers: readonly CppFunction[];
  /** Functions that only the accessor calls to fill or reach the slot. */
  readonly helpers: readonly CppFunction[];
  /** The accessor belongs to a template that other classes can share. */
  readonly isTemplated: boolean;
  /** The macro call that defines the accessor. Nodes from its expansion have its place and cannot be edited. */
  readonly macro: SyntaxNode | undefined;
}

export interface CppUse extends TreeUse {
  /** The accessor's name. Undefined in a macro, where `node` is only the code around the use. */
  readonly token: SyntaxNode | undefined;
  /** Undefined for a public static field. */
  readonly accessor: CppFunction | undefined;
  readonly handle: Handle;
}
