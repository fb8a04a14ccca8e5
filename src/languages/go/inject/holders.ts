import type { Holders } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { runsOnlyFor } from "../code/dependencies";
import { localNamed } from "../code/scopes";
import {
  argumentsOf,
  assignmentTo,
  callOf,
  FUNCTIONS,
  fieldsOf,
  isAddress,
  nameOf,
  parametersOf,
  receiverOf,
  structOf,
  unwrap,
  valueGivenTo,
} from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";

/** Whether the type is the one in which the accessor hands out the instance. */
export function isInstanceType({ names, types }: GoProject, singleton: GoSingleton, type: SyntaxNode): boolean {
  const base = type.is("pointer_type") ? type.parts[0] : type;
  const identity = (node: SyntaxNode | undefined): unknown => types.named(node) ?? names.qualifiedName(node);
  return type.is("pointer_type") === singleton.isPointer && identity(base) === identity(singleton.instanceType);
}

/** Every `x.name` that may select the field. */
export function selectionsOf(project: GoProject, field: SyntaxNode): SyntaxNode[] {
  return project.tokensNamed(field.text).flatMap(({ parent, role }) => {
    if (role !== "field" || !parent || project.names.importMeantBy(parent.parts[0])) return [];
    const isVisible = /^\p{Lu}/u.test(field.text) || project.packageOf(parent) === project.packageOf(field);
    return isVisible && (project.types.memberSelected(parent) ?? field) === field ? [parent] : [];
  });
}

export function goHolders(project: GoProject, singleton: GoSingleton): Holders {
  const { names, types } = project;
  const useNodes = new Set(project.usesOf(singleton).map(({ node }) => node));
  const isField = (declaration: SyntaxNode): boolean => declaration.parent?.type === "field_declaration";
  const assigned = (mentions: readonly SyntaxNode[]): (SyntaxNode | undefined)[] =>
    mentions.flatMap((each) =>
      assignmentTo(each) ? [valueGivenTo(each)?.value] : isAddress(each.parent) ? [undefined] : [],
    );

  const valuesOfField = (field: SyntaxNode): (SyntaxNode | undefined)[] => {
    const spec = field.enclosing("struct_type")?.parent;
    const creations = spec?.is("type_spec") ? project.creationsOf(nameOf(spec)) : undefined;
    if (!creations || creations.unreachable.length > 0) return [undefined];
    const given = creations.sites.map(({ kind, node, path }) =>
      kind === "literal" && path.length === 0 ? types.valueInLiteral(node, field.text) : undefined,
    );
    return [...given.map((each) => each && unwrap(each)), ...assigned(selectionsOf(project, field))];
  };

  const firstValuesOf = (variable: SyntaxNode): (SyntaxNode | undefined)[] => {
    const callable = variable.parent?.parent?.role === "parameters" ? variable.parent.parent.parent : undefined;
    if (!callable?.is("function_declaration")) return [valueGivenTo(variable)?.value];
    const index = parametersOf(callable).findIndex(({ name }) => name === variable);
    return names.referencesTo(nameOf(callable)).map((reference) => {
      const call = callOf(reference);
      return call && argumentsOf(call)[index];
    });
  };

  return {
    isField,
    isUse: (expression) => useNodes.has(unwrap(expression)),
    valuesOf: (declaration) =>
      isField(declaration)
        ? valuesOfField(declaration)
        : [...firstValuesOf(declaration), ...assigned(names.referencesTo(declaration))],
    declarationReadBy: (expression) => {
      const declaration = names.resolve(expression) ?? types.memberSelected(unwrap(expression));
      return declaration && !names.isPackageLevel(declaration) ? declaration : undefined;
    },
    visibleAt: (node) => {
      const callable = node.enclosing(...FUNCTIONS);
      const parameters = parametersOf(callable).filter(({ name }) => name && localNamed(name.text, node) === name);
      return [...parameters, ...fieldsOf(structOf(types.ownerOfMethod(callable)))].flatMap(
        ({ name, type, isVariadic }) =>
          name && name.text !== "_" && !isVariadic && isInstanceType(project, singleton, type) ? [name] : [],
      );
    },
    selfAt: (node) => {
      const method = node.enclosing("method_declaration");
      const type = singleton.type?.nameNode;
      const isOwn = type && types.ownerOfMethod(method) === type && receiverOf(method)?.type.is("pointer_type");
      return isOwn && isOnlyValue(project, singleton, type) ? type : undefined;
    },
  };
}

/** Whether one place makes values of the type, and only the singleton runs it. */
function isOnlyValue(project: GoProject, { machinery, stores }: GoSingleton, type: SyntaxNode): boolean {
  const isMachinery = (node: SyntaxNode): boolean => machinery.some((part) => part.holds(node));
  const { sites, unreachable } = project.creationsOf(type);
  const [site, other] = sites;
  if (!site || other || unreachable.length > 0 || !stores.every(({ statement }) => isMachinery(statement)))
    return false;

  return runsOnlyFor(project, machinery, site.node);
}
