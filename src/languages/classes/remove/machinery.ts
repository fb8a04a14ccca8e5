import { indentAt, indentRest } from "../../../model/layout";
import { bySourceOrder, type Reason } from "../../../model/text";
import { spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { constructorsOf, hasModifier, type Member } from "../code/declarations";
import { overloadsFor } from "../code/overloads";
import { isInString, nullTestOf, operandsOf, THROWS } from "../code/syntax";
import { foreignMentions, reflectiveMentions } from "../inject/calls";
import type { Writer } from "../inject/writer";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isInherited, isMachinery, strayMentions } from "../recognition/uses";
import type { Recipe } from "./recipe";

/** The members that are there only to provide the instance. */
function providingMembers(project: ClassProject, singleton: ClassSingleton): Member[] {
  const { home, slot, filler, guards, type } = singleton;
  const all = [...new Set([...home.members, ...slot.owner.members])];
  const core = all.filter(
    (each) =>
      each === slot ||
      each === filler ||
      (each.kind !== "field" && isMachinery(singleton, each.node)) ||
      (each.owner === type && each.name === "readResolve"),
  );
  const isOnlyForCore = (guard: Member): boolean =>
    project.values.mentionsOf(guard).every(({ node }) => core.some((each) => each.node.holds(node)));
  // An empty static constructor only makes C# initialise the class at its first use.
  const isEmptyInitialiser = ({ kind, isStatic, body }: Member): boolean =>
    kind === "initialiser" && isStatic && body?.parts.length === 0;
  const hasOtherState = all.some(
    (each) => each.isStatic && each.value && !core.includes(each) && !guards.includes(each),
  );
  return [
    ...new Set([...core, ...guards.filter(isOnlyForCore), ...(hasOtherState ? [] : all.filter(isEmptyInitialiser))]),
  ];
}

/** A constructor's `if (instance != null) throw`. */
function guardAround(project: ClassProject, node: SyntaxNode): SyntaxNode | undefined {
  const statement = nullTestOf(node)?.enclosing("if_statement");
  const branch = statement?.field("consequence");
  const [action] = branch?.is("block") ? operandsOf(branch) : [branch];
  const isInConstructor = project.types.memberAround(node)?.kind === "constructor";
  return isInConstructor && action?.is(...THROWS) && !statement?.field("alternative") ? statement : undefined;
}

export function machineryObstacles(project: ClassProject, singleton: ClassSingleton): Reason[] {
  const { name, accessorName, accessor, slot, home, type, at, filler, creation } = singleton;
  const { values } = project;
  if (isInherited(singleton)) {
    const message = `${name} gets its accessor from ${home.name}, which other classes may share. Inject it everywhere, then change its base class by hand.`;
    return [{ code: "unusual-accessor", message, at }];
  }
  const members = providingMembers(project, singleton);
  const isEnum = slot.kind === "constant";
  const asEnum = isEnum
    ? values
        .mentionsAmong(["values", "valueOf", "name", "ordinal"].flatMap(project.tokensNamed))
        .filter(({ node, qualifier, argumentList }) => {
          const on = qualifier
            ? (values.typeNamedBy(qualifier) ?? values.typeOf(qualifier)?.declared)
            : project.types.around(node);
          return argumentList && on === type && !values.memberOf(node);
        })
        .map(({ node }) => node)
    : [];
  const mocks = project.names
    .referencesToType(home)
    .filter(({ parent }) => /^\(?mockStatic|PrepareForTest/.test(parent?.parent?.parent?.field("name")?.text ?? ""));
  const inTests = project
    .tokensNamed(accessorName)
    .filter((token) => isInString(token) && token.text === accessorName && project.isTest(token.file));
  const needing = [
    ...strayMentions(project, singleton).filter(
      (node) => !members.some((each) => each.node.holds(node)) && !guardAround(project, node),
    ),
    ...[accessor, slot].flatMap((each) => reflectiveMentions(project, each)),
    ...foreignMentions(project, home.name, new RegExp(`\\b${home.name}\\.(${accessorName}|instance)\\b`)),
    ...(creation?.is("enum_constant") ? creation.fields("body") : []),
    ...asEnum,
    ...mocks,
    ...inTests,
  ];
  const message = `This needs ${accessorName} or the state behind it, which would be gone. Remove it, or make it take the ${name} that it works on.`;
  const reasons = [
    ...project.unclearMentions(accessorName),
    ...needing.map(({ file, start, end }) => ({ code: "accessor-not-just-used", message, at: { file, start, end } })),
  ];
  const block = members.find(
    ({ kind, body }) =>
      kind === "initialiser" && body?.parts.some((each) => project.tokensIn(each, slot.name).length === 0),
  );
  const odd =
    block ??
    (singleton.helper?.parameters.length ? singleton.helper : undefined) ??
    (filler && (!filler.isStatic || filler.kind !== "method" || filler.owner !== home) ? filler : undefined);
  const why = `${name} is set here in a way that cannot become one construction. Build it in ${accessorName}, or in a static method that main calls, first.`;
  return odd ? [...reasons, { code: "no-single-creation", message: why, at: odd.nameNode.span }] : reasons;
}

/** Deletes slot, guard and accessor, and opens the constructor. */
export function dismantle(writer: Writer, recipe: Recipe): void {
  const { edits, project, singleton } = writer;
  const { holder, slot, accessor, home } = singleton;
  const members = providingMembers(project, singleton).sort((a, b) => bySourceOrder(a.node, b.node));
  const factory = recipe.factory();
  const isHolderEmpty = holder?.members.every(
    (each) => members.includes(each) || /^(constructor|initialiser)$/.test(each.kind),
  );
  for (const member of members) {
    const { node } = member;
    if (holder && isHolderEmpty && member.owner === holder) {
      if (member === slot) edits.removeDeclaration(holder.node);
    } else if (member.kind === "constant") turnIntoClass(writer, member);
    else if (factory && member === accessor) {
      edits.take(node);
      edits.replace(spanWithComments(node), indentRest(factory, indentAt(node.source.text, node.start)));
    } else edits.removeMember(member);
  }
  if (factory && accessor.kind === "constant") writer.addMembers(home, [], [factory]);
  for (const guard of new Set(project.values.mentionsOf(slot).flatMap(({ node }) => guardAround(project, node) ?? [])))
    edits.removeStatement(guard);
  for (const token of project.tokensNamed(accessor.name)) {
    const directive = token.enclosing("import_declaration");
    const isOwn = directive?.child("static") && project.names.staticallyImported(accessor.name, token).includes(home);
    if (directive && isOwn) edits.removeStatement(directive);
  }
  if (recipe.existingFactory) edits.setAccess(recipe.existingFactory, "public");
  openConstructor(writer);
}

function openConstructor({ edits, project, singleton: { type, creation } }: Writer): void {
  const constructors = constructorsOf(type);
  const used =
    creation && project.values.memberOf(creation)
      ? constructors
      : overloadsFor(project, constructors, creation?.child("argument_list"));
  if (!hasModifier(type, "abstract"))
    for (const each of used.filter(({ visibility }) => visibility !== "public")) edits.setAccess(each, "public");
}

function turnIntoClass({ edits }: Writer, constant: Member): void {
  const { owner, node } = constant;
  const keyword = owner.node.child("enum");
  const end = owner.body?.child("enum_body_declarations")?.child(";") ?? owner.body?.child(",") ?? node;
  if (keyword) edits.replace(keyword, `${owner.outer && !hasModifier(owner, "static") ? "static " : ""}final class`);
  edits.removeLines({ ...spanWithComments(node), end: end.end });
}
