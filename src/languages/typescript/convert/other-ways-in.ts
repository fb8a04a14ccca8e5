/** How instances may be built other than by a `new` that names the class. */
import * as ts from "typescript/ast";
import type { Reason } from "../../../model/text";
import type { TsProject } from "../project";
import type { TsClass } from "../subjects";
import { classExtending } from "../syntax/classes";
import {
  accessOn,
  callTaking,
  decoratorsOf,
  descendants,
  invocationOf,
  isAccess,
  isThis,
  keyText,
  lastName,
  spanOf,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { holderOf } from "../syntax/values";

/** Functions that look at a class, or change its members, without constructing it. */
const INSPECTORS =
  /^(to(?!Throw)[A-Z]\w*|instanceOf|instanceof|any|expect|describe|spyOn|stub|spy|mocked|assign|freeze|seal|definePropert(y|ies)|getOwn\w+|keys|isPrototypeOf|log)$/;

export function otherWaysIn(project: TsProject, { node: type, name }: TsClass): Reason[] {
  const { values, loose, unclear } = project.references.to(type);
  const reason =
    (code: string, message: string) =>
    (node: ts.Node): Reason => ({ code, message, at: spanOf(node) });
  const isSubclassed = project.hierarchy.subclassesOf(type).length > 0;
  const indirect = descendants(type, ts.isNewExpression).filter(({ expression }) => {
    const callee = unwrap(expression);
    return isThis(callee)
      ? isSubclassed && !project.singletons.ofClass(type)
      : isAccess(callee) && lastName(callee) === "constructor";
  });
  const unknownOwners = loose.filter(
    (node) =>
      isAccess(node) &&
      ts.isNewExpression(invocationOf(node) ?? node) &&
      !project.names.resolve(node.expression) &&
      mayBeIt(project, node, type),
  );
  return [
    ...unclear,
    ...values
      .filter(isHandedOn)
      .map(
        reason(
          "class-used-as-value",
          `${name} itself is handed on here, so other code may construct it. Hand on a function that returns the instance, or use generate, which keeps the constructor open.`,
        ),
      ),
    ...[...indirect, ...unknownOwners].map(
      reason(
        "indirect-construction",
        `This may construct a ${name} without naming its class directly. Name the class here, or use generate, which keeps the constructor open.`,
      ),
    ),
  ];
}

/** What closing the constructor cannot prevent, though it compiles. */
export function waysAround(project: TsProject, { node: type, name, at }: TsClass): Reason[] {
  const decorated = decoratorsOf(type).map((decorator) => ({
    code: "decorated-class",
    message: `A framework may construct ${name} through this decorator, so its constructor stays open. Check that it does not.`,
    at: spanOf(decorator),
  }));
  const mocks = [...new Set(project.modules.importersOf(at.file))]
    .filter((file) => project.isTest(file) && /\b(mock|doMock)\(/.test(project.workspace.read(file) ?? ""))
    .flatMap((file) => project.source(file) ?? [])
    .flatMap((source) => descendants(source, ts.isCallExpression))
    .filter(
      (call) =>
        /^(mock|doMock)$/.test(lastName(call.expression) ?? "") &&
        project.names.moduleAt(keyText(call.arguments[0]), call) === type.getSourceFile(),
    )
    .map((call) => ({
      code: "mocked-in-test",
      message: `This test replaces ${name} with a mock, whose accessor will not return an instance. Make the mock return one.`,
      at: spanOf(call),
    }));
  return [...decorated, ...mocks];
}

function isHandedOn(reference: ts.Node): boolean {
  const outer = withWrappers(reference);
  const { parent } = outer;
  const access = accessOn(reference);
  if (access) return lastName(access) === "bind";
  if (
    invocationOf(reference) ||
    classExtending(outer) ||
    ts.isTypeOfExpression(parent) ||
    ts.isJsxClosingElement(parent)
  )
    return false;
  if (ts.isBinaryExpression(parent) && /^(instanceof|in|[!=]==?)$/.test(parent.operatorToken.getText())) return false;
  const holder = holderOf(reference);
  if (holder && ts.isVariableDeclaration(holder) && ts.isObjectBindingPattern(holder.name)) return false;
  return !INSPECTORS.test(lastName(callTaking(reference)?.expression ?? parent) ?? "");
}

/** For `new x.Name()` where syntax does not show what `x` is. */
function mayBeIt(
  project: TsProject,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  type: ts.Node,
): boolean {
  if (!ts.isPropertyAccessExpression(access)) return false;
  return project.programs
    .declarationsAt(access.name)
    .some((declaration) => (project.names.follow(declaration) ?? declaration) === type);
}
