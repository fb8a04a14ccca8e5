import { isDefined } from "../../../model/collections";
import type { Flow } from "../../tree/flow";
import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { MUTATING, READING } from "./naming";
import { bindingsOf, callableOfParameter, homeOf, isVariable } from "./scopes";
import {
  argumentsOf,
  attributeOn,
  bodyOf,
  CLASS,
  COMPREHENSIONS,
  calledName,
  callOf,
  FUNCTION,
  isTarget,
  keywordIn,
  lastName,
  ownNodes,
  rootOperand,
  runsAtLoad,
} from "./syntax";

const PURE =
  /^(len|str|int|float|bool|bytes|list|dict|set|frozenset|tuple|range|enumerate|zip|sorted|reversed|min|max|sum|abs|round|any|all|map|filter|repr|format|isinstance|issubclass|hasattr|getattr|type|super|object|property|(object|type)\.__\w+__|(collections|math|re|itertools|functools|operator|string|typing|dataclasses|copy|decimal|queue|weakref)\.[\w.]+|threading\.(R?Lock|Event|Condition|Semaphore|local)|asyncio\.(Lock|Queue|Event)|logging\.getLogger|pathlib\.(Pure)?Path|os\.path\.(join|dirname|basename)|datetime\.timedelta)$/;
const OUTSIDE_STATE = /^(os\.environ|sys\.(argv|stdin))$/;

export function pythonFlow(project: PyProject): Flow {
  return {
    functions: [FUNCTION],
    closures: ["lambda"],
    branches: {
      if_statement: ["condition"],
      while_statement: ["condition"],
      for_statement: ["right"],
      match_statement: ["subject"],
      conditional_expression: [],
      except_clause: [],
      else_clause: [],
      ...Object.fromEntries(COMPREHENSIONS.map((type) => [type, [""]])),
    },
    loops: ["for_statement", "while_statement", ...COMPREHENSIONS],
    tries: ["try_statement"],
    exits: ["return_statement", "raise_statement", "break_statement", "continue_statement"],
    shortCircuits: ["and", "or"],
    defers: (node) => node.is(FUNCTION) && ownNodes(node, "yield").length > 0,
    runsInPlace: (closure) => callOf(closure.parent) !== undefined,
    classInitialisedBy: () => undefined,
    partsOf: (unit) => (unit.is(CLASS) ? constructionOf(project, unit) : [bodyOf(unit)]),
    runsBefore: () => [],
    calleesOf: (node) => (node.is("call") ? [calleeOf(project, node)].filter(isDefined) : []),
    isEffect: (node, hasKnownCallee) => isEffect(project, node, hasKnownCallee) && !isProviding(project, node),
  };
}

function calleeOf({ names, values }: PyProject, call: SyntaxNode): SyntaxNode | undefined {
  const callee = call.field("function");
  return names.functionOf(callee) ?? values.classNamedBy(callee);
}

function constructionOf(project: PyProject, type: SyntaxNode): SyntaxNode[] {
  const { classes, names } = project;
  const methods = ["__new__", "__init__", "__post_init__"].map((name) => classes.method(type, name));
  const fields = classes.hasGeneratedInit(type) ? (classes.parametersOf(type) ?? []) : [];
  const factories = fields.map(({ value }) => {
    const factory = keywordIn(argumentsOf(value), "default_factory")?.field("value");
    return factory?.is("lambda") ? bodyOf(factory) : names.functionOf(factory);
  });
  return [...methods, ...factories].filter(isDefined);
}

/** A singleton's own checking and storing, and its constructor's objection to a second instance. */
function isProviding(project: PyProject, node: SyntaxNode): boolean {
  return project.singletons().some(({ anatomy, constructorGuards }) => {
    if (node.is("raise_statement", "call") && constructorGuards.some((guard) => guard.holds(node)))
      return node.ancestry().some((each) => each.is("raise_statement"));
    if (!anatomy || (!anatomy.accessor.holds(node) && !anatomy.filler?.holds(node))) return false;
    if (!node.is("call")) return node.text.includes(anatomy.slot.name);
    const fillsIn = MUTATING.test(calledName(node) ?? "") && node.field("function")?.text.includes(anatomy.slot.name);
    return fillsIn || (node === anatomy.creation && isParameter(node));
  });
}

/** A decorator calls the class that it was given. */
function isParameter(call: SyntaxNode): boolean {
  return bindingsOf(call.field("function") ?? call).some(callableOfParameter);
}

function isEffect(project: PyProject, node: SyntaxNode, hasKnownCallee: boolean): boolean {
  const { names } = project;
  if (node.is("raise_statement", "assert_statement", "await")) return true;
  if (node.is("call")) return !hasKnownCallee && !isPureCall(project, node);
  if (!node.is("identifier", "attribute", "subscript")) return false;
  if (isTarget(node)) return !runsAtLoad(node) && !isPrivate(project, node);
  if (node.is("identifier") && !isVariable(node)) return false;
  if (OUTSIDE_STATE.test(names.outsideName(node) ?? "")) return true;
  const variable = names.declarationOf(node);
  const isShared =
    variable && isTarget(variable) && runsAtLoad(variable) && !project.values.classOfSelf(node.field("object"));
  return isShared ? names.referencesTo(variable).some(isChanged) : false;
}

/** Whether this mention assigns the thing, or changes something in it. */
export function isChanged(node: SyntaxNode): boolean {
  if (isTarget(node)) return true;
  const outer = attributeOn(node) ?? (node.role === "value" && node.parent?.is("subscript") ? node.parent : undefined);
  return outer !== undefined && ((callOf(outer) && MUTATING.test(lastName(outer))) || isChanged(outer));
}

function isPureCall(project: PyProject, call: SyntaxNode): boolean {
  const callee = call.field("function");
  const name = calledName(call) ?? "";
  const outside = project.names.outsideName(callee);
  if (outside !== undefined) return PURE.test(outside);
  if (!callee?.is("attribute")) return false;
  if (/^(acquire|release|__new__|__init__|__call__)$/.test(name) || READING.test(name)) return true;
  return MUTATING.test(name) && isPrivate(project, callee);
}

/** A local, or a part of `self` or of a local. */
function isPrivate({ values }: PyProject, target: SyntaxNode): boolean {
  const root = rootOperand(target);
  const [binding] = root.is("identifier") ? bindingsOf(root) : [];
  if (!binding || homeOf(binding).is("module")) return false;
  return root === target || values.classOfSelf(root) !== undefined || !callableOfParameter(binding);
}
