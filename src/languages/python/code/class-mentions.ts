import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { attributeOn, calledName, callOf, callTaking, lastName, nameOf } from "./syntax";

export interface ClassMentions {
  /** Calls of the class by its name. */
  readonly constructions: readonly SyntaxNode[];
  /** `cls(…)` and `type(self)(…)` in its methods, which may build a subclass. */
  readonly runTimeConstructions: readonly SyntaxNode[];
  /** Where it is handed to code that may call it, or is built without being called. */
  readonly escapes: readonly SyntaxNode[];
}

/** Functions that look at a class without calling it. */
const INSPECTING =
  /^(isinstance|issubclass|super|cast|TypeVar|NewType|hasattr|getattr|setattr|fields|print|repr|raises|object|create_autospec|(Magic|Async)?Mock|assert\w*)$/;

export function findClassMentions({ names, values, classes }: PyProject, type: SyntaxNode): ClassMentions {
  const constructions: SyntaxNode[] = [];
  const escapes: SyntaxNode[] = [];
  for (const reference of names.referencesTo(nameOf(type))) {
    const isGeneric = reference.role === "value" && reference.parent?.is("subscript");
    const mention = (isGeneric && reference.parent) || reference;
    const call = callOf(mention);
    const member = attributeOn(mention);
    if (call) constructions.push(call);
    else if (!member) escapes.push(...(isInspected(mention) ? [] : [mention]));
    // A method that a base outside the workspace provides, like Django's `as_view()`, may construct the class.
    else if (callOf(member) && !names.resolve(member) && lastName(member) !== "__init__") {
      if (lastName(member) === "__new__" || classes.outsideBases(type).length > 0) escapes.push(mention);
    }
  }
  const calls = type.descendants("call");
  const isOwn = (node: SyntaxNode | undefined): boolean => node !== undefined && values.runTimeClass(node) === type;
  const allocations = calls.filter(
    (call) =>
      calledName(call) === "__new__" && nameOf(call.enclosing("function_definition") ?? call).text !== "__new__",
  );
  return {
    constructions,
    runTimeConstructions: calls.filter((call) => isOwn(call.field("function"))),
    escapes: [...escapes, ...allocations],
  };
}

function isInspected(node: SyntaxNode): boolean {
  const { parent } = node;
  if (!parent || node.enclosing("type", "case_pattern") || parent.role === "superclasses") return true;
  if (parent.is("comparison_operator", "except_clause", "interpolation", "binary_operator")) return true;
  if (parent.is("subscript")) return node.role === "subscript";
  if (parent.is("tuple", "parenthesized_expression", "as_pattern")) return isInspected(parent);
  const taker = calledName(callTaking(node)) ?? "";
  // `assertRaises(Error, Class, …)` calls its second argument.
  return INSPECTING.test(taker) && (!/raises/i.test(taker) || parent.parts[0] === node);
}
