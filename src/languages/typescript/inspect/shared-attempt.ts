/** Makes overlapping callers of an async accessor share one promise, and forgets it if it is rejected. */
import * as ts from "typescript/ast";
import { indentAt, indentRest } from "../../../model/layout";
import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import { hiddenName } from "../convert/class-members";
import { staticKeyword } from "../convert/templates";
import { type CodeEdits, spanWithComments } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { statementsOf } from "../singletons/accessor-shape";
import type { TsSingleton } from "../singletons/singleton";
import type { Slot } from "../singletons/slots";
import {
  descendants,
  enclosing,
  type FunctionNode,
  hasModifier,
  isAssignment,
  isClass,
  isFunction,
  isNullish,
  isWithin,
  returnedBy,
  spanOf,
  topStatementOf,
  unwrap,
} from "../syntax/nodes";
import { tokensNamed } from "../syntax/scopes";

export interface Race {
  readonly fn: FunctionNode;
  readonly store: ts.BinaryExpression;
  /** Undefined where the store is its own check, as in `slot ??= await …`. */
  readonly check: ts.IfStatement | undefined;
}

export function shareOneAttempt(edits: CodeEdits, singleton: TsSingleton, race: Race): void {
  const { fn, store, check } = race;
  const { slots } = edits.project.singletons;
  const slot = slots.at(store.left);
  const region = regionOf(race);
  const [first, last] = [region[0], region.at(-1)];
  const statement = region.find((each) => isWithin(store, each));
  const leaves = returnedBy(fn).some((value) => region.some((each) => each !== last && isWithin(value, each)));
  const isPlain =
    statement &&
    (store.parent === statement || (!check && unwrap((statement as ts.ReturnStatement).expression ?? store) === store));
  if (!slot || !first || !last || !statement || leaves || !isPlain || (check && ts.isReturnStatement(last))) {
    const message = `${singleton.name} is built in a way that cannot become one promise as it is. Move the building into an async function that returns it.`;
    throw new Unspellable("unusual-accessor", spanOf(store), message);
  }
  const style = edits.styleAt(fn);
  const end = style.semicolon;
  const target = store.left.getText();
  const attempt = attemptOf(edits, slot, store, region, statement);
  const after = statementsOf(fn.body ?? fn).filter(({ pos }) => pos >= last.end);
  const onlyHandsOut = after.every((each) => ts.isReturnStatement(each) && slots.at(each.expression ?? each) === slot);
  const onlyResets = slots
    .mentions(slot)
    .every((each) => isWithin(each, fn) || (isAssignment(each.parent) && isNullish(each.parent.right)));
  const annotation = (slot.declaration as ts.VariableDeclaration | undefined)?.type;
  const holdsPromise =
    onlyHandsOut && onlyResets && !singleton.accessors[1] && (!style.typed || annotation !== undefined);

  const lines = holdsPromise
    ? cachePromise(edits, fn, slot, target, attempt, singleton.name)
    : awaitPending(edits, fn, slot, target, attempt, singleton.name);
  const guarded = check ? lines : [block(style, `if (!${target})`, lines)];
  const code = [...guarded, ...(!check && ts.isReturnStatement(statement) ? [`return ${target}${end}`] : [])].join(
    "\n",
  );
  const span = { ...spanWithComments(first), end: last.end };
  const { text } = fn.getSourceFile();
  const needsBraces = !ts.isBlock(first.parent);
  edits.take(span);
  if (needsBraces)
    edits.replace(
      { ...span, start: first.pos },
      indentRest(block(style, "", [code]), indentAt(text, first.parent.getStart())),
    );
  else edits.replace(span, indentRest(code, indentAt(text, span.start)));
}

/** The statements that run only while the slot is empty. */
function regionOf({ fn, store, check }: Race): readonly ts.Node[] {
  if (!check) return [enclosing(store, ts.isStatement) ?? store].filter((each) => isWithin(each, fn) && each !== fn);
  const branch = [check.thenStatement, check.elseStatement].find((each) => each && isWithin(store, each));
  const statements = branch ? statementsOf(branch) : statementsOf(check.parent).filter(({ pos }) => pos >= check.end);
  const last = statements.at(-1);
  const handsOut =
    last && ts.isReturnStatement(last) && last.expression?.getText().replace(/!$/, "") === store.left.getText();
  return handsOut ? statements.slice(0, -1) : statements;
}

/** An expression for a promise of the instance, built and set up as before. */
function attemptOf(
  edits: CodeEdits,
  slot: Slot,
  store: ts.BinaryExpression,
  region: readonly ts.Node[],
  statement: ts.Node,
): string {
  const { project } = edits;
  const style = edits.styleAt(store);
  const end = style.semicolon;
  const source = store.getSourceFile();
  const right = unwrap(store.right);
  const value =
    ts.isBinaryExpression(right) && project.singletons.slots.at(right.left) === slot ? unwrap(right.right) : right;
  const callee =
    ts.isAwaitExpression(value) && ts.isCallExpression(value.expression)
      ? project.names.resolve(value.expression.expression)
      : undefined;
  if (
    region.length === 1 &&
    ts.isAwaitExpression(value) &&
    callee &&
    isFunction(callee) &&
    hasModifier(callee, ts.ModifierFlags.Async)
  )
    return value.expression.getText();
  if (region.length === 1 && !value.getText().includes("\n")) return `(async () => ${value.getText()})()`;

  const [first = statement, last = statement] = [region[0], region.at(-1)];
  const isNamed = ts.isIdentifier(value);
  const local = isNamed
    ? value.text
    : freeName("created", (each) => tokensNamed(enclosing(store, isFunction) ?? source, each).length > 0);
  const lead = { ...spanOf(statement), end: value.getStart() };
  if (statement === last) {
    edits.replace(lead, "return ");
    edits.replace({ ...lead, start: value.end, end: statement.end }, end);
  } else if (isNamed) edits.removeStatement(statement);
  else edits.replace(lead, `const ${local} = `);
  for (const later of region.filter(({ pos }) => pos >= statement.end))
    for (const mention of descendants(
      later,
      (node): node is ts.Node => project.singletons.slots.at(node) === slot && unwrap(node) === node,
    ))
      edits.replaceNode(mention, local);
  const span = { ...spanWithComments(first), end: last.end };
  const body = edits.take(span).replaceAll(`\n${indentAt(source.text, span.start)}`, "\n");
  const steps = statement === last ? [body] : [body, `return ${local}${end}`];
  return `(${block({ ...style, braceOnOwnLine: false }, "async () =>", steps)})()`;
}

/** The async style: the slot holds the promise. */
function cachePromise(
  edits: CodeEdits,
  fn: FunctionNode,
  { declaration }: Slot,
  target: string,
  attempt: string,
  name: string,
): string[] {
  const style = edits.styleAt(fn);
  const { type, initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
  const nothing = /\bnull\b/.test(`${type?.getText()} ${initializer?.getText()}`) ? "null" : "undefined";
  if (type) {
    const held = ts.isUnionTypeNode(type)
      ? type.types.find((each) => !/^(null|undefined)$/.test(each.getText()))
      : type;
    const isOptional =
      held !== type || /\?\s*:\s*$/.test(type.getSourceFile().text.slice(declaration?.pos, type.getStart()));
    edits.replaceNode(held ?? type, `Promise<${held?.getText() ?? name}>${isOptional ? "" : ` | ${nothing}`}`);
  }
  const end = style.semicolon;
  const forget = block({ ...style, braceOnOwnLine: false }, `(error${style.typed ? ": unknown" : ""}) =>`, [
    `${target} = ${nothing}${end}`,
    `throw error${end}`,
  ]);
  return [`${target} = ${attempt}.catch(${forget})${end}`];
}

/** Where other code needs the instance itself in the slot, the promise gets a place beside it. */
function awaitPending(
  edits: CodeEdits,
  fn: FunctionNode,
  { owner, declaration }: Slot,
  target: string,
  attempt: string,
  name: string,
): string[] {
  const style = edits.styleAt(fn);
  const end = style.semicolon;
  const isTaken = (each: string): boolean => tokensNamed(fn.getSourceFile(), each).length > 0;
  const type = owner !== "global" && owner && isClass(owner) && isWithin(fn, owner) ? owner : undefined;
  const local = type ? hiddenName(edits, type, "pending", isTaken) : freeName("pending", isTaken);
  const typed = style.typed ? `: Promise<${name}> | undefined` : "";
  if (type)
    edits.insertBefore(
      declaration && isWithin(declaration, type) ? declaration : (type.members[0] ?? fn),
      `${staticKeyword(style, local)} ${local}${typed}${end}`,
    );
  else edits.insertBefore(topStatementOf(declaration ?? fn), `let ${local}${typed}${end}`);
  const pending = type ? `${type.name?.text ?? "this"}.${local}` : local;
  return [
    block(style, `if (!${pending})`, [`${pending} = ${attempt}${end}`]),
    `${block(style, "try", [`${target} = await ${pending}${end}`])}${style.braceOnOwnLine ? "\n" : " "}${block(style, "finally", [`${pending} = undefined${end}`])}`,
  ];
}
