import type { Span } from "../../../model/text";
import type { TreeCall } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import type { ConstructionSite } from "../code/constructions";
import { type Member, withOuters } from "../code/declarations";
import { argumentsIn } from "../code/syntax";
import type { ClassProject } from "../project";

export interface ClassCall extends TreeCall, Omit<ConstructionSite, "kind"> {
  /** In an `extension` call, the first argument stands before the dot. */
  readonly kind: ConstructionSite["kind"] | "call" | "extension";
}

/** After the last required parameter. The implicit constructor has none. */
export function indexFor(member: Member | undefined): number {
  const parameters = member?.parameters ?? [];
  const index = parameters.findIndex(({ isOptional, isVariadic }) => isOptional || isVariadic);
  return index < 0 ? parameters.length : index;
}

/** Where the new argument goes among those between the brackets. */
export function argumentIndexOf({ kind, targets }: Pick<ClassCall, "kind" | "targets">): number {
  return indexFor(targets[0]) - (kind === "extension" ? 1 : 0);
}

export function callAt(project: ClassProject, site: Omit<ClassCall, Exclude<keyof TreeCall, "node">>): ClassCall {
  const { kind, node, argumentList } = site;
  const later = argumentsIn(argumentList).slice(argumentIndexOf(site));
  const isChain = kind === "this" || kind === "base" || kind === "implicit-base";
  return {
    ...site,
    at: node.span,
    follows: isChain && !project.types.around(node)?.isLocal,
    runsLater: false,
    wrapped: kind === "reference",
    effectsAfterArgument: later.some(({ value }) => project.execution.effectIn(value) !== undefined),
  };
}

/** Whether code in another package or assembly could call it. */
export function isPublished(member: Pick<Member, "visibility" | "owner">): boolean {
  return [member, ...withOuters(member.owner)].every(({ visibility }) => /^(public|protected)$/.test(visibility));
}

const NEIGHBOURS = { java: /\.(kts?|scala|groovy|jspx?)$/, csharp: /\.(razor|cshtml|vb|fsx?|csx)$/ };

/** Matches in the files of languages that can call this one's code, in those that also hold `beside`. */
export function foreignMentions({ workspace, dialect }: ClassProject, beside: string, pattern: RegExp): Span[] {
  return workspace.search(beside, NEIGHBOURS[dialect.id]).flatMap((file) => {
    const match = pattern.exec(workspace.read(file) ?? "");
    return match ? [{ file, start: match.index, end: match.index + match[0].length }] : [];
  });
}

/** Strings that are just this name, in files that look members up by reflection and mention their class. */
export function reflectiveMentions(project: ClassProject, { name, owner }: Member): SyntaxNode[] {
  const looksUp =
    /\b(get(Declared)?(Method|Field)|Get(Method|Field|Property)|setField|setInternalState|findStatic\w*|InvokeMember)\s*\(/;
  return project
    .tokensNamed(name)
    .filter(({ type, text, source }) => /string/.test(type) && text === name && looksUp.test(source.text))
    .filter(({ source }) => source.text.includes(owner.name));
}
