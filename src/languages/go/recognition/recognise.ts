/** Finds singletons by their structure: a package variable, and the function that hands it out, if there is one. */

import { firstOf, groupBy, uniqueBy } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import {
  baseType,
  isAddress,
  nameOf,
  parametersOf,
  resultsOf,
  returned,
  returnsOf,
  selectionOn,
  topLevelOf,
  valueGivenTo,
} from "../code/syntax";
import type { GoProject } from "../project";
import { anatomyOf, onlyComplains, readsSlot } from "./anatomy";
import { cellAt, cellOfVariable, isAtomic, onceValueBuilder, storesTo } from "./cells";
import { assemble, fillerAmong, isInstanceType } from "./findings";
import type { Anatomy, Cell, GoForm, GoSingleton, Store } from "./singleton";
import { asVariable } from "./variables";

export function findSingletons(project: GoProject): GoSingleton[] {
  const variables = possibleSlots(project);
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
      (peer) =>
        peer !== slot.variable &&
        project.names.resolve(valueGivenTo(peer)?.value) !== slot.variable &&
        project.packageOf(peer) === project.packageOf(slot.variable),
    ) &&
    project.types.named(slot.type) !== undefined;
  // `var log = logs.Get()` is a use, and no second singleton.
  const isAlias = ({ slot, stores, style }: GoSingleton): boolean => {
    const value = slot.initialValue ?? stores[0]?.value;
    const source = project.names.resolve(value?.field("function") ?? value);
    return style === "variable" && found.some(({ accessor }) => accessor === source);
  };
  return uniqueBy(found, ({ accessor }) => accessor).filter((each) => !hasPeers(each) && !isAlias(each));
}

export function possibleSlots(project: GoProject, files = project.ownFiles()): SyntaxNode[] {
  return files
    .flatMap((file) => (/^var\b/m.test(project.workspace.read(file) ?? "") ? (project.tree(file) ?? []) : []))
    .flatMap(project.names.declaredIn)
    .filter((name) => name.parent?.is("var_spec") && name.text !== "_" && project.names.resolve(name) === name)
    .filter((name) => couldHoldInstance(project, name));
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
