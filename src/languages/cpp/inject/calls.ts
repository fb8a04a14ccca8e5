import type { Callers, Receiver } from "../../../model/injection";
import type { Reason, Span } from "../../../model/text";
import type { TreeCall } from "../../tree/injector";
import { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { hasFixedArity } from "../analysis/overloads";
import type { CppProject } from "../project";
import type { Declaration } from "../syntax/declarations";

export type CppReceiver =
  | (Receiver & { readonly kind: "parameter"; readonly callee: CppFunction })
  | (Receiver & { readonly kind: "constructor"; readonly type: CppClass });

/** Where a new argument has to be written. */
export type CallForm =
  /** In brackets that are there. `isImplicit` where no type is named, as in `return {1, 2}`. */
  | { readonly kind: "list"; readonly list: SyntaxNode; readonly isImplicit: boolean }
  /** In new brackets, as for `Type name;` and `new Type`. */
  | { readonly kind: "bare"; readonly after: SyntaxNode; readonly braces: boolean }
  /** Around a value that was converted without a word, as in `Type name = 1;`. */
  | { readonly kind: "converted"; readonly value: SyntaxNode; readonly type: CppClass }
  /** In an initialiser that a constructor lacks. Without `definition`, the class lacks the constructor too. */
  | {
      readonly kind: "initialiser";
      readonly holder: CppClass;
      readonly definition: SyntaxNode | undefined;
      readonly target: SyntaxNode | Declaration;
    }
  /** In a lambda that takes the place of the function's name. */
  | { readonly kind: "value"; readonly name: SyntaxNode };

export interface CppCall extends TreeCall {
  readonly form: CallForm;
  readonly given: readonly SyntaxNode[];
  /** The overload; undefined for a constructor that the compiler writes. */
  readonly callee: CppFunction | undefined;
  /** The new argument follows all others, however many a parameter pack stands for. */
  readonly goesLast: boolean;
}

/** A node for a call that is not written, at the place where it happens. */
export function unwrittenAt(place: SyntaxNode): SyntaxNode {
  return new SyntaxNode("unwritten_call", place.start, place.end, place.parent, undefined, true, false, place.source);
}

/** Gathers what is found out about the callers of one function or class. */
export class CallList {
  readonly calls: CppCall[] = [];
  /** Callers that cannot be changed, and that a default value would leave working. */
  readonly unreachable: Reason[] = [];
  /** Why the signature cannot change in any way. */
  readonly fixed: Reason[] = [];

  constructor(private readonly project: CppProject) {}

  add(
    node: SyntaxNode,
    form: CallForm,
    given: readonly SyntaxNode[],
    callee: CppFunction | undefined,
    follows = false,
  ): void {
    const { execution } = this.project;
    if (this.calls.some((call) => call.node === node)) return;
    this.calls.push({
      node,
      at: node.span,
      form,
      given,
      callee,
      follows,
      goesLast: callee !== undefined && hasFixedArity(callee),
      runsLater: false,
      wrapped: form.kind === "value",
      // Arguments are evaluated in no fixed order.
      get effectsAfterArgument() {
        return given.some((argument) => execution.effectIn(argument) !== undefined);
      },
    });
  }

  cannotReach(code: string, { file, start, end }: Span, message: string): void {
    this.unreachable.push({ code, message, at: { file, start, end } });
  }

  fix(code: string, { file, start, end }: Span, message: string): void {
    this.fixed.push({ code, message, at: { file, start, end } });
  }

  get isEmpty(): boolean {
    return this.calls.length + this.unreachable.length + this.fixed.length === 0;
  }

  toCallers(asDefault: boolean, exported: boolean, more: readonly Reason[]): Callers<CppCall> {
    const fixed = [...this.fixed, ...more];
    const obstacles = asDefault ? fixed : [...fixed, ...this.unreachable];
    return {
      calls: this.calls,
      obstacles,
      cautions: [],
      defaultWouldDo: obstacles.length > 0 && fixed.length === 0,
      exported,
    };
  }
}
