import { runBy } from "../../../model/body";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { assignmentTo, isAddress, isComparedWithNil, isExported, selectionOn } from "../code/syntax";
import type { GoEdits } from "../edits";
import { constructionOf } from "../inject/lifetime";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";
import { strayMentions } from "../recognition/uses";
import type { GoStyle } from "./templates";

/** Code other than the accessor and its hooks that reaches the instance must work in the new style too. */
export function adaptOtherCode(
  edits: GoEdits,
  singleton: GoSingleton,
  style: GoStyle,
  gone: readonly SyntaxNode[],
  accessorName: string,
  keepsSlot: boolean,
): void {
  const { project } = edits;
  const { slot, accessor, accessorFunction, name } = singleton;
  const fetch = (site: SyntaxNode): string => `${edits.qualify(project.packageOf(accessor), accessorName, site)}()`;
  const refuse = (node: SyntaxNode): never => {
    const message = `This works on the state behind ${name} directly, which the ${style} style keeps differently. Make it use the accessor, or remove it, first.`;
    throw new Unspellable("accessor-not-just-used", node, message);
  };
  const isGone = (node: SyntaxNode): boolean => gone.some((part) => part.holds(node));
  const staysLazy =
    singleton.builds === "on-demand" &&
    singleton.slotKind === "plain" &&
    keepsSlot &&
    (style === "once" || style === "mutex");
  for (const node of strayMentions(project, singleton).filter((each) => !isGone(each))) {
    const isAccessor = project.names.resolve(node) === accessor && singleton.isCalled && !assignmentTo(node);
    const isRead = slot.mentions.includes(node) && !assignmentTo(node) && !isAddress(node.parent);
    if (
      isAccessor ||
      (isRead &&
        (staysLazy || (style === "eager" && keepsSlot && singleton.slotKind === "plain" && !isComparedWithNil(node))))
    )
      continue;
    const canFetch =
      isRead &&
      singleton.builds === "at-load" &&
      singleton.slotKind === "plain" &&
      !singleton.isFallible &&
      !isExported(slot.text);
    if (!canFetch || runsInConstruction(project, singleton, node)) refuse(node);
    edits.replace(node, fetch(node));
  }
  for (const { node } of singleton.isCalled ? [] : project.usesOf(singleton).filter((use) => !isGone(use.node))) {
    if (isAddress(node.parent) || runsInConstruction(project, singleton, node)) refuse(node);
    const isCopy = singleton.slotKind === "value" && !isAddress(node) && !selectionOn(node);
    edits.replace(node, (isCopy ? "*" : "") + fetch(node));
  }
  if (accessorFunction && style !== "once" && style !== "mutex")
    for (const node of slot.mentions) if (!isGone(node) && runsInConstruction(project, singleton, node)) refuse(node);
}

function runsInConstruction(project: GoProject, singleton: GoSingleton, node: SyntaxNode): boolean {
  const { execution } = project;
  const bodies = singleton.filler ? [execution.bodyOf(singleton.filler)] : constructionOf(project, singleton);
  return runBy(bodies).has(execution.bodyOf(execution.unitOf(node)));
}
