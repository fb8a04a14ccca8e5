import * as ts from "typescript/ast";
import { firstOf } from "../../../../model/collections";
import type { TsProject } from "../../project";
import { constructorOf, instanceFieldsOf, ownMember } from "../../syntax/classes";
import {
  accessedName,
  type ClassNode,
  hasModifier,
  isAccess,
  isAssignment,
  isThis,
  isWithin,
  isWritten,
  nameOf,
} from "../../syntax/nodes";

/** A field that the class fills from the accessor and never changes. It serves as the injected one. */
export interface OwnField {
  readonly name: string;
  /** The field, if its initialiser is the use. */
  readonly field: ts.PropertyDeclaration | undefined;
  /** Otherwise the constructor's `this.log = Logger.getInstance()`. */
  readonly statement: ts.ExpressionStatement | undefined;
}

export function ownFieldOf(
  project: TsProject,
  type: ClassNode,
  uses: readonly ts.Node[],
  typeName: string,
  isShared: boolean,
): OwnField | undefined {
  const serves = (name: string | undefined, filling: ts.Node): name is string => {
    if (name === undefined || !/^#?[\w$]+$/.test(name)) return false;
    const declaration = ownMember(type, name, false) as ts.PropertyDeclaration | undefined;
    const isPrivate =
      name.startsWith("#") || (declaration !== undefined && hasModifier(declaration, ts.ModifierFlags.Private));
    const keepsType =
      !declaration ||
      (ts.isPropertyDeclaration(declaration) &&
        !declaration.postfixToken &&
        (declaration.type?.getText() ?? typeName) === typeName);
    const mentions = isPrivate
      ? project.references.inFile(type.getSourceFile().fileName)(name)
      : project.references.everywhere(name);
    const mayBeIt = (access: ts.Node): boolean => {
      const owner = isAccess(access) ? project.hierarchy.classOf(access.expression) : undefined;
      return !owner || project.names.lineage(owner).includes(type) || project.names.lineage(type).includes(owner);
    };
    const isChanged = (mentions.get(undefined) ?? []).some(
      (each) => isAccess(each) && isWritten(each) && !isWithin(each, filling) && mayBeIt(each),
    );
    return keepsType && !isChanged && !(isPrivate && isShared);
  };
  const field = instanceFieldsOf(type).find(
    (each) => each.initializer && uses.includes(each.initializer) && serves(nameOf(each), each),
  );
  if (field) return { name: nameOf(field) ?? "", field, statement: undefined };
  return firstOf(constructorOf(type)?.body?.statements.filter(ts.isExpressionStatement) ?? [], (statement) => {
    const { expression } = statement;
    const target = isAssignment(expression) && uses.includes(expression.right) ? expression.left : undefined;
    const name = target && isAccess(target) && isThis(target.expression) ? accessedName(target) : undefined;
    return serves(name, statement) ? { name, field: undefined, statement } : undefined;
  });
}
