/** The parts of one class. */
import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import { memoizeWeakly } from "../../../model/memo";
import { type ClassNode, hasModifier, isClass, isFromJsDoc, isFunction, isStatic, nameOf, thisOwner } from "./nodes";

export const membersOf = memoizeWeakly((type: ClassNode): readonly ts.ClassElement[] =>
  type.members.filter((member) => !isFromJsDoc(member)),
);

const membersByName = memoizeWeakly((type: ClassNode) => groupBy(membersOf(type), nameOf));

/** The constructor that has the body. */
export function constructorOf(type: ClassNode): ts.ConstructorDeclaration | undefined {
  return membersOf(type)
    .filter(ts.isConstructorDeclaration)
    .find((each) => each.body);
}

export function extendsClauseOf(type: ClassNode): ts.ExpressionWithTypeArguments | undefined {
  const base = type.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return base && ts.isExpressionWithTypeArguments(base) ? base : undefined;
}

/** The class that names this expression after `extends`. */
export function classExtending(expression: ts.Node): ClassNode | undefined {
  const type = expression.parent?.parent?.parent;
  return type && isClass(type) && extendsClauseOf(type) === expression.parent ? type : undefined;
}

export function isParameterProperty(node: ts.Node): node is ts.ParameterDeclaration & { readonly property?: true } {
  return ts.isParameterDeclaration(node) && hasModifier(node, ts.ModifierFlags.ParameterPropertyModifier);
}

/** The class's own member of that name: the implementation of overloads, the getter of a pair, a parameter property. */
export function ownMember(type: ClassNode, name: string, wantStatic: boolean): ts.Node | undefined {
  const named = (membersByName(type).get(name) ?? []).filter((member) => isStatic(member) === wantStatic);
  const member = named.find((each) => isFunction(each) && each.body && !ts.isSetAccessorDeclaration(each)) ?? named[0];
  if (member || wantStatic) return member;
  return constructorOf(type)?.parameters.find((each) => isParameterProperty(each) && nameOf(each) === name);
}

export function instanceFieldsOf(type: ClassNode): ts.PropertyDeclaration[] {
  return membersOf(type)
    .filter(ts.isPropertyDeclaration)
    .filter((field) => !isStatic(field));
}

/** The class of which `this` is an instance at this place. */
export function classOfThis(node: ts.Node): ClassNode | undefined {
  const owner = thisOwner(node);
  return owner.parent && isClass(owner.parent) && !isStatic(owner) ? owner.parent : undefined;
}

export function isSuperCall(node: ts.Node): node is ts.CallExpression & { readonly isSuper?: true } {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
}

/** The `super(…)` that stands as a statement of its own at the top of the constructor. */
export function superStatementOf(ctor: ts.ConstructorDeclaration): ts.Statement | undefined {
  return ctor.body?.statements.find((each) => ts.isExpressionStatement(each) && isSuperCall(each.expression));
}
