import { indentAt, indentRest } from "../../../model/layout";
import { freeName } from "../../../model/naming";
import { contains } from "../../../model/text";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, isStorage, type Member, type Mention, typeHolds } from "../code/declarations";
import { isInString } from "../code/syntax";
import type { ClassEdits } from "../edits";
import type { ClassSingleton } from "../recognition/singleton";
import type { Dismantling } from "./dismantle";
import { LoadOrder } from "./load-order";
import { MemberList } from "./member-list";
import type { Blueprint, ConvertSpelling, Head, Machinery } from "./spelling";
import { movedText } from "./text";

export interface Installation {
  readonly style: string;
  readonly type: ClassType;
  /** The class that gets the machinery, and the one of its bodies that does. */
  readonly home: ClassType;
  readonly site: SyntaxNode;
  readonly heads: readonly [Head, ...Head[]];
  /** The singleton that it replaces. */
  readonly old: (Dismantling & { readonly singleton: ClassSingleton }) | undefined;
  /** The constructions that will fetch the instance. */
  readonly redirected: readonly SyntaxNode[];
  /** A constructor to add. */
  readonly newConstructor: string | undefined;
  /** More members, to follow the accessor. */
  extras(machinery: Machinery, blueprint: Blueprint): readonly string[];
}

/** The class's name with its type parameters. */
export function selfType({ name, typeParameters }: ClassType): string {
  return typeParameters.length > 0 ? `${name}<${typeParameters.join(", ")}>` : name;
}

/** Writes a style's machinery into a class, in place of the old one. */
export function install(edits: ClassEdits, spelling: ConvertSpelling, installation: Installation): void {
  const { home, site, heads, old, redirected, newConstructor } = installation;
  const singleton = old?.singleton;
  const removed = old ? [old.singleton.slot, old.singleton.accessor, ...old.members] : [];
  const removedNodes = removed.filter((each) => !isShared(each)).map(({ node }) => node);
  const blueprint = blueprintOf(edits, spelling, installation, removed);
  const machinery = spelling.machinery(blueprint);
  const list = new MemberList(edits, home, site, removedNodes);
  const uses = singleton ? [...edits.project.usesOf(singleton), ...(old?.fetches ?? [])].map(({ node }) => node) : [];
  const order = new LoadOrder(edits, list, home, [...redirected, ...uses], removedNodes);

  const { loaded, constant } = machinery;
  const fields = (machinery.fields ?? []).join("\n");
  const slot = singleton?.slot;
  const isSlotReplaced =
    slot?.kind === "field" &&
    slot !== singleton?.accessor &&
    slot.node.parent === site &&
    !isShared(slot) &&
    (loaded !== undefined || fields !== "") &&
    order.allows(slot.node, loaded !== undefined);
  const accessor = singleton?.accessor;
  const isAccessorReplaced = accessor && !isShared(accessor) && (spelling.hasProperties || !isStorage(accessor));
  const replace = ({ node }: Member, code: string): void =>
    edits.replace(node, indentRest(code, indentAt(node.source.text, node.start)));

  // The comment of a public field describes the accessor, and goes where that does.
  const comment = accessor && !isAccessorReplaced && !isShared(accessor) ? commentOf(accessor.node) : "";
  const keepsField = constant !== undefined && accessor !== undefined && isStorage(accessor);
  const own = keepsField ? [] : machinery.members.map((each, index) => (index === 0 ? comment + each : each));
  const members = [...own, ...installation.extras(machinery, blueprint)].join("\n\n");

  if (old) {
    const isReplaced = (member: Member): unknown =>
      member === accessor ? isAccessorReplaced : member === slot && isSlotReplaced;
    const going = [...new Set(removed)].filter((each) => !isReplaced(each) && each.owner !== singleton?.holder);
    // From the top, so that each removal sees which blank lines are left.
    for (const each of [...going, ...(singleton?.holder ? [singleton.holder] : [])].sort(
      (a, b) => a.node.start - b.node.start,
    )) {
      if ("owner" in each) remove(edits, each);
      else edits.removeDeclaration(each.node);
    }
    rewire(edits, old, heads[0], machinery, home, keepsField);
  }
  if (constant) list.addAfter(undefined, (keepsField ? comment : "") + constant);
  if (isSlotReplaced) replace(slot, loaded ? `${loaded.declaration} = ${loaded.value};` : fields);
  else if (loaded) order.add(blueprint.slot, loaded.declaration, loaded.value);
  else if (fields) list.addField(fields, order.firstFetcher);
  if (newConstructor) list.addMethod(newConstructor);
  if (isAccessorReplaced) replace(accessor, members);
  else if (members) list.addMethod(members);
  list.flush();
}

/** Whether it is declared together with other fields. */
function isShared(member: Member): boolean {
  return member.owner.members.some((each) => each !== member && each.node === member.node);
}

function commentOf(node: SyntaxNode): string {
  return movedText(node, [], { ...spanWithComments(node), end: node.start });
}

function remove(edits: ClassEdits, member: Member): void {
  const { node, kind } = member;
  const end = node.parent?.child("enum_body_declarations")?.child(";") ?? node.parent?.child(",") ?? node;
  if (kind === "constant") edits.removeLines({ ...spanWithComments(node), end: end.end });
  else edits.removeMember(member);
}

function blueprintOf(
  edits: ClassEdits,
  spelling: ConvertSpelling,
  installation: Installation,
  removed: readonly Member[],
): Blueprint {
  const { project } = edits;
  const { style, type, home, site, heads, old } = installation;
  const singleton = old?.singleton;
  const isTaken = (name: string): boolean =>
    heads.some((head) => head.model?.parameters.some(({ nameNode }) => nameNode.text === name)) ||
    (spelling.hasProperties && name === heads[0].name) ||
    project.types.membersNamed(home, name).some((each) => !removed.includes(each)) ||
    home.declarations
      .flatMap((each) => project.tokensIn(each, name))
      .filter(
        (token) =>
          !isInString(token) &&
          !singleton?.holder?.node.holds(token) &&
          project.names.typeOf(token) !== (singleton?.holder ?? null),
      )
      .some((token) => {
        const { variable, members } = project.values.meaningOf(token);
        const isLocal = variable ?? project.dialect.variableNamedBy(token);
        if (isLocal) return old?.recipe?.setUp.some((each) => each.holds(isLocal.nameNode));
        const isOld = removed.some((each) => members.includes(each) || each.nameNode === token);
        return !isOld && !project.dialect.mentionOf(token)?.qualifier;
      });
  const free = (wanted: string): string => freeName(wanted, isTaken);
  const keepsName = singleton && singleton.slot !== singleton.accessor && style !== "enum";
  const wanted = spelling.slotName(edits, home, style, keepsName ? singleton.slot.name : undefined);
  const self = type === home ? selfType(type) : edits.typeName(type, site);
  const handed = singleton?.accessor.type?.text ?? self;
  const isExact = !singleton?.creation || singleton.creation.type.endsWith("creation_expression");
  return {
    edits,
    style,
    home,
    site,
    heads,
    free,
    handed: handed.replace(/\?$/, ""),
    built: isExact ? self : handed,
    slot:
      style === "enum" && singleton?.slot === singleton?.accessor && singleton
        ? singleton.slot.name
        : style === "holder"
          ? wanted
          : free(wanted),
    lock: old?.lock?.name,
    notes: old ? notesOf(old) : [],
  };
}

/** The accessor's own comments, and those on the statement that builds. Those on its checks and locks go with them. */
function notesOf({ singleton, recipe }: NonNullable<Installation["old"]>): string[] {
  const { body } = singleton.accessor;
  const isOn = (comment: SyntaxNode, statements: readonly SyntaxNode[] = []): boolean =>
    statements.some((each) => contains({ ...spanWithComments(each), end: endWithComment(each) }, comment));
  return (body?.descendants("comment", "line_comment", "block_comment") ?? [])
    .filter((each) => (each.parent === body || isOn(each, recipe?.code)) && !isOn(each, recipe?.setUp))
    .filter((each) => !singleton.creation?.holds(each))
    .map((each) => movedText(each).trimEnd());
}

/** Adapts the code that named the old slot. */
function rewire(
  edits: ClassEdits,
  old: NonNullable<Installation["old"]>,
  head: Head,
  { slotPath }: Machinery,
  home: ClassType,
  keepsField: boolean,
): void {
  const { singleton } = old;
  const call = head.parameters === undefined ? head.name : `${head.name}()`;
  const fetch = ({ node, token, qualifier }: Mention): void => {
    if (qualifier && !singleton.holder && node.end === token.end) edits.replace(token, call);
    else
      edits.replace(
        node,
        edits.project.types.around(node) === home ? call : `${edits.typeName(home, node, true)}.${call}`,
      );
  };
  const staysAsItIs = keepsField || (singleton.slot === singleton.accessor && call === singleton.accessorName);
  if (!staysAsItIs) old.fetches.forEach(fetch);
  for (const node of old.touches) {
    const isHidden = slotPath && edits.project.names.variableAt(slotPath, node);
    const isAsWritten = node.text.endsWith(`.${slotPath}`) && !singleton.holder;
    if (slotPath && !isAsWritten) edits.replace(node, isHidden ? `${selfType(home)}.${slotPath}` : slotPath);
  }
  for (const statement of [...old.statements, ...(slotPath ? [] : old.checks)]) edits.removeStatement(statement);
  for (const store of old.creations) {
    const qualified = typeHolds(home, store) ? call : `${edits.typeName(home, store, true)}.${call}`;
    edits.replace(store, head.parameters === undefined ? `_ = ${qualified}` : qualified);
  }
}
