/** What the project does with the instances of a class, after building them. */
import * as ts from "typescript/ast";
import { firstOf, isDefined } from "../../../model/collections";
import type { TsProject } from "../project";
import { classOfThis, extendsClauseOf } from "../syntax/classes";
import {
  accessOn,
  type ClassNode,
  callTaking,
  descendants,
  enclosing,
  invocationOf,
  isAccess,
  isAssignment,
  isThis,
  lastName,
  nameOf,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { declarationOf, mentionsOf } from "../syntax/scopes";
import { holderOf } from "../syntax/values";

const DISPOSERS = [
  "close",
  "dispose",
  "destroy",
  "shutdown",
  "terminate",
  "disconnect",
  "teardown",
  "tearDown",
  "closeAsync",
  "disposeAsync",
];

/** The expression itself, and the mentions of the variable or field that it is stored in. */
export function carriersOf(project: TsProject, expression: ts.Node): ts.Node[] {
  const { parent } = withWrappers(expression);
  const holder = holderOf(ts.isAwaitExpression(parent) ? parent : expression);
  if (!holder) return [expression];
  const target = isAssignment(holder) ? unwrap(holder.left) : holder;
  const variable = ts.isIdentifier(target) ? declarationOf(target) : target;
  if (variable && ts.isVariableDeclaration(variable)) {
    return [expression, ...mentionsOf(variable), ...project.references.to(variable).values];
  }
  const name = isAccess(target) ? lastName(target) : nameOf(target);
  const scope = enclosing(holder, ts.isClassDeclaration) ?? holder.getSourceFile();
  return [expression, ...descendants(scope, isAccess).filter((access) => lastName(access) === name)];
}

/** Every `x.name` outside the class where `x` is plainly one of its instances. */
function accessesFromOutside(project: TsProject, type: ClassNode, name: string): ts.Node[] {
  return (project.references.everywhere(name).get(undefined) ?? []).filter(
    (node) => isAccess(node) && !isThis(unwrap(node.expression)) && project.hierarchy.classOf(node.expression) === type,
  );
}

export function disposalsOf(project: TsProject, type: ClassNode, constructions: readonly ts.Node[]): ts.Node[] {
  const carriers = constructions.flatMap((each) => carriersOf(project, each));
  const scoped = carriers.filter((each) => {
    const holder = holderOf(ts.isAwaitExpression(each.parent) ? each.parent : each);
    return holder !== undefined && ts.isVariableDeclaration(holder) && (holder.parent.flags & ts.NodeFlags.Using) !== 0;
  });
  const mayInherit = project.names.lineage(type).some((each) => extendsClauseOf(each) && !project.names.baseOf(each));
  const disposers = DISPOSERS.filter((name) => mayInherit || project.names.instanceMember(type, name));
  const onCarriers = carriers
    .map(accessOn)
    .filter(isDefined)
    .filter(
      (access) => disposers.includes(lastName(access) ?? "") || /\[Symbol\.(asyncD|d)ispose\]$/.test(access.getText()),
    );
  const elsewhere = disposers.flatMap((name) => accessesFromOutside(project, type, name));
  return [...new Set([...scoped, ...[...onCarriers, ...elsewhere].filter(invocationOf)])];
}

export function identityTestOf(
  project: TsProject,
  type: ClassNode,
  constructions: readonly ts.Node[],
): ts.Node | undefined {
  const selves = descendants(type, (node): node is ts.Node => isThis(node) && classOfThis(node) === type);
  const carriers = [...constructions.flatMap((each) => carriersOf(project, each)), ...selves];
  return firstOf(carriers, (carrier) => {
    const { parent } = withWrappers(carrier);
    if (ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText())) {
      return /^(null|undefined)$/.test(parent.left.getText()) || /^(null|undefined)$/.test(parent.right.getText())
        ? undefined
        : parent;
    }
    const call = callTaking(carrier);
    const isKey =
      call?.arguments?.[0] === withWrappers(carrier) &&
      /^(set|has|indexOf|includes)$/.test(lastName(call.expression) ?? "");
    return isKey ? call : undefined;
  });
}
