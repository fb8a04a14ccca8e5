import type { SyntaxNode } from "../../tree/node";
import type { TreeSingleton, TreeType, TreeUse } from "../../tree/singleton";

export interface GoType extends TreeType {
  readonly nameNode: SyntaxNode;
}

/** A package variable, or a field of one that only bundles a singleton's state. */
export interface Cell {
  readonly variable: SyntaxNode;
  /** As code in its package writes it. */
  readonly text: string;
  readonly type: SyntaxNode | undefined;
  readonly initialValue: SyntaxNode | undefined;
  readonly mentions: readonly SyntaxNode[];
}

export interface Store {
  readonly statement: SyntaxNode;
  readonly value: SyntaxNode | undefined;
}

/** What an accessor's body is made of. */
export interface Anatomy {
  readonly once: Cell | undefined;
  readonly lock: Cell | undefined;
  /** Variables like `initialised`, tested in place of the slot. */
  readonly flags: readonly Cell[];
  /** The conditions that ask whether the instance exists, and whether a lock or `Once.Do` covers them. */
  readonly checks: readonly { readonly node: SyntaxNode; readonly isLocked: boolean; readonly isAtomic: boolean }[];
  /** The statements that run only to build the instance. */
  readonly building: readonly SyntaxNode[];
  /** The function that `Once.Do` is handed by name. */
  readonly helper: SyntaxNode | undefined;
  /** Statements that run on every call and are no part of handing out the instance. */
  readonly extras: readonly SyntaxNode[];
}

/** The four styles, then the other forms: `init` and `explicit` are filled by `init()` and by start-up code. */
export type GoForm =
  "once" | "once-value" | "mutex" | "eager" | "double-checked" | "unlocked" | "init" | "explicit" | "variable";

export interface GoSingleton extends TreeSingleton<GoType>, Anatomy {
  readonly style: GoForm;
  readonly builds: "on-demand" | "at-load" | "when-told";
  /** The name of the function or variable that uses refer to. */
  readonly accessor: SyntaxNode;
  /** Undefined where the variable itself is the accessor. */
  readonly accessorFunction: SyntaxNode | undefined;
  readonly isCalled: boolean;
  /** The accessor returns an error beside the instance. */
  readonly isFallible: boolean;
  /** The instance's type without its `*`, and whether it is passed with one. */
  readonly instanceType: SyntaxNode;
  readonly isPointer: boolean;
  readonly slot: Cell;
  /** `value`: the struct itself. `atomic`: read with `Load`. `function`: what `sync.OnceValue` returned. */
  readonly slotKind: "plain" | "value" | "atomic" | "function";
  readonly errorSlot: Cell | undefined;
  readonly stores: readonly Store[];
  /** The `init()` or start-up function that fills the slot, where the accessor does not. */
  readonly filler: SyntaxNode | undefined;
  /** The package variables of slot, error and guards. */
  readonly variables: readonly SyntaxNode[];
}

export type GoUse = TreeUse;
