import * as ts from "typescript/ast";
import { reachable } from "../../../model/collections";
import type { TsProject } from "../project";
import { type ClassNode, enclosing, isClass, isStatic, nameOf } from "../syntax/nodes";
import type { Signature } from "./receivers";

type Container = ClassNode | ts.InterfaceDeclaration;

function isContainer(node: ts.Node): node is Container {
  return isClass(node) || ts.isInterfaceDeclaration(node);
}

/** What follows `extends` and `implements`. */
export function supertypeNames(type: Container): ts.Node[] {
  const types = type.heritageClauses?.flatMap((clause) => [...clause.types]) ?? [];
  return types.map((each) => (ts.isExpressionWithTypeArguments(each) ? each.expression : each));
}

/** The classes and interfaces through which a call of this method can be made or answered. */
export function typesSharing(project: TsProject, method: ts.MethodDeclaration): Container[] {
  const supertypes = (type: Container): Container[] =>
    supertypeNames(type)
      .flatMap((name) => project.names.resolve(name) ?? [])
      .filter(isContainer);
  const subtypes = (type: Container): Container[] => {
    const { values, types } = project.references.to(type);
    return [...values, ...types]
      .flatMap((each) => enclosing(each, isContainer) ?? [])
      .filter((each) => supertypes(each).includes(type));
  };
  const hasIt = (type: Container): boolean =>
    [...reachable([type], supertypes)].some((each) => membersNamed(each, method).length > 0);
  return [...reachable([method.parent as Container], (type) => [...supertypes(type).filter(hasIt), ...subtypes(type)])];
}

export function membersNamed(type: Container, method: ts.MethodDeclaration): ts.Node[] {
  return [...type.members].filter((each) => nameOf(each) === nameOf(method) && !isStatic(each));
}

export function familyOf(project: TsProject, method: ts.MethodDeclaration): Signature[] {
  const members = typesSharing(project, method).flatMap((type) => membersNamed(type, method));
  return members.filter((each) => ts.isMethodDeclaration(each) || ts.isMethodSignatureDeclaration(each));
}
