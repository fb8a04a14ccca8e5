import type { SyntaxNode } from "../../tree/node";
import {
  isAddress,
  isCallOf,
  isExported,
  nameOf,
  receiverOf,
  resultsOf,
  structOf,
  topLevelOf,
  unwrap,
} from "../code/syntax";
import type { GoProject } from "../project";
import { NO_ANATOMY } from "./anatomy";
import { onceValueBuilder, storesTo } from "./cells";
import { assemble, fillerAmong, isInstanceType } from "./findings";
import type { Cell, GoSingleton } from "./singleton";

/** A package variable that code uses directly. */
export function asVariable(project: GoProject, slot: Cell): GoSingleton | undefined {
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
  if (!builder && ((!named && !isPointer) || !isSharedObject(project, slot, named, isValue, filler))) return undefined;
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
  if (methods.some((method) => nameOf(method).text === "Error" && method.field("result")?.text === "string"))
    return false;
  if (isValue ? !methods.some((method) => receiverOf(method)?.type.is("pointer_type")) : !slot.initialValue && !filler)
    return false;
  const isSetOnce =
    filler !== undefined &&
    storesTo(project, slot).filter(({ statement }) => !project.isTest(statement.file)).length === 1;
  if (!named) return isExported(slot.text) || (isSetOnce && slot.type?.type === "pointer_type");
  if (isSetOnce && project.packageOf(named) !== project.packageOf(slot.variable)) return true;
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
