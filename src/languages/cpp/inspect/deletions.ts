import type { Flaw } from "../../../model/inspection";
import { indentAt, startsLine } from "../../../model/layout";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { ClassWriter } from "../convert/class-writer";
import { rendered } from "../convert/rendered";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { coreOf } from "../singletons/slots";
import { bodyOf, isLocal } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";

/** The `delete`s of the instance after which neither the code around them nor the destructor resets the accessor. */
export function danglingDeletions(project: CppProject, singleton: CppSingleton): Flaw[] {
  const { classes, functions, singletons } = project;
  const { slot, holding, writes, guards, type } = singleton;
  const destructor = classes.destructor(type);
  if (!/^(pointer|atomic)$/.test(holding) || writes.some(({ by }) => by && by === destructor)) return [];
  const own = classes
    .methods(type)
    .flatMap(({ definitions }) => definitions.flatMap((each) => each.descendants("this")));
  const reached = [...slot.mentions, ...singletons.usesOf(singleton).map(({ node }) => node), ...own];
  const deletions = reached.flatMap((node) => {
    const deletion = node.enclosing("delete_expression");
    const operand = deletion?.parts.at(-1);
    return deletion && operand && coreOf(operand) === node && !macroCallOf(deletion) ? [{ deletion, node }] : [];
  });
  const isResetAround = (deletion: SyntaxNode): boolean => {
    const code = deletion.enclosing("lambda_expression", "function_definition");
    const flags = guards.flatMap(({ mentions }) => mentions).filter(({ role }) => role === "left");
    const isAfter = (each: SyntaxNode): boolean =>
      each.start > deletion.start || !slot.mentions.some((mention) => deletion.holds(mention));
    return [...writes.map(({ node }) => node), ...flags].some((each) => code?.holds(each) && isAfter(each));
  };
  return deletions
    .filter(({ deletion }) => !isResetAround(deletion) && functions.around(deletion) !== destructor)
    .map(({ deletion, node }, index, all) => ({
      at: deletion.span,
      repair: () =>
        rendered(project, (edits) => {
          const isDirect = (each: SyntaxNode): boolean => slot.mentions.includes(each);
          if (isDirect(node)) clearAfter(edits, deletion, clearing(singleton, node.text, deletion));
          else if (all.findIndex((each) => !isDirect(each.node)) === index)
            clearInDestructor(project, edits, singleton, deletion);
        }),
    }));
}

function clearing({ guards, slot, name }: CppSingleton, slotText: string, site: SyntaxNode): string[] {
  const isOnce = guards.some(({ declaration }) => /once/i.test(declaration.node.text));
  if (isOnce || slot.declarations.some((each) => isLocal(each) && /\bnew\b/.test(each.node.text))) {
    const message = `The accessor builds ${name} only once, so with an empty slot it would give null. Change it to the double-checked style first.`;
    throw new Unspellable("style-does-not-fit", site, message);
  }
  const { text } = site.source;
  const nothing = /\bNULL\b/.test(text) && !/\bnullptr\b/.test(text) ? "NULL" : "nullptr";
  const qualifier = slotText.slice(0, slotText.lastIndexOf(slot.declaration.name.text));
  return [
    `${slotText} = ${nothing};`,
    ...guards.map(({ declaration }) => `${qualifier}${declaration.name.text} = false;`),
  ];
}

function clearAfter(edits: CppEdits, deletion: SyntaxNode, lines: readonly string[]): void {
  const statement = deletion.enclosing("expression_statement") ?? deletion;
  const { text } = statement.source;
  if (statement.parent?.is("compound_statement")) edits.insertAfter(statement, lines.join("\n"));
  else if (!startsLine(text, statement.start)) edits.replace(statement, `{ ${[statement.text, ...lines].join(" ")} }`);
  else {
    const head = text.slice(0, statement.start).trimEnd().length;
    const [inner, outer] = [indentAt(text, statement.start), indentAt(text, head - 1)];
    const isCommented = statement.root.covering(head - 1).is("comment");
    edits.insert(statement.file, head, isCommented ? `\n${outer}{` : " {");
    edits.insertAfter(statement, lines.join("\n"));
    edits.insert(
      statement.file,
      statement.end + (/^[ \t]*\/\/.*/.exec(text.slice(statement.end))?.[0].length ?? 0),
      inner === outer ? " }" : `\n${outer}}`,
    );
  }
}

/** Code outside the class cannot reach the slot, but every `delete` runs the destructor. */
function clearInDestructor(project: CppProject, edits: CppEdits, singleton: CppSingleton, deletion: SyntaxNode): void {
  const { slot, type, name } = singleton;
  const slotText = slot.declaration.name.text;
  const lines = clearing(singleton, slotText, deletion);
  const destructor = project.classes.destructor(type);
  const body = destructor?.definitions[0] && bodyOf(destructor.definitions[0]);
  const isMember = project.classes.members(type).some(({ declaration }) => slot.declarations.includes(declaration));
  if (!isMember || (destructor && !body)) {
    const message = `Only ${name} can clear its slot, and its destructor cannot be changed to do so. Give it a function that deletes and clears.`;
    throw new Unspellable("slot-used-elsewhere", deletion, message);
  }
  const clear = `if (${slotText} == this) ${lines.length > 1 ? `{ ${lines.join(" ")} }` : lines[0]}`;
  const last = body?.parts.at(-1);
  if (last) edits.insertAfter(last, clear);
  else if (body) edits.insertFirst(body, clear);
  else {
    const writer = new ClassWriter(project, edits, type);
    writer.add("public", [`~${name}() {`, `\t${clear}`, "}"], "special");
    writer.write();
  }
}
