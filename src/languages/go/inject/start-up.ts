/** Singletons that start-up code fills: `config.Init(path)` in `main`, or an assignment there. */
import type { SyntaxNode } from "../../tree/node";
import { bodyOf, callOf, nameOf, resultsOf, topLevelOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";
import { isMain, isTestFunction } from "./owners";

/** The calls of the function that fills the slot, or the assignments where `main` does it itself. */
export function fillingsOf(project: GoProject, { builds, filler, stores }: GoSingleton): SyntaxNode[] {
  if (builds !== "when-told" || !filler) return [];
  if (isMain(project, filler)) return stores.flatMap(({ statement }) => (filler.holds(statement) ? [statement] : []));
  return project.names.referencesTo(nameOf(filler)).map((reference) => callOf(reference)?.parent ?? reference);
}

/** The fillings that cannot become the one construction of an entry point. */
export function unownedFillings(project: GoProject, singleton: GoSingleton): SyntaxNode[] {
  const { filler, builds } = singleton;
  const fillings = fillingsOf(project, singleton);
  if (builds !== "when-told" || !filler) return [];
  if (fillings.length === 0 || resultsOf(filler).length > 0 || !filler.is("function_declaration"))
    return [nameOf(filler)];
  return fillings.filter((statement) => {
    const entry = topLevelOf(statement);
    const isPlain = statement.is("expression_statement", "assignment_statement") && bodyOf(entry).includes(statement);
    const isOnly = fillings.filter((each) => entry.holds(each)).length === 1;
    return !isPlain || !isOnly || !(isMain(project, entry) || isTestFunction(entry));
  });
}

/** Whether every `main` fills the slot before it touches anything else of the workspace. */
export function isFilledFirst(project: GoProject, singleton: GoSingleton): boolean {
  const { names } = project;
  const fillings = fillingsOf(project, singleton).filter(({ file }) => !project.isTest(file));
  const isWorkspaceCode = (node: SyntaxNode): boolean => {
    const meant = names.resolve(node);
    return meant !== undefined && names.isPackageLevel(meant) && !meant.parent?.is("const_spec");
  };
  const comesFirst = (filling: SyntaxNode): boolean => {
    const statements = bodyOf(topLevelOf(filling));
    // `if err := Init(); err != nil` always runs its call.
    const index = statements.findIndex(
      (each) => each === filling || (each.field("initializer") ?? each) === filling.parent,
    );
    const earlier = statements
      .slice(0, index)
      .flatMap((each) => each.descendants("identifier", "type_identifier", "selector_expression", "qualified_type"));
    return isMain(project, topLevelOf(filling)) && index >= 0 && !earlier.some(isWorkspaceCode);
  };
  return fillings.length > 0 && fillings.every(comesFirst);
}
