import type { LanguageId } from "./request";
import type { Span } from "./text";

export interface Singleton {
  /** The instance's type, without its namespace. */
  readonly name: string;
  readonly language: LanguageId;
  /** One of the language's styles, or a word for another form that it recognises. */
  readonly style: string;
  /** The name in the declaration. */
  readonly at: Span;
  readonly accessorName: string;
}

/** An expression that reaches the instance through the accessor. */
export interface Use {
  /** The whole expression. */
  readonly at: Span;
  /** The accessor's name in it. */
  readonly nameAt: Span;
  /** The accessor's arguments in a form that compares equal when they are the same; empty where it has none. */
  readonly argumentsKey: string;
}

/** A class, struct or the like that could become a singleton. */
export interface DeclaredType {
  readonly name: string;
  readonly language: LanguageId;
  /** The name in the declaration. */
  readonly at: Span;
}

export interface SingletonUse<S extends Singleton = Singleton> {
  readonly singleton: S;
  readonly use: Use;
}
