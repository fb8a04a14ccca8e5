import * as ts from "typescript/ast";
import { classExtending, constructorOf, isSuperCall } from "../syntax/classes";
import {
  accessedName,
  accessOn,
  type ClassNode,
  callTaking,
  decoratorsOf,
  descendants,
  enclosing,
  invocationOf,
  isAccess,
  isClass,
  isStringLiteral,
  isThis,
  lastName,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { entityName } from "../syntax/values";
import type { CallerList } from "./caller-list";
import { constructorSignatures } from "./receivers";
import { isContained, isMocking, isTagName } from "./value-uses";

export function findClassCallers(list: CallerList, type: ClassNode): void {
  const provider = list.project.names.lineage(type).find(constructorOf);
  list.checkSignatures(provider ? constructorSignatures(provider) : []);
  collect(list, type);
}

/** A subclass without a constructor takes the same arguments, so its constructions count too. */
function collect(list: CallerList, type: ClassNode): void {
  const { project } = list;
  const name = entityName(type) ?? list.receiver.name;
  const escapes = (node: ts.Node, how: string): void => {
    if (!list.asDefault)
      list.block(
        "constructed-elsewhere",
        node,
        `${name} ${how}, so code that cannot be changed may construct it. A default value keeps that working, and so does injecting into the method.`,
      );
  };
  const [decorator] = decoratorsOf(type);
  if (decorator) escapes(decorator, "has a decorator");
  if (
    ts.isClassExpression(type) &&
    !entityName(type) &&
    !ts.isExportAssignment(type.parent) &&
    !ts.isBinaryExpression(type.parent) &&
    !invocationOf(type)
  )
    escapes(type, "is a class without a name");

  const found = list.referencesTo(type);
  for (const construction of new Set([
    ...project.hierarchy.constructionsOf(type),
    ...[invocationOf(type) ?? []].flat(),
  ]))
    list.addCall(construction);
  for (const mention of found.values) {
    const subclass = classExtending(withWrappers(mention));
    if (subclass) collectSubclass(list, subclass);
    else if (project.isTest(mention) && isMocking(mention) && !accessOn(mention)) noteClassMock(list, mention);
    else if (!isContained(mention) || isTagName(mention)) escapes(mention, "is used here as a value");
  }
  for (const access of descendants(type, isAccess)) {
    const clones = accessedName(access) === "constructor" && isThis(unwrap(access.expression)) && !accessOn(access);
    if ((clones && !isContained(access)) || (clones && invocationOf(access)))
      escapes(access, "is reached here through this.constructor");
  }
  for (const node of found.loose) {
    if (isStringLiteral(node) && project.isTest(node) && lastName(callTaking(node)?.expression ?? node) === "spyOn")
      list.noteMock(node);
    const construction = isAccess(node) ? invocationOf(node) : undefined;
    const isOurs =
      construction &&
      ts.isNewExpression(construction) &&
      project.programs.declarationsAt((node as ts.PropertyAccessExpression).name ?? node).includes(type);
    if (isOurs) list.addCall(construction);
  }
  const whole = found.exported
    ? project.references.to(type.getSourceFile()).values.find((each) => !isContained(each) && !project.isTest(each))
    : undefined;
  if (whole) escapes(whole, "is in a module that is passed on or indexed here");
}

/** Spying on a member, or asking about instances, has nothing to do with the constructor. */
function noteClassMock(list: CallerList, mention: ts.Node): void {
  if (!/^(spyOn|stub|defineProperty|replaceProperty)$/.test(lastName(callTaking(mention)?.expression ?? mention) ?? ""))
    list.noteMock(mention);
}

function collectSubclass(list: CallerList, subclass: ClassNode): void {
  const ctor = constructorOf(subclass);
  if (!ctor) collect(list, subclass);
  for (const call of ctor ? descendants(ctor, isSuperCall) : []) {
    if (enclosing(call, isClass) === subclass) list.addCall(call, { follows: true });
  }
}
