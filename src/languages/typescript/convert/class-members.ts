/** Where new members go in a class, and what they may be called. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import { indentAt, indentRest } from "../../../model/layout";
import { freeName, upperCamel } from "../../../model/naming";
import { type CodeEdits, spanWithComments } from "../edit/code-edits";
import type { FileStyle } from "../edit/file-style";
import type { TsProject } from "../project";
import { membersOf } from "../syntax/classes";
import {
  type ClassNode,
  decoratorsOf,
  isAccess,
  isFunction,
  isStatic,
  isThis,
  nameOf,
  spanOf,
  unwrap,
} from "../syntax/nodes";

const FUNCTION_PROPERTIES = ["name", "length", "prototype"];

/** A static member of that name in the class, its bases or its subclasses. Those in `leaving` do not count. */
export function staticNamed(
  project: TsProject,
  type: ClassNode,
  name: string,
  leaving: readonly ts.Node[] = [],
): ts.Node | undefined {
  const found = firstOf(project.hierarchy.withDescendants(type), (each) => {
    const member = project.names.member(each, name);
    return member && !leaving.includes(member) ? member : undefined;
  });
  return found ?? (FUNCTION_PROPERTIES.includes(name) ? type : undefined);
}

/** The static member whose users a new public one of that name would take over. Overriding alone does no harm. */
export function staticHiddenBy(
  project: TsProject,
  type: ClassNode,
  name: string,
  leaving: readonly ts.Node[],
): ts.Node | undefined {
  const { names, references, hierarchy } = project;
  const member = names.member(type, name);
  if (!member || leaving.includes(member)) return FUNCTION_PROPERTIES.includes(name) ? type : undefined;
  const base = names.baseOf(type);
  if (!base || names.member(base, name) !== member) return member;
  const family: readonly (ts.Node | undefined)[] = hierarchy.withDescendants(type);
  const mayMeanIt = (use: ts.Node): boolean =>
    !isAccess(use) || isThis(use.expression) || family.includes(names.resolve(use.expression));
  return references.to(member).values.some(mayMeanIt) ? member : undefined;
}

/** A free name for a static member that only the class may use, hidden as the file hides its own. */
export function hiddenName(
  edits: CodeEdits,
  type: ClassNode,
  stem: string,
  isTaken: (name: string) => boolean,
): string {
  const { typed, hashPrivate, privatePrefix } = edits.styleAt(type);
  const isDecorated = decoratorsOf(type).length > 0;
  const prefersUnderscore = /\bthis\._\w/.test(type.getText()) && !hashPrivate;
  const hides = typed ? hashPrivate && !isDecorated : !prefersUnderscore;
  const prefix = hides ? "#" : typed ? privatePrefix : "_";
  // Private names are one set for static and instance members.
  const isUsed = (name: string): boolean =>
    isTaken(name) || (hides && membersOf(type).some((member) => nameOf(member) === name));
  const choices = [prefix + stem, hides ? `#shared${upperCamel(stem)}` : `_${stem}`];
  return choices.find((name) => !isUsed(name)) ?? freeName(prefix + stem, isUsed);
}

/** The file's style, with the indentation of this class where the file mixes several. */
export function styleIn(edits: CodeEdits, type: ClassNode): FileStyle {
  const { text } = type.getSourceFile();
  const outer = indentAt(text, type.getStart());
  const inner = indentAt(text, (membersOf(type)[0] ?? type).getStart());
  const file = edits.styleAt(type);
  return inner.length > outer.length ? { ...file, indent: inner.slice(outer.length) } : file;
}

export interface NewMembers {
  /** Comes first, so that static initialisers find it declared. */
  readonly emptySlot?: string | undefined;
  /** Comes after every static initialiser, which building the instance may read. */
  readonly filledSlot?: string | undefined;
  readonly ctor?: string | undefined;
  readonly methods: readonly string[];
}

export function addMembers(edits: CodeEdits, type: ClassNode, added: NewMembers, leaving: readonly ts.Node[]): void {
  const members = membersOf(type).filter((member) => !leaving.includes(member));
  const lastInitialiser = members.findLast((member) => isStatic(member) && !isFunction(member));
  const top = added.emptySlot ?? (lastInitialiser ? undefined : added.filledSlot);
  const code = [...(added.ctor ? [added.ctor] : []), ...added.methods].join("\n\n");
  const firstMethod = members.findIndex((member) => !isDataField(member));
  const anchor =
    members.findLast(ts.isConstructorDeclaration) ?? (firstMethod < 0 ? members.at(-1) : members[firstMethod - 1]);
  const [first] = members;

  if (!first) {
    const all = [top, code].filter(Boolean).join("\n\n");
    if (all) edits.insertFirst(type, all);
    return;
  }
  if (!/\n|\/\*/.test(type.getText()) && leaving.length === 0) {
    const texts = members.map((member) => edits.take(spanOf(member)));
    const filled = lastInitialiser && added.filledSlot ? [added.filledSlot] : [];
    const fieldCount = anchor ? members.indexOf(anchor) + 1 : 0;
    const fields = [top ?? [], texts.slice(0, fieldCount)].flat().join("\n");
    spreadOut(edits, type, [fields, code, ...texts.slice(fieldCount), ...filled].filter(Boolean));
    return;
  }
  if (top) {
    const continues = /^[[*]/.test(first.getText()) && !/[;}]$/.test(top);
    const standsApart = !isDataField(first) || spanWithComments(first).start < first.getStart();
    edits.insertBefore(first, continues ? `${top};` : top, standsApart);
  }
  if (lastInitialiser && added.filledSlot) edits.insertAfter(lastInitialiser, added.filledSlot);
  if (code && anchor) edits.insertAfter(anchor, code, true);
  else if (code) edits.insertBefore(first, code, true);
}

/** A class that was written on one line gets a line for each member. */
function spreadOut(edits: CodeEdits, type: ClassNode, paragraphs: readonly string[]): void {
  const outer = indentAt(type.getSourceFile().text, type.getStart());
  const inner = outer + edits.styleAt(type).indent;
  const body = { ...spanOf(type), start: type.members.pos, end: type.end - 1 };
  edits.replace(body, `\n${inner}${indentRest(paragraphs.join("\n\n"), inner)}\n${outer}`);
}

function isDataField(member: ts.Node): boolean {
  return ts.isPropertyDeclaration(member) && !(member.initializer && isFunction(unwrap(member.initializer)));
}
