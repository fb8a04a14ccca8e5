/** What the editor and the command line ask of the engine. Plain data, so that it can cross to a worker. */

import type { InjectOptions, LanguageId, RefactoringId, Style, StyleOptions } from "../model/request";
import type { RuleId, Severity } from "../model/rules";

/** `file` is absolute, with `/`. Lines and columns count from 1, columns in UTF-16 units. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export type Target = Place | { readonly file: string; readonly name: string };

export interface PlacedReason extends Place {
  readonly code: string;
  readonly message: string;
}

/** What has happened to the files since the last request. */
export interface FileState {
  readonly root: string;
  /** The whole text of every unsaved buffer. */
  readonly unsaved?: Readonly<Record<string, string>>;
  /** Files changed, created or deleted on disk; "unknown" makes the engine look at every file again. */
  readonly changed?: readonly string[] | "unknown";
}

/** A refactoring that makes sense at the cursor. It may still be refused once the project has been read. */
export interface Offer {
  readonly refactoring: RefactoringId;
  readonly language: LanguageId;
  /** The class's or singleton's name. */
  readonly subject: string;
  readonly on: "class" | "singleton" | "use";
  /** For `generate` and `convert`: the default comes first. */
  readonly styles?: readonly Style[];
  /** For `inject` at a use: where the plain form puts the instance, and whether `into: "parameter"` is an option. */
  readonly receiver?: "parameter" | "constructor" | "prop";
  readonly inMethod?: boolean;
  /** For `inject` at a use: whether the language can give the parameter a default. */
  readonly takesDefault?: boolean;
}

export interface PlanRequest extends StyleOptions, InjectOptions {
  readonly refactoring: RefactoringId;
  readonly target: Target;
  readonly stopAt?: readonly Target[];
}

/** The fix of the finding that starts at the target. */
export interface FixRequest {
  readonly rule: RuleId;
  readonly target: Target;
}

export interface CheckRequest {
  /** Without it, the whole workspace. */
  readonly file?: string;
  /** These only, whatever the settings turn on or off. */
  readonly rules?: readonly RuleId[];
  /** Another file than the usual one, or none. */
  readonly baseline?: string | false;
}

export interface PlacedFinding extends Place {
  readonly endColumn: number;
  readonly rule: RuleId;
  readonly severity: Severity;
  readonly message: string;
  /** The rule has a fix, and nothing is known to stand in its way. Planning it may still refuse. */
  readonly fixable: boolean;
  /** The singleton's name. */
  readonly subject: string;
  /** Its line, without indentation. */
  readonly code: string;
  /** A comment that would suppress it, to be inserted at the start of that line. */
  readonly suppression: { readonly line: number; readonly text: string };
}

export interface FileChange {
  readonly file: string;
  /** It does not exist yet; `before` is empty. */
  readonly isNew: boolean;
  /** The text that was planned against. If the file holds anything else now, plan again. */
  readonly before: string;
  readonly after: string;
  /** Offsets into `before`, ordered and disjoint. */
  readonly edits: readonly { readonly start: number; readonly end: number; readonly text: string }[];
}

/** A function or class that gains a parameter. Its place serves as a `stopAt` target. */
export interface ChangedSignature extends Place {
  readonly name: string;
  /** 0 where it holds a use itself, 1 for a caller of such, and so on. */
  readonly depth: number;
}

/** A plan with refusals has no changes. */
export interface Plan {
  readonly changes: readonly FileChange[];
  readonly cautions: readonly PlacedReason[];
  readonly refusals: readonly PlacedReason[];
  readonly roots: readonly PlacedReason[];
  readonly signatures: readonly ChangedSignature[];
}

export interface ListedSingleton extends Place {
  readonly name: string;
  readonly language: LanguageId;
  readonly style: string;
  readonly uses: readonly ListedUse[];
}

export interface ListedUse extends Place {
  /** The declaration of the singleton whose own code holds the use. */
  readonly within?: Place;
  readonly inTest: boolean;
}

export interface Mention extends Place {
  readonly name: string;
}

/** Every method throws `UserError` for a wrong call. */
export interface Engine {
  /** Reads only the file and what it names; never type-checks. */
  offers(state: FileState, place: Place): Promise<Offer[]>;
  plan(state: FileState, request: PlanRequest | FixRequest): Promise<Plan>;
  /** The whole workspace's singletons, or those declared in one file. */
  list(state: FileState, file?: string): Promise<ListedSingleton[]>;
  check(state: FileState, request: CheckRequest): Promise<PlacedFinding[]>;
  /** One plan for every finding that can be fixed. Its roots are the findings that stay, and why. */
  fixAll(state: FileState, request: CheckRequest): Promise<Plan>;
  /** The files in the language of `like` whose text holds any of the names. */
  mentions(state: FileState, like: string, names: readonly string[]): Promise<Mention[]>;
  /** Stops the compiler process. */
  dispose(): void;
}
