import { firstOf } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { isStorage, type Member, type Variable } from "../code/declarations";
import {
  argumentsIn,
  CALLS,
  CONDITIONALS,
  CREATIONS,
  callTaking,
  isNull,
  lastName,
  nameIn,
  pathOf,
  resultsOf,
  THROWS,
  typeArgumentsOf,
  unwrap,
  writeTo,
} from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton, Store } from "./singleton";

const PASSES_FIRST_ARGUMENT = /^(requireNonNull|checkNotNull|Read|EnsureInitialized)$/;

export function slotKindOf({ type }: Member): ClassSingleton["slotKind"] {
  const name = lastName(pathOf(type) ?? "");
  if (typeArgumentsOf(type).length !== 1) return "plain";
  return /^(Lazy|Supplier)$/.test(name) ? "lazy" : name === "AtomicReference" ? "atomic" : "plain";
}

/** The type of what the slot holds, as written. */
export function heldTypeOf(slot: Member): SyntaxNode | undefined {
  if (slot.kind === "constant") return slot.owner.nameNode;
  return slotKindOf(slot) === "plain" ? slot.type : typeArgumentsOf(slot.type)[0];
}

/** The value at the end of `a = b = value`. */
export function innermostValue(node: SyntaxNode): SyntaxNode {
  const inner = unwrap(node);
  const right = inner.is("assignment_expression") || isCoalescing(inner) ? inner.field("right") : undefined;
  return right ? innermostValue(right) : inner;
}

function isCoalescing(node: SyntaxNode): boolean {
  return node.field("operator")?.text === "??";
}

/** Everything that is put into a local. */
export function valuesOfLocal({ values }: ClassProject, variable: Variable): SyntaxNode[] {
  const assigned = values.mentionsOfVariable(variable).flatMap(({ node }) => writeTo(node)?.field("right") ?? []);
  return variable.value ? [variable.value, ...assigned] : assigned;
}

/** The static field whose content the expression gives, through locals, assignments and wrappers. */
export function slotReadBy(
  project: ClassProject,
  expression: SyntaxNode | undefined,
  seen: readonly Variable[] = [],
): Member | undefined {
  if (!expression) return undefined;
  const { values } = project;
  const node = unwrap(expression);
  const through = (...roles: string[]): Member | undefined =>
    firstOf(roles, (role) => slotReadBy(project, node.field(role), seen));
  if (node.is("assignment_expression") || isCoalescing(node)) return through("left", "right");
  if (node.is(...CONDITIONALS)) return through("consequence", "alternative");
  const mention = values.mentionIn(node);
  if (!mention) return undefined;
  if (mention.argumentList && PASSES_FIRST_ARGUMENT.test(mention.token.text))
    return slotReadBy(project, argumentsIn(mention.argumentList)[0]?.value, seen);
  const wrapper = /^(Value|get)$/.test(mention.token.text) ? values.memberOf(mention.qualifier) : undefined;
  if (wrapper?.isStatic && isStorage(wrapper) && slotKindOf(wrapper) !== "plain") return wrapper;
  const { variable, members } = values.meaningOf(node);
  if (!variable) return members.find((each) => each.isStatic && isStorage(each) && slotKindOf(each) === "plain");
  if (seen.includes(variable)) return undefined;
  return firstOf(valuesOfLocal(project, variable), (value) => slotReadBy(project, value, [...seen, variable]));
}

/** The slot that a static method or property hands out on every path. */
export function slotHandedOutBy(project: ClassProject, member: Member): Member | undefined {
  const results = resultsOf(member.body).filter((each) => !isNull(each) && !each.is(...THROWS));
  const slots = results.map((each) => slotReadBy(project, each));
  const slot = slots.find((each) => each !== undefined);
  const isStray = (each: SyntaxNode, index: number): boolean =>
    slots[index] ? slots[index] !== slot : !isBuiltOrStored(project, each, slot);
  return results.some(isStray) ? undefined : slot;
}

function isBuiltOrStored(project: ClassProject, result: SyntaxNode, slot: Member | undefined): boolean {
  const { variable } = project.values.meaningOf(result);
  // A new object is the instance only if its constructor stores it. Otherwise this is a factory with a test seam.
  const isIt = ({ value }: Store): boolean =>
    variable
      ? project.values.meaningOf(value).variable === variable
      : unwrap(result).is(...CREATIONS) && !!value?.is("this");
  return slot !== undefined && storesInto(project, slot).some(isIt);
}

export function storesInto({ values, types }: ClassProject, slot: Member): Store[] {
  return values.mentionsOf(slot).flatMap(({ node }): Store[] => {
    const member = types.memberAround(node);
    const write = writeTo(node);
    if (write?.is("assignment_expression")) return [{ node: write, value: write.field("right"), member }];
    const call = write ? callTaking(node) : node.parent?.is(...CALLS) ? node.parent : undefined;
    const name = nameIn(call)?.text ?? "";
    const sets = write ? name !== "Read" : slotKindOf(slot) === "atomic" && /^(set|\w+And(Set|Get))$/.test(name);
    if (!call || !sets) return [];
    const given = argumentsIn(call.field("arguments"));
    return [{ node: call, value: (name === "CompareExchange" ? given[1] : given.at(-1))?.value, member }];
  });
}
