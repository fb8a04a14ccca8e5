import type { Holders } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { argumentFor, methodKind, parametersOf } from "../code/parameters";
import { bindingsOf, bindingsSeenFrom, callableOfParameter, homeOf } from "../code/scopes";
import {
  bare,
  classOfMethod,
  FUNCTION,
  functionAround,
  isTarget,
  lastName,
  nameOf,
  valueGivenTo,
} from "../code/syntax";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import type { Found } from "./calls";
import { reachesMembersBefore } from "./class-callers";
import { callableAround } from "./owners";

const isInit = (callable: SyntaxNode | undefined): boolean =>
  callable !== undefined && nameOf(callable).text === "__init__";

/** Whether `__init__` sets this `self.name` before anything can read it, and nothing else ever does. */
export function isSettledField(project: PyProject, store: SyntaxNode): boolean {
  const init = functionAround(store);
  const type = classOfMethod(init);
  if (!init || !type || !isInit(init) || reachesMembersBefore(project, init, store)) return false;
  const family = project.classes.family(type);
  const isRival = ({ role, parent }: SyntaxNode): boolean => {
    if (role !== "attribute" || !parent || parent === store || !isTarget(parent)) return false;
    const owner = project.values.classOf(parent.field("object"));
    return !owner || family.includes(owner);
  };
  return !project.tokensNamed(lastName(store)).some(isRival);
}

export function pythonHolders(
  project: PyProject,
  singleton: PySingleton,
  callersOf: (definition: SyntaxNode) => Found,
): Holders {
  const { classes, values } = project;
  const uses = new Set(project.usesOf(singleton).map(({ node }) => node));
  const fieldsAt = (method: SyntaxNode | undefined): SyntaxNode[] => {
    const type = method && methodKind(method) === "instance" && !isInit(method) ? classOfMethod(method) : undefined;
    const stores = type ? classes.ownLineage(type).flatMap(classes.storesIn) : [];
    return stores.filter(
      (store) =>
        valueGivenTo(store)?.is("identifier") &&
        isInit(functionAround(store)) &&
        (type?.holds(store) || !lastName(store).startsWith("__")),
    );
  };
  const argumentsFor = (name: SyntaxNode, callable: SyntaxNode): (SyntaxNode | undefined)[] => {
    const parameters = parametersOf(callable);
    const parameter = parameters.find((each) => each.name === name);
    const isOpen = methodKind(callable) === "instance" && !isInit(callable);
    if (
      !parameter ||
      isOpen ||
      !callable.is(FUNCTION) ||
      callableAround(callable.field("body") ?? callable) !== callable
    )
      return [undefined];
    const { calls, fixed, dictated, unreachable } = callersOf(
      (isInit(callable) && classOfMethod(callable)) || callable,
    );
    if (fixed.length + dictated.length + unreachable.length > 0) return [undefined];
    return calls.map(({ kind, node, skipped }) =>
      kind === "call" ? argumentFor(node, parameters, parameter, skipped) : undefined,
    );
  };
  return {
    visibleAt: (node) => {
      const callable = callableAround(node);
      const own = callable ? parametersOf(callable).map(({ name }) => name) : [];
      return [...own.filter((name) => bindingsSeenFrom(node, name.text)[0] === name), ...fieldsAt(callable)];
    },
    valuesOf: (declaration) => {
      if (declaration.is("attribute"))
        return [isSettledField(project, declaration) ? valueGivenTo(declaration) : undefined];
      if (bindingsOf(declaration).length > 1) return [undefined];
      const callable = callableOfParameter(declaration);
      return callable ? argumentsFor(declaration, callable) : [valueGivenTo(declaration)];
    },
    declarationReadBy: (expression) => {
      const node = bare(expression);
      if (values.classOfSelf(node.field("object")))
        return fieldsAt(callableAround(node)).find((store) => lastName(store) === lastName(node));
      const [binding] = node.is("identifier") ? bindingsOf(node) : [];
      return binding && homeOf(binding).parent ? binding : undefined;
    },
    isUse: (expression) => uses.has(bare(expression)),
    isField: (declaration) => declaration.is("attribute"),
    selfAt: (node) => {
      const method = callableAround(node);
      const type = method && methodKind(method) === "instance" ? classOfMethod(method) : undefined;
      if (!type || type !== singleton.type?.node || singleton.constructorGuards.some((each) => each.holds(node)))
        return undefined;
      const { constructions, escapes } = project.mentionsOfClass(type);
      const isOnly = constructions.every((each) => uses.has(each) || each === singleton.creation);
      return isOnly && escapes.length + classes.descendantsOf(type).length === 0 ? type : undefined;
    },
  };
}
