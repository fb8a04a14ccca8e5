import * as ts from "typescript/ast";
import type { TsProject } from "../project";
import { isSuperCall } from "../syntax/classes";
import { ITERATING_METHODS, unitOf } from "../syntax/execution";
import {
  accessOn,
  hasModifier,
  invocationOf,
  isAccess,
  isClass,
  isFreeName,
  isFunction,
  isInType,
  isThis,
  isWithin,
  isWritten,
  lastName,
  leftmost,
  unwrap,
} from "../syntax/nodes";
import { declarationOf, isReassigned } from "../syntax/scopes";
import { heldBy, isExportsObject, loadedSpecifier } from "../syntax/values";

const words = (list: string): ReadonlySet<string> => new Set(list.split(" "));

const HARMLESS_CLASSES =
  /^(Map|Set|Weak\w+|\w*Array|ArrayBuffer|RegExp|\w*Error|Object|Promise|Proxy|\w*EventEmitter|EventTarget|\w*Subject|AbortController|Text(En|De)coder)$/;
const HARMLESS_GLOBALS = words(
  "Object Array Math String Number Boolean BigInt Symbol Promise Intl JSON parseInt parseFloat isNaN isFinite structuredClone encodeURIComponent",
);
const UNPREDICTABLE_METHODS = words("random parse");
const OUTSIDE_WORLD = words(
  "process window document globalThis global self navigator location localStorage sessionStorage",
);
/** Methods of strings, arrays and collections. They touch nothing but their own object. */
const SELF_CONTAINED_METHODS = words(
  "bind slice concat join split trim trimStart trimEnd toString toFixed toLowerCase toUpperCase padStart padEnd repeat substring charAt startsWith endsWith includes indexOf at keys values entries has get set add push fill",
);

export function isHarmlessClass(name: ts.Node): boolean {
  return HARMLESS_CLASSES.test(lastName(name) ?? "");
}

/** Decides whether one node, apart from what is inside it, makes the moment of its running matter. */
export class Effects {
  constructor(private readonly project: TsProject) {}

  isEffect(node: ts.Node, calleeIsKnown: boolean): boolean {
    if (ts.isCallExpression(node)) return this.isEffectfulCall(node, calleeIsKnown);
    if (ts.isNewExpression(node)) return !calleeIsKnown && !isHarmlessClass(node.expression);
    if (ts.isThrowStatement(node)) return !this.forbidsSecondInstance(node);
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return true;
    if (ts.isTaggedTemplateExpression(node)) return true;
    if (!isAccess(node) && !isFreeName(node)) return false;
    if (isInType(node) || isExportsObject(leftmost(node)) || lastName(leftmost(node)) === "module") return false;
    const isEffect = isWritten(node) ? !this.isOwn(node) : this.readsChangingState(node);
    return isEffect && !this.project.singletons.isBookkeeping(node);
  }

  /** `if (Logger.instance) throw …` in the constructor never fires when the accessor constructs. */
  private forbidsSecondInstance(statement: ts.ThrowStatement): boolean {
    const guard = ts.isBlock(statement.parent) ? statement.parent.parent : statement.parent;
    if (!ts.isIfStatement(guard) || !isClass(unitOf(statement))) return false;
    const tested = ts.isBinaryExpression(guard.expression) ? guard.expression.left : guard.expression;
    return this.project.singletons.isBookkeeping(tested);
  }

  private isEffectfulCall(call: ts.CallExpression, calleeIsKnown: boolean): boolean {
    const callee = unwrap(call.expression);
    if (isSuperCall(call) || isFunction(callee) || loadedSpecifier(call)) return false;
    const name = lastName(callee) ?? "";
    const isInstanceMethod = isAccess(callee) && !this.project.names.resolve(callee);
    if (calleeIsKnown) return isInstanceMethod && !this.isOwn(callee);
    const head = leftmost(callee);
    if (ts.isIdentifier(head) && !declarationOf(head))
      return !HARMLESS_GLOBALS.has(head.text) || UNPREDICTABLE_METHODS.has(name);
    if (!isAccess(callee) || isThis(unwrap(callee.expression))) return true;
    return !(SELF_CONTAINED_METHODS.has(name) || ITERATING_METHODS.has(name)) || !this.isOwn(callee);
  }

  /** Whether the expression starts from `this`, a local variable or a fresh value. */
  private isOwn(expression: ts.Node): boolean {
    const head = leftmost(expression);
    for (let part = unwrap(expression); isAccess(part); part = unwrap(part.expression)) {
      if (this.project.singletons.isBookkeeping(part.expression)) return true;
    }
    if (isThis(head)) return !this.project.names.resolve(head);
    if (!ts.isIdentifier(head)) return true;
    const declaration = declarationOf(head);
    const unit = unitOf(head);
    if (!declaration || !isWithin(declaration, unit) || this.project.names.follow(declaration) !== declaration)
      return false;
    if (head === unwrap(expression)) return true;
    const held = heldBy(declaration);
    return !held || !ts.isIdentifier(leftmost(held));
  }

  private readsChangingState(node: ts.Node): boolean {
    const { names, hierarchy } = this.project;
    if (ts.isIdentifier(node) && !declarationOf(node))
      return OUTSIDE_WORLD.has(node.text) && !this.onlyLeadsToSlot(node);
    const entity = names.resolve(node);
    if (entity && ts.isVariableDeclaration(entity)) return !isWithin(entity, unitOf(node)) && isReassigned(entity);
    if (entity) {
      const isProperty = ts.isPropertyDeclaration(entity) || ts.isPropertyAssignment(entity);
      return isProperty && !hasModifier(entity, ts.ModifierFlags.Readonly) && this.isEverWritten(entity);
    }
    if (!isAccess(node) || invocationOf(node) || this.isOwn(node)) return false;
    const object = names.resolve(node.expression);
    if (object && (isClass(object) || ts.isEnumDeclaration(object))) return false;
    const member = hierarchy.targetOf(node);
    return member ? !hasModifier(member, ts.ModifierFlags.Readonly) : names.resolve(leftmost(node)) !== undefined;
  }

  private isEverWritten(property: ts.Node): boolean {
    const found = this.project.references.to(property);
    return found.values.some(isWritten) || (ts.isPropertyAssignment(property) && found.loose.some(isWritten));
  }

  private onlyLeadsToSlot(globalObject: ts.Node): boolean {
    const access = accessOn(globalObject);
    return access !== undefined && this.project.singletons.isBookkeeping(access);
  }
}
