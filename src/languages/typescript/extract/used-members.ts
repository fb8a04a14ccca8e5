/** The public members of a class, and whether the project uses them. */
import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import type { Member } from "../../../model/extraction";
import { carriersOf } from "../convert/instances";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { classOfThis, constructorOf, extendsClauseOf, isParameterProperty, membersOf } from "../syntax/classes";
import {
  accessOn,
  type ClassNode,
  descendants,
  enclosing,
  fileOf,
  hasModifier,
  isAccess,
  isClass,
  isJavaScript,
  isStatic,
  isThis,
  isWithin,
  isWritten,
  lastName,
  nameOf,
  unwrap,
} from "../syntax/nodes";
import { mentionsOf } from "../syntax/scopes";
import { heldBy } from "../syntax/values";
import type { TsTypedCarrier } from "./typed-carriers";

export interface TsMember extends Member {
  /** Overloads, or a getter and a setter. Empty for a member of a base class from a package. */
  readonly declarations: readonly ts.Node[];
}

export function publicMembersOf(
  project: TsProject,
  singleton: TsSingleton,
  type: ClassNode,
  carriers: readonly TsTypedCarrier[],
): TsMember[] {
  const lineage = project.names.lineage(type);
  const declared = new Map<string | undefined, ts.Node[]>();
  for (const each of lineage) {
    for (const [name, declarations] of groupBy(instanceMembersOf(each), nameOf))
      if (!declared.has(name)) declared.set(name, declarations);
  }
  const holders = [
    ...project.singletons.usesOf(singleton).flatMap(({ node }) => carriersOf(project, node)),
    ...carriers.flatMap(({ node }) => mentionsOfCarrier(node)),
  ];
  const outside = holders.filter((node) => !project.isTest(node) && !isWithin(node, type));
  const plainlyUsed = new Set(
    outside.map((node) => lastName(accessOn(ts.isAwaitExpression(node.parent) ? node.parent : node) ?? type)),
  );
  const knowing = new Set([...outside, ...carriers.map(({ node }) => node)].map(fileOf));

  const isUsed = (name: string, declarations: readonly ts.Node[]): boolean =>
    plainlyUsed.has(name) ||
    (project.references.everywhere(name).get(undefined) ?? []).some((node) => {
      if (project.isTest(node) || lineage.some((each) => isWithin(node, each))) return false;
      const object = isAccess(node)
        ? node.expression
        : ts.isBindingElement(node)
          ? heldBy(node.parent.parent)
          : undefined;
      const owner = object && project.hierarchy.classOf(object);
      if (owner || !knowing.has(fileOf(node))) return owner === type;
      // Without annotations there is no telling, and a member too many does no harm.
      if (isJavaScript(fileOf(node))) return !ts.isStringLiteral(node);
      if (ts.isBindingElement(node))
        return carriers.some(
          (carrier) =>
            carrier.node === node.parent.parent || (object && mentionsOfCarrier(carrier.node).includes(object)),
        );
      return (
        ts.isPropertyAccessExpression(node) &&
        project.programs.declarationsAt(node.name).some((each) => declarations.includes(each))
      );
    });
  const isPublic = (name: string, declarations: readonly ts.Node[]): boolean =>
    !name.startsWith("#") &&
    !declarations.every((each) => hasModifier(each, ts.ModifierFlags.NonPublicAccessibilityModifier));
  const own = [...declared].flatMap(([name, declarations]) =>
    name && isPublic(name, declarations) ? [{ name, declarations, isUsed: () => isUsed(name, declarations) }] : [],
  );
  const hasForeignBase = extendsClauseOf(lineage.at(-1) ?? type) !== undefined;
  const foreign = [...plainlyUsed].flatMap((name) =>
    hasForeignBase && name && !declared.has(name) ? [{ name, declarations: [], isUsed: () => true }] : [],
  );
  return [...own, ...foreign];
}

function instanceMembersOf(type: ClassNode): ts.Node[] {
  const isOwnField = (access: ts.PropertyAccessExpression): boolean =>
    isThis(unwrap(access.expression)) && classOfThis(access) === type && isWritten(access);
  return [
    ...(constructorOf(type)?.parameters.filter(isParameterProperty) ?? []),
    ...membersOf(type).filter((member) => !isStatic(member)),
    ...(isJavaScript(fileOf(type)) ? descendants(type, ts.isPropertyAccessExpression).filter(isOwnField) : []),
  ];
}

function mentionsOfCarrier(declaration: ts.Node): ts.Node[] {
  if (isJavaScript(fileOf(declaration))) return [];
  const isField = isParameterProperty(declaration) || ts.isPropertyDeclaration(declaration);
  const owner = isField ? enclosing(declaration, isClass) : undefined;
  const accesses = owner
    ? descendants(owner, isAccess).filter((each) => isThis(each.expression) && lastName(each) === nameOf(declaration))
    : [];
  return [
    ...accesses,
    ...(ts.isParameterDeclaration(declaration) || ts.isVariableDeclaration(declaration) ? mentionsOf(declaration) : []),
  ];
}
