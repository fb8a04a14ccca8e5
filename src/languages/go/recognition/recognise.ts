/** Finds singletons by their structure: a package variable, and the function that hands it out, if there is one. */
import { firstOf, groupBy, isDefined, uniqueBy } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import {
  baseType,
  bodyOf,
  isAddress,
  isCallOf,
  isExported,
  nameOf,
  parametersOf,
  receiverOf,
  resultsOf,
  returned,
  returnsOf,
  selectionOn,
  structOf,
  topLevelOf,
  unwrap,
} from "../code/syntax";
import type { GoProject } from "../project";
import { anatomyOf, NO_ANATOMY, onlyComplains, readsSlot } from "./anatomy";
import { cellAt, cellOfVariable, isAtomic, onceValueBuilder, storesTo } from "./cells";
import type { Anatomy, Cell, GoForm, GoSingleton, GoType, Store } from "./singleton";

export function goType(nameNode: SyntaxNode): GoType {
  return { name: nameNode.text, language: "go", at: nameNode.span, node: nameNode.parent ?? nameNode, nameNode };
}

export function findSingletons(project: GoProject): GoSingleton[] {
  const variables = project
    .ownFiles()
    .flatMap((file) => (/^var\b/m.test(project.workspace.read(file) ?? "") ? (project.tree(file) ?? []) : []))
    .flatMap(project.names.declaredIn)
    .filter((name) => name.parent?.is("var_spec") && name.text !== "_" && project.names.resolve(name) === name)
    .filter((name) => couldHoldInstance(project, name));
  const found = variables.flatMap((variable) => {
    const cell = cellOfVariable(project, variable);
    const handedOut = slotsIn(project, cell).flatMap((slot) => throughFunction(project, slot) ?? []);
    return handedOut.length > 0 ? handedOut : (asVariable(project, cell) ?? []);
  });
  // Several ready-made values of one type, like colours or levels, are constants and not singletons.
  const peers = groupBy(
    variables.filter((each) => !project.isTest(each.file)),
    (each) => project.types.namedTypeOf(each),
  );
  const hasPeers = ({ slot, style }: GoSingleton): boolean =>
    style === "variable" &&
    (peers.get(project.types.named(slot.type)) ?? []).some(
      (peer) => peer !== slot.variable && project.packageOf(peer) === project.packageOf(slot.variable),
    ) &&
    project.types.named(slot.type) !== undefined;
  return uniqueBy(found, ({ accessor }) => accessor).filter((each) => !hasPeers(each));
}

function couldHoldInstance({ types }: GoProject, variable: SyntaxNode): boolean {
  const type = types.of(variable);
  if (!type) return variable.parent?.field("value")?.parts[0]?.is("call_expression") ?? false;
  return (
    !baseType(type).is("type_identifier", "slice_type", "array_type", "map_type", "channel_type") || !!types.named(type)
  );
}

/** The variable, and the fields of one that bundles a slot with its guard. */
function slotsIn(project: GoProject, cell: Cell): Cell[] {
  const shape = project.types.underlying(cell.type);
  const named = project.types.named(cell.type);
  const isBundle =
    shape?.is("struct_type") && /\bsync\./.test(shape.text) && !(named && project.types.methodsOf(named)[0]);
  const fields = isBundle ? cell.mentions.flatMap((each) => cellAt(project, selectionOn(each)) ?? []) : [];
  return [cell, ...uniqueBy(fields, ({ text }) => text)];
}

function throughFunction(project: GoProject, slot: Cell): GoSingleton | undefined {
  const stores = storesTo(project, slot);
  const candidates = [...new Set(slot.mentions.map(topLevelOf))]
    .filter(
      (each) => project.packageOf(each) === project.packageOf(slot.variable) && handsOut(project, each, slot, stores),
    )
    .flatMap((accessor) => describeFunction(project, slot, stores, accessor) ?? []);
  return candidates.find(({ builds }) => builds === "on-demand") ?? candidates[0];
}

function handsOut(project: GoProject, callable: SyntaxNode, slot: Cell, stores: readonly Store[]): boolean {
  const [result, second, third] = resultsOf(callable);
  if (!callable.is("function_declaration") || callable.field("type_parameters") || !result || third) return false;
  if ((second && second.text !== "error") || !isInstanceType(project, result)) return false;
  const { names } = project;
  const isInstance = (value: SyntaxNode): boolean =>
    readsSlot(project, slot, value) ||
    stores.some(
      (store) =>
        callable.holds(store.statement) && names.resolve(value) && names.resolve(store.value) === names.resolve(value),
    );
  const values = returnsOf(callable)
    .map((each) => returned(each)[0])
    .filter((value) => !value?.is("nil"));
  return values.length > 0 && values.every((value) => value && isInstance(value));
}

function isInstanceType({ types }: GoProject, type: SyntaxNode): boolean {
  const base = baseType(type);
  if (types.named(type))
    return type.is("pointer_type") || (types.underlying(type)?.is("struct_type", "interface_type") ?? false);
  return base.is("qualified_type") && !/^(time|reflect|context)\./.test(base.text);
}

function describeFunction(
  project: GoProject,
  slot: Cell,
  stores: readonly Store[],
  accessor: SyntaxNode,
): GoSingleton | undefined {
  const [result, second] = resultsOf(accessor);
  if (!result) return undefined;
  const anatomy = anatomyOf(project, slot, accessor);
  const isFunction = onceValueBuilder(project, slot) !== undefined;
  const isLazy = anatomy.once !== undefined || !onlyComplains(anatomy.building);
  const isValue = returnsOf(accessor).some((each) => isAddress(returned(each)[0]));
  const isCopy = !result.is("pointer_type") && project.types.underlying(result)?.is("struct_type");
  const isFilled = slot.initialValue || stores.length > 0 || isValue;
  if (
    !isLazy &&
    (anatomy.extras.length > 0 || parametersOf(accessor).length > 0 || !isFilled || (isCopy && !isFunction))
  )
    return undefined;
  // A function that fills the slot afresh on every call is a factory that remembers.
  if (stores.some(({ statement }) => anatomy.extras.some((each) => each.holds(statement)))) return undefined;
  const filler = isLazy || slot.initialValue ? undefined : fillerAmong(project, stores);
  const idle = filler ? (nameOf(filler).text === "init" ? "init" : "explicit") : "eager";
  const style = isFunction ? "once-value" : isLazy ? lazyForm(anatomy) : idle;
  const errorSlot = firstOf(returnsOf(accessor), (each) => {
    const cell = cellAt(project, returned(each)[1]);
    return cell && (storesTo(project, cell).length > 0 || cell.variable.parent === slot.variable.parent)
      ? cell
      : undefined;
  });
  const slotKind = isFunction ? "function" : isAtomic(project, slot) ? "atomic" : isValue ? "value" : "plain";
  return assemble(project, {
    ...anatomy,
    ...(isLazy ? {} : { building: [], once: filler && onceAround(project, stores) }),
    style,
    accessor: nameOf(accessor),
    accessorFunction: accessor,
    isCalled: true,
    isFallible: second !== undefined,
    instanceType: result.is("pointer_type") ? (result.parts[0] ?? result) : result,
    isPointer: result.is("pointer_type"),
    slot,
    slotKind,
    errorSlot,
    stores,
    filler,
  });
}

function onceAround(project: GoProject, [store]: readonly Store[]): Cell | undefined {
  const callee = store?.statement.enclosing("func_literal")?.parent?.parent?.field("function");
  return callee?.field("field")?.text === "Do" ? cellAt(project, callee.field("operand")) : undefined;
}

function lazyForm({ once, lock, checks }: Anatomy): GoForm {
  if (!once && !lock) return "unlocked";
  if (checks.some(({ isLocked }) => !isLocked)) return once || checks.length > 1 ? "double-checked" : "unlocked";
  return once ? "once" : "mutex";
}

function fillerAmong(project: GoProject, stores: readonly Store[]): SyntaxNode | undefined {
  const functions = stores
    .filter(({ statement, value }) => !value?.is("nil") && !statement.file.endsWith("_test.go"))
    .map(({ statement }) => topLevelOf(statement));
  return (
    functions.find((each) => nameOf(each).text === "init") ??
    functions.find((each) => !project.isTest(each.file)) ??
    functions[0]
  );
}

/** A package variable that code uses directly. */
function asVariable(project: GoProject, slot: Cell): GoSingleton | undefined {
  const { types } = project;
  const builder = onceValueBuilder(project, slot);
  const [type, second] = builder ? resultsOf(types.of(builder)) : [slot.type];
  const stores = storesTo(project, slot);
  if (!type || !isInstanceType(project, type) || (second && second.text !== "error")) return undefined;
  const named = types.named(type);
  const given = slot.initialValue && unwrap(slot.initialValue);
  const isWritten = slot.variable.parent?.field("type") === type;
  const isPointer = type.is("pointer_type") || (!isWritten && (isAddress(given) || isCallOf(given, "new")));
  const isValue = !builder && !isPointer && structOf(named) !== undefined;
  const filler = given ? undefined : fillerAmong(project, stores);
  if (!builder && !isSharedObject(project, slot, named, isValue, filler)) return undefined;
  return assemble(project, {
    ...NO_ANATOMY,
    style: builder ? "once-value" : "variable",
    accessor: slot.variable,
    accessorFunction: undefined,
    isCalled: builder !== undefined,
    isFallible: second !== undefined,
    instanceType: type.is("pointer_type") ? (type.parts[0] ?? type) : type,
    isPointer: isPointer || isValue,
    slot,
    slotKind: builder ? "function" : isValue ? "value" : "plain",
    errorSlot: undefined,
    stores,
    filler: isValue ? undefined : filler,
  });
}

/** Tells a shared service from an error value, a table of constants or a package's private working state. */
function isSharedObject(
  project: GoProject,
  slot: Cell,
  named: SyntaxNode | undefined,
  isValue: boolean,
  filler: SyntaxNode | undefined,
): boolean {
  const methods = named ? project.types.methodsOf(named) : [];
  if (methods.some((method) => nameOf(method).text === "Error" && method.field("result")?.text === "string")) return false;
  if (isValue ? !methods.some((method) => receiverOf(method)?.type.is("pointer_type")) : !slot.initialValue && !filler)
    return false;
  if (!named) return isExported(slot.text) && filler !== undefined && slot.type?.type === "pointer_type";
  if (isExported(slot.text)) return true;
  const isOwn = project.packageOf(named) === project.packageOf(slot.variable) && methods.length > 0;
  const makers = (): SyntaxNode[] =>
    project
      .creationsOf(named)
      .sites.map(({ node }) => topLevelOf(node))
      .filter(({ file }) => !project.isTest(file));
  const runs = (maker: SyntaxNode): number =>
    maker.is("function_declaration")
      ? Math.max(1, project.names.referencesTo(nameOf(maker)).filter(({ file }) => !project.isTest(file)).length)
      : 1;
  return isOwn && makers().length === 1 && makers().every((maker) => runs(maker) === 1);
}

type Findings = Omit<
  GoSingleton,
  "name" | "language" | "at" | "accessorName" | "type" | "accessors" | "machinery" | "variables" | "builds"
>;

function assemble(project: GoProject, found: Findings): GoSingleton {
  const { accessor, accessorFunction, slot, filler, helper, style } = found;
  const named = project.types.named(found.instanceType);
  const built = project.types.namedTypeOf(slot.initialValue ?? found.stores[0]?.value);
  const isHome = (name: SyntaxNode | undefined): boolean =>
    name !== undefined && (accessorFunction !== undefined || project.packageOf(name) === project.packageOf(accessor));
  const own = [named, built].find((name) => structOf(name) && isHome(name)) ?? (isHome(named) ? named : undefined);
  const spec = slot.variable.parent ?? slot.variable;
  const isLazy = found.building.length > 0 || style === "once-value" || style === "once";
  const isBeside = named !== undefined && project.packageOf(named) === project.packageOf(accessor);
  return {
    ...found,
    name: named?.text ?? nameOf(baseType(found.instanceType)).text,
    language: "go",
    at: (isBeside ? named : accessor).span,
    accessorName: accessor.text,
    type: own && goType(own),
    builds: isLazy ? "on-demand" : filler && nameOf(filler).text !== "init" ? "when-told" : "at-load",
    accessors: [accessorFunction ?? spec],
    machinery: [accessorFunction, spec, helper, filler && isOnlyFilling(filler) ? filler : undefined].filter(isDefined),
    variables: [slot, found.errorSlot, found.once, found.lock, ...found.flags].flatMap((cell) => cell?.variable ?? []),
  };
}

/** `main` may fill the slot among much else. */
function isOnlyFilling(filler: SyntaxNode): boolean {
  return nameOf(filler).text !== "main" && bodyOf(filler).length > 0;
}
