import type { DeclaredType, Singleton, Use } from "../../model/singleton";
import type { SyntaxNode } from "./node";

export interface TreeType extends DeclaredType {
  /** The class or struct, with its body. */
  readonly node: SyntaxNode;
}

export interface TreeSingleton<T extends TreeType = TreeType> extends Singleton {
  /** Undefined where the type is not the workspace's own. */
  readonly type: T | undefined;
  /** The accessor's declarations and definition, or the variable that is the accessor. */
  readonly accessors: readonly SyntaxNode[];
  /** The code that provides the instance: the accessors, and the helpers through which they fill the slot. */
  readonly machinery: readonly SyntaxNode[];
}

export interface TreeUse extends Use {
  /** The whole expression. */
  readonly node: SyntaxNode;
}
