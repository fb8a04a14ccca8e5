/** Every way in which a value of a struct comes to be. Go has no constructors, so a missed one has a nil field. */
import { reachable } from "../../../model/collections";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import {
  argumentsOf,
  callOf,
  fieldName,
  isAddress,
  isCallOf,
  methodCalled,
  nameOf,
  resultsOf,
  selectionOn,
  structOf,
  targetOf,
  variablesOf,
  wrapped,
} from "./syntax";

/** A field that holds a struct by value, so that building the outer struct builds the inner one. */
export interface Step {
  readonly field: string;
  readonly type: SyntaxNode;
}

export interface Creation {
  /** `literal`: the braces. `new`: the call. `zero`: the `var` entry without a value. */
  readonly kind: "literal" | "new" | "zero";
  readonly node: SyntaxNode;
  /** The type that is written there, and the fields that lead from it to the struct in question. */
  readonly owner: SyntaxNode;
  readonly path: readonly Step[];
}

export interface Creations {
  readonly sites: readonly Creation[];
  /** Values that are made where no field can be set. */
  readonly unreachable: readonly Reason[];
  /** Places that give a zero value only if the program takes a certain turn. */
  readonly possibleZeros: readonly SyntaxNode[];
}

const CONTAINERS = ["pointer_type", "slice_type", "array_type", "implicit_length_array_type", "map_type"];
const DECODING = /Unmarshal|Decode|Bind|^(Scan|Find|First|Select)/;

export function findCreations(project: GoProject, typeName: SyntaxNode): Creations {
  const { names, types } = project;
  const sites: Creation[] = [];
  const unreachable: Reason[] = [...project.unclearMentions(typeName)];
  const possibleZeros: SyntaxNode[] = [];
  const giveUp = (at: SyntaxNode, how: string): void => {
    const message = `A ${typeName.text} ${how}, where no field of it can be set. Build it with a literal or a constructor function first.`;
    unreachable.push({ code: "constructed-elsewhere", message, at: at.span });
  };
  const add = (kind: Creation["kind"], node: SyntaxNode): void =>
    void sites.push({ kind, node, owner: typeName, path: [] });

  const inField = (declaration: SyntaxNode, type: SyntaxNode): void => {
    const outer = declaration.enclosing("struct_type")?.parent;
    if (!outer?.is("type_spec") || type.is("generic_type")) {
      giveUp(declaration, "is held by value here");
      return;
    }
    const around = project.creationsOf(nameOf(outer));
    unreachable.push(...around.unreachable);
    for (const variable of variablesOf(declaration.parent).filter((each) => each.declaration === declaration)) {
      const step = { field: fieldName(variable), type };
      for (const site of around.sites) {
        const isGiven =
          site.kind === "literal" && site.path.length === 0 && types.valueInLiteral(site.node, step.field);
        if (!isGiven) sites.push({ ...site, path: [...site.path, step] });
      }
    }
  };

  const byValue = (type: SyntaxNode): void => {
    const { parent, role } = type;
    const call = parent?.is("argument_list") ? parent.parent : undefined;
    if (!parent) return;
    if (call && isCallOf(call, "new")) add("new", call);
    else if (parent.is("var_spec") && !parent.field("value")) {
      if (parent.fields("name").length > 1) giveUp(parent, "is declared here together with others");
      else add("zero", parent);
    } else if (parent.is("field_declaration") && !parent.child("*")) inField(parent, type);
    else if (parent.is("array_type")) giveUp(parent, "is an element of this array");
    else if (parent.is("type_spec") || callOf(type)) giveUp(parent, "shares its fields with another type here");
    else if (parent.parent?.is("type_arguments") || role === "index") giveUp(type, "may be made by this generic code");
    else if (
      parent.is("slice_type") &&
      isCallOf(parent.parent?.parent, "make") &&
      parent.parent?.parts[1]?.text !== "0"
    )
      giveUp(parent, "is made for each element here");
    else if (parent.is("map_type") && role === "value") possibleZeros.push(type);
    else if (parent.parent?.role === "result" && parent.field("name")) possibleZeros.push(type);
  };

  const aliases = reachable([typeName], (name) =>
    names.referencesTo(name).flatMap(({ parent }) => (parent?.is("type_alias") ? [nameOf(parent)] : [])),
  );
  for (const reference of [...aliases].flatMap(names.referencesTo)) {
    const isGeneric = reference.role === "type" && reference.parent?.is("generic_type");
    const type = wrapped(isGeneric && reference.parent ? reference.parent : reference);
    const whole = outermostType(type);
    if (whole !== type && whole.parent?.field("tag")) giveUp(whole, "may be decoded into this field");
    else if (whole !== type && isDecodedInto(project, whole)) giveUp(whole, "is decoded into this");
    else if (!selectionOn(type)) byValue(type);
  }

  // A literal may leave its type out, inside one of a slice or map that goes by another name.
  const spellings = reachable(aliases, (name) =>
    names.referencesTo(name).flatMap((reference) => {
      const { parent } = outermostType(reference);
      return parent?.is("type_spec", "type_alias") ? [nameOf(parent)] : [];
    }),
  );
  for (const tree of new Set([...spellings].flatMap(names.referencesTo).map(({ root }) => root)))
    for (const braces of tree.descendants("literal_value"))
      if (types.named(types.ofLiteral(braces)) === typeName) add("literal", braces);
  return { sites: sites.filter((each) => !isAssertion(each)), unreachable, possibleZeros };
}

/** `var _ Interface = &T{}` only has the compiler check the methods. */
function isAssertion(creation: Creation): boolean {
  const target = targetOf(expressionOf(creation));
  return (
    target?.text === "_" && target.role === "name" && (creation.kind === "new" || creation.node.parts.length === 0)
  );
}

function outermostType(type: SyntaxNode): SyntaxNode {
  return type.parent?.is(...CONTAINERS) ? outermostType(type.parent) : type;
}

function isDecodedInto({ names }: GoProject, type: SyntaxNode): boolean {
  const variable = type.parent?.is("var_spec") ? nameOf(type.parent) : undefined;
  return (variable ? names.referencesTo(variable) : []).some(
    ({ parent }) => isAddress(parent) && DECODING.test(methodCalled(parent?.parent?.parent) ?? ""),
  );
}

/** The whole expression of a creation, with its `&`. */
export function expressionOf({ node }: Creation): SyntaxNode {
  const literal = node.parent?.is("composite_literal") ? node.parent : node;
  return literal.parent && isAddress(literal.parent) ? literal.parent : literal;
}

/** Whether the function exists to build the struct: it returns one, or is named as a constructor and returns an interface. */
export function isConstructorOf({ types }: GoProject, callable: SyntaxNode | undefined, typeName: SyntaxNode): boolean {
  const [result] = callable?.is("function_declaration") ? resultsOf(callable) : [];
  if (!callable || !result) return false;
  if (types.named(result) === typeName) return true;
  const isOther = structOf(types.named(result)) || !/^\*?[\w.]+$/.test(result.text) || result.is("pointer_type");
  if (isOther || !/^new/i.test(nameOf(callable).text)) return false;
  return callable
    .descendants("return_statement")
    .some((each) => types.namedTypeOf(each.parts[0]?.parts[0]) === typeName);
}

/** The calls in the files that name the type, with those of their arguments that are values of it. */
export function passingsOf(project: GoProject, typeName: SyntaxNode): { call: SyntaxNode; argument: SyntaxNode }[] {
  return project
    .treesHandling(typeName)
    .flatMap((tree) => tree.descendants("call_expression"))
    .flatMap((call) => argumentsOf(call).map((argument) => ({ call, argument })))
    .filter(({ argument }) => project.types.namedTypeOf(argument) === typeName);
}
