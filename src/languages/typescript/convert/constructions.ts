import * as ts from "typescript/ast";
import type { Construction } from "../../../model/conversion";
import type { TsProject } from "../project";
import { accessOn, type ClassNode, type FunctionNode, invocationOf, isAccess, isWithin, spanOf } from "../syntax/nodes";
import { argumentsKey, isPortable } from "./argument-values";
import { type AsyncSetup, initStatementAfter } from "./async-setup";
import type { Predecessor } from "./predecessor";
import { repetitionOf } from "./repetition";
import { effectiveConstructor, parametersOf } from "./signature";

type Invocation = ts.NewExpression | ts.CallExpression;

export interface TsConstruction extends Construction {
  /** A `new`, or a call of the static method that stands in for one. */
  readonly node: Invocation;
  /** The arguments, followed by those of `init`. */
  readonly values: readonly ts.Node[];
  /** The `await x.init()` that the async style takes over. */
  readonly init: { readonly statement: ts.Node; readonly call: ts.CallExpression } | undefined;
  /** It is part of the singleton's own code, and so is not rewritten. */
  readonly isInternal: boolean;
}

export function constructionsOf(
  project: TsProject,
  type: ClassNode,
  predecessor: Predecessor | undefined,
  setup: AsyncSetup | undefined,
): TsConstruction[] {
  const factory = setup?.kind === "factory" ? setup.method : predecessor?.creator;
  const direct = project.hierarchy.constructionsOf(type).filter((each) => !factory || !isWithin(each, factory));
  const nodes = [...(factory ? callsOf(project, factory) : []), ...direct];
  const singleton = project.singletons.ofClass(type);
  const isOnlyFilling = predecessor?.builds === "when-told" && nodes.length === 1;
  // An accessor in another file stays, and goes on caching what it gets.
  const isCached = (node: ts.Node): boolean =>
    node === singleton?.origin &&
    singleton.slots.every((slot) =>
      project.singletons.slots
        .writesAmong(slot, project.singletons.slots.mentions(slot))
        .every((write) => write.node === singleton.filling?.node || write.node === slot.declaration),
    );

  return nodes.map((node) => {
    const init = setup?.kind === "init" ? initStatementAfter(project, node, setup) : undefined;
    const values = [...(node.arguments ?? []), ...(init?.call.arguments ?? [])];
    const parameters = parametersOf(ts.isNewExpression(node) ? effectiveConstructor(project, type) : factory);
    const isInternal = predecessor?.owns(node) ?? false;
    const isShared = isInternal || isOnlyFilling || predecessor?.accessor.form === "new";
    return {
      node,
      values,
      init,
      isInternal,
      isShared,
      at: spanOf(node),
      argumentsKey: argumentsKey(project, values, parameters),
      // A generic class infers its type arguments from what it is passed.
      isPortable: values.every((value) => !type.typeParameters && isPortable(project, value, type)),
      body: project.bodies.at(node),
      repetition: () => (isCached(node) ? "once" : repetitionOf(project, node)),
    };
  });
}

function callsOf(project: TsProject, factory: FunctionNode): Invocation[] {
  return project.references
    .to(factory)
    .values.flatMap((reference) =>
      isAccess(reference) && !accessOn(reference) ? (invocationOf(reference) ?? []) : [],
    );
}
