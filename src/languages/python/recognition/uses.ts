import type { SyntaxNode } from "../../tree/node";
import type { TreeUse } from "../../tree/singleton";
import { constantKey } from "../code/constants";
import { argumentsOf, attributeOn, CLASS, callOf, definitionNamedBy, isTarget, lastName } from "../code/syntax";
import type { PyProject } from "../project";
import type { Access, PySingleton } from "./singleton";
import { mentionsOfSlot } from "./slots";

/** Every expression that names the accessor, whether or not it goes on to fetch the instance. */
export function accessorMentions({ names, values }: PyProject, { root, member }: Access): SyntaxNode[] {
  const references = names.referencesTo(root);
  if (member === undefined) return [...references];
  const type = definitionNamedBy(root, CLASS);
  const inside = (type?.descendants("attribute") ?? []).filter((each) => {
    const object = each.field("object");
    return object && lastName(each) === member && (values.runTimeClass(object) ?? values.classOfSelf(object)) === type;
  });
  return [
    ...references.flatMap((each) => attributeOn(each) ?? []).filter((each) => lastName(each) === member),
    ...inside,
  ];
}

/** The whole use that a mention is a part of. */
export function useThrough(mention: SyntaxNode, { isCalled, member }: Access): SyntaxNode | undefined {
  if (isCalled) return callOf(mention);
  const isExistenceCheck = member !== undefined && isComparedWithNone(mention);
  return isTarget(mention) || isExistenceCheck || mention.parent?.is("global_statement") ? undefined : mention;
}

export function isComparedWithNone({ parent, role }: SyntaxNode): boolean {
  return (
    role === "condition" ||
    parent?.is("not_operator") ||
    (parent?.is("comparison_operator") && !!parent.child("none")) ||
    false
  );
}

export function findUses(project: PyProject, singleton: PySingleton): TreeUse[] {
  const own = [...singleton.machinery, ...singleton.constructorGuards];
  return accessorMentions(project, singleton).flatMap((mention) => {
    const node = useThrough(mention, singleton);
    if (!node || own.some((part) => part.holds(node))) return [];
    const items = singleton.isCalled ? argumentsOf(node) : [];
    const argumentsKey = constantKey(project, items) ?? items.map(({ text }) => text).join();
    return [{ node, at: node.span, nameAt: (mention.field("attribute") ?? mention).span, argumentsKey }];
  });
}

/** Every place that names where the instance is kept. */
export function slotMentions(project: PyProject, singleton: PySingleton): SyntaxNode[] {
  const { anatomy, root, member, style } = singleton;
  const owner = definitionNamedBy(root, CLASS);
  if (anatomy) return mentionsOfSlot(project, anatomy.slot, owner ? [owner] : []);
  if (style === "module") return [root, ...project.names.referencesTo(root)];
  if (style !== "attribute" || !owner || !member) return [];
  return mentionsOfSlot(project, { name: member, isAttribute: true, isKeyed: false, node: root }, [owner]);
}
