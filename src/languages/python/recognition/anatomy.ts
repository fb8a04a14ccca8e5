import { firstOf } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { parametersOf } from "../code/parameters";
import { bindingsOf, callableOfParameter } from "../code/scopes";
import {
  bare,
  calledName,
  codeOf,
  expressionOf,
  FUNCTION,
  functionAround,
  isPlaceholder,
  isTarget,
  itemsOf,
  methodNamed,
  ownNodes,
  runsAtLoad,
  statementOf,
  valueGivenTo,
} from "../code/syntax";
import type { PyProject } from "../project";
import { isSameSlot, type Slot, slotIn } from "./slots";

/** The parts of a function that hands out the one instance. */
export interface Anatomy {
  readonly accessor: SyntaxNode;
  readonly slot: Slot;
  /** The `if` and `try` statements that test the slot. */
  readonly checks: readonly SyntaxNode[];
  /** The same in the function through which it fills the slot. */
  readonly helperChecks: readonly SyntaxNode[];
  /** What is held while the instance is built. */
  readonly lock: SyntaxNode | undefined;
  /** The target of the assignment that fills the slot. */
  readonly store: SyntaxNode;
  /** The function that holds the store, if that is not the accessor: a helper, an `init`, or `__init__`. */
  readonly filler: SyntaxNode | undefined;
  readonly creation: SyntaxNode;
  /** The statements that only the first call runs. None if the accessor only reads. */
  readonly building: readonly SyntaxNode[];
  /** What else it does on every call. */
  readonly extras: readonly SyntaxNode[];
}

export function anatomyOf(project: PyProject, accessor: SyntaxNode): Anatomy | undefined {
  const results = ownNodes(accessor, "return_statement").flatMap(({ parts: [value] }) => alternativesOf(value));
  const slotOf = (node: SyntaxNode | undefined): Slot | undefined => slotIn(project, node) ?? slotBehind(project, node);
  const slot = firstOf(results, slotOf);
  if (!slot || !results.every((each) => isSameSlot(slotOf(each), slot) || each?.is("call"))) return undefined;
  const mentions = (node: SyntaxNode | undefined): boolean =>
    node?.descendants("identifier", "attribute", "call").some((each) => isSameSlot(slotOf(each), slot)) ?? false;
  const checksIn = (holder: SyntaxNode | undefined): SyntaxNode[] =>
    (holder ? ownNodes(holder, "if_statement", "try_statement") : []).filter((each) =>
      each.is("if_statement")
        ? mentions(each.field("condition"))
        : each.child("except_clause") && mentions(each.field("body")),
    );
  const checks = checksIn(accessor);
  const storeIn = (holder: SyntaxNode | undefined): SyntaxNode | undefined =>
    holder && storesIn(project, holder, slot).find((each) => !valueGivenTo(each)?.is("none"));
  const storeBy = (call: SyntaxNode): SyntaxNode | undefined => storeIn(functionRunBy(project, call));

  const own = storeIn(accessor);
  const step = own ?? ownNodes(accessor, "call").find(storeBy);
  const store = own ?? (step ? storeBy(step) : storeElsewhere(project, accessor, slot));
  const value = store && builtValue(store);
  if (!store || !value) return undefined;
  const isInline =
    step?.parent?.is("boolean_operator", "conditional_expression") || value.parent?.is("boolean_operator");
  // A function that builds on every call and remembers the last is a factory.
  const helperChecks = own || !step ? [] : checksIn(functionAround(store));
  if (step && !isInline && !checks.some(({ start }) => start < step.start) && helperChecks.length === 0)
    return undefined;
  if (!step && (parametersOf(accessor).length > 0 || !results.every(slotOf))) return undefined;
  const building = step ? buildingAround(statementOf(step), checks) : [];
  const filler = own ? undefined : functionAround(store);
  const creation = step && filler && project.values.classOfSelf(value) ? step : value;
  const lock = step && lockAround(step, accessor);
  const isRoutine = (statement: SyntaxNode): boolean =>
    building.includes(statement) ||
    isPlaceholder(statement) ||
    statement.is(
      "return_statement",
      "global_statement",
      "nonlocal_statement",
      "import_statement",
      "import_from_statement",
    ) ||
    (statement.is("raise_statement", "assert_statement") && !step) ||
    /^(acquire|release)$/.test(calledName(expressionOf(statement)) ?? "") ||
    isSameSlot(slotIn(project, expressionOf(statement)?.field("right")), slot);
  const rebuilds = checks.filter((each) => dependsOnParameter(each.field("condition"), accessor));
  const extras = [...rebuilds, ...leavesOf(codeOf(accessor), checks).filter((each) => !isRoutine(each))];
  return { accessor, slot, checks, helperChecks, lock, store, filler, creation, building, extras };
}

export function storesIn(project: PyProject, holder: SyntaxNode, slot: Slot): SyntaxNode[] {
  const targets = ownNodes(holder, "assignment").map((each) => each.field("left") ?? each);
  return targets.filter((target) => {
    const written = slotIn(project, target);
    return isSameSlot(written, slot) && written?.isKeyed === slot.isKeyed && valueGivenTo(target);
  });
}

function alternativesOf(value: SyntaxNode | undefined): (SyntaxNode | undefined)[] {
  const node = value && bare(value);
  if (node?.is("conditional_expression")) return [node.parts[0], node.parts[2]];
  return node?.is("boolean_operator") ? node.parts : [node];
}

/** For a local that is read from the slot or stored into it. */
function slotBehind(project: PyProject, local: SyntaxNode | undefined): Slot | undefined {
  const holder = local?.is("identifier") ? functionAround(local) : undefined;
  return firstOf(holder ? ownNodes(holder, "assignment", "named_expression") : [], (assignment) => {
    const operands = operandsOf(assignment);
    const isInvolved = operands.some((each) => each.is("identifier") && each.text === local?.text);
    return isInvolved ? firstOf(operands, (each) => slotIn(project, each)) : undefined;
  });
}

function operandsOf(node: SyntaxNode): SyntaxNode[] {
  return node.is("assignment", "named_expression")
    ? node.parts.filter((each) => !each.is("type")).flatMap(operandsOf)
    : [node];
}

/** What is stored, looking through a local and through `slot or Name()`. */
function builtValue(store: SyntaxNode): SyntaxNode | undefined {
  const value = valueGivenTo(store);
  if (value?.is("boolean_operator")) return value.field("right");
  const given = value?.is("identifier") ? bindingsOf(value).filter(isTarget).map(valueGivenTo) : [];
  return given.findLast((each) => each?.is("call", "await")) ?? value;
}

function functionRunBy({ names, values }: PyProject, call: SyntaxNode): SyntaxNode | undefined {
  const callee = call.field("function");
  const type = values.classNamedBy(callee);
  const callable = type ? methodNamed(type, "__init__") : names.functionOf(callee);
  return callable?.file === call.file ? callable : undefined;
}

/** For an accessor that only reads: what fills the slot as the module loads, or else when start-up code says so. */
function storeElsewhere(project: PyProject, accessor: SyntaxNode, slot: Slot): SyntaxNode | undefined {
  const { root } = accessor;
  const owner = accessor.enclosing("class_definition");
  const stores = [root, ...root.descendants(FUNCTION)].flatMap((holder) => storesIn(project, holder, slot));
  const isOwn = (store: SyntaxNode): boolean =>
    !slot.isAttribute ||
    project.values.classNamedBy(store.field("object")) ===
      (project.values.classNamedBy(slot.node.field("object")) ?? owner);
  const built = stores.filter(
    (each) => isOwn(each) && (builtValue(each)?.is("call") || project.values.classOfSelf(builtValue(each))),
  );
  return built.find(runsAtLoad) ?? built[0];
}

function buildingAround(step: SyntaxNode, checks: readonly SyntaxNode[]): SyntaxNode[] {
  const siblings = itemsOf(step.parent);
  const lastCheck = siblings.findLastIndex((each) => each.end <= step.start && checks.includes(each));
  const isGuarded = lastCheck >= 0 || checks.some((check) => check.holds(step));
  return isGuarded
    ? siblings.slice(lastCheck + 1).filter((each) => each === step || !each.is("return_statement"))
    : [step];
}

function lockAround(step: SyntaxNode, accessor: SyntaxNode): SyntaxNode | undefined {
  const held = step.enclosing("with_statement")?.descendants("with_item")[0]?.field("value");
  const acquired = ownNodes(accessor, "call").find((call) => calledName(call) === "acquire");
  return held && accessor.holds(held) ? held : acquired?.field("function")?.field("object");
}

function dependsOnParameter(condition: SyntaxNode | undefined, accessor: SyntaxNode): boolean {
  const given = parametersOf(accessor).map(({ name }) => name);
  const read = condition?.descendants("identifier").filter(({ role }) => role !== "attribute") ?? [];
  return read.some((each) => bindingsOf(each).some((name) => given.includes(name) && callableOfParameter(name)));
}

/** The statements, with checks, locks and `try` opened up. */
function leavesOf(statements: readonly SyntaxNode[], checks: readonly SyntaxNode[]): SyntaxNode[] {
  return statements.flatMap((statement) => {
    // A metaclass may let subclasses be built freely.
    if (statement.field("condition")?.text.includes(".__bases__")) return [];
    const isFrame = checks.includes(statement) || statement.child("finally_clause") || statement.is("with_statement");
    if (!isFrame) return [statement];
    const blocks = statement.parts.flatMap((part) =>
      part.is("block") ? [part] : part.parts.filter((each) => each.is("block")),
    );
    return leavesOf(blocks.flatMap(itemsOf), checks);
  });
}
