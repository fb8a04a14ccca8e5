/** Where the new code keeps the instance. */
import * as ts from "typescript/ast";
import { freeName, lowerCamel } from "../../../model/naming";
import { SOURCE_FILE } from "../analysis/modules";
import { isAssignment, nameOf, topStatementOf } from "../syntax/nodes";
import { tokensNamed } from "../syntax/scopes";
import { isModule } from "../syntax/values";
import { hiddenName, staticNamed } from "./class-members";
import { emptyValueOf } from "./clearable";
import type { Job } from "./job";

export interface SlotChoice {
  readonly slotName: string;
  readonly slot: string;
  readonly empty: string;
  /** The old slot's declaration stays as it is. */
  readonly isKept: boolean;
}

export function chooseSlot(job: Job): SlotChoice {
  const { conversion, plan, edits } = job;
  const { node: type, name: self } = conversion.type;
  const { id, builds } = plan.style;
  const fresh = (slotName: string, slot: string): SlotChoice => ({ slotName, slot, empty: "undefined", isKept: false });
  if (id === "module") return fresh(plan.accessorName, plan.accessorName);
  if (id === "global") return fresh("", declareGlobalSlot(job));

  const old = conversion.existing;
  const oldSlot = old?.slot;
  const isNameFree = oldSlot?.name !== plan.accessorName;
  const isUsedElsewhere = (old?.otherSlotMentions().length ?? 0) > 0;
  const isOwn = oldSlot?.owner === type && isNameFree;
  if (
    oldSlot &&
    conversion.canKeepSlot() &&
    builds !== "at-load" &&
    id !== "async" &&
    (isUsedElsewhere || (isOwn && oldSlot.declaration))
  ) {
    const slotName = isNameFree || !oldSlot.owner ? oldSlot.name : renamedSlot(job);
    const empty = id === "explicit" ? emptyValueOf(edits, oldSlot, true) : "undefined";
    return { slotName, slot: oldSlot.owner ? `${self}.${slotName}` : slotName, empty, isKept: true };
  }
  const slotName = isOwn && oldSlot.declaration ? oldSlot.name : freeSlotName(job);
  return fresh(slotName, `${self}.${slotName}`);
}

function freeSlotName({ conversion, plan, edits }: Job): string {
  const { project, existing: old } = conversion;
  const { node: type } = conversion.type;
  const leaving = [...(old?.parts ?? []), ...(old?.slot?.declaration ? [old.slot.declaration] : [])];
  return hiddenName(
    edits,
    type,
    "instance",
    (name) => name === plan.accessorName || staticNamed(project, type, name, leaving) !== undefined,
  );
}

/** The accessor takes the old slot's name, as a getter called `instance` does. */
function renamedSlot(job: Job): string {
  const name = freeSlotName(job);
  const { existing: old } = job.conversion;
  for (const node of [old?.slot?.declaration, ...(old?.otherSlotMentions() ?? [])]) {
    if (node && nameOf(node)) job.edits.replaceNode((node as ts.PropertyAccessExpression).name, name);
  }
  return name;
}

function declareGlobalSlot({ conversion, edits }: Job): string {
  const { project, isTyped, existing: old } = conversion;
  const { node: type, name: self } = conversion.type;
  const home = type.getSourceFile();
  const isAnywhere = (name: string): boolean => project.workspace.search(name, SOURCE_FILE).length > 0;
  const key = freeName(`__${lowerCamel(self)}Instance`, isAnywhere);
  const holder = isModule(home)
    ? freeName("globalSlots", (name) => tokensNamed(home, name).length > 0)
    : freeName(`${lowerCamel(self)}Slot`, isAnywhere);
  const slot = `${isTyped ? holder : "globalThis"}.${key}`;
  const others = old?.otherSlotMentions() ?? [];
  for (const mention of others) edits.replaceNode(mention, slot);
  if (!isTyped) return slot;
  const holdsNull = others.some(
    ({ parent }) => isAssignment(parent) && parent.right.kind === ts.SyntaxKind.NullKeyword,
  );
  const held = type.typeParameters
    ? "unknown"
    : `${instanceTypeOutside(type, self)}${holdsNull ? " | null" : ""}${others.length > 0 ? " | undefined" : ""}`;
  edits.insertBefore(
    topStatementOf(type),
    `const ${holder} = globalThis as typeof globalThis & { ${key}?: ${held} }${edits.styleAt(type).semicolon}`,
    true,
  );
  return slot;
}

function instanceTypeOutside(type: ts.Node, self: string): string {
  return ts.isClassDeclaration(type) ? self : `(typeof ${nameOf(type.parent) ?? self})["prototype"]`;
}
