import * as ts from "typescript/ast";
import type { InjectOptions } from "../../../model/request";
import type { Reason } from "../../../model/text";
import type { TsProject } from "../project";
import type { TsSingleton, TsUse } from "../singletons/singleton";
import { unitOf } from "../syntax/execution";
import { enclosing, isAccess, isClass, isConst, isFunction, withWrappers } from "../syntax/nodes";
import { heldBy, isLiteral } from "../syntax/values";
import { newParameterIndex, parametersOf, type TsReceiver } from "./receivers";

/** Why a use must stay as it is, whatever can be done about the code around it. */
export function pinOf(
  project: TsProject,
  singleton: TsSingleton,
  use: TsUse,
  owner: TsReceiver | undefined,
  options: InjectOptions,
): Reason | undefined {
  const { node, reference, accessor } = use;
  const pin = (code: string, message: string): Reason => ({ code, message, at: use.at });
  if (ts.isBindingElement(node))
    return pin(
      "destructured",
      `${singleton.name} is taken here by destructuring. Write it as a plain property access first.`,
    );

  const call = ts.isCallExpression(node) || ts.isNewExpression(node) ? node : undefined;
  if (
    call &&
    call !== reference &&
    (call.typeArguments || !(call.arguments ?? []).every((each) => isConstant(project, each)))
  ) {
    return pin(
      "varying-arguments",
      `This use passes ${singleton.accessorName} something that only exists here, so no caller can fetch the instance for it. Create the instance at start-up instead.`,
    );
  }
  const qualifier = isAccess(reference) ? project.names.resolve(reference.expression) : undefined;
  if (
    qualifier &&
    isClass(qualifier) &&
    qualifier !== accessor.entity.parent &&
    /\bthis\b/.test(accessor.entity.getText())
  ) {
    return pin(
      "inherited-accessor",
      `This goes through a subclass of ${singleton.name}, which may have an instance of its own. Give the subclass its own accessor first.`,
    );
  }

  const parameter = enclosing(node, ts.isParameterDeclaration);
  const fn = parameter?.parent;
  if (!parameter || !fn || !isFunction(fn) || !owner) return undefined;
  const isOwnSignature =
    owner.kind === "parameter"
      ? owner.signatures().includes(fn)
      : owner.node === (ts.isConstructorDeclaration(fn) ? fn.parent : fn);
  if (!isOwnSignature) return undefined;
  const { parent } = withWrappers(node);
  if (parent === parameter || ts.isBindingElement(parent))
    return pin(
      "already-injected",
      `${owner.name} can be given ${singleton.name} already; this is only the default. Remove the default to make callers pass it.`,
    );
  const isTooEarly =
    owner.kind === "prop" || parametersOf(fn).indexOf(parameter) < newParameterIndex([fn], options.asDefault === true);
  return isTooEarly
    ? pin(
        "in-parameter-list",
        `This default value is worked out before the new parameter of ${owner.name} would be. Move it into the body first.`,
      )
    : undefined;
}

/** A literal, an enum member, or a module's constant that holds such. */
function isConstant(project: TsProject, argument: ts.Node): boolean {
  if (isLiteral(argument)) return true;
  const entity = project.names.resolve(argument);
  if (!entity || !ts.isSourceFile(unitOf(entity))) return false;
  const held = heldBy(entity);
  return (
    ts.isEnumMember(entity) ||
    (ts.isVariableDeclaration(entity) && isConst(entity) && held !== undefined && isLiteral(held))
  );
}
