/** The ways to get a second object in Java that pass the constructor by. */
import type { ClassType } from "../classes/code/declarations";
import { lastName, pathOf } from "../classes/code/syntax";
import type { ClassEdits } from "../classes/edits";
import type { ClassProject } from "../classes/project";
import type { SyntaxNode } from "../tree/node";

/** The mention of the interface, among the bases of the class or of those that it derives from. */
function implemented({ types }: ClassProject, type: ClassType, name: string): SyntaxNode | undefined {
  return types
    .lineageOf(type)
    .flatMap(({ baseNodes }) => baseNodes)
    .find((base) => lastName(pathOf(base) ?? "") === name);
}

export function unresolvedSerialisable(project: ClassProject, type: ClassType): SyntaxNode | undefined {
  const isResolved = type.members.some(({ name }) => name === "readResolve" || name === "writeReplace");
  return isResolved ? undefined : implemented(project, type, "Serializable");
}

/** Unless its own `clone` throws, or hands out the instance. */
export function openCloneable(project: ClassProject, type: ClassType): SyntaxNode | undefined {
  const clone = type.members.find(({ name, parameters }) => name === "clone" && parameters.length === 0);
  return clone && !/\bsuper\s*\.\s*clone\b/.test(clone.node.text) ? undefined : implemented(project, type, "Cloneable");
}

/** Whether it was the class's own, and could go. */
export function dropCloneable(edits: ClassEdits, type: ClassType): boolean {
  const cloneable = openCloneable(edits.project, type);
  const list = cloneable && type.baseNodes.includes(cloneable) ? cloneable.parent : undefined;
  if (!list?.parent || edits.project.types.subtypesOf(type).length > 0) return false;
  const before = type.node.source.text.slice(0, list.parent.start).trimEnd().length;
  if (list.parts.length === 1) edits.replace({ ...list.span, start: before }, "");
  else edits.removeFromList(list.parts, (index) => list.parts[index] === cloneable);
  return true;
}

/** `fetch` is undefined for an accessor that needs arguments or throws, and so cannot be called here. */
export function readResolve(
  edits: ClassEdits,
  type: ClassType,
  fetch: string | undefined,
  slotPath: string | undefined,
): string {
  const line = `return ${fetch ?? `${slotPath} != null ? ${slotPath} : this`};`;
  return edits.block(type.node, "private Object readResolve()", [
    fetch ? line : edits.block(type.node, `synchronized (${type.name}.class)`, [line]),
  ]);
}
