import { firstOf, groupBy, isDefined } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { type ConstructionSite, createsObject } from "../code/constructions";
import { type ClassType, isStorage, type Member, typeHolds, withOuters } from "../code/declarations";
import { argumentsIn, CALLS, CLOSURES, CREATIONS, isNull, pathOf, resultsOf, typeArgumentsOf } from "../code/syntax";
import type { ClassProject } from "../project";
import { anatomyOf } from "./anatomy";
import type { Anatomy, ClassForm, ClassSingleton, Store } from "./singleton";
import { heldTypeOf, innermostValue, slotHandedOutBy, slotKindOf, storesInto, valuesOfLocal } from "./slots";

const STATIC_STORAGE = /\bstatic\b([^;(){}=]*)(?:[;={]|$)|\binterface\b[^;]*=\s*new\b/g;

/** Everything about a slot but whose instance it holds. */
type Shape = Omit<ClassSingleton, "name" | "language" | "at" | "type" | "instanceType">;

export function findSingletons(project: ClassProject): ClassSingleton[] {
  const { types } = project;
  const homes = possibleHomes(project);
  const accessors = homes.flatMap(({ members }) =>
    members.filter(({ isStatic, body, kind }) => isStatic && body && (kind === "method" || kind === "property")),
  );
  const readers = groupBy(accessors, (each) =>
    mayHold(project, each.type) ? slotHandedOutBy(project, each) : undefined,
  );
  const found = possibleSlots(project, homes).flatMap((slot) => {
    const isNear = ({ owner }: Member): boolean => withOuters(slot.owner).includes(owner) || !slot.owner.outer;
    const shape = hasTwin(project, slot) ? undefined : shapeOf(project, slot, (readers.get(slot) ?? []).filter(isNear));
    return shape ? singletonsOf(project, shape) : [];
  });
  // A class that keeps its own instance is the singleton; what other classes keep of it are copies.
  return [...groupBy(found, ({ type }) => type).values()].flatMap((rivals) => {
    const own = rivals.filter(({ home, type }) => types.lineageOf(type).includes(home));
    const best = own.length > 0 ? own : rivals;
    return best.length === 1 ? best : [];
  });
}

export function possibleHomes(project: ClassProject, files = project.files()): ClassType[] {
  const declared = new Set(files.flatMap((file) => (givesCause(project, file) ? project.types.inFile(file) : [])));
  return [...declared].filter(({ isLocal }) => !isLocal);
}

export function possibleSlots(project: ClassProject, homes: readonly ClassType[]): Member[] {
  return homes.flatMap(({ members }) =>
    members.filter((each) => each.isStatic && isStorage(each) && mayHold(project, heldTypeOf(each))),
  );
}

function givesCause(project: ClassProject, file: string): boolean {
  const text = project.workspace.read(file) ?? "";
  const known = project.types.filesByTypeName();
  if (project.dialect.id === "java" && /\benum\b/.test(text)) return true;
  return [...text.matchAll(STATIC_STORAGE)].some(
    ([, head]) =>
      head === undefined ||
      (!/\b(class|interface)\b/.test(head) &&
        head.split(/\W+/).some((word) => known.has(word) || /^T([A-Z]|$)/.test(word))),
  );
}

function mayHold({ names }: ClassProject, type: SyntaxNode | undefined): boolean {
  return type !== undefined && (names.typeOf(type) !== undefined || names.isTypeParameter(pathOf(type) ?? "", type));
}

/** Several ready-made values of one type, like an enum's constants, are no singleton. */
function hasTwin({ names }: ClassProject, slot: Member): boolean {
  const held = names.typeOf(heldTypeOf(slot));
  const isReadyMade = ({ kind, value }: Member): boolean => kind === "constant" || (value?.is(...CREATIONS) ?? false);
  const isTwin = (each: Member): boolean =>
    each !== slot && each.isStatic && isReadyMade(each) && names.typeOf(heldTypeOf(each)) === held;
  return held !== undefined && isReadyMade(slot) && slot.owner.members.some(isTwin);
}

function shapeOf(project: ClassProject, slot: Member, readers: readonly Member[]): Shape | undefined {
  const slotKind = slotKindOf(slot);
  const stores = storesInto(project, slot);
  const fills = stores.filter(({ value }) => !isNull(value));
  const isFilling = (member: Member): boolean => fills.some((store) => store.member === member);
  const offered = readers.filter((each) => each.visibility !== "private" && each.name !== "readResolve");
  const isOpen = slot.visibility !== "private" && slot.owner.visibility !== "private" && slotKind === "plain";
  // Beside an accessor that only reads, one that takes arguments and fills the slot is start-up code.
  const accessor =
    offered.find(({ parameters }) => parameters.length === 0) ?? offered[0] ?? (isOpen ? slot : undefined);
  if (!accessor) return undefined;
  const functions = offered.filter(
    (each) => each.name === accessor.name || (!isFilling(each) && each.parameters.length === 0),
  );
  const helper = fills
    .map(({ member }) => member)
    .filter(isDefined)
    .find(
      (member) =>
        member.isStatic &&
        member.kind === "method" &&
        !functions.includes(member) &&
        project.values.mentionsOf(member).some(({ node }) => accessor.body?.holds(node)),
    );
  const code = helper ? [...functions, helper] : functions;
  const initial =
    slot.kind === "constant" ? slot.node : isNull(slot.value) || slotKind === "atomic" ? undefined : slot.value;
  const onDemand = fills.find(({ member }) => member && code.includes(member));
  const atLoad = fills.find(({ member }) => member?.kind === "initialiser" && member.isStatic);
  const told =
    onDemand || initial || atLoad ? undefined : (fills.find(({ node }) => !project.isTest(node.file)) ?? fills[0]);
  const anatomy = anatomyOf(project, slot, code, stores);
  const store = onDemand ?? (initial ? undefined : (atLoad ?? told));
  if (!store && !initial) return undefined;
  // An accessor that replaces the instance on every call is a factory that remembers its last product.
  if (onDemand && anatomy.checks.length === 0 && !onDemand.node.is(...CALLS)) return undefined;
  if (onDemand && isKeyed(project, accessor, onDemand)) return undefined;

  const factory = slotKind === "lazy" ? (argumentsIn(initial?.child("argument_list"))[0]?.value ?? initial) : undefined;
  if (factory && project.dialect.id === "java" && !/memoize|lazy/i.test(initial?.text ?? "")) return undefined;
  const holder = slot.owner !== accessor.owner && slot.owner.outer === accessor.owner ? slot.owner : undefined;
  const builds = told ? "when-told" : onDemand || factory || holder ? "on-demand" : "at-load";
  const isShared = isOpen && accessor !== slot && builds === "at-load";
  const value = store?.value ?? factory ?? initial;
  const loading = store && store === atLoad ? (atLoad.member?.body?.parts ?? []) : value ? [value] : [];
  return {
    ...anatomy,
    building: onDemand ? anatomy.building : loading,
    style: formOf(project, slot, builds, holder, anatomy),
    builds,
    home: accessor.owner,
    accessor,
    accessorName: accessor.name,
    accessorMembers: accessor === slot || isShared ? [...functions, slot] : functions,
    accessors: (accessor === slot ? [slot] : functions).map(({ node }) => node),
    machinery: [slot, ...code, ...(atLoad?.member ? [atLoad.member] : [])].map(({ node }) => node),
    slot,
    slotKind,
    holder,
    stores,
    creation: value && creationIn(project, value),
    helper,
    filler: told?.member,
  };
}

/** Whether the accessor's arguments decide if the stored object is replaced, as in a cache of one entry. */
function isKeyed({ values }: ClassProject, { parameters }: Member, store: Store): boolean {
  const conditions = store.node.ancestry().flatMap((each) => (each.is("if_statement") ? each.fields("condition") : []));
  return conditions.some(
    (condition) =>
      condition.text.includes("||") &&
      condition
        .descendants("identifier")
        .some((each) => parameters.some(({ nameNode }) => nameNode === values.meaningOf(each).variable?.nameNode)),
  );
}

function creationIn(project: ClassProject, value: SyntaxNode): SyntaxNode {
  const node = innermostValue(value);
  const { variable } = project.values.meaningOf(node);
  const sources = node.is(...CLOSURES) ? resultsOf(node.field("body") ?? node.child("block")) : [];
  const [result] = sources;
  if (result) return creationIn(project, result);
  const made = (variable ? valuesOfLocal(project, variable) : []).map(innermostValue);
  return made.find((each) => each.is(...CREATIONS)) ?? made.findLast((each) => each.is(...CALLS)) ?? node;
}

function formOf(
  { dialect }: ClassProject,
  slot: Member,
  builds: Shape["builds"],
  holder: ClassType | undefined,
  { checks, lock }: Anatomy,
): ClassForm {
  if (builds === "when-told") return "explicit";
  if (slot.kind === "constant") return "enum";
  if (slotKindOf(slot) === "lazy") return "lazy";
  if (builds === "at-load") return "eager";
  if (holder && !checks.length) return "holder";
  if (!lock) return "unlocked";
  if (checks.some(({ isLocked }) => !isLocked))
    return checks.some(({ isLocked }) => isLocked) ? "double-checked" : "unlocked";
  return dialect.id === "java" ? "synchronized" : "locked";
}

function singletonsOf(project: ClassProject, shape: Shape): ClassSingleton[] {
  const { names, types, dialect } = project;
  const { home, slot, accessor, creation } = shape;
  const of = (type: ClassType, instanceType: ClassType): ClassSingleton => ({
    ...shape,
    name: type.name,
    language: dialect.id,
    at: type.at,
    type,
    instanceType,
  });
  if (home.typeParameters.includes(pathOf(heldTypeOf(slot)) ?? "")) {
    const isOwnArgument = (type: ClassType): boolean =>
      type.baseNodes.some((base) => names.typeOf(typeArgumentsOf(base)[0]) === type);
    return types.descendantsOf(home).flatMap((type) => (isOwnArgument(type) ? [of(type, type)] : []));
  }
  const handed = names.typeOf(accessor === slot ? heldTypeOf(slot) : accessor.type);
  if (!handed || (handed.typeParameters.length > 0 && handed !== home)) return [];
  const made = creation?.is(...CREATIONS) ? project.typeCreatedBy(creation)?.declared : undefined;
  const isOwn = types.lineageOf(home).includes(handed) && (!made || made === home || handed === home);
  const type = isOwn ? home : (made ?? handed);
  if (type.kind === "struct" || (type.kind === "enum" && (slot.kind !== "constant" || dialect.id !== "java")))
    return [];
  return (isOwn ? isOneOfItsKind(project, shape, type) : isProvided(project, shape, type)) ? [of(type, handed)] : [];
}

function otherConstructions(
  project: ClassProject,
  { machinery, creation, stores }: Shape,
  type: ClassType,
): ConstructionSite[] {
  const factory = project.values.memberOf(creation)?.node;
  const own = [...machinery, ...stores.map(({ node }) => node), creation, factory].filter(isDefined);
  return project
    .constructionsOf(type)
    .sites.filter((site) => createsObject(site) && !project.isTest(site.node.file))
    .filter(({ node }) => !own.some((part) => part.holds(node)));
}

/** A ready-made value, like `Money.ZERO`, is one among many; so is the head of a list, or the current one of several. */
function isOneOfItsKind(project: ClassProject, shape: Shape, type: ClassType): boolean {
  const { builds, slot, creation, accessor } = shape;
  if (slot.kind === "constant")
    return type.members.length > 1 || project.values.mentionsOf(slot).some(({ node }) => node.role === "object");
  if (builds === "on-demand") return true;
  const others = otherConstructions(project, shape, type);
  if (
    others.some(({ node }) => typeHolds(type, node) && project.types.memberAround(node)?.name.toLowerCase() !== "main")
  )
    return false;
  const isMade = creation?.is(...CREATIONS, ...CALLS, "this") ?? false;
  if (builds === "when-told") return accessor !== slot || (isMade && others.length <= 1);
  const hasArguments = (node: SyntaxNode | undefined): boolean => argumentsIn(node?.child("argument_list")).length > 0;
  const isValue = hasArguments(creation) || others.some(({ node }) => hasArguments(node));
  if (type.kind === "interface" || creation?.child("class_body"))
    return accessor !== slot && project.types.subtypesOf(type).length < 2;
  return others.length === 0 || accessor !== slot || !isValue;
}

/** Another class's static member counts where it holds the only object of the type. */
function isProvided(project: ClassProject, shape: Shape, type: ClassType): boolean {
  const { creation, accessor, slot } = shape;
  const built = firstOf([creation, ...resultsOf(project.values.memberOf(creation)?.body)], (each) =>
    each?.is(...CREATIONS) ? project.typeCreatedBy(each)?.declared : undefined,
  );
  const isOffered = accessor !== slot || (slot.isReadOnly && slot.visibility === "public");
  return built === type && type.kind === "class" && isOffered && otherConstructions(project, shape, type).length === 0;
}
