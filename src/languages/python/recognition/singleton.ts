import type { Moment } from "../../../model/styles";
import type { SyntaxNode } from "../../tree/node";
import type { TreeSingleton, TreeType } from "../../tree/singleton";
import { nameOf } from "../code/syntax";
import type { Anatomy } from "./anatomy";

export type Form =
  /** `Name.get_instance()`, by a class or static method. */
  | "classmethod"
  /** `get_name()`, over a variable of its module. */
  | "function"
  /** `name = Name()` in a module. */
  | "module"
  /** `Name.instance`, a class attribute that is read directly. */
  | "attribute"
  /** `Name()`, through `__new__`, a metaclass or a decorator. */
  | "new"
  | "metaclass"
  | "decorator"
  /** A function without parameters under `functools.cache`. */
  | "cached";

/** How a use is written: `root`, then `.member` if there is one, then a call if `isCalled`. */
export interface Access {
  /** The name of the class, function or variable. */
  readonly root: SyntaxNode;
  readonly member: string | undefined;
  readonly isCalled: boolean;
}

export interface PySingleton extends TreeSingleton, Access {
  readonly style: Form;
  readonly builds: Moment;
  /** Of the function that hands out the instance, where there is one with a slot. */
  readonly anatomy: Anatomy | undefined;
  /** The expression that builds the instance. */
  readonly creation: SyntaxNode | undefined;
  /** The decorator, `metaclass=` or base class by which the class gets machinery that is not in its own body. */
  readonly marker: SyntaxNode | undefined;
  /** Statements of `__init__` that forbid a second instance or store this one. */
  readonly constructorGuards: readonly SyntaxNode[];
}

export function pyType(node: SyntaxNode): TreeType {
  return { name: nameOf(node).text, language: "python", at: nameOf(node).span, node };
}

/** Whether calling the class is what gives the instance. */
export function isCalledClass({ root, member, isCalled, type }: PySingleton): boolean {
  return isCalled && member === undefined && root.parent === type?.node;
}
