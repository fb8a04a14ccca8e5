/** Makes every construction, and every use whose form changes, reach the new accessor. */
import * as ts from "typescript/ast";
import { isAccess, spanOf } from "../syntax/nodes";
import { canAwait, initCallsOn } from "./async-setup";
import type { ExportedInstance } from "./exported-instance";
import type { Job } from "./job";
import { passesThrough } from "./old-recipe";
import type { Predecessor } from "./predecessor";
import type { RetiredExport } from "./retired-export";
import { callSuffix, classText, constructionSite, replaceSite, type Site, useSites } from "./sites";
import { CREATOR } from "./templates";

/** Innermost first, as an outer site takes the edits inside its arguments along. */
export function sitesToRewrite({ conversion, plan, refusals }: Job): Site[] {
  if (!plan.closing) return [];
  const { project, existing: old } = conversion;
  const { id } = plan.style;
  const stays = old?.staysFor(id) ?? false;
  const constructions = conversion
    .constructions(plan.style)
    .filter(({ isInternal, node }) => !isInternal && !(stays && ts.isCallExpression(node)));
  const sites = constructions.map(constructionSite);
  if (old && usesChange(old, id)) {
    const uses = useSites(project, old);
    refusals.push(...uses.obstacles);
    sites.push(...uses.sites);
  }
  return sites.sort((a, b) => a.node.end - a.node.pos - (b.node.end - b.node.pos));
}

function usesChange(old: Predecessor, style: string): boolean {
  if (old.staysFor(style) && (old.style === style || old.place === "export")) return false;
  if (style === "module" || style === "async" || old.place === "export") return true;
  // An accessor outside the class stays, and calls the new one.
  return old.place === "member" && (old.accessor.form === "read") !== (style === "getter");
}

export function rewriteSites(
  job: Job,
  sites: readonly Site[],
  instance: ExportedInstance | undefined,
  retired: RetiredExport | undefined,
): void {
  const { conversion, plan, edits } = job;
  const { existing: old } = conversion;
  for (const site of sites) {
    const expression = instance ? instance.reach(site.node, site.classExpression) : expressionFor(job, site, retired);
    if (expression !== undefined) replaceSite(edits, site.node, expression);
  }
  for (const node of instance?.unreachable ?? []) {
    const message = `This package can only import what that of ${conversion.type.name} lists, which will not include the instance. Choose the eager style.`;
    job.refusals.push({ code: "out-of-reach", message, at: spanOf(node) });
  }
  const { filler, singleton } = old ?? {};
  const stray = sites.find(({ construction }) => construction && !construction.isShared);
  if (
    stray &&
    filler &&
    singleton?.origin &&
    old?.arguments === "parameters" &&
    !passesThrough(filler, singleton.origin)
  ) {
    const message = `The accessor of ${conversion.type.name} takes other arguments than this construction passes. Call the accessor here yourself.`;
    job.refusals.push({ code: "different-arguments", message, at: spanOf(stray.node) });
  }
  if (old?.accessor.form === "read" && usesChange(old, plan.style.id)) retypeQueries(job, old, retired);
}

/** `typeof logger` meant the class, and no longer would. */
function retypeQueries({ conversion, edits }: Job, old: Predecessor, retired: RetiredExport | undefined): void {
  for (const mention of conversion.project.references.to(old.accessor.entity).types) {
    const name = retired ? retired.classAt(mention, "type") : edits.refer.type(old.type, mention);
    if (name && ts.isTypeQueryNode(mention.parent)) edits.replaceNode(mention.parent, name);
  }
}

function expressionFor(job: Job, site: Site, retired: RetiredExport | undefined): string | undefined {
  const { conversion, plan, edits } = job;
  const { node: type, name } = conversion.type;
  const { id } = plan.style;
  const old = conversion.existing;
  const isExportStaying = id === "module" && old !== undefined;
  const owner = isExportStaying
    ? edits.refer.value(old.accessor.entity, site.node)
    : site.classExpression
      ? classText(site.classExpression)
      : (retired?.classAt(site.node, "value") ?? edits.refer.value(type, site.node));
  if (owner === undefined) {
    job.refusals.push({
      code: "out-of-reach",
      message: `${name} cannot be named from here. Export it first.`,
      at: spanOf(site.node),
    });
    return undefined;
  }
  if (isExportStaying) return owner;
  if (id === "getter") return `${owner}.${plan.accessorName}`;
  const creates = id === "explicit" && site.construction !== undefined;
  const keepsArguments = plan.arguments.kind === "parameters" && (id !== "explicit" || creates);
  const call = `${owner}.${creates ? CREATOR : plan.accessorName}${site.construction || old?.accessor.form === "call" ? callSuffix(edits, site, keepsArguments) : "()"}`;
  return id === "async" ? awaited(job, site, call) : call;
}

function awaited({ conversion, edits, cautions, refusals }: Job, { node, construction }: Site, call: string): string {
  const { project } = conversion;
  const { name } = conversion.type;
  const setup = conversion.asyncSetup();
  const at = spanOf(node);
  if (construction && ts.isCallExpression(node) && isAccess(node.expression)) return call;
  if (!canAwait(project, node)) {
    refusals.push({
      code: "cannot-await",
      message: `This needs a ${name} at once, and the async accessor gives a promise. Make the code around it async first.`,
      at,
    });
  } else if (construction?.init) edits.removeStatement(construction.init.statement);
  else if (setup) {
    const [again] = setup.kind === "init" ? initCallsOn(project, node, setup) : [];
    const message = `The accessor of ${name} will await ${setup.name}() first${again ? ", so that this runs it a second time. Remove this call" : ", which this code does not do today. Check that it may"}.`;
    cautions.push({ code: "set-up-added", message, at: again ? spanOf(again) : at });
  }
  return `await ${call}`;
}
