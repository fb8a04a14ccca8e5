/** Calls on a value that may mean a static method: Java allows that, and C# has extension methods. */
import type { Member, Mention } from "../code/declarations";
import { bind, fitOf } from "../code/overloads";
import { argumentsIn } from "../code/syntax";
import type { ClassProject } from "../project";

/** Names that library objects have too, so that a call on a value of unknown type says nothing. */
export const LIBRARY_METHOD =
  /^(get|set|put|add|remove|contains|size|clear|close|open|run|call|apply|accept|test|start|stop|read|write|append|format|parse|print(ln|f)?|log|of|map|filter|find|first|last|next|load|reset|join|split|trim|sort|equals|compare|tostring|valueof|create|build|execute|update|send|count|sum|min|max|any|all|select|where|foreach|replace|length)$/i;

/** `value.name(...)` where the value's type has no such member, or is not known. */
export function unresolvedMentions(project: ClassProject, method: Member): Mention[] {
  const { values } = project;
  const isExtension = method.parameters[0]?.mode === "this";
  if (project.dialect.id === "csharp" && !isExtension) return [];
  const tokens = project.tokensNamed(method.name);
  const hasInstanceTwin = tokens.some((token) => {
    const member =
      token.role === "name" && token.parent?.is("method_declaration") ? project.types.memberAround(token) : undefined;
    return member?.isStatic === false;
  });
  return values.mentionsAmong(tokens).filter(({ node, qualifier, argumentList }) => {
    const { members, isUnknown } = values.meaningOf(node);
    if (!qualifier || members.length > 0 || values.typeNamedBy(qualifier)) return false;
    if (argumentList && !bind(method.parameters.slice(isExtension ? 1 : 0), argumentsIn(argumentList))) return false;
    if (!project.types.isAccessible(method, node)) return false;
    if (!isExtension) return isUnknown && argumentList && !hasInstanceTwin;
    const fit = fitOf(project, values.typeOf(qualifier), values.typeWritten(method.parameters[0]?.type));
    const inSight = project.names
      .scopesAt(node)
      .flatMap(({ namespace, imports }) => [namespace, ...imports.map(({ path }) => path)])
      .some((path) => path && (method.owner.namespace.endsWith(path) || path === method.owner.qualifiedName));
    return fit !== "no" && (inSight || !method.owner.namespace);
  });
}

/** Whether no rival of the same name, in the workspace or in a library, could be meant. */
export function isExtensionCall(project: ClassProject, method: Member, { qualifier, argumentList }: Mention): boolean {
  const { values } = project;
  const fit = (each: Member): string =>
    fitOf(project, values.typeOf(qualifier), values.typeWritten(each.parameters[0]?.type));
  const rivals = project
    .tokensNamed(method.name)
    .flatMap((token) =>
      token.role === "name" && token.parent?.is("method_declaration") ? (project.types.memberAround(token) ?? []) : [],
    )
    .filter((each) => {
      const isOther = each.parameters[0]?.mode === "this";
      const fits = bind(each.parameters.slice(isOther ? 1 : 0), argumentsIn(argumentList)) !== undefined;
      return each !== method && fits && (isOther ? fit(each) !== "no" : !each.isStatic && !values.typeOf(qualifier));
    });
  return (
    argumentList !== undefined && rivals.length === 0 && (fit(method) === "exact" || !LIBRARY_METHOD.test(method.name))
  );
}
