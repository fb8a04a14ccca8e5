/** The parameters and fields whose type is the singleton's class. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import type { TypedCarrier } from "../../../model/extraction";
import { hasWord } from "../../../model/naming";
import type { Reason, Span } from "../../../model/text";
import { specifierForNewExport } from "../edit/specifiers";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { isParameterProperty } from "../syntax/classes";
import {
  ancestry,
  type ClassNode,
  decoratorsOf,
  enclosing,
  fileOf,
  isClass,
  isFromJsDoc,
  isFunction,
  isJavaScript,
  isStatic,
  isWithin,
  nameNodeOf,
  nodeAt,
  spanOf,
} from "../syntax/nodes";
import { lookup } from "../syntax/scopes";
import { entityName } from "../syntax/values";

export interface TsTypedCarrier extends TypedCarrier {
  /** Its declaration; in JavaScript, the code under the comment that gives its type. */
  readonly node: ts.Node;
  /** The class's name in its type; empty, after its own name, where the type is inferred from a default. */
  readonly typeAt: Span;
}

export function typedCarriersOf(project: TsProject, singleton: TsSingleton, type: ClassNode): TsTypedCarrier[] {
  const { references } = project;
  const isOwn = (node: ts.Node): boolean =>
    [...project.hierarchy.withDescendants(type), ...singleton.machinery].some((part) => isWithin(node, part));
  const instanceTypes = singleton.accessors
    .filter(({ form }) => form === "read")
    .flatMap(({ entity }) => references.to(entity).types);
  const annotations = [
    ...references
      .to(type)
      .types.map(({ parent }) => parent)
      .filter(ts.isTypeReferenceNode),
    ...instanceTypes.map(({ parent }) => parent),
  ];
  const annotated = annotations.flatMap((annotation) => {
    const node = isFromJsDoc(annotation) ? undefined : declarationTypedBy(annotation);
    const named = ts.isTypeReferenceNode(annotation) ? annotation.typeName : annotation;
    return node ? [{ node, typeAt: spanOf(named) }] : [];
  });
  const defaulted = project.singletons.usesOf(singleton).flatMap(({ node: { parent }, accessor }) => {
    const isBare =
      ts.isParameterDeclaration(parent) &&
      !parent.type &&
      !accessor.isAsync &&
      !type.typeParameters &&
      !isJavaScript(fileOf(parent));
    return isBare ? [{ node: parent, typeAt: { ...spanOf(parent.name), start: parent.name.end } }] : [];
  });
  return [...annotated, ...defaulted, ...documented(project, type)]
    .filter(({ node }) => !isOwn(node))
    .map(({ node, typeAt }) => {
      const nameNode = nameNodeOf(node);
      const name = isJavaScript(typeAt.file) ? "This" : (nameNode?.getText() ?? "This");
      const at = nameNode && !isJavaScript(typeAt.file) ? spanOf(nameNode) : typeAt;
      return { node, typeAt, name, at, pinned: pin(project, type, node, name, at) };
    });
}

/** Looks through `| undefined`, and through the `() =>` of a supplier. */
function declarationTypedBy(annotation: ts.Node): ts.Node | undefined {
  const { parent } = annotation;
  const isResult = ts.isFunctionTypeNode(parent) && parent.type === annotation && parent.parameters.length === 0;
  if (ts.isUnionTypeNode(parent) || ts.isParenthesizedTypeNode(parent) || isResult) return declarationTypedBy(parent);
  if (ts.isParameterDeclaration(parent))
    return isFunction(parent.parent) || ts.isMethodSignatureDeclaration(parent.parent) ? parent : undefined;
  if (ts.isVariableDeclaration(parent)) return enclosing(parent, isFunction) ? parent : undefined;
  return ts.isPropertySignatureDeclaration(parent) || (ts.isPropertyDeclaration(parent) && !isStatic(parent))
    ? parent
    : undefined;
}

function documented(project: TsProject, type: ClassNode): Pick<TsTypedCarrier, "node" | "typeAt">[] {
  const name = entityName(type) ?? "";
  return project.workspace.search(name, /\.[cm]?jsx?$/).flatMap((file) => {
    const source = project.source(file);
    const tags =
      source?.text.matchAll(
        /(?<=@(?:param|type)\s+\{[?!]?)(?:import\(["']([^"']+)["']\)\.)?([\w$]+)(?=(?:\s*\|\s*(?:null|undefined))*=?\})/g,
      ) ?? [];
    return [...tags].flatMap(({ 0: text, 1: specifier, 2: named, index }) => {
      if (!source || named !== name) return [];
      const node = nodeAt(source, index);
      const declaration = lookup(name, node);
      const meant = specifier
        ? project.names.member(project.names.moduleAt(specifier, node), name)
        : declaration && project.names.follow(declaration);
      const isCast = ts.isParenthesizedExpression(node);
      return meant === type && !isCast ? [{ node, typeAt: { file, start: index, end: index + text.length } }] : [];
    });
  });
}

function pin(project: TsProject, type: ClassNode, node: ts.Node, name: string, at: Span): Reason | undefined {
  const owner = enclosing(node, isClass);
  const isConstructorParameter = ts.isConstructorDeclaration(node.parent);
  if (decoratorsOf(node).length > 0 || (isConstructorParameter && owner && decoratorsOf(owner).length > 0)) {
    return {
      code: "decorated",
      message: `${name} keeps its class, by which a framework may decide what to put into it.`,
      at,
    };
  }
  if (fileOf(node) === fileOf(type) || specifierForNewExport(project, type.getSourceFile(), fileOf(node)))
    return undefined;
  return {
    code: "out-of-reach",
    message: `${name} keeps its class, as its package can only import what the other lists. Export the interface there, then retype it.`,
    at,
  };
}

/** Those that the statement at the place names; failing that, those in whose function or class it stands. */
export function carriersReaching(place: ts.Node, carriers: readonly TsTypedCarrier[]): TsTypedCarrier[] {
  const scopeOf = ({ node }: TsTypedCarrier): ts.Node =>
    isJavaScript(fileOf(node))
      ? ([...ancestry(node)].find((each) => ts.isStatement(each) || ts.isClassElement(each)) ?? node)
      : ((isField(node) ? enclosing(node, isClass) : enclosing(node, isFunction)) ?? node.parent);
  const isField = (node: ts.Node): boolean =>
    isParameterProperty(node) || ts.isPropertyDeclaration(node) || ts.isPropertySignatureDeclaration(node);
  const around = carriers.filter((carrier) => isWithin(place, scopeOf(carrier)));
  const statement = [...ancestry(place)].find((each) => ts.isStatement(each) || ts.isClassElement(each));
  const isNamedIn =
    (node: ts.Node | undefined) =>
    (carrier: TsTypedCarrier): boolean =>
      hasWord(node?.getText() ?? "", carrier.name);
  const fields = carriers.filter(({ node }) => isField(node));
  const guesses = [
    around.filter(isNamedIn(statement)),
    fields.filter(isNamedIn(statement)),
    around,
    fields.filter(isNamedIn(place.getSourceFile())),
  ];
  return firstOf(guesses, (guess) => (guess.length > 0 ? guess : undefined)) ?? [];
}
