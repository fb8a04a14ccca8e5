import type * as ts from "typescript/ast";
import type { Singleton, Use } from "../../../model/singleton";
import type { Entity } from "../analysis/names";
import type { ClassNode } from "../syntax/nodes";
import type { Slot, SlotWrite } from "./slots";

export interface Accessor {
  /** A function or getter; the class, if its constructor returns the instance; or the field, variable or export. */
  readonly entity: Entity;
  readonly form: "call" | "read" | "new";
  /** It gives a promise of the instance. */
  readonly isAsync: boolean;
  /** A statement that it runs on every call, beyond handing out the instance. */
  readonly perCallWork: ts.Node | undefined;
}

export interface TsSingleton extends Singleton {
  /** Undefined where the class comes from a package. */
  readonly type: ClassNode | undefined;
  /** The main one first. */
  readonly accessors: readonly [Accessor, ...Accessor[]];
  /** The instance's slot, and that of a cached promise. */
  readonly slots: readonly Slot[];
  /** The write that fills the slot, if the singleton's own file has one. */
  readonly filling: SlotWrite | undefined;
  /** The `new`, or the constructor's `this`, that the filling stores. */
  readonly origin: ts.Node | undefined;
  /** The accessor builds the instance on the first call. */
  readonly lazy: boolean;
  /** The accessors' code, and the helpers through which they fill the slot. */
  readonly machinery: readonly ts.Node[];
}

export interface TsUse extends Use {
  /** The whole expression: with the call's arguments, without an `await`. */
  readonly node: ts.Node;
  /** The part of it that names the accessor. */
  readonly reference: ts.Node;
  readonly accessor: Accessor;
}
