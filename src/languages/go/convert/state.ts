/** Takes away the variables and functions of an existing singleton. */
import { effectOf } from "../../../model/body";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { GoEdits } from "../edits";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";
import { readRecipe, recipeCode } from "./recipe";
import { finishText } from "./text";

/** The singleton's variables that nothing needs once the given code is gone. A lock may guard other things too. */
export function variablesFreed(project: GoProject, singleton: GoSingleton, gone: readonly SyntaxNode[]): SyntaxNode[] {
  const isUnused = (variable: SyntaxNode): boolean =>
    project.names.referencesTo(variable).every((each) => gone.some((part) => part.holds(each)));
  return [...new Set(singleton.variables)].filter((each) => each === singleton.accessor || isUnused(each));
}

/** Deletes accessor, slot and guards. `successor` takes the place of the one that holds its site. */
export function removeMachinery(
  edits: GoEdits,
  singleton: GoSingleton,
  successor?: { site: SyntaxNode; code: string },
): void {
  const { machinery } = singleton;
  const functions = machinery.filter((part) => !part.is("var_spec"));
  const variables = variablesFreed(edits.project, singleton, [
    ...machinery,
    ...singleton.stores.map(({ statement }) => statement),
  ]);
  const group = singleton.slot.variable.enclosing("var_declaration");
  const isWholeGroup = group
    ?.descendants("var_spec")
    .every((spec) => variables.some(({ parent }) => parent === spec || parent?.holds(spec)));
  const replaced =
    successor && (functions.find((each) => each === successor.site) ?? (isWholeGroup ? group : undefined));
  if (successor && replaced) {
    const span = { ...spanWithComments(replaced), end: endWithComment(replaced) };
    edits.take(span);
    edits.replace(span, finishText(successor.code));
  } else if (successor) edits.addDeclarations(successor.site, finishText(successor.code));
  edits.removeVariables(variables.filter((each) => !replaced?.holds(each)));
  for (const each of functions) if (each !== replaced) edits.removeDeclaration(each);
}

/** Code that leaves an `init` function no longer runs in its turn among the others. */
export function cautionAboutInit(edits: GoEdits, singleton: GoSingleton, when: string): void {
  const { project } = edits;
  const code = singleton.filler && singleton.builds === "at-load" ? recipeCode(readRecipe(project, singleton)) : [];
  const at = effectOf(code.map(project.execution.evaluating));
  const message = `This runs in an init function today, to build ${singleton.name}, and will now run ${when}. Check that nothing relies on the order.`;
  if (at) edits.cautions.push({ code: "moved-construction", message, at });
}
