/** Reads one function for the shape of an accessor. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import type { TsProject } from "../project";
import {
  descendants,
  type FunctionNode,
  isAccess,
  isAssignment,
  isFunction,
  isNullish,
  isThis,
  isWithin,
  lastName,
  returnedBy,
  unwrap,
  walk,
  withWrappers,
} from "../syntax/nodes";
import { declarationOf, mentionsOf } from "../syntax/scopes";
import { coreValue, heldBy } from "../syntax/values";
import type { Slot, Slots } from "./slots";

const K = ts.SyntaxKind;
const MAX_DEPTH = 5;

export function alternativesOf(node: ts.Node): ts.Node[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isAwaitExpression(node)) return [node.expression];
  if (ts.isCallExpression(node) && node.expression.getText() === "Promise.resolve") return [...node.arguments];
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.kind;
  if (operator === K.CommaToken) return [node.right];
  return operator === K.BarBarToken || operator === K.QuestionQuestionToken ? [node.left, node.right] : undefined;
}

function valuesPutInto(variable: ts.Node): ts.Node[] {
  const assigned = mentionsOf(variable).flatMap((mention) =>
    isAssignment(mention.parent) && mention.parent.left === mention ? [mention.parent.right] : [],
  );
  return [heldBy(variable) ?? [], assigned].flat();
}

export class AccessorShape {
  constructor(
    private readonly project: TsProject,
    private readonly slots: Slots,
  ) {}

  /** The slots whose content the function returns; empty if it can return anything else. */
  slotsReturnedBy(fn: FunctionNode, depth = 0): Slot[] {
    const each = returnedBy(fn).map((value) => this.slotsYieldedBy(value, fn, depth));
    return each.includes(undefined) ? [] : [...new Set(each.flatMap((slots) => slots ?? []))];
  }

  private slotsYieldedBy(expression: ts.Node, fn: FunctionNode, depth: number): Slot[] | undefined {
    const node = unwrap(expression);
    if (isNullish(node)) return [];
    if (depth > MAX_DEPTH) return undefined;
    const all = (nodes: readonly ts.Node[]): Slot[] | undefined => {
      const each = nodes.map((value) => this.slotsYieldedBy(value, fn, depth + 1));
      return each.includes(undefined) ? undefined : each.flatMap((slots) => slots ?? []);
    };
    const alternatives = alternativesOf(node);
    if (alternatives) return all(alternatives);
    const slot = this.slots.at(isAssignment(node) ? node.left : node);
    if (slot) return [slot];
    if (isAssignment(node)) return all([node.right]);
    const local = ts.isIdentifier(node) ? declarationOf(node) : undefined;
    if (local && ts.isVariableDeclaration(local) && isWithin(local, fn)) {
      const storedIn = firstOf(mentionsOf(local), (mention) => {
        const { parent } = withWrappers(mention);
        return isAssignment(parent) && unwrap(parent.right) === mention ? this.slots.at(parent.left) : undefined;
      });
      return storedIn ? [storedIn] : all(valuesPutInto(local));
    }
    const delegate = this.delegateOf(node);
    const delegated = delegate && delegate !== fn ? this.slotsReturnedBy(delegate, depth + 1) : [];
    return delegated.length > 0 && !this.perCallWork(delegate ?? fn) ? delegated : undefined;
  }

  /** A getter, or a function called without arguments, in the same file. */
  private delegateOf(node: ts.Node): FunctionNode | undefined {
    const isCall = ts.isCallExpression(node);
    if (isCall ? node.arguments.length > 0 : !isAccess(node)) return undefined;
    const name = isCall ? node.expression : node;
    const head = isAccess(name) ? unwrap(name.expression) : name;
    const declaration = ts.isIdentifier(head) ? declarationOf(head) : undefined;
    if (!isThis(head) && (!declaration || ts.isImportSpecifier(declaration) || ts.isImportClause(declaration)))
      return undefined;
    const target = this.project.names.resolve(name);
    const fits = target && isFunction(target) && ts.isGetAccessorDeclaration(target) !== isCall;
    return fits && target.getSourceFile() === node.getSourceFile() ? target : undefined;
  }

  /** The `new` (or the `this`) that a value comes from, through locals, factories and promises. */
  originOf(expression: ts.Node, depth = 0): ts.Node | undefined {
    const node = coreValue(expression);
    if (depth > MAX_DEPTH) return undefined;
    const first = (nodes: readonly ts.Node[]): ts.Node | undefined =>
      firstOf(nodes, (each) => this.originOf(each, depth + 1));
    if (isThis(node)) return this.project.hierarchy.classOf(node) && node;
    if (ts.isNewExpression(node)) return lastName(node.expression) === "Promise" ? undefined : node;
    if (isAssignment(node)) return first([node.right]);
    const alternatives = alternativesOf(node);
    if (alternatives) return first(alternatives);
    if (ts.isIdentifier(node)) {
      const variable = declarationOf(node);
      return variable && ts.isVariableDeclaration(variable) ? first(valuesPutInto(variable)) : undefined;
    }
    if (!ts.isCallExpression(node)) return undefined;
    const callee = unwrap(node.expression);
    const target = this.project.names.resolve(callee);
    if (target && isFunction(target)) return first(returnedBy(target));
    if (!isAccess(callee)) return undefined;
    const callbacks = node.arguments.map(unwrap).filter(isFunction).flatMap(returnedBy);
    if (/^(then|catch|finally)$/.test(lastName(callee) ?? "")) return first([...callbacks, callee.expression]);
    const method = this.project.hierarchy.targetOf(callee);
    const returnsItself = method && isFunction(method) && returnedBy(method).some((value) => isThis(unwrap(value)));
    return returnsItself ? first([callee.expression]) : undefined;
  }

  /** Whether a function that fills the slot does so only when it is empty, and otherwise hands out what is there. */
  keepsExisting(fn: ts.Node, slots: readonly Slot[], write: ts.Node): boolean {
    if (isAssignment(write) && write.operatorToken.kind !== K.EqualsToken) return true;
    const tests = descendants(fn, ts.isIfStatement).filter((test) => test.pos <= write.pos);
    const guards = tests.filter((test) => isWithin(write, test) || endsWith(test.thenStatement, ts.isReturnStatement));
    if (guards.some((guard) => this.testsState(guard.expression, slots))) return true;
    for (let node = write; node !== fn && !ts.isStatement(node); node = node.parent) {
      if (node !== write && alternativesOf(node) && this.testsState(node, slots)) return true;
    }
    return (
      isAssignment(write) && alternativesOf(unwrap(write.right)) !== undefined && this.testsState(write.right, slots)
    );
  }

  /** Whether the condition reads the slot, a copy of it, or a flag beside it. */
  testsState(condition: ts.Node, slots: readonly Slot[] | undefined): boolean {
    let found = false;
    walk(condition, (node) => {
      if (!isAccess(node) && !ts.isIdentifier(node)) return;
      const local = ts.isIdentifier(node) ? declarationOf(node) : undefined;
      const copied = local && !isWithin(condition, local) ? heldBy(local) : undefined;
      const slot = this.slots.at(node) ?? (copied && this.slots.at(copied));
      const initial = slot?.declaration && heldBy(slot.declaration);
      found ||= slot !== undefined && (!slots || slots.includes(slot) || initial?.kind === K.FalseKeyword);
    });
    return found;
  }

  /** A statement that runs on every call, even once the instance exists, and does more than hand it out. */
  perCallWork(fn: FunctionNode): ts.Node | undefined {
    if (!fn.body || !ts.isBlock(fn.body)) return undefined;
    for (const statement of fn.body.statements) {
      if (ts.isIfStatement(statement) && this.testsState(statement.expression, undefined)) {
        const isForExisting = !/^!|={2,3} *(null|undefined|["']undefined)|(null|undefined) *={2,3}/.test(
          statement.expression.getText().replace(/!={1,2}/g, "≠"),
        );
        const existing = isForExisting ? statement.thenStatement : statement.elseStatement;
        const work = existing && statementsOf(existing).find((each) => this.isWork(each));
        if (work || (existing && endsWith(existing, ts.isReturnStatement))) return work;
      } else if (this.isWork(statement)) return statement;
    }
    return undefined;
  }

  private isWork(statement: ts.Node): boolean {
    if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement)) return false;
    if (ts.isIfStatement(statement)) {
      return [statement.thenStatement, statement.elseStatement ?? []]
        .flat()
        .flatMap(statementsOf)
        .some((each) => this.isWork(each));
    }
    if (ts.isVariableStatement(statement)) return false;
    if (!ts.isExpressionStatement(statement)) return true;
    const expression = unwrap(statement.expression);
    const last = ts.isBinaryExpression(expression) && !isAssignment(expression) ? unwrap(expression.right) : expression;
    if (isAssignment(last)) return !this.slots.at(last.left);
    return !ts.isCallExpression(last) || !/^(assert|invariant|ensure)/i.test(lastName(last.expression) ?? "");
  }
}

export function statementsOf(statement: ts.Node): readonly ts.Node[] {
  return ts.isBlock(statement) ? statement.statements : [statement];
}

function endsWith(statement: ts.Node, test: (last: ts.Node) => boolean): boolean {
  const last = statementsOf(statement).at(-1);
  return last !== undefined && test(last);
}
