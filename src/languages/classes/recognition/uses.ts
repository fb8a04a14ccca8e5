import { bySourceOrder } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { argumentsKey } from "../code/constants";
import { type Mention, withOuters } from "../code/declarations";
import { isInNameof, typeArgumentsOf, writeTo } from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton, ClassUse } from "./singleton";

export function isMachinery({ machinery }: ClassSingleton, node: SyntaxNode): boolean {
  return machinery.some((part) => part.holds(node));
}

/** Whether the accessor is a generic base's, which other singletons share. */
export function isInherited({ home, type }: ClassSingleton): boolean {
  return home !== type && home.typeParameters.length > 0;
}

export function findUses(project: ClassProject, singleton: ClassSingleton): ClassUse[] {
  const { values, types } = project;
  const uses = singleton.accessorMembers.flatMap((accessor) => {
    // The class's own code reads its slot to guard and fill it, and in a way that an accessor would not allow.
    const isOwnRead = (node: SyntaxNode): boolean =>
      accessor === singleton.slot &&
      types.around(node) === accessor.owner &&
      (accessor !== singleton.accessor || singleton.stores.some(({ member }) => member?.node.holds(node)));
    return values
      .mentionsOf(accessor)
      .filter(({ node }) => !writeTo(node) && !isInNameof(node) && !isMachinery(singleton, node) && !isOwnRead(node))
      .filter(({ node }) => types.memberAround(node)?.name !== "readResolve")
      .filter((mention) => !isInherited(singleton) || isThrough(project, singleton, mention))
      .map(({ node, token, argumentList }) => ({
        node,
        at: node.span,
        nameAt: token.span,
        argumentsKey: argumentsKey(project, argumentList) ?? argumentList?.text.replace(/\s+/g, "") ?? "",
        accessor,
        argumentList,
      }));
  });
  return uses
    .filter(
      (use, index) =>
        singleton.accessorMembers.length === 1 || uses.findIndex(({ node }) => node === use.node) === index,
    )
    .sort((a, b) => bySourceOrder(a.at, b.at));
}

function isThrough({ names, types }: ClassProject, { type }: ClassSingleton, { qualifier, node }: Mention): boolean {
  const named = qualifier ? [names.typeOf(typeArgumentsOf(qualifier)[0] ?? qualifier)] : withOuters(types.around(node));
  return named.some((each) => each && types.lineageOf(each).includes(type));
}

/** Mentions of the accessor, its helper or the slot that are neither uses nor a part of the machinery. */
export function strayMentions(project: ClassProject, singleton: ClassSingleton): SyntaxNode[] {
  const { accessorMembers, slot, helper } = singleton;
  const uses = new Set(project.usesOf(singleton).map(({ node }) => node));
  return [...new Set([...accessorMembers, slot, ...(helper ? [helper] : [])])]
    .flatMap(project.values.mentionsOf)
    .map(({ node }) => node)
    .filter((node) => !uses.has(node) && !isMachinery(singleton, node));
}
