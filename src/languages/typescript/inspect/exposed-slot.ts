import * as ts from "typescript/ast";
import type { ExposedSlot } from "../../../model/inspection";
import { addMembers, hiddenName } from "../convert/class-members";
import type { CodeEdits } from "../edit/code-edits";
import type { TsProject } from "../project";
import { isHidden } from "../singletons/file-facts";
import type { TsSingleton } from "../singletons/singleton";
import type { Slot } from "../singletons/slots";
import {
  type ClassNode,
  fileOf,
  hasModifier,
  isClass,
  isJavaScript,
  isThis,
  isWithin,
  isWritten,
  nameNodeOf,
  spanOf,
} from "../syntax/nodes";
import { repaired } from "./rendering";

/** A module's variable cannot be assigned from outside, and a global one is open on purpose. That leaves statics. */
export function exposedSlotOf(
  project: TsProject,
  { slots: [slot], accessors, filling }: TsSingleton,
): ExposedSlot | undefined {
  const type = slot?.owner !== "global" && slot?.owner && isClass(slot.owner) ? slot.owner : undefined;
  if (!slot || !type) return undefined;
  const { declaration, name } = slot;
  const isTyped = !isJavaScript(fileOf(type));
  const isClosed = declaration && (isHidden(declaration) || hasModifier(declaration, ts.ModifierFlags.Readonly));
  const place = declaration
    ? nameNodeOf(declaration)
    : filling && ts.isBinaryExpression(filling.node)
      ? filling.node.left
      : undefined;
  // JavaScript has long said "private" with an underscore.
  if (isClosed || !place || (!isTyped && name.startsWith("_"))) return undefined;

  const mentions = project.singletons.slots.mentions(slot);
  const isAccessor = accessors.some(({ entity }) => entity === declaration || entity === filling?.node);
  const outside = mentions.filter((each) => !isWithin(each, type) && (!isTyped || isChecked(each)));
  const canHide = !isAccessor && outside.length === 0;
  const canFreeze = isTyped && declaration !== undefined && !mentions.some(isWritten);
  const needing = isTyped && outside.some(isWritten) ? outside.filter(isWritten) : outside;
  return {
    name,
    at: spanOf(place),
    outsiders: (canHide || canFreeze ? [] : needing.length > 0 ? needing : [place]).map(spanOf),
    repair: () =>
      repaired(project, mentions, (edits) => {
        if (!isTyped) hideByName(edits, type, slot, mentions);
        else if (declaration && canHide) makePrivate(edits, declaration);
        else edits.insert(fileOf(place), place.getStart(), "readonly ");
      }),
  };
}

/** `private` does not stop `Name["slot"]` or `(Name as any).slot`, which is how tests get at it. */
function isChecked(access: ts.Node): boolean {
  return ts.isPropertyAccessExpression(access) && !ts.isParenthesizedExpression(access.expression);
}

function makePrivate(edits: CodeEdits, field: ts.Node): void {
  const modifiers = (field as ts.PropertyDeclaration).modifiers?.filter((each) => !ts.isDecorator(each)) ?? [];
  const open = modifiers.find(({ kind }) => kind === ts.SyntaxKind.PublicKeyword);
  if (open) edits.replaceNode(open, "private");
  else edits.insert(fileOf(field), (modifiers[0] ?? field).getStart(), "private ");
}

function hideByName(
  edits: CodeEdits,
  type: ClassNode,
  { name, declaration }: Slot,
  mentions: readonly ts.Node[],
): void {
  // A subclass has no private statics of its base, so `this.#slot` would throw for it.
  const isInherited =
    edits.project.hierarchy.subclassesOf(type).length > 0 &&
    mentions.some((each) => isThis((each as ts.PropertyAccessExpression).expression));
  const isTaken = (each: string): boolean => type.getText().includes(each);
  const hidden = isInherited && !isTaken(`_${name}`) ? `_${name}` : hiddenName(edits, type, name, isTaken);
  for (const mention of mentions) {
    const { expression } = mention as ts.PropertyAccessExpression;
    edits.replace({ ...spanOf(mention), start: expression.end }, `.${hidden}`);
  }
  const declared = declaration && nameNodeOf(declaration);
  if (declared) edits.replaceNode(declared, hidden);
  else if (hidden.startsWith("#"))
    addMembers(edits, type, { emptySlot: `static ${hidden}${edits.styleAt(type).semicolon}`, methods: [] }, []);
}
