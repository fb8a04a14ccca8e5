import * as ts from "typescript/ast";
import { SOURCE_FILES } from "../../../model/source-files";
import type { Entity } from "../analysis/names";
import {
  accessedName,
  accessOn,
  callTaking,
  descendants,
  type FunctionNode,
  invocationOf,
  isAccess,
  isClass,
  isStatic,
  isStringLiteral,
  isThis,
  isWithin,
  isWritten,
  lastName,
  nameNodeOf,
  nameOf,
  thisOwner,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { entityName, isExportsLiteral, namedDeclarationOf } from "../syntax/values";
import type { CallerList } from "./caller-list";
import { membersNamed, supertypeNames, typesSharing } from "./method-family";
import { type FunctionReceiver, parametersOf } from "./receivers";
import { argumentsSupplied, identityMatters, isContained, isMocking, isTagName } from "./value-uses";

/** Methods that the language or the platform calls. */
const CALLED_IMPLICITLY = /^(toString|toJSON|valueOf|then|next|handleEvent|render|component[A-Z]\w+|\w+edCallback)$/;

export function findFunctionCallers(list: CallerList, receiver: FunctionReceiver): void {
  const { node } = receiver;
  list.checkSignatures(receiver.signatures());
  const isMethod = ts.isMethodDeclaration(node) && isClass(node.parent) && !isStatic(node);
  const mentions = isMethod ? methodMentions(list, receiver, node) : functionMentions(list, node);
  const values = mentions.filter((each) => !invocationOf(each));
  for (const mention of mentions) classify(list, node, mention, values);
}

function classify(list: CallerList, fn: FunctionNode, mention: ts.Node, values: readonly ts.Node[]): void {
  const { name } = list.receiver;
  const call = invocationOf(mention);
  const access = accessOn(mention);
  const property = access && accessedName(access);
  const indirect = access && invocationOf(access);
  const { parent } = withWrappers(mention);
  const valueCall = (node: ts.Node): void => {
    const supplied = argumentsSupplied(node);
    if (list.asDefault && supplied <= parametersOf(fn).length) return;
    if (identityMatters(node, values)) {
      list.block(
        "identity-matters",
        mention,
        `${name} is registered or compared here by identity, which a wrapper would not keep. Move its work into a new function, and inject into that.`,
      );
    } else list.add({ form: "value", node, callee: mention, supplied, runsLater: false });
  };

  if (call) list.addCall(call);
  else if (indirect && property === "call") list.addCall(indirect, { skipped: 1 });
  else if (list.project.isTest(mention) && isMocking(mention)) list.noteMock(mention);
  else if (isWritten(mention))
    list.block(
      "reassigned",
      mention,
      `${name} is replaced here by another function, which would get the new argument too. Make it a constant first.`,
    );
  else if (indirect && property === "bind" && isPlainBind(mention, indirect, fn)) valueCall(indirect);
  else if (
    property === "length" ||
    indirect ||
    ts.isBindingElement(mention) ||
    ts.isTaggedTemplateExpression(parent) ||
    ts.isDecorator(parent) ||
    isTagName(mention)
  ) {
    if (!indirect || /^(apply|bind)$/.test(property ?? "") || !list.project.names.resolve(access)) {
      list.block(
        "indirect-call",
        mention,
        `${name} is used here in a way that depends on its parameters and cannot be given another argument. Call it plainly.`,
      );
    }
  } else if (usesThis(fn) && !access && !isContained(mention)) {
    list.block(
      "indirect-call",
      mention,
      `${name} uses this and is passed here as a value, so a wrapper would change what this is. Call it plainly.`,
    );
  } else if (!isContained(mention) || ts.isBinaryExpression(parent)) {
    if (!ts.isBinaryExpression(parent) || parent.operatorToken.kind !== ts.SyntaxKind.InstanceOfKeyword)
      valueCall(mention);
  }
}

/** `a.f.bind(a)`, or a `bind` that fixes a `this` which the function ignores. */
function isPlainBind(mention: ts.Node, bind: ts.CallExpression | ts.NewExpression, fn: FunctionNode): boolean {
  const [bound, ...others] = bind.arguments ?? [];
  const isOwnObject = isAccess(mention) && bound?.getText() === mention.expression.getText();
  return others.length === 0 && (isOwnObject || !usesThis(fn));
}

function usesThis(fn: FunctionNode): boolean {
  return descendants(fn, (each): each is ts.Node => isThis(each)).some((each) => thisOwner(each) === fn);
}

/** The class, object or module that holds the function as a member. */
function containerOf(list: CallerList, fn: FunctionNode): Entity {
  const declaration = namedDeclarationOf(fn);
  const { parent } = declaration;
  if (isClass(parent)) return parent;
  if (ts.isObjectLiteralExpression(parent) && !isExportsLiteral(parent)) return namedDeclarationOf(parent);
  const owner =
    ts.isBinaryExpression(declaration) && isAccess(declaration.left)
      ? list.project.names.resolve(declaration.left.expression)
      : undefined;
  return owner && owner !== fn ? owner : fn.getSourceFile();
}

export function functionMentions(list: CallerList, fn: FunctionNode): ts.Node[] {
  const { project, receiver } = list;
  const found = list.referencesTo(fn);
  const container = containerOf(list, fn);
  const typed = [namedDeclarationOf(fn), container].find((each) => ts.isVariableDeclaration(each) && each.type);
  if (typed && receiver.kind === "parameter" && !list.asDefault) {
    list.block(
      "fixed-signature",
      typed,
      `The type of ${entityName(typed)} fixes the parameters of ${receiver.name}. Move its work into a new function, and inject into that.`,
    );
  }
  if (isClass(container)) checkStaticOverrides(list, fn, container);
  if (!found.exported) return [...found.values];

  const escapes = project.references.to(container).values.filter((each) => !isContained(each));
  const passedOn = escapes.find((each) => !project.isTest(each) && (!isClass(container) || accessOn(each)));
  if (passedOn && !list.asDefault) {
    const whole = entityName(container) ?? "its module";
    list.block(
      "escapes",
      passedOn,
      `${receiver.name} may be called through ${whole}, which is passed on or indexed here. A default value keeps such callers working.`,
    );
  }
  const containerNames = new Set([container, ...project.references.to(container).aliases].map(entityName));
  const loose = found.loose.filter((node) => {
    if (isStringLiteral(node)) {
      if (project.isTest(node) && project.names.memberNamedBy(node) === fn) list.noteMock(node);
      return false;
    }
    if (!isAccess(node) || escapes.length === 0) return false;
    if (project.isTest(node) && containerNames.has(lastName(node.expression))) return true;
    const isCandidate =
      escapes.some((each) => !project.isTest(each)) && invocationOf(node) && !project.hierarchy.targetOf(node);
    if (!isCandidate) return false;
    const declarations = project.programs.declarationsAt(nameNodeOf(node) ?? node);
    if (declarations.length === 0 && !list.asDefault) {
      list.block(
        "untyped-call",
        node,
        `This may or may not call ${receiver.name}, as its class is passed around as a value. Give the object a type.`,
      );
    }
    return declarations.includes(namedDeclarationOf(fn));
  });
  return [...found.values, ...loose];
}

function checkStaticOverrides(
  list: CallerList,
  fn: FunctionNode,
  type: ts.ClassDeclaration | ts.ClassExpression,
): void {
  const { names, hierarchy } = list.project;
  const name = entityName(fn);
  const relatives = [...names.lineage(type), ...hierarchy.withDescendants(type)];
  const other = relatives.map((each) => names.member(each, name)).find((each) => each && each !== fn);
  if (other)
    list.block(
      "static-override",
      other,
      `${name} is a static method of a related class too, and calls through this or super may reach either. Rename one first.`,
    );
}

function methodMentions(list: CallerList, receiver: FunctionReceiver, method: ts.MethodDeclaration): ts.Node[] {
  const { project } = list;
  const name = nameOf(method) ?? "";
  const family: readonly ts.Node[] = receiver.signatures();
  const types = typesSharing(project, method);
  const fixedBy = (where: ts.Node): void =>
    list.block(
      "fixed-signature",
      where,
      `The parameters of ${name} are fixed by code outside the project, or by a property's type. Inject into the constructor instead.`,
    );
  if (!name || CALLED_IMPLICITLY.test(name)) fixedBy(method.name);
  for (const type of types) {
    list.exported ||= project.references.to(type).exported;
    for (const member of membersNamed(type, method)) if (!family.includes(member)) fixedBy(member);
    for (const base of supertypeNames(type)) {
      const twin = project.names.resolve(base)
        ? undefined
        : project.programs.checking(base.parent && ts.isExpressionWithTypeArguments(base.parent) ? base.parent : base);
      const baseType = twin?.checker.getTypeAtLocation(twin.node);
      if (baseType && (baseType.isErrorType() || twin?.checker.getPropertyOfType(baseType, name))) fixedBy(base);
    }
  }
  const isDeclaredElsewhere = (): boolean =>
    project.workspace.search(name, SOURCE_FILES.typescript).some((file) => {
      const source = project.source(file);
      const declares = (each: ts.Node): each is ts.Node =>
        (ts.isClassElement(each) || ts.isObjectLiteralElement(each)) && nameOf(each) === name && !family.includes(each);
      return source && !project.isTest(file) && descendants(source, declares).length > 0;
    }) || [Object, Array, String, Map, Set, Promise, Date].some(({ prototype }) => name in prototype);
  return (project.references.everywhere(name).get(undefined) ?? []).filter((node) => {
    if (isStringLiteral(node) && project.isTest(node) && lastName(callTaking(node)?.expression ?? node) === "spyOn")
      list.noteMock(node);
    if (!isAccess(node) && !ts.isBindingElement(node)) return false;
    const declarations = project.programs.declarationsAt(nameNodeOf(node) ?? node);
    const inferred = isAccess(node) ? project.hierarchy.targetOf(unwrap(node)) : undefined;
    if (declarations.length > 0 || inferred)
      return [...declarations, inferred].some(
        (each) => each && family.includes(each) && !isWithin(node, nameNodeOf(each) ?? each),
      );
    if (!isDeclaredElsewhere()) return true;
    list.block(
      "untyped-call",
      node,
      `This may or may not call ${name}, as the object has no known type. Inject into the constructor instead.`,
    );
    return false;
  });
}
