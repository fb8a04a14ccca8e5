/** A singleton that built itself on demand needs a place that creates it, once its style is explicit. */
import * as ts from "typescript/ast";
import { loads } from "../analysis/names";
import { isDirective } from "../edit/code-edits";
import { fileOf, isAccess, isWithin, spanOf, topStatementOf } from "../syntax/nodes";
import type { Job } from "./job";
import { parametersOf } from "./signature";
import { CREATOR } from "./templates";

export function addFirstCreation(job: Job): void {
  const { conversion, edits, cautions, refusals } = job;
  const { project, existing: old } = conversion;
  const { node: type, name, at } = conversion.type;
  if (!old || old.builds === "when-told" || old.accessor.form === "new") return;
  const uses = project.singletons.usesOf(old.singleton).filter((use) => !project.isTest(use.node));
  const refuse = (cause: string): void =>
    void refusals.push({
      code: "no-place-to-create",
      message: `${cause}, so there is no one place to create ${name}. Use it in one place at start-up first, or keep a style that builds on demand.`,
      at,
    });
  const caution = (node: ts.Node): void =>
    void cautions.push({
      code: "created-here",
      message: `${name} will be created here, and a use that comes earlier, or from another entry point or a test, will throw. Check that none does.`,
      at: spanOf(node),
    });
  if (uses.length === 0) return;

  if (parametersOf(old.filler).length > 0) {
    const [use, ...others] = uses.filter(({ argumentsKey }) => argumentsKey);
    if (!use || others.length > 0 || !isAccess(use.reference))
      return refuse("Not exactly one use passes its arguments");
    edits.replace(use.nameAt, CREATOR);
    return caution(use.node);
  }
  const users = new Set(uses.map((use) => fileOf(use.node)));
  const isEntry = (file: string): boolean =>
    !project.isTest(file) &&
    project.modules.importersOf(file).every((importer) => project.isTest(importer)) &&
    [...users].every((user) => project.loading.closureOf(file).has(user));
  const [entry, ...otherEntries] = project.files().filter(isEntry);
  const source = entry && otherEntries.length === 0 ? project.source(entry) : undefined;
  const isPreamble = (statement: ts.Statement): boolean =>
    ts.isImportDeclaration(statement) ||
    isDirective(statement) ||
    (ts.isVariableStatement(statement) &&
      statement.declarationList.declarations.every(({ initializer }) => initializer && loads(initializer)));
  const isTooEarly = (statement: ts.Node): boolean =>
    source === type.getSourceFile() &&
    (statement.end <= topStatementOf(type).end || old.parts.some((part) => isWithin(part, statement)));
  const first = source?.statements.find((statement) => !isPreamble(statement) && !isTooEarly(statement));
  const owner = first && edits.refer.value(type, first);
  if (!first || !owner) return refuse("The project has no single entry point that leads to every use");
  edits.insertBefore(first, `${owner}.${CREATOR}()${edits.styleAt(first).semicolon}`, true);
  caution(first);
}
