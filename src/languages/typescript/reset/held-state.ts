/** Everything in which a singleton remembers that it has been built. */
import * as ts from "typescript/ast";
import { uniqueBy } from "../../../model/collections";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import type { Slot } from "../singletons/slots";
import {
  ancestry,
  descendants,
  isAccess,
  isAssignment,
  isFreeName,
  isNullish,
  isWithin,
  isWritten,
  unwrap,
} from "../syntax/nodes";
import { heldBy } from "../syntax/values";

export interface HeldState {
  readonly slot: Slot;
  /** The instance; a promise of it; a promise that only tells when set-up is done; or a flag that it has begun. */
  readonly holds: "instance" | "promise" | "signal" | "flag";
  /** How the singleton's own code names it. */
  readonly mention: ts.Node | undefined;
}

export function heldStateOf(project: TsProject, singleton: TsSingleton): HeldState[] {
  const { slots } = project.singletons;
  const isName = (node: ts.Node): node is ts.Node => isAccess(node) || isFreeName(node);
  const named = singleton.machinery
    .flatMap((part) => descendants(part, isName))
    .flatMap((mention) => {
      const slot = slots.at(mention);
      return slot ? [{ slot, mention }] : [];
    });
  const isGuard = (slot: Slot): boolean => {
    const mentions = named.filter((each) => each.slot === slot).map(({ mention }) => mention);
    const initial = slot.declaration && heldBy(slot.declaration);
    const startsEmpty = !initial || isNullish(initial) || initial.kind === ts.SyntaxKind.FalseKeyword;
    return startsEmpty && mentions.some(isTested) && mentions.some(isWritten);
  };
  const guards = uniqueBy(named, ({ slot }) => slot)
    .map(({ slot }) => slot)
    .filter((slot) => !singleton.slots.includes(slot) && isGuard(slot));

  return [...singleton.slots, ...guards].flatMap((slot) => {
    const mentions = named.filter((each) => each.slot === slot).map(({ mention }) => mention);
    const holds = contentOf(project, singleton, slot, mentions);
    return holds ? [{ slot, holds, mention: mentions[0] }] : [];
  });
}

function isTested(mention: ts.Node): boolean {
  if (isAssignment(mention.parent) && mention.parent.operatorToken.kind !== ts.SyntaxKind.EqualsToken) return true;
  return [...ancestry(mention)].some((node) => ts.isIfStatement(node) && isWithin(mention, node.expression));
}

function contentOf(
  project: TsProject,
  singleton: TsSingleton,
  slot: Slot,
  mentions: readonly ts.Node[],
): HeldState["holds"] | undefined {
  const annotation = (slot.declaration as ts.VariableDeclaration | undefined)?.type?.getText();
  const values = project.singletons.slots.writesAmong(slot, mentions).map(({ value }) => unwrap(value));
  const isAsync = singleton.accessors.some((accessor) => accessor.isAsync);
  const looksPromised = (value: ts.Node): boolean =>
    ts.isCallExpression(value) || value.getText().startsWith("new Promise");
  const isPromise = annotation ? /\bPromise(Like)?</.test(annotation) : isAsync && values.some(looksPromised);
  if (singleton.slots.includes(slot)) return isPromise ? "promise" : "instance";
  if (isPromise) return annotation?.includes("<void>") ? "signal" : "promise";
  return values.some(({ kind }) => kind === ts.SyntaxKind.TrueKeyword) ? "flag" : undefined;
}
