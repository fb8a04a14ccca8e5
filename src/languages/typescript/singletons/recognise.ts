import * as ts from "typescript/ast";
import { enclosing, isClass, isJavaScript, lastName, spanOf } from "../syntax/nodes";
import { entityName, entityNameNode } from "../syntax/values";
import { fromAccessorFunctions } from "./accessor-functions";
import type { FileFacts, Parts } from "./file-facts";
import { fromExport, fromStaticField, withExportedAliases } from "./held-instances";
import type { TsSingleton } from "./singleton";

/** The singletons whose accessor is in one file, found by structure alone. */
export function recognise(file: FileFacts): TsSingleton[] {
  const found = fromAccessorFunctions(file);
  const add = (parts: Parts | undefined): void => {
    const isKnown = (other: Parts): boolean =>
      other.slots.some((slot) => parts?.slots.includes(slot)) ||
      (other.type !== undefined && other.type === parts?.type);
    if (parts && !found.some(isKnown)) found.push(parts);
  };
  for (const type of file.classes) add(fromStaticField(file, type));
  for (const holder of file.holders) add(fromExport(file, holder));
  return found.map((parts) => described(withExportedAliases(file, parts), file.source));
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
