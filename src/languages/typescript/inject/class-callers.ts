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
  fileOf,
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
  if (decorator && !list.asDefault)
    list.block(
      "decorated",
      decorator,
      `${name} has a decorator, so a framework may construct it. Inject it the framework's way, or into the method.`,
    );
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
    else if (project.isTest(mention) && !isContained(mention) && !isHandedToCode(list, mention))
      noteClassMock(list, mention);
    else if (!isContained(mention) || isTagName(mention)) escapes(mention, "is used here as a value");
  }
  for (const { parent } of found.types.filter((each) => !project.isTest(each))) {
    const isConstructorType =
      ts.isTypeQueryNode(parent) && !/^(InstanceType|ConstructorParameters|keyof)\b/.test(parent.parent.getText());
    if (isConstructorType) escapes(parent, "is the type of a value here");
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
    const isOurs = construction && ts.isNewExpression(construction) && mayConstruct(list, node, type);
    if (isOurs) list.addCall(construction);
  }
  const whole = found.exported
    ? project.references.to(type.getSourceFile()).values.find((each) => !isContained(each) && !project.isTest(each))
    : undefined;
  if (whole) escapes(whole, "is in a module that is passed on or indexed here");
}

/** `new x.Name()` where `x` is not known to `Names`. Tests often hold modules in untyped variables. */
function mayConstruct({ project }: CallerList, callee: ts.Node, type: ClassNode): boolean {
  const twin = project.programs.checking(callee);
  const declarations = twin?.checker.getTypeAtLocation(twin.node).getSymbol()?.declarations ?? [];
  if (declarations.length === 0)
    return (
      project.isTest(callee) &&
      project.references.to(type).values.some((each) => fileOf(each) === fileOf(callee) && !isContained(each))
    );
  return declarations.some(
    (each) => each.resolve()?.pos === type.pos && fileOf(each.resolve() ?? callee) === fileOf(type),
  );
}

/** In a test: the class is given to a function or constructor that is not the test framework's. */
function isHandedToCode({ project }: CallerList, mention: ts.Node): boolean {
  const call = callTaking(mention);
  return call !== undefined && !isMocking(mention) && project.hierarchy.targetOf(call.expression) !== undefined;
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
