import { firstOf } from "../../../model/collections";
import { offsetsOfWord } from "../../../model/naming";
import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { selectOverloads } from "../analysis/overloads";
import type { CppProject } from "../project";
import { declarationNamedBy } from "../syntax/declarations";
import { argumentsOf, callNamedBy, lastName, pathOf, templateArgumentsOf } from "../syntax/names";
import { closeOf } from "../syntax/source-text";
import { handleOf } from "./describe";
import type { CppSingleton, CppUse } from "./singleton";

/** Whether a name that means a template's accessor is the one made for this class. */
export function isMadeFor(project: CppProject, token: SyntaxNode, type: CppClass): boolean {
  const { types, classes } = project;
  const [own] = templateArgumentsOf(token);
  if (own) return types.classNamedBy(own) === type;
  const qualifier = pathOf(token).qualifiers.at(-1);
  const alias =
    qualifier &&
    firstOf(project.names.resolve(lastName(qualifier) ?? qualifier), (each) =>
      each.kind === "alias" ? each.node.field("type") : undefined,
    );
  const [argument] = templateArgumentsOf(lastName(alias ?? qualifier));
  const named = argument ?? qualifier;
  const through = named ? types.classNamedBy(named) : classes.around(token);
  return through !== undefined && (argument ? through === type : classes.lineage(through).includes(type));
}

export function findUses(project: CppProject, singleton: CppSingleton): CppUse[] {
  const uses = singleton.accessor
    ? singleton.accessorFunctions.flatMap((accessor) => callsOf(project, singleton, accessor))
    : readsOf(singleton);
  return uses.filter(({ token }) => !token || !singleton.machinery.some((part) => part.holds(token)));
}

function readsOf({ style, slot, writes, returns }: CppSingleton): CppUse[] {
  const isWritten = (mention: SyntaxNode): boolean =>
    mention.parent?.is("delete_expression") ||
    writes.some(({ node, value }) => node.holds(mention) && !value?.holds(mention));
  return (style === "field" ? slot.mentions.filter((mention) => !isWritten(mention)) : []).map((node) => {
    const token = lastName(node) ?? node;
    return { at: node.span, nameAt: token.span, argumentsKey: "", node, token, accessor: undefined, handle: returns };
  });
}

function callsOf(project: CppProject, singleton: CppSingleton, accessor: CppFunction): CppUse[] {
  const { name } = accessor;
  const handle = handleOf(project.types.ofDeclaration(accessor.first));
  const mayCall = (file: string): boolean => {
    const code = project.code(file);
    const isInReach =
      project.mayDeclare(file, singleton.name) || project.includes.visibleFrom(file).has(accessor.first.node.file);
    return (
      isInReach &&
      offsetsOfWord(code, name).some((offset) => !/\.$|[^s]->$/.test(code.slice(Math.max(0, offset - 3), offset)))
    );
  };
  const occurrences = project
    .filesMentioning(name)
    .filter(mayCall)
    .flatMap((file) => project.occurrencesIn(file, name));
  return occurrences.flatMap(({ at: nameAt, token }): CppUse[] => {
    if (!token) {
      const at = unparsedCall(project, singleton, accessor, nameAt);
      return at ? [{ at, nameAt, argumentsKey: "", node: project.nodeOf(at), token, accessor, handle }] : [];
    }
    const node = declarationNamedBy(token) ? undefined : callNamedBy(token);
    if (!node?.is("call_expression")) return [];
    const named = project.functions.namedBy(token);
    const isQualified = pathOf(token).qualifiers.at(-1)?.text === singleton.name;
    const found =
      named.length === 0 && isQualified
        ? project.names
            .resolveAnywhere(token)
            .filter(({ kind }) => kind === "function")
            .map(project.functions.of)
        : named;
    const [meant] = found.length > 1 ? selectOverloads(project, found, argumentsOf(node)) : found;
    if (meant !== accessor || (singleton.isTemplated && !isMadeFor(project, token, singleton.type))) return [];
    const argumentsKey = argumentsOf(node)
      .map(({ text }) => text)
      .join(", ");
    return [{ at: node.span, nameAt, argumentsKey, node, token, accessor, handle }];
  });
}

/** In a macro there is no tree, so the text must show that this is the accessor. */
function unparsedCall(
  project: CppProject,
  { name }: CppSingleton,
  { owner }: CppFunction,
  { file, start, end }: Span,
): Span | undefined {
  const code = project.code(file);
  const before = code.slice(Math.max(0, start - 200), start);
  const qualifier = owner
    ? new RegExp(`(?:::)?(?:\\w+::)*(?:\\w+<\\s*)?\\b${name}\\s*>?\\s*::\\s*$`).exec(before)?.[0]
    : /(?<![.>:\w])(?:::)?(?:\w+::)*$/.exec(before)?.[0];
  const open = /^\s*\(/.exec(code.slice(end, end + 20))?.[0].length;
  const close = open === undefined ? -1 : closeOf(code, end + open - 1);
  const isDefinition = /^[\s\\]*\{/.test(code.slice(close, close + 40));
  return qualifier === undefined || close < 0 || isDefinition
    ? undefined
    : { file, start: start - qualifier.length, end: close };
}
