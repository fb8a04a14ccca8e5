/** Singletons that are read straight from where they are held: a public static field, or an export. */

import * as ts from "typescript/ast";
import { SOURCE_FILE } from "../analysis/modules";
import { constructorOf } from "../syntax/classes";
import { unitOf } from "../syntax/execution";
import {
  type ClassNode,
  hasModifier,
  isAssignment,
  isFunction,
  isNullish,
  isWithin,
  lastName,
  topStatementOf,
  unwrap,
} from "../syntax/nodes";
import { coreValue, heldBy, isExportsLiteral, isExportsObject, isModule } from "../syntax/values";
import { buildsImportedClass, type FileFacts, isHidden, type Parts } from "./file-facts";
import { isMinified } from "./outline";
import type { Accessor } from "./singleton";
import type { Slot, SlotWrite } from "./slots";

function readFrom(entity: ts.Node): Accessor {
  return { entity, form: "read", isAsync: false, perCallWork: undefined };
}

function partsOf(file: FileFacts, entity: ts.Node, slot: Slot, filling: SlotWrite | undefined, style: string): Parts {
  const origin = filling && file.shape.originOf(filling.value);
  return {
    type: file.classBuiltBy(origin),
    accessors: [readFrom(entity)],
    slots: [slot],
    filling,
    origin,
    lazy: false,
    machinery: [entity],
    style,
  };
}

export function fromStaticField(file: FileFacts, type: ClassNode): Parts | undefined {
  const { slots } = file;
  const assigned = [...file.project.names.assignedMembers(file.source).values()].flat().filter(({ left, right }) => {
    const buildsOwn = ts.isNewExpression(coreValue(right)) && file.classBuiltBy(right) === type;
    return buildsOwn && slots.at(left)?.owner === type && !slots.at(left)?.declaration;
  });
  const [field, ...others] = [...file.selfTypedFields(type), ...assigned];
  const slot = field && (isAssignment(field) ? slots.at(field.left) : slots.ofDeclaration(field));
  if (!field || !slot || others.length > 0 || isHidden(field)) return undefined;
  const ctor = constructorOf(type);
  const built = file.constructionsOutsideTests(type);
  const isClosed =
    ctor !== undefined &&
    isHidden(ctor) &&
    built.every((each) => !isWithin(each, type) || file.isStoredIn(each, [slot]));
  return isClosed || built.length <= 1
    ? { ...partsOf(file, field, slot, file.writesTo(slot)[0], "field"), type }
    : undefined;
}

export function fromExport(file: FileFacts, holder: ts.Node): Parts | undefined {
  const value = heldBy(holder);
  if (!value || isNullish(value)) return fromExportedVariable(file, holder);
  const core = coreValue(value);
  const global = ts.isPropertyAccessExpression(core) ? file.slots.at(core) : undefined;
  if (global?.owner === "global") return fromExportedGlobal(file, holder, global);
  if (!ts.isNewExpression(core) && !ts.isCallExpression(core) && !ts.isBinaryExpression(core)) return undefined;
  const origin = file.shape.originOf(value);
  const isFactoryCall = ts.isCallExpression(core) && !isFunction(unwrap(core.expression));
  if (
    !origin ||
    !isExported(file, holder) ||
    !isOnlyConstruction(file, origin, file.slots.ofDeclaration(holder)) ||
    (isFactoryCall && !isCalledOnce(file, core))
  )
    return undefined;
  return partsOf(file, holder, file.slots.ofDeclaration(holder), { node: holder, value }, "module");
}

/** `export let db;`, which an `init` fills. */
function fromExportedVariable(file: FileFacts, holder: ts.Node): Parts | undefined {
  const slot = file.slots.ofDeclaration(holder);
  const [filling] = ts.isVariableDeclaration(holder) ? file.writesTo(slot) : [];
  const origin = filling && file.shape.originOf(filling.value);
  if (!origin || !isOnlyConstruction(file, origin, slot) || !isExported(file, holder)) return undefined;
  return partsOf(file, holder, slot, filling, "module");
}

/** `if (!window.bus) window.bus = new Bus(); export default window.bus;` */
function fromExportedGlobal(file: FileFacts, holder: ts.Node, slot: Slot): Parts | undefined {
  const filling = file.writesTo(slot).find(({ value }) => ts.isSourceFile(unitOf(value)));
  const origin = filling && file.shape.originOf(filling.value);
  if (!filling || !origin || !isExported(file, holder) || !isOnlyConstruction(file, origin, slot)) return undefined;
  return { ...partsOf(file, holder, slot, filling, "global"), machinery: [holder, topStatementOf(filling.node)] };
}

function isOnlyConstruction(file: FileFacts, origin: ts.Node, slot: Slot): boolean {
  const { workspace, hierarchy } = file.project;
  if (!ts.isNewExpression(origin)) return false;
  const type = file.classBuiltBy(origin);
  // A minified name would be found in every file.
  if (type && isMinified(type.getSourceFile().text)) return false;
  if (type)
    return (
      file.constructionsOutsideTests(type).every((each) => each === origin || file.isStoredIn(each, [slot])) &&
      hierarchy.subclassesOf(type).length <= 1
    );
  if (!buildsImportedClass(origin)) return false;
  const name = lastName(origin.expression) ?? "";
  const pattern = new RegExp(`\\bnew\\s+(\\w+\\.)?${name.replaceAll("$", "\\$")}\\b`, "g");
  const files = workspace.search(name, SOURCE_FILE).filter((each) => !file.project.isTest(each));
  return files.flatMap((each) => workspace.read(each)?.match(pattern) ?? []).length === 1;
}

function isCalledOnce({ project, shape }: FileFacts, call: ts.CallExpression): boolean {
  const factory = project.names.resolve(call.expression);
  if (!factory) return true;
  const isAccessor = isFunction(factory) && shape.slotsReturnedBy(factory).length > 0;
  return !isAccessor && project.references.to(factory).values.filter((each) => !project.isTest(each)).length <= 1;
}

/** A script's variable counts once other scripts use it. */
function isExported({ project, source }: FileFacts, holder: ts.Node): boolean {
  if (ts.isVariableDeclaration(holder)) {
    if (isModule(source) && ts.isIdentifier(holder.name) && hasModifier(holder.parent.parent, ts.ModifierFlags.Export))
      return true;
    const found = ts.isIdentifier(holder.name) ? project.references.to(holder) : undefined;
    return (
      found?.exported === true && (isModule(source) || found.values.some((each) => each.getSourceFile() !== source))
    );
  }
  if (!isAssignment(holder)) return ts.isExportAssignment(holder) || isExportsLiteral(holder.parent);
  const target = unwrap(holder.left);
  return isExportsObject(target) || (ts.isPropertyAccessExpression(target) && isExportsObject(target.expression));
}

/** `export const logger = Logger.getInstance()` beside the class is a second accessor, and mostly the one in use. */
export function withExportedAliases(file: FileFacts, parts: Parts): Parts {
  const fetches = (holder: ts.Node): boolean => {
    const value = coreValue(heldBy(holder) ?? holder);
    const callee = ts.isCallExpression(value) || ts.isNewExpression(value) ? value.expression : value;
    return parts.accessors.some(({ entity, form, isAsync }) => {
      const onlyRenames = !ts.isVariableDeclaration(holder) && form === "read" && !ts.isClassElement(entity);
      return (
        !isAsync &&
        !onlyRenames &&
        (form === "read") === (callee === value) &&
        file.project.names.resolve(callee) === entity
      );
    });
  };
  const aliases = file.holders.filter(
    (holder) => !parts.machinery.includes(holder) && fetches(holder) && isExported(file, holder),
  );
  return {
    ...parts,
    accessors: [...parts.accessors, ...aliases.map(readFrom)],
    machinery: [...parts.machinery, ...aliases],
  };
}
