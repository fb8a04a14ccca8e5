import * as ts from "typescript/ast";
import type { TsProject } from "../project";
import { enclosing, isClass, isJavaScript, lastName, spanOf } from "../syntax/nodes";
import { entityName, entityNameNode } from "../syntax/values";
import { fromAccessorFunctions } from "./accessor-functions";
import { FileFacts, type Parts } from "./file-facts";
import { fromExport, fromStaticField, withExportedAliases } from "./held-instances";
import type { TsSingleton } from "./singleton";
import type { Slots } from "./slots";

/** The singletons whose accessor is in one file, found by structure alone. */
export function recognise(project: TsProject, slots: Slots, source: ts.SourceFile): TsSingleton[] {
  const file = new FileFacts(project, slots, source);
  const found = fromAccessorFunctions(file);
  const add = (parts: Parts | undefined): void => {
    const isKnown = (other: Parts): boolean =>
      other.slots.some((slot) => parts?.slots.includes(slot)) ||
      (other.type !== undefined && other.type === parts?.type);
    if (parts && !found.some(isKnown)) found.push(parts);
  };
  for (const type of file.classes) add(fromStaticField(file, type));
  for (const holder of file.holders) add(fromExport(file, holder));
  return found.map((parts) => described(withExportedAliases(file, parts), source));
}

function described(parts: Parts, source: ts.SourceFile): TsSingleton {
  const { type, origin, accessors } = parts;
  const [{ entity }] = accessors;
  const declared = type?.getSourceFile() === source ? type : entity;
  const built = origin && ts.isNewExpression(origin) ? lastName(origin.expression) : undefined;
  return {
    ...parts,
    name: (type && entityName(type)) ?? built ?? entityName(enclosing(entity, isClass) ?? entity) ?? "default",
    language: isJavaScript(source.fileName) ? "javascript" : "typescript",
    at: spanOf(entityNameNode(declared) ?? declared),
    accessorName: entityName(entity) ?? "default",
  };
}
