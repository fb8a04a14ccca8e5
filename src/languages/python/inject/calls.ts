import type { Reason } from "../../../model/text";
import type { TreeCall } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { type Parameter, requiredPositions } from "../code/parameters";
import { argumentsOf, nameOf, reason } from "../code/syntax";
import type { PyProject } from "../project";

export interface PyCall extends TreeCall {
  /**
   * `value` is a function that is handed on. The last two are the body of a subclass's `__init__` that does not call the
   * base's: it must start to, or else set the field itself.
   */
  readonly kind: "call" | "value" | "add-super" | "set-field";
  /** 1 where `self` is passed by hand, as in `Base.__init__(self)`. */
  readonly skipped: number;
  /** A subclass's `__init__` that can reach the field before this call has set it. */
  readonly earlyIn: SyntaxNode | undefined;
}

/** Who calls a receiver, whatever the options. */
export interface Found {
  readonly calls: PyCall[];
  /** Why it cannot gain a parameter of any kind. */
  readonly fixed: Reason[];
  /** Why it cannot gain a required one, where only the user can judge a default. */
  readonly dictated: Reason[];
  /** Callers that cannot be changed. */
  readonly unreachable: Reason[];
  readonly cautions: Reason[];
}

export function plainCall(node: SyntaxNode, kind: PyCall["kind"]): PyCall {
  const follows = kind === "add-super" || kind === "set-field";
  return {
    node,
    at: node.span,
    kind,
    skipped: 0,
    earlyIn: undefined,
    follows,
    runsLater: false,
    wrapped: kind === "value",
    effectsAfterArgument: false,
  };
}

export function callWith(project: PyProject, node: SyntaxNode, parameters: readonly Parameter[], skipped = 0): PyCall {
  const later = argumentsOf(node).slice(skipped + requiredPositions(parameters));
  return {
    ...plainCall(node, "call"),
    skipped,
    effectsAfterArgument: later.some((each) => project.execution.effectIn(each)),
  };
}

/** What is alike for functions and classes: mentions that are not code, or are code that cannot be read. */
export function startFinding(project: PyProject, definition: SyntaxNode): Found {
  const name = nameOf(definition);
  const found: Found = { calls: [], fixed: [], dictated: [], unreachable: project.unclearMentions(name), cautions: [] };
  for (const { at, kind } of project.namedByString(name)) {
    if (kind === "doctest") {
      const message = `An example in this docstring calls ${name.text}, and is not changed. Add the new argument by hand.`;
      found.cautions.push(reason("unreadable-reference", at, message));
    } else if (kind === "patch" && project.isTest(at.file)) {
      const message = `This test swaps ${name.text} for a stand-in, which will get one more argument. Check its signature and what the test expects of its calls.`;
      found.cautions.push(reason("mocked-in-test", at, message));
    } else {
      const message = `${name.text} may be reached by its name here, so not all of its callers can be found. A default value (--default) keeps them working.`;
      found.unreachable.push(reason("indirect-call", at, message));
    }
  }
  const stub = `${name.file}i`;
  if (project.workspace.has(stub) && project.workspace.read(stub)?.includes(name.text)) {
    const message = `This stub describes ${name.text}, and is not changed. Add the new parameter to it by hand.`;
    found.cautions.push(reason("declaration-file", { file: stub, start: 0, end: 0 }, message));
  }
  return found;
}
