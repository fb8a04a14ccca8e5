/** What a cursor or a name points at. */
import * as ts from "typescript/ast";
import { firstOf } from "../../model/collections";
import type { Subject } from "../../model/language";
import type { DeclaredType } from "../../model/singleton";
import type { Span } from "../../model/text";
import { DECLARATION_FILE } from "./analysis/modules";
import type { TsProject } from "./project";
import type { TsSingleton } from "./singletons/singleton";
import {
  ancestry,
  type ClassNode,
  enclosing,
  fileOf,
  hasModifier,
  isClass,
  isFunction,
  isJavaScript,
  nodeAt,
  spanOf,
  walk,
} from "./syntax/nodes";
import { canonical, entityName, entityNameNode, heldBy, namedDeclarationOf } from "./syntax/values";

export interface TsClass extends DeclaredType {
  readonly node: ClassNode;
}

export function declaredType(node: ClassNode): TsClass {
  const language = isJavaScript(fileOf(node)) ? "javascript" : "typescript";
  return { node, language, name: entityName(node) ?? "default", at: spanOf(entityNameNode(node) ?? node) };
}

export function subjectAt(project: TsProject, file: string, offset: number): Subject<TsSingleton, TsClass> | undefined {
  const source = DECLARATION_FILE.test(file) ? undefined : project.source(file);
  if (!source) return undefined;
  // A cursor stands between characters, so the end of a name still counts as on it.
  return firstOf([offset, offset - 1], (at) => {
    const token = at >= 0 && /\S/.test(source.text[at] ?? "") ? nodeAt(source, at) : undefined;
    return token && token.getStart() <= at ? subjectOn(project, token, at) : undefined;
  });
}

function subjectOn(project: TsProject, token: ts.Node, offset: number): Subject<TsSingleton, TsClass> | undefined {
  const { singletons } = project;
  const found = singletons.useAround(token);
  if (found) return { kind: "use", ...found };
  const header = firstOf(ancestry(token), (node) => headerAt(node, offset));
  if (!header) return undefined;
  const own = isClass(header) ? singletons.ofClass(header) : undefined;
  const singleton =
    own ?? singletons.inFile(fileOf(token)).find(({ accessors }) => accessors.some(({ entity }) => entity === header));
  if (singleton) return { kind: "singleton", singleton, type: singleton.type && declaredType(singleton.type) };
  return isClass(header) && !hasModifier(header, ts.ModifierFlags.Ambient)
    ? { kind: "class", type: declaredType(header) }
    : undefined;
}

/** The class, function or holder of a value in whose header the offset is, if that is this node. */
function headerAt(node: ts.Node, offset: number): ts.Node | undefined {
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node;
  const entity = declaration && canonical(declaration);
  if (!entity) return undefined;
  if (isClass(entity)) return offset < entity.members.pos ? entity : undefined;
  if (isFunction(entity)) return offset < (entity.body?.pos ?? entity.end) ? entity : undefined;
  return heldBy(entity) || ts.isPropertyDeclaration(entity)
    ? offset < (heldBy(entity)?.pos ?? entity.end)
      ? entity
      : undefined
    : undefined;
}

/** `Name` or `Class.member`. Top-level declarations hide nested ones of the same name. */
export function declarationsNamed(source: ts.SourceFile, path: string): Span[] {
  const [name, ownerName] = path.split(".").reverse();
  const found = new Set<ts.Node>();
  walk(source, (node) => {
    const isDeclaration =
      isClass(node) ||
      (isFunction(node) && node.body) ||
      ts.isVariableDeclaration(node) ||
      ts.isPropertyDeclaration(node);
    const entity = isDeclaration ? canonical(node) : undefined;
    if (!entity || entityName(entity) !== name) return;
    if (!ownerName || entityName(namedDeclarationOf(entity).parent) === ownerName) found.add(entity);
  });
  const isTopLevel = (entity: ts.Node): boolean => !enclosing(entity, isFunction) && !enclosing(entity, isClass);
  const topLevel = [...found].filter(isTopLevel);
  return (topLevel.length > 0 ? topLevel : [...found]).map((entity) => spanOf(entityNameNode(entity) ?? entity));
}
