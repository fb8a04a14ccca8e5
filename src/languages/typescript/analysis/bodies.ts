import * as ts from "typescript/ast";
import { type Body, effectOf } from "../../../model/body";
import { firstOf } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { Span } from "../../../model/text";
import type { TsProject } from "../project";
import { extendsClauseOf } from "../syntax/classes";
import { findEvaluated, partsOf, unitOf } from "../syntax/execution";
import { accessOn, type ClassNode, isAccess, isClass, isFunction, lastName, spanOf, unwrap } from "../syntax/nodes";
import { Effects, isHarmlessClass } from "./effects";

/** The call graph, as far as syntax shows it. What it cannot follow counts as an effect. */
export class Bodies {
  private readonly effects: Effects;

  constructor(private readonly project: TsProject) {
    this.effects = new Effects(project);
  }

  /** The body of a function, of a class's construction, or of a file's or statement's loading. */
  readonly of = memoize((unit: ts.Node): Body => this.bodyOf(unit, partsOf(unit), true));

  /** The evaluation of one expression or statement. For a class that is its declaration, not its construction. */
  readonly evaluating = memoize((node: ts.Node): Body => this.bodyOf(node, [node], false));

  at(node: ts.Node): Body {
    return this.of(unitOf(node));
  }

  /** A place that makes it matter when the expression or statement is evaluated. */
  effectIn(node: ts.Node): Span | undefined {
    return effectOf([this.evaluating(node)]);
  }

  effectOfRunning(unit: ts.Node): Span | undefined {
    return effectOf([this.of(unit)]);
  }

  /** It extends nothing, or a class from outside the workspace whose construction is known to do nothing. */
  hasHarmlessBase(type: ClassNode): boolean {
    const clause = extendsClauseOf(type);
    return !clause || isHarmlessClass(clause.expression);
  }

  private bodyOf(unit: ts.Node, parts: readonly ts.Node[], constructs: boolean): Body {
    const clause = constructs && isClass(unit) ? extendsClauseOf(unit) : undefined;
    const base = (): ts.Node | undefined => (clause && isClass(unit) ? this.project.names.baseOf(unit) : undefined);
    return {
      at: spanOf(unit),
      isPart: !constructs,
      callees: once(() => {
        const targets = new Set([base()]);
        for (const part of parts) findEvaluated(part, (node) => void targets.add(this.runBy(node)));
        return [...targets].flatMap((target) => (target ? [this.of(target)] : []));
      }),
      effect: once(() => {
        if (clause && !base() && !isHarmlessClass(clause.expression)) return spanOf(clause);
        const isEffect = (node: ts.Node): boolean => this.effects.isEffect(node, this.runBy(node) !== undefined);
        const found = firstOf(parts, (part) => findEvaluated(part, (node) => (isEffect(node) ? node : undefined)));
        return found && spanOf(found);
      }),
    };
  }

  /** The function, getter or class construction that this one node runs. */
  runBy(node: ts.Node): ts.Node | undefined {
    const { hierarchy } = this.project;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const callee = unwrap(node.expression);
      const isIndirect = isAccess(callee) && /^(call|apply)$/.test(lastName(callee) ?? "");
      const target = hierarchy.targetOf(isIndirect ? callee.expression : callee);
      return target && target !== callee && (isClass(target) || isFunction(target)) ? target : undefined;
    }
    const target = isAccess(node) && lastName(accessOn(node) ?? node) !== "bind" ? hierarchy.targetOf(node) : undefined;
    return target && ts.isGetAccessorDeclaration(target) ? target : undefined;
  }
}
