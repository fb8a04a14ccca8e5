import type * as ts from "typescript/ast";
import { membersOf } from "../syntax/classes";
import { isFunction, isStatic, isWithin, nameOf } from "../syntax/nodes";
import { namedDeclarationOf } from "../syntax/values";
import { forward, freeConstructor, orphansOf, removePart, replaceCode } from "./dismantle";
import type { Job } from "./job";
import type { OldRecipe } from "./old-recipe";
import type { Blueprint } from "./templates";

interface Unplaced {
  readonly slot: string | undefined;
  readonly methods: readonly string[];
}

/** New members take the places, and so the comments, of the old ones. Gives those that have no place yet. */
export function replaceOldCode(
  job: Job,
  recipe: OldRecipe | undefined,
  blueprint: Blueprint,
  members: Unplaced,
  keepsSlot: boolean,
): Unplaced & { removed: ts.Node[] } {
  const { conversion, plan, edits } = job;
  const old = conversion.existing;
  if (!old || !recipe) return { ...members, removed: [] };
  const { node: type, name: self } = conversion.type;
  const { id } = plan.style;
  const { entity } = old.accessor;
  const accessor = namedDeclarationOf(entity);
  const oldSlot = keepsSlot || old.place === "export" ? undefined : old.slot?.declaration;
  const gone = [...new Set([...old.parts, ...(oldSlot ? [oldSlot] : [])])].filter(
    (part) => old.place !== "export" || part !== accessor,
  );
  const replaced: ts.Node[] = [];
  let { slot, methods } = members;

  if (old.isFilledByConstructor) freeConstructor(edits, recipe);
  if (old.place === "outside" && isFunction(entity) && id !== "module" && id !== "async") {
    forward(
      edits,
      entity,
      `${self}.${plan.accessorName}${id === "getter" ? "" : `(${id === "explicit" ? "" : blueprint.signature.arguments.join(", ")})`}`,
    );
    replaced.push(accessor);
  } else if (old.place === "member" && isFunction(entity) && accessor.parent === type && methods.length > 0) {
    replaceCode(edits, accessor, methods.join("\n\n"));
    replaced.push(accessor);
    methods = [];
  }
  const isLaterInitialiser = (member: ts.Node): boolean =>
    oldSlot !== undefined &&
    member.pos >= oldSlot.end &&
    isStatic(member) &&
    !isFunction(member) &&
    !gone.includes(member);
  const isEarlierInitialiser = (member: ts.Node): boolean =>
    oldSlot !== undefined &&
    member.end <= oldSlot.pos &&
    isStatic(member) &&
    !isFunction(member) &&
    nameOf(member) === undefined;
  if (
    slot &&
    oldSlot?.parent === type &&
    !membersOf(type).some(id === "eager" ? isLaterInitialiser : isEarlierInitialiser)
  ) {
    replaceCode(edits, oldSlot, slot);
    replaced.push(oldSlot);
    slot = undefined;
  }
  const kept = old.isFilledByConstructor ? [] : [...recipe.before, recipe.creation, ...recipe.after];
  const bookkeeping = old.isFilledByConstructor
    ? [...recipe.bookkeeping, ...(recipe.guard ? [recipe.guard.expression] : [])]
    : [];
  const isSlotVariable = (orphan: ts.Node): boolean => orphan === old.slot?.declaration;
  const orphans = orphansOf(edits, [...gone, ...bookkeeping], kept).filter(
    (orphan) => !isWithin(type, orphan) && !(keepsSlot && isSlotVariable(orphan)),
  );
  const leaving = [...new Set([...gone.filter((part) => !replaced.includes(part)), ...orphans])];
  const removed = leaving.filter((part) => !leaving.some((outer) => outer !== part && isWithin(part, outer)));
  for (const part of removed.sort((a, b) => a.pos - b.pos)) removePart(edits, part);
  return { slot, methods, removed };
}
