import type { Converter } from "./conversion";
import type { Extractor } from "./extraction";
import type { Injector } from "./injection";
import type { Inspector } from "./inspection";
import type { InjectOptions } from "./request";
import type { Resetter } from "./reset";
import type { DeclaredType, Singleton, Use } from "./singleton";
import type { Reason, Span, TextEdit } from "./text";

/** What the cursor is on. */
export type Subject<S extends Singleton = Singleton, T extends DeclaredType = DeclaredType> =
  | { readonly kind: "class"; readonly type: T }
  /** Its class's header, or its accessor's. `type` is missing where the class is not the workspace's own. */
  | { readonly kind: "singleton"; readonly singleton: S; readonly type: T | undefined }
  | { readonly kind: "use"; readonly singleton: S; readonly use: Use };

/**
 * One language at one revision of the workspace. It reads facts from code and spells changes as text edits;
 * it decides nothing. Methods are only ever handed objects that the same instance gave out.
 */
export interface Language<S extends Singleton = Singleton, T extends DeclaredType = DeclaredType> {
  /** The whole workspace's, or those declared in one file. */
  singletons(file?: string): readonly S[];
  /** Whether the file has a text, within the limits on size and nesting. */
  canRead(file: string): boolean;
  usesOf(singleton: S): readonly Use[];
  /** The singleton whose own code holds the place. */
  singletonAround(at: Span): S | undefined;
  /** Cheap: the lightbulb asks at every move of the cursor. */
  subjectAt(file: string, offset: number): Subject<S, T> | undefined;
  /** The name in the declaration of `Name` or `Type.member`; several where it is ambiguous. */
  declarationsNamed(file: string, name: string): readonly Span[];
  /** Whether a parameter may be called this. */
  isValidName(name: string): boolean;
  injector(singleton: S, options: InjectOptions): Injector;
  readonly converter: Converter<S, T>;
  readonly inspector: Inspector<S>;
  resetter(singleton: S): Resetter;
  extractor(singleton: S): Extractor;
  /** What makes the answers about these files less sure, such as a configuration that cannot be read. */
  doubtsAbout?(files: readonly string[]): readonly Reason[];
  /** The errors that the edits would add, in the edited files and in `dependents`. */
  verify(edits: readonly TextEdit[], dependents: readonly string[]): readonly Reason[];
}
