import type { Body } from "../../../model/body";
import type { Lifetime } from "../../../model/injection";
import type { SyntaxNode } from "../../tree/node";
import { bodyOf, isComparedWithNil, nameOf, topLevelOf } from "../code/syntax";
import type { GoProject } from "../project";
import { onceValueBuilder } from "../recognition/cells";
import type { GoSingleton } from "../recognition/singleton";
import { fillingsOf, isFilledFirst } from "./start-up";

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
      ? fillingsOf(project, singleton).filter(isOutside).slice(1)
      : [];
  const replacing = stores
    .map(({ statement }) => statement)
    .filter((each) => each !== filling && isOutside(each) && runsOutsideTests(each));
  const isSettled = isFilledFirst(project, singleton);
  return {
    construction: isSettled ? [] : constructionOf(project, singleton),
    lazy: builds === "on-demand",
    publishedEarly: false,
    filledBy: builds === "when-told" && !isSettled ? filling?.span : undefined,
    replacedBy: [...replacing, ...(isSettled ? [] : refilled)].map(({ span }) => span),
    observedBy: slot.mentions.filter((each) => isOutside(each) && isComparedWithNil(each)).map(({ span }) => span),
    beforeAvailable: () => {
      if (!filler || !filling || (builds === "when-told" && !isSettled)) return [];
      const passed = isSettled
        ? fillingsOf(project, singleton).flatMap((each) => each.descendants("argument_list"))
        : [];
      return [...runsBefore(project, filler, filling), ...passed.map(project.execution.evaluating)];
    },
  };
}

/** A package's variables are initialised before its `init` functions, those run in the order of their files, and `main` comes last. */
function runsBefore(project: GoProject, filler: SyntaxNode, filling: SyntaxNode): Body[] {
  const { execution } = project;
  const isInit = nameOf(filler).text === "init";
  const files = isInit ? project.packageOf(filler).files : project.ownFiles();
  const trees = files.flatMap((file) =>
    /^(var\b|func init\()/m.test(project.workspace.read(file) ?? "") ? (project.tree(file) ?? []) : [],
  );
  const inits = trees.flatMap(({ parts }) =>
    parts.filter((each) => each.is("function_declaration") && nameOf(each).text === "init"),
  );
  return [
    ...[...trees, ...(isInit ? inits.slice(0, inits.indexOf(filler)) : inits)].map(execution.bodyOf),
    ...bodyOf(filler)
      .filter(({ start }) => start <= filling.start)
      .map(execution.evaluating),
  ];
}
