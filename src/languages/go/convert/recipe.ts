import { Unspellable } from "../../../model/unspellable";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { argumentsOf, bodyOf, listed, returned, unwrap } from "../code/syntax";
import type { GoProject } from "../project";
import { onceValueBuilder } from "../recognition/cells";
import type { GoSingleton } from "../recognition/singleton";

/** Exactly one of `expression`, `function`, `body` and `statements` says how; with none, the instance is a zero value. */
export interface Recipe {
  /** Gives the instance, and the error if the accessor has one. */
  readonly expression?: SyntaxNode;
  /** The name of a function that returns it. */
  readonly function?: SyntaxNode;
  /** The statements of a function that returns it. */
  readonly body?: readonly SyntaxNode[];
  /** Statements that put it into the slot. */
  readonly statements?: readonly SyntaxNode[];
  /** Set where the recipe is nothing but one call. */
  readonly call?: { readonly callee: SyntaxNode; readonly passed: readonly SyntaxNode[] };
}

function ofExpression(expression: SyntaxNode): Recipe {
  const callee = unwrap(expression).field("function");
  return { expression, call: callee && { callee, passed: argumentsOf(unwrap(expression)) } };
}

export function readRecipe(project: GoProject, singleton: GoSingleton): Recipe {
  const { slot, building, filler, stores, isFallible } = singleton;
  const builder = onceValueBuilder(project, slot);
  if (builder && !builder.is("func_literal")) return { function: builder, call: { callee: builder, passed: [] } };
  if (builder) {
    const body = bodyOf(builder);
    const [only, second] = body.length === 1 ? returned(body[0]) : [];
    return only && !second ? ofExpression(only) : { body };
  }
  const statements =
    building.length > 0
      ? building
      : filler && singleton.machinery.includes(filler)
        ? insideOnce(singleton, bodyOf(filler))
        : singleton.machinery.filter((part) => filler?.holds(part));
  if (statements.length === 0) return slot.initialValue ? ofExpression(slot.initialValue) : {};
  const value =
    statements.length === 1 ? stores.find(({ statement }) => statement === statements[0])?.value : undefined;
  const targets = Math.max(1, listed(statements[0], "left").length);
  const hasComments = statements.some(
    (each) => spanWithComments(each).start < each.start || endWithComment(each) > each.end,
  );
  const isWhole = targets === (isFallible ? 2 : 1) && listed(statements[0], "right").length <= 1;
  return value && isWhole && !hasComments ? ofExpression(value) : { statements };
}

/** What a lone `once.Do(func() {…})` runs, or else the statements themselves. */
function insideOnce({ once }: GoSingleton, statements: readonly SyntaxNode[]): readonly SyntaxNode[] {
  const call = statements.length === 1 ? statements[0]?.parts[0] : undefined;
  const [action] = call && once?.mentions.some((each) => call.field("function")?.holds(each)) ? argumentsOf(call) : [];
  return action?.is("func_literal") ? bodyOf(action) : statements;
}

export function recipeCode(recipe: Recipe): readonly SyntaxNode[] {
  return recipe.body ?? recipe.statements ?? [recipe.expression ?? recipe.function ?? []].flat();
}

/** The mentions, in the recipe, of the accessor's own variables other than its parameters. */
export function outerLocalsIn({ names }: GoProject, recipe: Recipe): SyntaxNode[] {
  const code = recipeCode(recipe);
  return code
    .flatMap((each) => each.descendants("identifier"))
    .filter((token) => {
      const variable = names.resolve(token);
      const isOuter = variable && !names.isPackageLevel(variable) && !code.some((each) => each.holds(variable));
      return isOuter && variable.parent?.parent?.role !== "parameters";
    });
}

/** The recipe, for a refactoring that takes it out of its place. */
export function movableRecipe(project: GoProject, singleton: GoSingleton): Recipe {
  const { slot, building, isFallible, name, accessor } = singleton;
  const recipe = readRecipe(project, singleton);
  const isInitialised = slot.initialValue !== undefined && !slot.initialValue.is("nil");
  const lacksError =
    isFallible && recipe.expression === slot.initialValue && slot.variable.parent?.fields("name").length === 1;
  const obstacle =
    outerLocalsIn(project, recipe).find((each) => !isFallible || project.types.of(each)?.text !== "error") ??
    singleton.once?.mentions.find((each) => recipeCode(recipe).some((part) => part.holds(each))) ??
    (isInitialised && (building.length > 0 || lacksError) ? slot.variable : undefined) ??
    [accessor, slot.variable].flatMap((each) => project.names.variantsOf(each).slice(1))[0];
  const message = `The code that builds ${name} is spread over more than one place, this among them. Gather it in one constructor function first.`;
  if (obstacle) throw new Unspellable("no-single-creation", obstacle, message);
  return recipe;
}
