import { runBy } from "../../../model/body";
import { indentAt } from "../../../model/layout";
import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { methodKind, selfOf } from "../code/parameters";
import { homeOf } from "../code/scopes";
import { classOfMethod, codeOf, decorated, isTarget, nameOf, statementOf, topLevelOf } from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import { suite } from "../edit/layout";
import { constructionOf } from "../inject/lifetime";
import type { PyProject } from "../project";
import type { Anatomy } from "../recognition/anatomy";
import type { PySingleton } from "../recognition/singleton";
import { slotMentions } from "../recognition/uses";
import { addMembers, freeMember } from "./templates";

/** A use that building the instance can reach. */
export function reentryOf(project: PyProject, singleton: PySingleton): SyntaxNode | undefined {
  const { execution } = project;
  const building = runBy(constructionOf(project, singleton));
  return project.usesOf(singleton).find(({ node }) => building.has(execution.bodyOf(execution.unitOf(node))))?.node;
}

/** Puts the accessor's code under a new lock, as it is. */
export function lockAccessor(project: PyProject, edits: PyEdits, singleton: PySingleton, { accessor }: Anatomy): void {
  const statements = codeOf(accessor).filter((each) => !each.is("global_statement", "nonlocal_statement"));
  const [first] = statements;
  const last = statements.at(-1);
  const isAsync = accessor.child("async") !== undefined;
  const reentry = reentryOf(project, singleton);
  const hasLongString = statements.some((each) => each.descendants("string").some(({ text }) => text.includes("\n")));
  if (!first || !last || hasLongString || (isAsync && reentry)) {
    const message = `${singleton.accessorName} cannot be put under a lock as it is. Add one by hand.`;
    throw new Unspellable("unusual-accessor", nameOf(accessor), message);
  }
  // An accessor that serves several classes is entered again whenever one of them builds another.
  const isShared =
    singleton.marker !== undefined || project.classes.descendantsOf(singleton.type?.node ?? accessor).length > 0;
  const kind = !isAsync && (reentry || isShared) ? "RLock" : "Lock";
  const home = classOfMethod(accessor);
  const made = `${edits.importer.throughLibrary(isAsync ? "asyncio" : "threading", kind, home ?? topLevelOf(accessor))}()`;
  const lock = home
    ? declareInClass(project, edits, singleton, accessor, home, made)
    : declareInModule(project, edits, singleton, accessor, made);
  const span = { ...first.span, end: last.end };
  const body = edits.take(span).replaceAll(`\n${indentAt(first.source.text, first.start)}`, "\n");
  edits.replace(span, edits.laidOut(suite(`${isAsync ? "async " : ""}with ${lock}`, body), first).trim());
}

function declareInClass(
  project: PyProject,
  edits: PyEdits,
  singleton: PySingleton,
  accessor: SyntaxNode,
  home: SyntaxNode,
  made: string,
): string {
  const name = freeMember(project, edits, home, "_lock", "_instance_lock");
  const slot = slotMentions(project, singleton).find(
    (each) => each.is("identifier") && isTarget(each) && homeOf(each) === home,
  );
  if (slot) edits.after(statementOf(slot), `${name} = ${made}`);
  else addMembers(edits, home, [`${name} = ${made}`], []);
  // Through a metaclass's `cls`, the class's own attribute of that name would be found first.
  const self = methodKind(accessor) === "instance" ? undefined : selfOf(accessor);
  return `${self?.text ?? nameOf(home).text}.${name}`;
}

function declareInModule(
  project: PyProject,
  edits: PyEdits,
  singleton: PySingleton,
  accessor: SyntaxNode,
  made: string,
): string {
  const name = freeName(
    `_${singleton.anatomy?.slot.name.replace(/^_+/, "")}_lock`,
    (each) => project.tokensIn(accessor.root, each).length > 0,
  );
  const slot = slotMentions(project, singleton).find(
    (each) => isTarget(each) && statementOf(each).parent === accessor.root,
  );
  if (slot) edits.after(statementOf(slot), `${name} = ${made}`);
  else edits.before(decorated(topLevelOf(accessor)), `${name} = ${made}`, 2);
  return name;
}
