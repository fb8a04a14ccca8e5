import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { attributeOn, calledName, callOf, callTaking, lastName, methodNamed, nameOf } from "./syntax";

export interface ClassMentions {
  /** Calls of the class by its name. */
  readonly constructions: readonly SyntaxNode[];
  /** `cls(…)` and `type(self)(…)` in its methods, which may build a subclass. */
  readonly runTimeConstructions: readonly SyntaxNode[];
  /** Where it is handed to code that may call it, or is built without being called. */
  readonly escapes: readonly SyntaxNode[];
}

/** Functions that look at a class without calling it, in any position or only in the first. */
const INSPECTING = /^(isinstance|issubclass|TypeVar|NewType|print|assert(?!_?[Rr]aises|Warns)\w*)$/;
const INSPECTING_FIRST = /^(super|cast|hasattr|getattr|setattr|fields|repr|raises|object|create_autospec|assert\w*)$/;

export function findClassMentions(project: PyProject, type: SyntaxNode): ClassMentions {
  const { names, values, classes } = project;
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
    escapes: [...escapes, ...allocations, ...registrations(project, type)],
  };
}

function isInspected(node: SyntaxNode): boolean {
  const { parent } = node;
  if (!parent || node.enclosing("type", "case_pattern") || parent.role === "superclasses") return true;
  if (parent.is("comparison_operator", "except_clause", "interpolation", "binary_operator")) return true;
  if (parent.is("subscript")) return node.role === "subscript";
  if (parent.is("tuple", "parenthesized_expression", "as_pattern")) return isInspected(parent);
  const taker = calledName(callTaking(node)) ?? "";
  const isSpec = parent.is("keyword_argument") && /^(spec|spec_set|autospec)$/.test(nameOf(parent).text);
  return isSpec || INSPECTING.test(taker) || (INSPECTING_FIRST.test(taker) && parent.parts[0] === node);
}

/** Where a base class gets hold of its subclasses without naming them. */
function registrations({ classes, values, tokensNamed }: PyProject, type: SyntaxNode): SyntaxNode[] {
  const bases = classes.ownLineage(type).slice(1);
  const listings = bases.length > 0 ? tokensNamed("__subclasses__") : [];
  const hooks = bases.flatMap((base) => methodNamed(base, "__init_subclass__")?.descendants("identifier") ?? []);
  return [
    ...listings.filter(({ parent }) => bases.some((base) => base === values.classNamedBy(parent?.field("object")))),
    ...hooks.filter(
      (each) => values.runTimeClass(each) && !each.enclosing("parameters") && !attributeOn(each) && !isInspected(each),
    ),
  ];
}
