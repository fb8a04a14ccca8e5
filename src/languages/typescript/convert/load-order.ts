/** Whether an instance can be built as its module loads. */
import * as ts from "typescript/ast";
import { runBy } from "../../../model/body";
import type { Span } from "../../../model/text";
import type { TsProject } from "../project";
import { findEvaluated, partsOf } from "../syntax/execution";
import {
  type ClassNode,
  fileOf,
  isAccess,
  isClass,
  isFreeName,
  isFunction,
  isInType,
  isWithin,
  spanOf,
  topStatementOf,
} from "../syntax/nodes";
import type { Job } from "./job";
import type { OldRecipe } from "./old-recipe";

interface Need {
  /** The place in the construction. */
  readonly mention: ts.Node;
  /** The top-level statement that must have run. */
  readonly statement: ts.Node;
}

/** Refuses an instance that cannot be built as its module loads. Gives the code after which it can. */
export function checkLoadOrder(
  { conversion, plan, refusals }: Job,
  sites: readonly ts.Node[],
  recipe: OldRecipe | undefined,
): ts.Node {
  const { project, existing: old } = conversion;
  const { node: type, name } = conversion.type;
  const moved = plan.arguments.kind === "moved" ? (plan.arguments.like?.values ?? []) : [];
  const own = recipe && !old?.isFilledByConstructor ? [...recipe.before, recipe.creation, ...recipe.after] : [];
  const needs = needsOf(project, type, [...moved, ...own]).filter(
    ({ mention }) => project.singletons.slots.at(mention) !== old?.slot || !old,
  );
  const refuse = (code: string, node: ts.Node, cause: string): void =>
    void refusals.push({
      code,
      message: `${name} would be built as its module loads, ${cause}. Choose a style that builds on demand.`,
      at: spanOf(node),
    });

  const inCycle = needInCycle(project, type, needs);
  if (inCycle)
    refuse(
      "import-cycle",
      inCycle.mention,
      `but ${inCycle.mention.getText()} comes from a module that imports it in turn, and may not be there yet`,
    );
  const below = needBelow(type, needs);
  if (below && plan.style.id !== "module")
    refuse("not-yet-declared", below.mention, `before ${below.mention.getText()} is set further down`);
  const last = below?.statement ?? type;
  const uses = old ? project.singletons.usesOf(old.singleton).map(({ node }) => node) : [];
  const early = runsUpTo(project, topStatementOf(last), [...sites, ...uses]);
  if (early) refuse("used-before-built", early, "but this asks for it before that");
  return last;
}

/** What building the instance reads that is only there once a statement has run. `extra` is code that runs with it. */
function needsOf(project: TsProject, type: ClassNode, extra: readonly ts.Node[]): Need[] {
  const { bodies, names } = project;
  const units = [...runBy([bodies.of(type), ...extra.map(bodies.evaluating)])].map((body) => unitAt(project, body.at));
  const needs: Need[] = [];
  for (const part of [...extra, ...units.flatMap((unit) => (unit ? partsOf(unit) : []))]) {
    findEvaluated(part, (mention) => {
      const entity =
        (isFreeName(mention) || isAccess(mention)) && !isInType(mention) ? names.resolve(mention) : undefined;
      if (!entity || ts.isSourceFile(entity) || isWithin(entity, type)) return;
      const statement = topStatementOf(entity);
      const isHoisted =
        ts.isFunctionDeclaration(statement) && (fileOf(entity) === fileOf(mention) || statement !== entity);
      if (!isHoisted && !isWithin(mention, statement)) needs.push({ mention, statement });
    });
  }
  return needs;
}

function unitAt(project: TsProject, at: Span): ts.Node | undefined {
  const node = project.nodeOf(at);
  return isFunction(node) || isClass(node) ? node : undefined;
}

/** A need in a module that may still be waiting for this one to load. */
function needInCycle(project: TsProject, type: ClassNode, needs: readonly Need[]): Need | undefined {
  const home = fileOf(type);
  const bases = project.names.lineage(type).map(fileOf);
  const foreign = needs.filter(({ statement }) => !bases.includes(fileOf(statement)));
  return foreign.find(({ statement }) => project.loading.cycleOf(home).has(fileOf(statement)));
}

/** The need that comes last in the class's own file, if that is below the class. */
function needBelow(type: ClassNode, needs: readonly Need[]): Need | undefined {
  const below = needs.filter(
    ({ statement }) => fileOf(statement) === fileOf(type) && statement.pos >= topStatementOf(type).end,
  );
  return below.sort((a, b) => b.statement.pos - a.statement.pos)[0];
}

/** The first of the places that may run by the time a top-level statement has. */
function runsUpTo(project: TsProject, statement: ts.Node, places: readonly ts.Node[]): ts.Node | undefined {
  const { bodies } = project;
  const statements = statement.getSourceFile().statements.filter((each) => each.end <= statement.end);
  const running = runBy(statements.map(bodies.evaluating));
  const isEvaluated = (place: ts.Node): boolean =>
    statements.some((each) => isWithin(place, each) && findEvaluated(each, (node) => node === place));
  return places.find((place) => isEvaluated(place) || running.has(bodies.at(place)));
}
