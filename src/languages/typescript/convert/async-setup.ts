/** The set-up that the async style awaits. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import type { TsProject } from "../project";
import { membersOf } from "../syntax/classes";
import { unitOf } from "../syntax/execution";
import {
  accessOn,
  type ClassNode,
  enclosing,
  type FunctionNode,
  fileOf,
  hasModifier,
  invocationOf,
  isClass,
  isFunction,
  isStatic,
  isWithin,
  lastName,
  nameOf,
  returnedBy,
} from "../syntax/nodes";
import { carriersOf } from "./instances";

export interface AsyncSetup {
  /** A static method that builds a ready instance, or an instance method that readies one. */
  readonly kind: "factory" | "init";
  readonly method: FunctionNode;
  readonly name: string;
}

const INIT_NAMES = ["init", "initialize", "initialise", "initAsync", "setup", "setUp"];

export function asyncSetupOf(
  project: TsProject,
  type: ClassNode,
  accessors: readonly ts.Node[],
): AsyncSetup | undefined {
  const built = project.hierarchy.constructionsOf(type);
  const factories = membersOf(type)
    .filter(ts.isMethodDeclaration)
    .filter(
      (each) =>
        isStatic(each) && givesPromise(each) && !accessors.includes(each) && built.some((one) => isWithin(one, each)),
    );
  const factory =
    factories.find((each) => nameOf(each) === "create") ?? (factories.length === 1 ? factories[0] : undefined);
  if (factory) return { kind: "factory", method: factory, name: nameOf(factory) ?? "" };
  return firstOf(
    INIT_NAMES.flatMap((name) => [name, `#${name}`]),
    (name) => {
      const method = project.names.instanceMember(type, name);
      return method && isFunction(method) && givesPromise(method) ? { kind: "init", method, name } : undefined;
    },
  );
}

function givesPromise(fn: FunctionNode): boolean {
  if (hasModifier(fn, ts.ModifierFlags.Async) || /^Promise</.test(fn.type?.getText() ?? "")) return true;
  return returnedBy(fn).some((value) => /^(new )?Promise\b|\.then\(/.test(value.getText()));
}

/** The calls of the set-up on what this expression gives. */
export function initCallsOn(project: TsProject, instance: ts.Node, setup: AsyncSetup): ts.CallExpression[] {
  return [...new Set(carriersOf(project, instance))].flatMap((carrier) => {
    const access = accessOn(carrier);
    const call = access && lastName(access) === setup.name ? invocationOf(access) : undefined;
    return call && ts.isCallExpression(call) ? [call] : [];
  });
}

/** The `await x.init();` that directly follows the statement which builds `x`. */
export function initStatementAfter(
  project: TsProject,
  instance: ts.Node,
  setup: AsyncSetup,
): { statement: ts.Node; call: ts.CallExpression } | undefined {
  const own = enclosing(instance, ts.isStatement);
  return firstOf(initCallsOn(project, instance, setup), (call) => {
    const statement = call.parent.parent;
    return ts.isAwaitExpression(call.parent) && ts.isExpressionStatement(statement) && statement.pos === own?.end
      ? { statement, call }
      : undefined;
  });
}

export function canAwait(project: TsProject, place: ts.Node): boolean {
  const fn = enclosing(place, isFunction);
  if (fn)
    return (
      hasModifier(fn, ts.ModifierFlags.Async) &&
      fn.body !== undefined &&
      isWithin(place, fn.body) &&
      !isClass(unitOf(place))
    );
  const file = fileOf(place);
  const isEsModule = /\.m[jt]s$/.test(file) || project.packages.of(file)?.manifest.type === "module";
  return isEsModule && ts.isSourceFile(unitOf(place));
}
