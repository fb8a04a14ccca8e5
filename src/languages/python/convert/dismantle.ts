/** Takes out what makes a class a singleton, for `remove` and for a change of style. */
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { basesWrittenIn, headerOf } from "../code/classes";
import { isSpecial } from "../code/naming";
import { parametersOf, parameterTexts, selfOf } from "../code/parameters";
import { bindingsIn, bindingsOf } from "../code/scopes";
import {
  CLASS,
  classOfMethod,
  codeOf,
  decorated,
  definitionNamedBy,
  FUNCTION,
  functionAround,
  isTarget,
  itemsOf,
  lastName,
  methodNamed,
  nameOf,
  reason,
  scopeOf,
  statementOf,
  topLevelOf,
  undecorated,
} from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import { wantsHints } from "../edit/hints";
import { suite } from "../edit/layout";
import { addMethod } from "../inject/class-declaration";
import { outsideMentions } from "../inject/lifetime";
import type { PyProject } from "../project";
import { initGuardOf } from "../recognition/constructor";
import { isBareBase } from "../recognition/recognise";
import { isCalledClass, type PySingleton } from "../recognition/singleton";
import { accessorMentions, slotMentions, useThrough } from "../recognition/uses";
import type { Recipe } from "./recipe";

/** Functions beside the accessor that only clear, set or test the slot, and that nothing calls. They go with it. */
function idleHooks(project: PyProject, singleton: PySingleton): SyntaxNode[] {
  const { anatomy, marker } = singleton;
  if (!anatomy || marker) return [];
  const holders = new Set(outsideMentions(project, singleton).flatMap((each) => functionAround(each) ?? []));
  return [...holders].filter(
    (hook) =>
      scopeOf(hook) === scopeOf(anatomy.accessor) &&
      !isSpecial(nameOf(hook).text) &&
      codeOf(hook).every(({ text }) => text.includes(anatomy.slot.name)) &&
      project.tokensNamed(nameOf(hook).text).every((token) => token.role === "name" && token.parent?.is(FUNCTION)),
  );
}

/** Code other than uses that needs the accessor or the slot. */
export function dependants(project: PyProject, singleton: PySingleton): Reason[] {
  const { name, accessorName, root, member, machinery, marker, style, type, anatomy, creation } = singleton;
  const uses = project.usesOf(singleton);
  const isOwn = (node: SyntaxNode): boolean =>
    machinery.some((part) => part.holds(node)) ||
    singleton.constructorGuards.some((part) => part.holds(node)) ||
    (isTarget(node) && node.parent === creation?.parent);
  const strays = isCalledClass(singleton)
    ? []
    : accessorMentions(project, singleton).filter((each) => !useThrough(each, singleton) && !isOwn(each));
  const hooks = idleHooks(project, singleton);
  const isShared = marker !== undefined && style !== "cached";
  const ofSlot = outsideMentions(project, singleton).filter(
    (each) =>
      ![...hooks, ...uses.map(({ node }) => node)].some((node) => node.holds(each)) &&
      (!isShared || (!topLevelOf(anatomy?.accessor ?? root).holds(each) && statementOf(each).text.includes(name))),
  );
  const heirs = project
    .singletons()
    .filter(
      (other) =>
        other !== singleton &&
        other.type &&
        type &&
        project.classes.ownLineage(other.type.node).includes(type.node) &&
        other.anatomy === anatomy,
    );
  const message = `This needs ${accessorName} or the state behind it, which would be gone. Remove it, or make it take the ${name} that it works on.`;
  const owner = definitionNamedBy(root, CLASS);
  const accessor = owner && member ? project.classes.member(owner, member) : root;
  const strings = accessor
    ? project.namedByString(accessor).filter(({ kind }) => kind !== "doctest" && !isCalledClass(singleton))
    : [];
  // Through a subclass or an instance, which no use goes.
  const mentions = accessorMentions(project, singleton);
  const indirect =
    accessor && member && !isShared
      ? project.names.referencesTo(accessor).filter((each) => !mentions.includes(each) && !isOwn(each))
      : [];
  const named = `This names ${accessorName}, which would be gone. Pass the code under test a stand-in instead.`;
  return [
    ...project.unclearMentions(root),
    ...[...strays, ...indirect, ...ofSlot, ...heirs.map(({ root: heir }) => heir)].map((each) =>
      reason("still-needed", each, message),
    ),
    ...strings.map(({ at }) => reason("accessor-mocked", at, named)),
  ];
}

export function dismantle(project: PyProject, edits: PyEdits, singleton: PySingleton, recipe: Recipe): void {
  const { root, marker, style, anatomy, creation, builds, type } = singleton;
  const machinery = [...singleton.machinery, ...idleHooks(project, singleton)];
  const setUp =
    style === "new" && type
      ? recipe.setUpForInit(edits, selfOf(methodNamed(type.node, "__init__") ?? root)?.text ?? "self")
      : [];
  if (marker && style !== "cached") removeMarker(project, edits, singleton, marker);
  else {
    for (const part of machinery) edits.drop(decorated(part));
    const declarations = slotMentions(project, singleton).filter(
      (each) => each.is("identifier") && isTarget(each) && !functionAround(each),
    );
    for (const each of [...declarations, ...(builds === "at-load" && creation ? [creation] : [])])
      edits.drop(statementOf(each));
    const lock = project.names.declarationOf(anatomy?.lock);
    const isOnlyForThis =
      lock && project.names.referencesTo(lock).every((each) => machinery.some((part) => part.holds(each)));
    if (lock && isOnlyForThis) for (const each of bindingsOf(lock)) edits.drop(statementOf(each));
    for (const part of machinery) if (!classOfMethod(part)) edits.forget(nameOf(part));
    if (style === "module") edits.forget(root);
  }
  if (type) openConstructor(edits, singleton, type.node, setUp);
}

function removeMarker(
  project: PyProject,
  edits: PyEdits,
  { anatomy, style, name }: PySingleton,
  marker: SyntaxNode,
): void {
  const { names, classes } = project;
  const mention = marker.is("keyword_argument") ? marker.field("value") : (marker.field("function") ?? marker);
  const provider = names.declarationOf(mention)?.parent;
  const list = marker.parent ?? marker;
  if (style === "decorator") {
    edits.gone.push(list);
    edits.removeLines({ ...list.span, end: marker.end });
  } else {
    if (
      !provider ||
      !isBareBase(provider, anatomy) ||
      (style !== "metaclass" &&
        headerOf(provider).length > 0 &&
        basesWrittenIn(provider).some((base) => !/^(object|ABC)$/.test(lastName(base))))
    )
      throw new Unspellable(
        "unusual-accessor",
        marker,
        `${name} gets more from this than its one instance. Move that into a class of its own first.`,
      );
    const isAbstract =
      style === "metaclass" &&
      marker.is("keyword_argument") &&
      classes.lineage(provider).includes("abc.ABCMeta") &&
      itemsOf(list).length === 1;
    if (isAbstract && mention) edits.rewrite(mention, edits.importer.fromLibrary("abc", "ABCMeta", marker));
    else edits.removeItem(list, marker);
  }
  const isLastUser =
    provider?.file === marker.file &&
    names.importsOf(nameOf(provider)).length === 0 &&
    names.referencesTo(nameOf(provider)).every((each) => each === mention || provider.holds(each));
  if (provider && isLastUser) {
    edits.drop(decorated(provider));
    edits.forget(nameOf(provider));
  }
}

/** Takes the checks for a second instance or a second run out of `__init__`, and puts `setUp` at its start. */
function openConstructor(
  edits: PyEdits,
  { constructorGuards, anatomy, style, name }: PySingleton,
  type: SyntaxNode,
  setUp: readonly string[],
): void {
  const init = methodNamed(type, "__init__");
  const guard = style === "new" ? initGuardOf(type) : undefined;
  const flags = (guard?.stores ?? []).map(statementOf);
  const lines = setUp.filter((line) => !guard || !new RegExp(`^[\\w.()]+\\.${guard.flag} = \\w+$`).test(line));
  const allocator = style === "new" ? anatomy?.accessor : undefined;
  const given = allocator ? parametersOf(allocator).map((each) => each.name.text) : [];
  const needed = given.filter((each) => lines.some((line) => new RegExp(`(?<![.\\w])${each}\\b`).test(line)));
  if (!init) {
    const inherits = basesWrittenIn(type).some(({ text }) => !/^(object|ABC)$/.test(text));
    if (inherits && lines.length > 0 && allocator)
      throw new Unspellable(
        "unusual-accessor",
        nameOf(allocator),
        `${name} is set up here and by an inherited __init__. Give it an __init__ of its own first.`,
      );
    const parameters = ["self", ...(allocator && needed.length > 0 ? parameterTexts(allocator) : [])];
    if (lines.length > 0)
      addMethod(
        edits,
        type,
        suite(`def __init__(${parameters.join(", ")})${wantsHints(type) ? " -> None" : ""}`, ...lines),
      );
    return;
  }
  if (allocator && needed.some((each) => !bindingsIn(init).has(each)))
    throw new Unspellable(
      "unusual-accessor",
      nameOf(allocator),
      `${name}.__new__ uses parameters that __init__ does not have. Give both the same ones first.`,
    );
  const frames = [...constructorGuards, ...(guard ? [guard.statement] : [])];
  const survivors = (statement: SyntaxNode): SyntaxNode[] =>
    (statement.is("if_statement")
      ? [statement.field("consequence"), statement.field("alternative")?.field("body")]
      : []
    )
      .flatMap(itemsOf)
      .filter(
        (each) =>
          !each.is("raise_statement", "return_statement") &&
          !flags.includes(each) &&
          !(anatomy && each.text.includes(`.${anatomy.slot.name} =`)),
      );
  const isEmptied = codeOf(init).every(
    (each) => flags.includes(each) || (frames.includes(each) && survivors(each).length === 0),
  );
  if (isEmptied && frames.length > 0 && lines.length === 0 && parametersOf(init).length === 0)
    edits.drop(decorated(init));
  else {
    for (const frame of frames) {
      const rest = survivors(frame);
      for (const each of rest) edits.keep(each);
      if (rest.length > 0) edits.restate(frame, rest.map((each) => edits.lifted(each)).join("\n"));
      else edits.drop(frame);
    }
    if (lines.length > 0) edits.prepend(init, lines.join("\n"));
  }
  for (const flag of flags)
    if (!frames.some((frame) => frame.holds(flag)) && !undecorated(flag).is(FUNCTION)) edits.drop(flag);
}
