/** Writes a recipe as an expression, or as the body of a function that returns the instance. */

import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { assignmentTo, listed, returned, returnsIn } from "../code/syntax";
import type { GoEdits } from "../edits";
import type { GoSingleton } from "../recognition/singleton";
import { outerLocalsIn, type Recipe } from "./recipe";
import { lift, liftStatements } from "./text";

/** Makes the statements fill a plain pointer called `name`, whatever the slot was. */
export function retarget(
  edits: GoEdits,
  { slot, slotKind, stores }: GoSingleton,
  statements: readonly SyntaxNode[],
  name: string,
): void {
  for (const mention of slot.mentions.filter((each) => statements.some((statement) => statement.holds(each)))) {
    const call = slotKind === "atomic" ? mention.enclosing("call_expression") : undefined;
    const value = call && stores.find(({ statement }) => statement === call.parent)?.value;
    if (call && value) {
      edits.replace({ file: call.file, start: call.start, end: value.start }, `${name} = `);
      edits.replace({ file: call.file, start: value.end, end: call.end }, "");
    } else if (call) edits.replace(call.parent?.is("type_assertion_expression") ? call.parent : call, name);
    else edits.replace(mention, slotKind === "value" && mention.role !== "operand" ? `*${name}` : name);
  }
}

/** The recipe as one expression, if it is one. */
export function builderExpression(
  edits: GoEdits,
  singleton: GoSingleton,
  recipe: Recipe,
  site: SyntaxNode,
): string | undefined {
  if (recipe.function) return `${edits.respell(recipe.function, site)}()`;
  if (recipe.body || recipe.statements) return undefined;
  if (!recipe.expression) return `new(${edits.respell(singleton.instanceType, site)})`;
  if (singleton.slotKind === "value" && !recipe.expression.is("composite_literal")) return undefined;
  carryImports(edits, [recipe.expression], site);
  return (singleton.slotKind === "value" ? "&" : "") + lift(edits, recipe.expression);
}

/** The body of a function that returns a new instance. */
export function builderBody(
  edits: GoEdits,
  singleton: GoSingleton,
  recipe: Recipe,
  type: string,
  site: SyntaxNode,
): string {
  const { slot, errorSlot, isFallible, slotKind, stores } = singleton;
  const expression = builderExpression(edits, singleton, recipe, site);
  if (expression) return `return ${expression}`;
  const statements = recipe.body ?? recipe.statements ?? [];
  carryImports(edits, recipe.expression ? [recipe.expression] : statements, site);
  if (recipe.expression) return `instance := ${lift(edits, recipe.expression)}\nreturn &instance`;
  if (recipe.body) return liftStatements(edits, statements);

  const within = (node: SyntaxNode): boolean => statements.some((each) => each.holds(node));
  const isFree = (name: string): boolean =>
    statements.every((each) =>
      edits.project
        .tokensIn(each, name)
        .every((token) => slot.mentions.includes(token) || token.is("field_identifier")),
    );
  const name = ["instance", slot.text].find((each) => !each.includes(".") && isFree(each)) ?? "newInstance";
  const errorMentions = [...(errorSlot?.mentions.filter(within) ?? []), ...outerLocalsIn(edits.project, recipe)];
  // A path that leaves early may unlock by hand.
  for (const each of singleton.lock?.mentions.filter(within) ?? [])
    edits.removeStatement(each.enclosing("expression_statement", "defer_statement") ?? each);
  const error = errorMentions[0]?.text.replace(/^.*\./, "") ?? "nil";
  const results = isFallible ? `${name}, ${error}` : name;
  const [first, ...later] = slot.mentions.filter(within);
  const store = stores.find(
    ({ statement }) => first && statement === assignmentTo(first) && statements.includes(statement),
  );
  const bareReturns = returnsIn(statements).filter((each) => returned(each).length === 0);
  const isPlainStore =
    store?.value &&
    slotKind === "plain" &&
    listed(store.statement, "left").length === 1 &&
    bareReturns.every(({ start }) => start > store.statement.start);
  for (const each of bareReturns) edits.replace(each, `return ${results}`);
  for (const each of errorMentions) edits.replace(each, error);
  const declarations = error === "nil" ? [] : [`var ${error} error`];
  if (isPlainStore && store.value && later.length === 0 && store.statement === statements.at(-1)) {
    edits.replace({ ...store.statement.span, end: store.value.start }, "return ");
    if (isFallible) edits.insert(store.value.file, store.value.end, `, ${error}`);
    return [...declarations, liftStatements(edits, statements)].join("\n");
  }
  retarget(edits, singleton, statements, name);
  const operator =
    isPlainStore && singleton.isPointer && !store.value?.is("nil") ? store.statement.field("operator") : undefined;
  if (operator) edits.replace(operator, ":=");
  else declarations.unshift(slotKind === "value" ? `${name} := new(${type.slice(1)})` : `var ${name} ${type}`);
  const last = statements.at(-1)?.is("return_statement") ? [] : [`return ${results}`];
  return [...declarations, liftStatements(edits, statements), ...last].join("\n");
}

/** Code that moves to another file takes its imports along. */
function carryImports(edits: GoEdits, nodes: readonly SyntaxNode[], site: SyntaxNode): void {
  const qualifiers = nodes
    .filter(({ file }) => file !== site.file)
    .flatMap((node) => node.descendants("identifier", "package_identifier"));
  for (const token of qualifiers) {
    const meant =
      token.role === "operand" || token.role === "package" ? edits.project.names.importMeantBy(token) : undefined;
    if (meant?.path === "C")
      throw new Unspellable(
        "out-of-reach",
        token,
        "This uses C, which only its own file can. Move it into a function first.",
      );
    if (meant) edits.replace(token, edits.importName(meant.path, site, meant.name));
  }
}
