/** What of a singleton goes when its style changes, and what the rest of the code needs of it. */
import { runBy } from "../../../model/body";
import { isDefined } from "../../../model/collections";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { constructorsOf, type Member, type Mention, typeHolds } from "../code/declarations";
import {
  CREATIONS,
  isInNameof,
  isNull,
  nullTestOf,
  operandsOf,
  ownDescendants,
  statementAround,
  THROWS,
  writeTo,
} from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isInherited } from "../recognition/uses";
import { doesMore, type OwnRecipe, ownRecipe } from "./recipe";
import { selectionOn } from "./sharing";
import { hasOpenSlot } from "./spelling";

export interface Dismantling {
  /** Undefined where start-up code builds the instance. */
  readonly recipe: OwnRecipe | undefined;
  /** The helper, locks and flags, and a static block that only built the instance. */
  readonly members: readonly Member[];
  /** Statements that filled the slot, in code that stays. */
  readonly statements: readonly SyntaxNode[];
  /** A lock object that other code takes too. */
  readonly lock: Member | undefined;
  /** Reads of the slot that must now call the accessor. `node` includes `Lazy`'s `.Value`. */
  readonly fetches: readonly Mention[];
  /** Tests and stores, which go on naming the slot. */
  readonly touches: readonly SyntaxNode[];
  /** The constructor's checks against a second instance. */
  readonly checks: readonly SyntaxNode[];
  /** Start-up code's assignments of a new instance. */
  readonly creations: readonly SyntaxNode[];
}

/** Throws `Unspellable` where the singleton cannot take the style. */
export function dismantling(project: ClassProject, singleton: ClassSingleton, style: string): Dismantling {
  const { values, types } = project;
  const { slot, holder, helper, guards, home, name, builds } = singleton;
  checkAccessor(singleton);
  const recipe = builds === "when-told" ? undefined : ownRecipe(project, singleton);
  const block = types.memberAround(recipe?.code[0] ?? slot.node);
  const loader = block?.kind === "initialiser" ? block : undefined;
  const isWholeBlock = loader && operandsOf(loader.body).length === recipe?.code.length;
  const told = builds === "when-told" ? singleton.stores.filter(({ value }) => !isNull(value)) : [];
  const registrations = told.filter(({ value, member }) => value?.is("this") && member?.kind === "constructor");
  const creations = told.filter(
    ({ value, node }) => value?.is(...CREATIONS) && node.parent?.is("expression_statement"),
  );
  const handedIn = told.find((each) => !registrations.includes(each) && !creations.includes(each));
  if (handedIn && (handedIn.member === singleton.filler || !hasOpenSlot(style))) {
    const message = `${name} is handed its instance here, so no accessor could build it. Keep it as it is, or inject it.`;
    throw new Unspellable("slot-used-elsewhere", handedIn.node, message);
  }
  const statements = [
    ...(loader && !isWholeBlock ? (recipe?.code ?? []) : []),
    ...registrations.map(({ node }) => statementAround(node)).filter(isDefined),
  ];
  const going = [singleton.accessor, slot, helper, isWholeBlock ? loader : undefined].filter(isDefined);
  const gone = [
    ...going.map(({ node }) => node),
    ...statements,
    ...creations.flatMap(({ node }) => node.fields("left")),
  ];
  const remaining = (member: Member): Mention[] =>
    values.mentionsOf(member).filter(({ node }) => !gone.some((part) => part.holds(node)));

  const elsewhere = (at: SyntaxNode): Unspellable => {
    const message = `This code tests or changes where ${name} keeps its instance, which the ${style} style does not allow. Remove it, or choose a style with a lock.`;
    return new Unspellable("slot-used-elsewhere", at, message);
  };
  const [lock, ...others] = guards.filter((guard) => remaining(guard).length > 0);
  const needed = [helper, ...others, /^object$/i.test(lock?.type?.text ?? "") ? undefined : lock].filter(isDefined);
  const [stray] = needed.flatMap(remaining);
  if (stray) throw elsewhere(stray.node);
  const lodger = holder?.members.find(
    (each) => !going.includes(each) && operandsOf(each.body).length + Number(!each.body) > 0,
  );
  if (lodger) throw doesMore(singleton, lodger.nameNode);
  checkReentry(
    project,
    singleton,
    style,
    recipe?.setUp ?? (registrations.length > 0 ? constructorsOf(home).flatMap(({ body }) => body ?? []) : []),
  );

  const [fetches, touches, checks]: [Mention[], SyntaxNode[], SyntaxNode[]] = [[], [], []];
  const wasOpen = singleton.slotKind === "plain" && !holder && builds !== "at-load";
  for (const mention of remaining(slot)) {
    const { node } = mention;
    const isInside = typeHolds(home, node);
    const unwrapped = singleton.slotKind === "plain" ? mention : selectionOn(project, node);
    const isTest = nullTestOf(node) !== undefined && (wasOpen || types.memberAround(node)?.kind === "constructor");
    const check = isTest && types.memberAround(node)?.kind === "constructor" ? statementAround(node) : undefined;
    if (!unwrapped || (unwrapped !== mention && !/^(Value|get)$/.test(unwrapped.token.text))) throw elsewhere(node);
    if (check?.is("if_statement") && ownDescendants(check, ...THROWS).length > 0 && !check.field("alternative")) {
      checks.push(check);
      touches.push(node);
    } else if (slot === singleton.accessor && !writeTo(node) && (!isInside || !isTest)) fetches.push(mention);
    else if (writeTo(node) || isTest || isInNameof(node) || (wasOpen && hasOpenSlot(style) && isInside)) {
      if (!hasOpenSlot(style) || !isInside) throw elsewhere(node);
      touches.push(node);
    } else if (
      singleton.accessor.parameters.length > 0 ||
      (types.memberAround(node)?.kind === "constructor" && isInside)
    )
      throw elsewhere(node);
    else fetches.push(unwrapped === mention ? mention : { ...mention, node: unwrapped.node });
  }
  const members = [helper, isWholeBlock && !holder ? loader : undefined, ...guards.filter((each) => each !== lock)];
  return {
    recipe,
    members: members.filter(isDefined),
    statements,
    lock,
    fetches,
    touches,
    checks,
    creations: creations.map(({ node }) => node),
  };
}

function checkAccessor(singleton: ClassSingleton): void {
  const { accessor, accessorMembers, slot, holder, home, extras, name } = singleton;
  if (isInherited(singleton)) {
    const message = `${name} gets its accessor from ${home.name}, which serves other classes too. Stop deriving from it, then convert.`;
    throw new Unspellable("accessor-serves-subclasses", accessor.nameNode, message);
  }
  const setter = accessor.body && accessor.node.field("accessors")?.parts.find((each) => !each.child("get"));
  const twin = accessorMembers.find((each) => each.name === accessor.name && each !== accessor && each !== slot);
  const isAway = slot.owner !== home && !holder;
  const extra =
    extras[0] ?? setter ?? twin?.nameNode ?? (isAway || home.kind === "interface" ? slot.nameNode : undefined);
  if (extra) throw doesMore(singleton, extra);
}

/** Set-up that fetches the instance finds it in the slot today. Only a lock that its thread holds keeps that so. */
function checkReentry(
  { execution, usesOf }: ClassProject,
  singleton: ClassSingleton,
  style: string,
  setUp: readonly SyntaxNode[],
): void {
  if (singleton.builds !== "when-told" && /^(synchronized|locked)$/.test(style)) return;
  const fetchers = new Set(usesOf(singleton).map(({ node }) => execution.bodyOf(execution.unitOf(node))));
  if (singleton.accessor.body) fetchers.add(execution.bodyOf(singleton.accessor.node));
  const culprit = setUp.find((each) => [...runBy([execution.evaluating(each)])].some((body) => fetchers.has(body)));
  const message = `This fetches ${singleton.name} while it is being set up, and in the ${style} style it would not be there yet. Pass it the instance instead.`;
  if (culprit) throw new Unspellable("used-before-built", culprit, message);
}
