/** An accessor that tests and hands out a slot, builds an object beside it, and never puts the one into the other. */
import * as ts from "typescript/ast";
import type { Flaw } from "../../../model/inspection";
import type { CodeEdits } from "../edit/code-edits";
import { alternativesOf, statementsOf } from "../singletons/accessor-shape";
import type { FileFacts } from "../singletons/file-facts";
import { descendants, enclosing, fileOf, isNullish, isWithin, returnedBy, spanOf, unwrap } from "../syntax/nodes";
import { entityName } from "../syntax/values";
import { repaired } from "./rendering";

function resultsIn(value: ts.Node): ts.Node[] {
  return alternativesOf(unwrap(value))?.flatMap(resultsIn) ?? [unwrap(value)];
}

export function forgetfulAccessorsIn(file: FileFacts): (Flaw & { name: string })[] {
  const { project, slots, source } = file;
  return file.functions.flatMap((fn) => {
    if (!/\bnew\b/.test(fn.getText()) || ts.isConstructorDeclaration(fn)) return [];
    const read = returnedBy(fn)
      .flatMap(resultsIn)
      .find((each) => slots.at(each));
    const slot = read && slots.at(read);
    if (!slot || slot.owner === "global" || file.writesTo(slot).length > 0) return [];
    const creation = descendants(fn, ts.isNewExpression).find((each) => file.classBuiltBy(each));
    const type = file.classBuiltBy(creation);
    const inside = slots.mentionsIn(slot, source).filter((each) => isWithin(each, fn));
    const isTested = inside.length > 1 || alternativesOf(read.parent) !== undefined;
    const isFilledElsewhere = (): boolean =>
      slots.writesAmong(slot, slots.mentions(slot)).some(({ value }) => !isNullish(value));
    if (!creation || !type || !isTested || isFilledElsewhere()) return [];
    const repair = () => repaired(project, [], (edits) => store(edits, read.getText(), creation));
    return { name: entityName(type) ?? "default", at: spanOf(creation), repair };
  });
}

function store(edits: CodeEdits, slot: string, creation: ts.NewExpression): void {
  const { parent } = creation;
  const end = edits.styleAt(creation).semicolon;
  const statement = enclosing(creation, ts.isStatement);
  const lead = statement && { ...spanOf(statement), end: creation.getStart() };
  const block = statement && ts.isBlock(statement.parent) ? statement.parent : undefined;
  const last = block?.statements.at(-1);
  const local = ts.isVariableDeclaration(parent) ? parent.name.getText() : undefined;

  if (lead && (local === slot || ts.isExpressionStatement(parent))) edits.replace(lead, `${slot} = `);
  else if (local && last)
    edits[ts.isReturnStatement(last) ? "insertBefore" : "insertAfter"](last, `${slot} = ${local}${end}`);
  else if (lead && block && ts.isReturnStatement(parent)) {
    edits.replace(lead, `${slot} = `);
    const check = block.parent;
    const next = ts.isIfStatement(check) ? statementsOf(check.parent).find(({ pos }) => pos >= check.end) : undefined;
    if (next?.getText() !== `return ${slot}${end}`) edits.insertAfter(parent, `return ${slot}${end}`);
  } else {
    edits.insert(fileOf(creation), creation.getStart(), `(${slot} = `);
    edits.insert(fileOf(creation), creation.end, ")");
  }
}
