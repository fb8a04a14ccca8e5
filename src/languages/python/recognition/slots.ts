import type { SyntaxNode } from "../../tree/node";
import { selfOf } from "../code/parameters";
import { bindingsOf, callableOfParameter, homeOf } from "../code/scopes";
import {
  argumentsOf,
  bare,
  CLASS,
  calledName,
  FUNCTION,
  functionAround,
  isTarget,
  lastName,
  nameOf,
  stringValue,
} from "../code/syntax";
import type { PyProject } from "../project";

/** Where the instance is kept. */
export interface Slot {
  readonly name: string;
  readonly isAttribute: boolean;
  /** A dictionary with an entry for each class. */
  readonly isKeyed: boolean;
  /** One place that reads or writes it. */
  readonly node: SyntaxNode;
}

export function isSameSlot(a: Slot | undefined, b: Slot): boolean {
  return a?.name === b.name && a.isAttribute === b.isAttribute;
}

/** The slot that an expression reads or writes, if it is something that outlives the call. */
export function slotIn(project: PyProject, expression: SyntaxNode | undefined): Slot | undefined {
  const node = expression && bare(expression);
  if (!node) return undefined;
  const attribute = (object: SyntaxNode | undefined, name: string | undefined): Slot | undefined =>
    object && name && isHolder(project, object) ? { name, isAttribute: true, isKeyed: false, node } : undefined;
  const entry = (table: SyntaxNode | undefined, key: SyntaxNode | undefined): Slot | undefined => {
    if (lastName(table) === "__dict__") return attribute(table?.field("object"), stringValue(key));
    const slot = key && isClassKey(key) ? slotIn(project, table) : undefined;
    return slot && { ...slot, isKeyed: true, node };
  };
  if (node.is("identifier")) {
    const [binding] = bindingsOf(node);
    const outlives = binding && isTarget(binding) && homeOf(binding) !== functionAround(node);
    return outlives ? { name: node.text, isAttribute: false, isKeyed: false, node } : undefined;
  }
  if (node.is("attribute")) return attribute(node.field("object"), lastName(node));
  if (node.is("subscript")) return entry(node.field("value"), node.field("subscript"));
  const [first, second] = argumentsOf(node);
  const called = calledName(node);
  if (called === "getattr" || called === "hasattr") return attribute(first, stringValue(second));
  if (called === "cast") return slotIn(project, second);
  return called === "get" ? entry(node.field("function")?.field("object"), first) : undefined;
}

/** A class, or what stands for one in a metaclass or a decorator. */
function isHolder({ values, names }: PyProject, object: SyntaxNode): boolean {
  return (
    values.classNamedBy(object) !== undefined || names.functionOf(object) !== undefined || isClassParameter(object)
  );
}

/** A method's first parameter, or the class that a decorator around this function was given. */
function isClassParameter(node: SyntaxNode): boolean {
  const [binding] = node.is("identifier") ? bindingsOf(node) : [];
  const callable = binding && callableOfParameter(binding);
  return callable !== undefined && (selfOf(callable) === binding || callable !== functionAround(node));
}

function isClassKey(key: SyntaxNode): boolean {
  const object = /^__(qual)?name__$/.test(lastName(key)) ? key.field("object") : undefined;
  return isClassParameter(object ?? key) || key.is("integer") || stringValue(key) !== undefined;
}

/** Every place in the workspace that names the slot, its declaration included. `types` may hold an attribute. */
export function mentionsOfSlot(project: PyProject, slot: Slot, types: readonly SyntaxNode[]): SyntaxNode[] {
  const { names, values, classes } = project;
  const { name, node } = slot;
  const owner = node.enclosing(CLASS);
  const top = node.ancestry().findLast((each) => each.is(FUNCTION, CLASS));
  if (!slot.isAttribute) {
    const declaration = names.declarationOf(node.descendants("identifier").find(({ text }) => text === name));
    return declaration ? [declaration, ...names.referencesTo(declaration)] : [];
  }
  const holders = [...types, ...(owner ? [owner] : [])];
  const mangled = owner && name.startsWith("__") ? project.tokensNamed(`_${nameOf(owner).text}${name}`) : [];
  const isHeld = (object: SyntaxNode | undefined): boolean => {
    const type = values.classNamedBy(object) ?? values.classOf(object);
    return type !== undefined && classes.ownLineage(type).some((each) => holders.includes(each));
  };
  return [...project.tokensNamed(name), ...mangled].flatMap((token) => {
    const { parent = token } = token;
    if (token.role === "attribute") return top?.holds(token) || isHeld(parent.field("object")) ? [parent] : [];
    if (token.is("identifier")) return isTarget(token) && holders.includes(homeOf(token)) ? [token] : [];
    const isArgument = parent.parent?.is("argument_list") && token.text.endsWith(name) && /^[\w.]+$/.test(token.text);
    const isThrough = holders.some((each) => token.text.includes(`${nameOf(each).text}.`));
    return isArgument && (isThrough || isHeld(parent.parent?.parts[0])) ? [parent] : [];
  });
}
