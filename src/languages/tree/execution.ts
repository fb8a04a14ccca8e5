import { type Body, effectOf } from "../../model/body";
import { firstOf } from "../../model/collections";
import type { Timing } from "../../model/injection";
import { memoize, once } from "../../model/memo";
import type { Span } from "../../model/text";
import type { Flow } from "./flow";
import type { SyntaxNode } from "./node";

/** The call graph and the order of evaluation, for any language that describes its `Flow`. */
export class Execution {
  constructor(readonly flow: Flow) {}

  /** The body of a function, or of a class's construction. */
  readonly bodyOf = memoize(
    (unit: SyntaxNode): Body => this.bodyFrom(unit, () => (unit.parent ? this.flow.partsOf(unit) : [unit])),
  );

  /** The evaluation of one expression or statement. */
  readonly evaluating = memoize((node: SyntaxNode): Body => ({ ...this.bodyFrom(node, () => [node]), isPart: true }));

  /** The function, closure, class (for its construction) or file whose running evaluates the node. */
  unitOf(node: SyntaxNode): SyntaxNode {
    const { flow } = this;
    const around = node.ancestry().slice(1);
    return firstOf(around, (each) => (this.startsUnit(each) ? each : flow.classInitialisedBy(each))) ?? node.root;
  }

  /** A place that makes it matter when the expression or statement is evaluated. */
  effectIn(node: SyntaxNode): Span | undefined {
    return effectOf([this.evaluating(node)]);
  }

  /** The nodes that run when this one is evaluated: not those inside functions that it only declares. */
  evaluatedIn(node: SyntaxNode): SyntaxNode[] {
    const nodes: SyntaxNode[] = [];
    node.walk((each) => {
      const runs = each.isNamed && !this.startsUnit(each) && (each === node || !this.flow.classInitialisedBy(each));
      if (runs) nodes.push(each);
      return runs;
    });
    return nodes;
  }

  /** Whether a loop or a closure within its function may run the node more than once. */
  repeatsWithin(node: SyntaxNode): boolean {
    const { flow } = this;
    const chain = node.ancestry().slice(1);
    const end = chain.findIndex((each) => each.is(...flow.functions));
    return chain.slice(0, end < 0 ? undefined : end).some((each) => each.is(...flow.loops, ...flow.closures));
  }

  /**
   * When `node` runs, seen from the start of the innermost node around it that `starts`: a function, a constructor or
   * a field's declaration. Without one, as for a method of a class that is given the instance, it is deferred.
   */
  timingOf(node: SyntaxNode, starts: (unit: SyntaxNode) => boolean): Timing {
    const { flow } = this;
    const earlier: SyntaxNode[] = [];
    let conditional = false;
    let deferred = false;
    let caught = false;
    let child = node;
    for (let parent = node.parent; parent && !starts(child); child = parent, parent = parent.parent) {
      conditional ||= this.mayBeSkipped(child, parent) || parent.is(...flow.closures);
      caught ||= parent.is(...flow.tries);
      deferred ||= flow.defers(parent) || (!starts(parent) && this.startsUnit(parent));
      if (deferred) break;
      for (const sibling of parent.parts) if (sibling.end <= child.start) earlier.push(sibling);
      // A loop's later rounds come after whatever its first one did.
      if (parent.is(...flow.loops) && child.role === "body") earlier.push(child);
    }
    if (deferred || !starts(child)) return { conditional, deferred: true, afterEffects: false };
    const leavesEarly = (each: SyntaxNode): boolean => this.evaluatedIn(each).some((inner) => inner.is(...flow.exits));
    const acts = (each: SyntaxNode): boolean =>
      (each.is(...flow.functions) ? effectOf([this.bodyOf(each)]) : this.effectIn(each)) !== undefined;
    return {
      conditional: conditional || earlier.some(leavesEarly),
      deferred,
      afterEffects: caught || [...earlier, ...flow.runsBefore(child)].some(acts),
    };
  }

  private startsUnit(node: SyntaxNode): boolean {
    const { flow } = this;
    return flow.functions.includes(node.type) || (flow.closures.includes(node.type) && !flow.runsInPlace(node));
  }

  private mayBeSkipped(child: SyntaxNode, parent: SyntaxNode): boolean {
    const alwaysRun = this.flow.branches[parent.type];
    if (alwaysRun) return !alwaysRun.includes(child.role ?? "");
    return child.role === "right" && this.flow.shortCircuits.includes(parent.field("operator")?.text ?? "");
  }

  private bodyFrom(unit: SyntaxNode, parts: () => readonly SyntaxNode[]): Body {
    const nodes = once(() => parts().flatMap((part) => this.evaluatedIn(part)));
    const calleesOf = memoize((node: SyntaxNode) => this.flow.calleesOf(node));
    // A class's parts may be whole constructors, its own or its bases'.
    const inherited = (): SyntaxNode[] => parts().filter((part) => part !== unit && part.is(...this.flow.functions));
    return {
      at: unit.span,
      isPart: false,
      callees: once(() => [...new Set([...inherited(), ...nodes().flatMap(calleesOf)])].map(this.bodyOf)),
      effect: once(() => nodes().find((node) => this.flow.isEffect(node, calleesOf(node).length > 0))?.span),
    };
  }
}
