import type { Body } from "../../../model/body";
import type { Lifetime } from "../../../model/injection";
import type { SyntaxNode } from "../../tree/node";
import { bodyOf, isComparedWithNil, nameOf, topLevelOf } from "../code/syntax";
import type { GoProject } from "../project";
import { onceValueBuilder } from "../recognition/cells";
import type { GoSingleton } from "../recognition/singleton";

/** For a supplier, which changes nothing about when the instance is fetched. */
export const UNCHANGED: Lifetime = {
  construction: [],
  lazy: false,
  publishedEarly: false,
  filledBy: undefined,
  replacedBy: [],
  observedBy: [],
  beforeAvailable: () => [],
};

export function constructionOf(project: GoProject, { slot, building, stores, filler }: GoSingleton): Body[] {
  const { execution, types } = project;
  const builder = types.of(onceValueBuilder(project, slot));
  if (builder) return [execution.bodyOf(builder)];
  const stored = stores.flatMap(({ value }) => (value && filler?.holds(value) ? [value] : []));
  const parts = building.length > 0 ? building : slot.initialValue ? [slot.initialValue] : stored;
  return parts.map(execution.evaluating);
}

export function lifetimeOf(project: GoProject, singleton: GoSingleton): Lifetime {
  const { slot, stores, filler, machinery, builds } = singleton;
  const isOutside = (node: SyntaxNode): boolean =>
    !project.isTest(node.file) && !machinery.some((part) => part.holds(node));
  const filling = stores.find(({ statement }) => filler?.holds(statement))?.statement;
  // A hook that only tests call replaces nothing in the running program.
  const runsOutsideTests = (statement: SyntaxNode): boolean => {
    const callable = topLevelOf(statement);
    if (!callable.is("function_declaration") || /^(main|init)$/.test(nameOf(callable).text)) return true;
    return project.names.referencesTo(nameOf(callable)).some(({ file }) => !project.isTest(file));
  };
  const refilled =
    builds === "when-told" && filler && !singleton.once
      ? project.names.referencesTo(nameOf(filler)).filter(isOutside).slice(1)
      : [];
  const replacing = stores
    .map(({ statement }) => statement)
    .filter((each) => each !== filling && isOutside(each) && runsOutsideTests(each));
  return {
    construction: constructionOf(project, singleton),
    lazy: builds === "on-demand",
    publishedEarly: false,
    filledBy: builds === "when-told" ? filling?.span : undefined,
    replacedBy: [...replacing, ...refilled].map(({ span }) => span),
    observedBy: slot.mentions.filter((each) => isOutside(each) && isComparedWithNil(each)).map(({ span }) => span),
    beforeAvailable: () => (builds === "at-load" && filler && filling ? runsBeforeInit(project, filler, filling) : []),
  };
}

/** A package's variables are initialised before its `init` functions, and those run in the order of their files. */
function runsBeforeInit(project: GoProject, filler: SyntaxNode, filling: SyntaxNode): Body[] {
  const { execution } = project;
  const trees = project.treesOf(project.packageOf(filler), "package");
  const inits = trees.flatMap(({ parts }) =>
    parts.filter((each) => each.is("function_declaration") && nameOf(each).text === "init"),
  );
  return [
    ...[...trees, ...inits.slice(0, inits.indexOf(filler))].map(execution.bodyOf),
    ...bodyOf(filler)
      .filter(({ start }) => start <= filling.start)
      .map(execution.evaluating),
  ];
}
