import { runBy } from "../../../model/body";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason } from "../../../model/text";
import { constantKey } from "../../classes/code/constants";
import { type ClassType, constructorsOf, hasModifier, isStorage, type Member } from "../../classes/code/declarations";
import { lastName, pathOf, TYPE_ARGUMENTS } from "../../classes/code/syntax";
import { ownRecipe } from "../../classes/convert/recipe";
import { selectionOn } from "../../classes/convert/sharing";
import { hasOpenSlot } from "../../classes/convert/spelling";
import type { ClassProject } from "../../classes/project";
import type { ClassSingleton } from "../../classes/recognition/singleton";
import type { SyntaxNode } from "../../tree/node";

const UNCHECKED =
  /^(Runtime|Illegal(Argument|State)|NullPointer|UnsupportedOperation|NumberFormat|Arithmetic|\w*IndexOutOfBounds|ClassCast|Security|Unchecked\w+|Headless|NoSuchElement)Exception$|Error$/;
/** What `Enum` declares final or static, by the number of parameters. */
const ENUM_METHODS: Readonly<Record<string, number>> = {
  name: 0,
  ordinal: 0,
  values: 0,
  hashCode: 0,
  clone: 0,
  finalize: 0,
  getDeclaringClass: 0,
  valueOf: 1,
  equals: 1,
  compareTo: 1,
};

type Obstacle = readonly [at: SyntaxNode | undefined, why: string];

export function checkedExceptionsOf({ names, types }: ClassProject, member: Member | undefined): SyntaxNode[] {
  return (member?.node.child("throws")?.parts ?? []).filter((exception) => {
    const declared = names.typeOf(exception);
    const written = [exception, ...(declared ? types.lineageOf(declared).flatMap(({ baseNodes }) => baseNodes) : [])];
    return !written.some((each) => !names.typeOf(each) && UNCHECKED.test(lastName(pathOf(each) ?? "")));
  });
}

export function javaMisfit(
  project: ClassProject,
  type: ClassType,
  singleton: ClassSingleton | undefined,
  { id }: StyleDefinition,
  constructors: readonly Member[],
): Reason | undefined {
  const isInner =
    type.isLocal ||
    (type.kind === "class" && type.outer && type.outer.kind !== "interface" && !hasModifier(type, "static"));
  const throwers = singleton ? [singleton.accessor] : constructors;
  const obstacles: Obstacle[] = [
    [
      isInner ? type.nameNode : undefined,
      "it is an inner class, which needs an object around it. Make it static first",
    ],
    [
      type.node.field("type_parameters"),
      "one static instance cannot serve every type argument. Remove the type parameters first",
    ],
    [
      hasOpenSlot(id) ? undefined : throwers.flatMap((each) => checkedExceptionsOf(project, each))[0],
      "a class initialiser cannot throw this checked exception. Choose synchronized or double-checked",
    ],
    ...(id === "enum" ? enumObstacles(project, type, singleton, constructors) : []),
  ];
  const [at, why] = obstacles.find(([node]) => node) ?? [];
  if (at)
    return { code: "style-does-not-fit", message: `${type.name} cannot take the ${id} style: ${why}.`, at: at.span };
  const asEnum = singleton?.style === "enum" ? useAsEnum(project, singleton) : undefined;
  const message = `This needs ${type.name} to be an enum. Change it first, or keep the enum style.`;
  return asEnum && { code: "used-as-enum", message, at: asEnum.span };
}

function enumObstacles(
  project: ClassProject,
  type: ClassType,
  singleton: ClassSingleton | undefined,
  constructors: readonly Member[],
): Obstacle[] {
  const { types, values, execution } = project;
  const other = "Choose another style";
  const recipe = singleton && singleton.builds !== "when-told" ? ownRecipe(project, singleton) : undefined;
  const isPlain =
    !recipe ||
    (recipe.expression !== undefined &&
      singleton?.creation?.is("object_creation_expression") &&
      !singleton.creation.child("class_body"));
  const run = runBy([type.node, ...constructors.map(({ node }) => node)].map(execution.bodyOf));
  const given = [singleton?.creation, ...project.constructionsOf(type).sites.map(({ argumentList }) => argumentList)];
  const isEarly = (node: SyntaxNode): boolean =>
    run.has(execution.bodyOf(execution.unitOf(node))) || constructorsOf(type).some((each) => each.node.holds(node));
  const isConstant = ({ value, isReadOnly, type: written }: Member): boolean =>
    isReadOnly &&
    value !== undefined &&
    /^([a-z]+|String)$/.test(written?.text ?? "") &&
    constantKey(project, value) !== undefined;
  const earlyRead = type.members
    .filter((each) => each.isStatic && isStorage(each) && each !== singleton?.slot)
    .flatMap((field) =>
      values
        .mentionsOf(field)
        .filter(({ node }) => (isEarly(node) && !isConstant(field)) || given.some((each) => each?.holds(node))),
    );
  const reserved = type.members.find(
    ({ kind, name, parameters }) => kind === "method" && ENUM_METHODS[name] === parameters.length,
  );
  return [
    [type.kind === "record" ? type.nameNode : undefined, `a record cannot become an enum. ${other}`],
    [
      type.node.field("superclass") ?? constructorsOf(type).find(({ chain }) => chain?.to === "base")?.chain?.node,
      `an enum cannot extend a class. ${other}`,
    ],
    [types.subtypesOf(type)[0]?.nameNode, `an enum cannot have this subclass. ${other}`],
    [
      reserved?.nameNode ?? type.baseNodes.find((each) => pathOf(each) === "Comparable"),
      `every enum has its own version of this. ${other}`,
    ],
    [earlyRead[0]?.node, `an enum's constant is built before this static field is set. ${other}`],
    [
      isPlain ? undefined : recipe?.code[0],
      "an enum's constant is built by its constructor alone. Move this set-up into the constructor first",
    ],
  ];
}

/** A place that relies on what only an enum has. */
function useAsEnum(project: ClassProject, { type, slot }: ClassSingleton): SyntaxNode | undefined {
  const { names, values, types } = project;
  const references = names.referencesToType(type);
  const calls = ["name", "ordinal", "values", "valueOf", "compareTo", "getDeclaringClass"]
    .flatMap((name) => values.mentionsAmong(project.tokensNamed(name)))
    .filter(
      ({ argumentList, node }) =>
        (argumentList || node.is("method_reference")) && values.meaningOf(node).members.length === 0,
    )
    .filter(
      ({ qualifier, node }) =>
        (qualifier ? (values.typeNamedBy(qualifier) ?? values.typeOf(qualifier)?.declared) : types.around(node)) ===
        type,
    );
  const switches = [...new Set([type.node, ...references].map(({ root }) => root))]
    .flatMap((tree) => tree.descendants("switch_expression"))
    .filter((each) => values.typeOf(each.field("condition"))?.declared === type);
  const inEnumApi = references.find(
    ({ parent }) =>
      (parent?.is(...TYPE_ARGUMENTS) && /^Enum/.test(pathOf(parent.parent) ?? "")) ||
      (parent?.is("class_literal") &&
        /Enum/.test(selectionOn(project, parent)?.token.text ?? parent.parent?.parent?.text ?? "")) ||
      parent?.is("annotation_type_element_declaration"),
  );
  return slot.node.field("body") ?? calls[0]?.node ?? switches[0] ?? inEnumApi;
}
