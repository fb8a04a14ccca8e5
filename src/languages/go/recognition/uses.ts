import type { SyntaxNode } from "../../tree/node";
import { constantKey } from "../code/constants";
import { argumentsOf, assignmentTo, callOf, isAddress, nameOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton, GoUse } from "./singleton";

export function findUses(project: GoProject, singleton: GoSingleton): GoUse[] {
  return project.names.referencesTo(singleton.accessor).flatMap((reference) => {
    const node = useThrough(singleton, reference);
    if (!node) return [];
    const passed = singleton.isCalled ? argumentsOf(node) : [];
    const argumentsKey = constantKey(project, passed) ?? passed.map(({ text }) => text).join();
    return [{ node, at: node.span, nameAt: (reference.field("field") ?? reference).span, argumentsKey }];
  });
}

function useThrough(singleton: GoSingleton, reference: SyntaxNode): SyntaxNode | undefined {
  if (singleton.isCalled) return callOf(reference);
  if (assignmentTo(reference) || singleton.machinery.some((part) => part.holds(reference))) return undefined;
  return singleton.slotKind === "value" && isAddress(reference.parent) ? reference.parent : reference;
}

/** Mentions of the accessor, the slot or a guard that are neither uses nor the singleton's own code. */
export function strayMentions(project: GoProject, singleton: GoSingleton): SyntaxNode[] {
  const { accessor, slot, errorSlot, once, flags, machinery } = singleton;
  const uses = project.usesOf(singleton);
  const isUse = (node: SyntaxNode): boolean =>
    uses.some((use) => use.node === node || (use.node.holds(node) && use.nameAt.end === node.end));
  const mentions = [slot, errorSlot, once, ...flags].flatMap((cell) => cell?.mentions ?? []);
  if (singleton.helper) mentions.push(...project.names.referencesTo(nameOf(singleton.helper)));
  return [...new Set([...project.names.referencesTo(accessor), ...mentions])].filter(
    (node) => !isUse(node) && !machinery.some((part) => part.holds(node)),
  );
}
