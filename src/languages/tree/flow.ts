import type { SyntaxNode } from "./node";

/** What a language must say about its nodes for `Execution` to work out what runs when. */
export interface Flow {
  /** Named functions, methods and constructors. */
  readonly functions: readonly string[];
  /** Lambdas, function literals and the like, which capture from the code around them. */
  readonly closures: readonly string[];
  /** Statements and expressions that may skip some of their children, with the fields that always run. */
  readonly branches: Readonly<Record<string, readonly string[]>>;
  readonly loops: readonly string[];
  /** Statements whose handlers would no longer see an exception of code that moves out of them. */
  readonly tries: readonly string[];
  /** `return`, `throw`, `break` and the like. */
  readonly exits: readonly string[];
  /** The operators, in a node's `operator` field, that may skip its `right` field. */
  readonly shortCircuits: readonly string[];
  /** Whether what is inside runs later or on another thread, as after `go` and `defer`, or in a generator. */
  defers(node: SyntaxNode): boolean;
  /** Whether a closure has run, if at all, by the time the expression that it stands in is done. */
  runsInPlace(closure: SyntaxNode): boolean;
  /** The class whose construction evaluates this node, if it is a field's initialiser or an initialiser block. */
  classInitialisedBy(node: SyntaxNode): SyntaxNode | undefined;
  /** The code that a function or class runs when called or constructed. Field initialisers count for a class. */
  partsOf(unit: SyntaxNode): readonly SyntaxNode[];
  /** What has run before a constructor's body or a field's initialiser starts: bases and earlier initialisers. */
  runsBefore(member: SyntaxNode): readonly SyntaxNode[];
  /** The workspace's functions and classes that this one node calls or constructs. */
  calleesOf(node: SyntaxNode): readonly SyntaxNode[];
  /** Whether this one node throws, changes or reads outside state, or calls unknown code. A singleton's own locking and storing is none. */
  isEffect(node: SyntaxNode, hasKnownCallee: boolean): boolean;
}
