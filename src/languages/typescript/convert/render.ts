/** Spells a plan: takes the old singleton's code out, puts the new code in, and redirects what reached either. */
import * as ts from "typescript/ast";
import type { ConversionPlan } from "../../../model/conversion";
import type { Rendering } from "../../../model/outcome";
import { CodeEdits } from "../edit/code-edits";
import { decoratorsOf, fileOf, topStatementOf } from "../syntax/nodes";
import { blueprintOf, ownSignature } from "./blueprint";
import { addMembers } from "./class-members";
import { closeConstructor, openConstructor } from "./close-constructor";
import type { TsConstruction } from "./constructions";
import type { TsConversion } from "./conversion";
import { ExportedInstance } from "./exported-instance";
import { addFirstCreation } from "./first-creation";
import type { Job } from "./job";
import { checkLoadOrder } from "./load-order";
import { readRecipe } from "./old-recipe";
import { waysAround } from "./other-ways-in";
import { replaceOldCode } from "./replace-old-code";
import { RetiredExport } from "./retired-export";
import { rewriteSites, sitesToRewrite } from "./rewrite-sites";
import { NO_PARAMETERS } from "./signature";
import type { Site } from "./sites";
import { chooseSlot } from "./slot-choice";
import { instanceDeclaration, membersFor } from "./templates";

export function render(conversion: TsConversion, plan: ConversionPlan<TsConstruction>): Rendering {
  const { project } = conversion;
  const { node: type } = conversion.type;
  const job: Job = { conversion, plan, edits: new CodeEdits(project), cautions: [], refusals: [] };
  const sites = sitesToRewrite(job);
  if (conversion.existing?.staysFor(plan.style.id)) keepCode(job, sites);
  else writeCode(job, sites);
  if (plan.closing && sites.length > 0) job.cautions.push(...waysAround(project, conversion.type));
  const { values, types } = project.references.to(type);
  const relatives = project.hierarchy.withDescendants(type);
  const dependents = [...new Set([...relatives, ...(plan.closing ? [...values, ...types] : [])].map(fileOf))];
  return {
    edits: job.refusals.length > 0 ? [] : job.edits.finish(),
    cautions: job.cautions,
    refusals: job.refusals,
    dependents,
  };
}

/** The singleton has the style already, or its accessor only turns from a method into a getter or back. */
function keepCode(job: Job, sites: readonly Site[]): void {
  const { conversion, plan, edits } = job;
  const accessor = conversion.existing?.accessor.entity;
  rewriteSites(job, sites, undefined, undefined);
  if (accessor && ts.isMethodDeclaration(accessor) && plan.style.id === "getter")
    edits.insert(fileOf(accessor), accessor.name.getStart(), "get ");
  if (accessor && ts.isGetAccessorDeclaration(accessor) && plan.style.id === "lazy") {
    edits.replace(
      { file: fileOf(accessor), start: accessor.name.pos - "get".length, end: accessor.name.getStart() },
      "",
    );
  }
  addMembers(edits, conversion.type.node, { ctor: closedConstructor(job), methods: [] }, []);
}

function closedConstructor(job: Job): string | undefined {
  const { conversion, plan, edits } = job;
  const { node: type } = conversion.type;
  // A decorator is typed to take a class that it can construct.
  if (!plan.closing || plan.style.id === "module" || decoratorsOf(type).length > 0) return undefined;
  const passesNothing =
    plan.arguments.kind !== "parameters" &&
    conversion.constructions(plan.style).every(({ values }) => values.length === 0);
  return closeConstructor(edits, type, plan.closing, () =>
    passesNothing && !conversion.hasSubclasses() ? NO_PARAMETERS : ownSignature(job),
  );
}

function writeCode(job: Job, sites: readonly Site[]): void {
  const { conversion, plan, edits } = job;
  const { project, existing: old } = conversion;
  const { node: type, name: self } = conversion.type;
  const read = old && readRecipe(project, old);
  const recipe = read && !("obstacle" in read) ? read : undefined;
  const nodes = sites.map(({ node }) => node);
  const instance = plan.style.id === "module" ? new ExportedInstance(edits, type, plan.accessorName, nodes) : undefined;
  const retired = old?.place === "export" ? new RetiredExport(edits, type, self, old.accessor.entity) : undefined;
  const lastNeed = plan.style.builds === "at-load" ? checkLoadOrder(job, nodes, recipe) : type;

  const slot = chooseSlot(job);
  const blueprint = blueprintOf(job, slot, recipe);
  if (instance) openConstructor(edits, type);
  retired?.retire();
  rewriteSites(job, sites, instance, retired);
  if (plan.style.id === "explicit") addFirstCreation(job);
  if (!type.name && !(instance && ts.isClassExpression(type))) nameClass(edits, type, self);

  const members = instance ? { slot: undefined, methods: [] } : membersFor(plan.style.id, blueprint);
  const left = replaceOldCode(
    job,
    recipe,
    blueprint,
    { slot: slot.isKept ? undefined : members.slot, methods: members.methods },
    slot.isKept,
  );
  const slotKind = plan.style.id === "eager" ? "filledSlot" : "emptySlot";
  addMembers(edits, type, { [slotKind]: left.slot, ctor: closedConstructor(job), methods: left.methods }, left.removed);
  instance?.declare(instanceDeclaration(blueprint), topStatementOf(lastNeed));
  if (plan.closing) instance?.hideClass();
}

function nameClass(edits: CodeEdits, type: ts.ClassDeclaration | ts.ClassExpression, name: string): void {
  const keyword = ts.skipTrivia(type.getSourceFile().text, type.modifiers?.at(-1)?.end ?? type.pos);
  edits.insert(fileOf(type), keyword + "class".length, ` ${name}`);
}
