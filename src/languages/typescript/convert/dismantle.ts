/** Takes an existing singleton's own code out, keeping what it does to build the instance. */
import * as ts from "typescript/ast";
import { indentAt, indentRest } from "../../../model/layout";
import { type CodeEdits, endWithComment, spanWithComments } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { membersOf } from "../syntax/classes";
import {
  descendants,
  type FunctionNode,
  hasModifier,
  isAssignment,
  isClass,
  isFreeName,
  isThis,
  isWithin,
  spanOf,
  topStatementOf,
  walk,
} from "../syntax/nodes";
import { declarationOf } from "../syntax/scopes";
import type { OldRecipe } from "./old-recipe";
import type { Predecessor } from "./predecessor";
import type { Recipe } from "./templates";

/** The node's text with the edits inside it, and without the indentation of the place that it leaves. */
export function lift(edits: CodeEdits, node: ts.Node): string {
  const span = ts.isStatement(node) ? { ...spanWithComments(node), end: endWithComment(node) } : spanOf(node);
  return edits.take(span).replaceAll(`\n${indentAt(node.getSourceFile().text, span.start)}`, "\n");
}

/** The recipe as it must read inside the new code, where the slot is `slot`. */
export function liftRecipe(edits: CodeEdits, old: Predecessor, recipe: OldRecipe, self: string, slot: string): Recipe {
  const { names, singletons } = edits.project;
  const respelt = (part: ts.Node): string => {
    walk(part, (node) => {
      const isSlot =
        (ts.isPropertyAccessExpression(node) || isFreeName(node)) && singletons.slots.at(node) === old.slot;
      if (isSlot) edits.replaceNode(node, slot);
      else if (isThis(node) && names.resolve(node) === old.type) edits.replaceNode(node, self);
      return !isSlot;
    });
    return lift(edits, part);
  };
  return { before: recipe.before.map(respelt), creation: respelt(recipe.creation), after: recipe.after.map(respelt) };
}

/** Leaves a constructor that only constructs. */
export function freeConstructor(edits: CodeEdits, { bookkeeping, guard, before, after }: OldRecipe): void {
  const steps = guard ? [...before, ...after].map((statement) => lift(edits, statement)) : [];
  if (guard && steps.length > 0)
    edits.replaceNode(guard, indentRest(steps.join("\n"), indentAt(guard.getSourceFile().text, guard.getStart())));
  else if (guard) edits.removeStatement(guard);
  for (const statement of bookkeeping) edits.removeStatement(statement);
}

/** Makes an accessor that stays hand on to the new one. */
export function forward(edits: CodeEdits, fn: FunctionNode, expression: string): void {
  if (!fn.body) return;
  const file = edits.styleAt(fn);
  const body = ts.isBlock(fn.body)
    ? block({ ...file, braceOnOwnLine: false }, "", [`return ${expression}${file.semicolon}`]).trim()
    : expression;
  replaceCode(edits, fn.body, body, fn);
}

/** Replaces a node, and any edits inside it, with code that is indented like `like`. */
export function replaceCode(edits: CodeEdits, node: ts.Node, code: string, like = node): void {
  edits.take(spanOf(node));
  edits.replaceNode(node, indentRest(code, indentAt(node.getSourceFile().text, like.getStart())));
}

export function removePart(edits: CodeEdits, part: ts.Node): void {
  if (isAssignment(part)) edits.removeDeclaration(part.parent);
  else if (ts.isVariableDeclaration(part)) {
    const { declarations, parent } = part.parent as ts.VariableDeclarationList;
    if (declarations.length === 1) edits.removeDeclaration(parent);
    else edits.removeVariable(part);
  } else if (ts.isObjectLiteralExpression(part.parent)) {
    const { properties } = part.parent;
    if (properties.length === 1) edits.replaceNode(part.parent, "{}");
    else edits.removeFromList(properties.map(spanOf), (index) => properties[index] === part);
  } else edits.removeDeclaration(part);
}

/** The file's private declarations that only served `gone`: a holder class, an alias of `globalThis`, a key. */
export function orphansOf(edits: CodeEdits, gone: readonly ts.Node[], kept: readonly ts.Node[]): ts.Node[] {
  const isGone = (node: ts.Node): boolean =>
    gone.some((part) => isWithin(node, part)) && !kept.some((part) => isWithin(node, part));
  const named = new Set(
    gone
      .flatMap((part) => descendants(part, isFreeName))
      .filter(isGone)
      .flatMap((name) => declarationOf(name) ?? [])
      .filter((declaration) => !gone.some((part) => part !== declaration && isWithin(declaration, part))),
  );
  return [...named].filter((declaration) => {
    const statement = topStatementOf(declaration);
    const isPlain = ts.isVariableDeclaration(declaration)
      ? declaration.parent.parent === statement
      : isClass(declaration) && declaration === statement && membersOf(declaration).length === 1;
    if (!isPlain || hasModifier(statement, ts.ModifierFlags.Export)) return false;
    const { values, types, aliases } = edits.project.references.to(declaration);
    return [...values, ...types, ...aliases].every((mention) => isGone(mention) || isWithin(mention, declaration));
  });
}
