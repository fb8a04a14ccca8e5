import * as ts from "typescript/ast";
import type { Lifetime } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { TsProject } from "../project";
import { isInvokedOnTheSpot, unitOf } from "../syntax/execution";
import {
  fileOf,
  isAccess,
  isClass,
  isFunction,
  isNullish,
  isStatic,
  isThis,
  isWithin,
  isWritten,
  nameOf,
  spanOf,
} from "../syntax/nodes";
import { entityName, namedDeclarationOf } from "../syntax/values";
import type { TsSingleton } from "./singleton";

export function lifetimeOf(project: TsProject, singleton: TsSingleton): Lifetime {
  const { bodies, singletons, loading } = project;
  const { accessors, machinery, filling, origin, lazy, type } = singleton;
  const publishedEarly = origin !== undefined && isThis(origin);
  const builtAtLoad = filling !== undefined && ts.isSourceFile(unitOf(filling.value));
  const callsOutsideTests = memoize((unit: ts.Node) => countCallsOutsideTests(project, unit));

  const isOutside = (node: ts.Node): boolean =>
    !project.isTest(node) && !machinery.some((part) => isWithin(node, part));
  const mentions = singleton.slots.flatMap(singletons.slots.mentions).filter(isOutside);
  const live = mentions.filter((mention) => callsOutsideTests(unitOf(mention)) > 0);
  const writes = live.filter(isWritten);
  const isFirstFilling = (target: ts.Node): boolean => {
    if (filling) return isWithin(target, filling.node);
    return target === writes.find((each) => !isNullish((each.parent as ts.BinaryExpression).right ?? each));
  };
  const first = writes.find(isFirstFilling);
  const isGuarded =
    first !== undefined &&
    mentions.some((each) => !isWritten(each) && unitOf(each) === unitOf(first) && each.pos < first.pos);
  const refills = first !== undefined && !isGuarded && callsOutsideTests(unitOf(first)) > 1;
  const isOnlyConstruction = (write: ts.Node): boolean =>
    type !== undefined && unitOf(write) === type && callsOutsideTests(type) === 1;
  const writers = new Set(mentions.filter(isWritten).map(unitOf));

  const construction = lazy
    ? machinery.filter(isFunction).map((fn) => bodies.of(ts.isConstructorDeclaration(fn) ? fn.parent : fn))
    : [...(filling && builtAtLoad ? [bodies.evaluating(filling.value)] : []), ...(type ? [bodies.of(type)] : [])];
  const declarations = [
    ...accessors.map(({ entity }) => entity),
    ...singleton.slots.flatMap((slot) => slot.declaration ?? []),
    ...(builtAtLoad ? [filling.node] : []),
  ];
  const home = fileOf(accessors[0].entity);
  const last = declarations.filter((each) => fileOf(each) === home).reduce((a, b) => (b.end > a.end ? b : a));
  return {
    construction,
    lazy,
    publishedEarly,
    filledBy: lazy || builtAtLoad ? undefined : spanOf(filling?.node ?? first ?? accessors[0].entity),
    replacedBy: writes.filter((each) => (each === first ? refills : !isOnlyConstruction(each))).map(spanOf),
    observedBy: lazy ? live.filter((each) => !writers.has(unitOf(each))).map(spanOf) : [],
    beforeAvailable: () => loading.before(last),
  };
}

/** How many places outside tests may run a function, a construction or a file. */
function countCallsOutsideTests(project: TsProject, unit: ts.Node): number {
  const count = (nodes: readonly ts.Node[]): number => nodes.filter((node) => !project.isTest(node)).length;
  if (isClass(unit)) return Math.max(1, count(project.hierarchy.constructionsOf(unit)));
  const name = entityName(unit);
  if (!isFunction(unit) || !name || isInvokedOnTheSpot(unit)) return 1;
  const member = namedDeclarationOf(unit);
  if (!isClass(member.parent) || isStatic(member)) return count(project.references.to(unit).values);
  const mayBeIt = (node: ts.Node): boolean => {
    if (!isAccess(node)) return false;
    const target = project.hierarchy.targetOf(node);
    return !target || nameOf(namedDeclarationOf(target)) !== name || target === unit;
  };
  return count((project.references.everywhere(name).get(undefined) ?? []).filter(mayBeIt));
}
