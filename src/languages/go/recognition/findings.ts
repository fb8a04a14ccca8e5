/** What the ways of recognising a singleton share. */
import { isDefined } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { baseType, bodyOf, nameOf, structOf, topLevelOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton, GoType, Store } from "./singleton";

export function goType(nameNode: SyntaxNode): GoType {
  return { name: nameNode.text, language: "go", at: nameNode.span, node: nameNode.parent ?? nameNode, nameNode };
}

export function isInstanceType({ types }: GoProject, type: SyntaxNode): boolean {
  const base = baseType(type);
  if (types.named(type))
    return type.is("pointer_type") || (types.underlying(type)?.is("struct_type", "interface_type") ?? false);
  return base.is("qualified_type") && !/^(time|reflect|context)\./.test(base.text);
}

export function fillerAmong(project: GoProject, stores: readonly Store[]): SyntaxNode | undefined {
  const functions = stores
    .filter(({ statement, value }) => !value?.is("nil") && !statement.file.endsWith("_test.go"))
    .map(({ statement }) => topLevelOf(statement));
  return (
    functions.find((each) => nameOf(each).text === "init") ??
    functions.find((each) => !project.isTest(each.file)) ??
    functions[0]
  );
}

type Findings = Omit<
  GoSingleton,
  "name" | "language" | "at" | "accessorName" | "type" | "accessors" | "machinery" | "variables" | "builds"
>;

export function assemble(project: GoProject, found: Findings): GoSingleton {
  const { accessor, accessorFunction, slot, filler, helper, style } = found;
  const named = project.types.named(found.instanceType);
  const built = project.types.namedTypeOf(slot.initialValue ?? found.stores[0]?.value);
  const isHome = (name: SyntaxNode | undefined): boolean =>
    name !== undefined && (accessorFunction !== undefined || project.packageOf(name) === project.packageOf(accessor));
  const own = [named, built].find((name) => structOf(name) && isHome(name)) ?? (isHome(named) ? named : undefined);
  const spec = slot.variable.parent ?? slot.variable;
  const isLazy = found.building.length > 0 || style === "once-value" || style === "once";
  const isBeside = named !== undefined && project.packageOf(named) === project.packageOf(accessor);
  return {
    ...found,
    name: named?.text ?? nameOf(baseType(found.instanceType)).text,
    language: "go",
    at: (isBeside ? named : accessor).span,
    accessorName: accessor.text,
    type: own && goType(own),
    builds: isLazy ? "on-demand" : filler && nameOf(filler).text !== "init" ? "when-told" : "at-load",
    accessors: [accessorFunction ?? spec],
    machinery: [accessorFunction, spec, helper, fillingPart(project, found)].filter(isDefined),
    variables: [slot, found.errorSlot, found.once, found.lock, ...found.flags].flatMap((cell) => cell?.variable ?? []),
  };
}

/** The filler, or just its store where it does other things that the store does not depend on. */
function fillingPart({ names }: GoProject, { filler, slot, stores }: Findings): SyntaxNode | undefined {
  if (!filler || nameOf(filler).text === "main") return undefined;
  const statements = bodyOf(filler);
  const store = stores.find(({ statement }) => statements.includes(statement))?.statement;
  const isLocal = (token: SyntaxNode): boolean => {
    const variable = names.resolve(token);
    return variable !== undefined && !names.isPackageLevel(variable);
  };
  const standsAlone =
    store &&
    !store.descendants("identifier").some(isLocal) &&
    slot.mentions.filter((each) => filler.holds(each)).length === 1;
  return standsAlone && statements.length > 1 && nameOf(filler).text === "init" ? store : filler;
}
