/** A singleton that built itself on demand needs a place that creates it, once its style is explicit. */
import * as ts from "typescript/ast";
import { loads } from "../analysis/names";
import { isDirective } from "../edit/code-edits";
import type { TsUse } from "../singletons/singleton";
import { fileOf, isAccess, isWithin, spanOf, topStatementOf } from "../syntax/nodes";
import type { Job } from "./job";
import type { Predecessor } from "./predecessor";
import { parametersOf } from "./signature";
import { CREATOR } from "./templates";

export function addFirstCreation(job: Job): void {
  const { project, existing: old, type } = job.conversion;
  if (!old || old.builds === "when-told" || old.accessor.form === "new") return;
  const uses = project.singletons.usesOf(old.singleton).filter((use) => !project.isTest(use.node));
  if (uses.length === 0) return;
  const takesArguments = parametersOf(old.filler).length > 0;
  const place = takesArguments ? createAtUse(job, uses) : createAtEntry(job, old, uses);
  if (place) {
    const message = `${type.name} will be created here, and a use that comes earlier, or from another entry point or a test, will throw. Check that none does.`;
    job.cautions.push({ code: "created-here", message, at: spanOf(place) });
    return;
  }
  const cause = takesArguments
    ? "Not exactly one use passes its arguments"
    : "No single entry point leads to every use";
  const message = `${cause}, so there is no one place to create ${type.name}. Use it in one place at start-up first, or keep a style that builds on demand.`;
  job.refusals.push({ code: "no-place-to-create", message, at: type.at });
}

function createAtUse({ edits }: Job, uses: readonly TsUse[]): ts.Node | undefined {
  const [use, ...others] = uses.filter(({ argumentsKey }) => argumentsKey);
  if (!use || others.length > 0 || !isAccess(use.reference)) return undefined;
  edits.replace(use.nameAt, CREATOR);
  return use.node;
}

function createAtEntry(
  { conversion: { project }, edits }: Job,
  old: Predecessor,
  uses: readonly TsUse[],
): ts.Node | undefined {
  const users = [...new Set(uses.map((use) => fileOf(use.node)))];
  const isEntry = (file: string): boolean =>
    !project.isTest(file) &&
    project.modules.importersOf(file).every((importer) => project.isTest(importer)) &&
    users.every((user) => project.loading.closureOf(file).has(user));
  const [entry, ...otherEntries] = project.files().filter(isEntry);
  const source = entry && otherEntries.length === 0 ? project.source(entry) : undefined;
  const isTooEarly = (statement: ts.Node): boolean =>
    source === old.type.getSourceFile() &&
    (statement.end <= topStatementOf(old.type).end || old.parts.some((part) => isWithin(part, statement)));
  const first = source?.statements.find((statement) => !isPreamble(statement) && !isTooEarly(statement));
  const owner = first && edits.refer.value(old.type, first);
  if (!first || !owner) return undefined;
  edits.insertBefore(first, `${owner}.${CREATOR}()${edits.styleAt(first).semicolon}`, true);
  return first;
}

function isPreamble(statement: ts.Node): boolean {
  if (!ts.isVariableStatement(statement)) return ts.isImportDeclaration(statement) || isDirective(statement);
  return statement.declarationList.declarations.every(({ initializer }) => initializer && loads(initializer));
}
