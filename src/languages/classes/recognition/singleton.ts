import type { SyntaxNode } from "../../tree/node";
import type { TreeSingleton, TreeUse } from "../../tree/singleton";
import type { ClassType, Member } from "../code/declarations";

/** The styles of both languages, then the other forms. `explicit` is filled by start-up code or by the constructor. */
export type ClassForm =
  "holder" | "eager" | "synchronized" | "double-checked" | "enum" | "lazy" | "locked" | "unlocked" | "explicit";

/** A write to the slot, other than its initialiser. */
export interface Store {
  /** The assignment, or the call that sets it. */
  readonly node: SyntaxNode;
  readonly value: SyntaxNode | undefined;
  /** Undefined in top-level statements. */
  readonly member: Member | undefined;
}

/** What the code that hands out or fills the slot is made of. */
export interface Anatomy {
  /** The tests of whether the instance exists, and whether a lock covers them. */
  readonly checks: readonly { readonly node: SyntaxNode; readonly isLocked: boolean }[];
  /** The `synchronized` or `lock` statement, or the method's `synchronized` keyword. */
  readonly lock: SyntaxNode | undefined;
  /** The static fields that are locked on, or tested in place of the slot. */
  readonly guards: readonly Member[];
  /** The statements that run only to build the instance; for a slot with an initialiser, that or `Lazy`'s factory. */
  readonly building: readonly SyntaxNode[];
  /** Statements that run on every call and are no part of handing out the instance. */
  readonly extras: readonly SyntaxNode[];
}

export interface ClassSingleton extends TreeSingleton<ClassType>, Anatomy {
  readonly type: ClassType;
  readonly style: ClassForm;
  readonly builds: "on-demand" | "at-load" | "when-told";
  /** The class that declares the accessor: the type itself, a class that provides it, or a generic base. */
  readonly home: ClassType;
  /** The method, property, field or enum constant that uses name. It may be the slot itself. */
  readonly accessor: Member;
  /** With its overloads, and with the slot where other classes read that directly. */
  readonly accessorMembers: readonly Member[];
  /** The type in which the accessor hands the instance out, which may be an interface. */
  readonly instanceType: ClassType;
  readonly slot: Member;
  /** `lazy`: a `Lazy<T>` or a memoising supplier. `atomic`: an `AtomicReference`. */
  readonly slotKind: "plain" | "lazy" | "atomic";
  /** The nested class that holds the slot. */
  readonly holder: ClassType | undefined;
  readonly stores: readonly Store[];
  /** The expression that makes the instance: a `new`, a factory's call, or the enum's constant. */
  readonly creation: SyntaxNode | undefined;
  /** The private method through which the accessor fills the slot. */
  readonly helper: Member | undefined;
  /** The start-up method or constructor that fills the slot, where the accessor does not. */
  readonly filler: Member | undefined;
}

export interface ClassUse extends TreeUse {
  readonly accessor: Member;
  readonly argumentList: SyntaxNode | undefined;
}
