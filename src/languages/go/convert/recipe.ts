/** The code with which an existing singleton builds its instance, read out so that it can move. */
import { indentAt } from "../../../model/layout";
import { Unspellable } from "../../../model/unspellable";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { argumentsOf, assignmentTo, bodyOf, listed, returned, returnsIn, unwrap } from "../code/syntax";
import type { GoEdits } from "../edits";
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
        ? bodyOf(filler)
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

export function recipeCode(recipe: Recipe): readonly SyntaxNode[] {
  return recipe.body ?? recipe.statements ?? [recipe.expression ?? recipe.function ?? []].flat();
}

/** The mentions, in the recipe, of the accessor's own variables other than its parameters. */
function outerLocalsIn({ names }: GoProject, recipe: Recipe): SyntaxNode[] {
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
    (isInitialised && (building.length > 0 || lacksError) ? slot.variable : undefined) ??
    [accessor, slot.variable].flatMap((each) => project.names.variantsOf(each).slice(1))[0];
  const message = `The code that builds ${name} is spread over more than one place, this among them. Gather it in one constructor function first.`;
  if (obstacle) throw new Unspellable("no-single-creation", obstacle, message);
  return recipe;
}

/** Stands for a line break inside a raw string, which must gain no indentation. `finishText` puts it back. */
const RAW_BREAK = "\uE000";

export function keepRaw(literal: string): string {
  return literal.replace(/\r?\n/g, RAW_BREAK);
}

export function finishText(code: string): string {
  return code.replaceAll(RAW_BREAK, "\n");
}

/** The code from one node to another, with its edits, without the indentation of the place that it leaves. */
export function lift(edits: GoEdits, first: SyntaxNode, last = first, withComments = false): string {
  const { file, text } = first.source;
  const span = {
    file,
    start: withComments ? spanWithComments(first).start : first.start,
    end: withComments ? endWithComment(last) : last.end,
  };
  for (const raw of first.root.covering(span.start, span.end).descendants("raw_string_literal"))
    if (span.start <= raw.start && raw.end <= span.end) edits.replace(raw, keepRaw(raw.text));
  return edits.take(span).replaceAll(`\n${indentAt(text, first.start)}`, "\n");
}

/** Neighbours keep the blank lines and comments between them. */
export function liftStatements(edits: GoEdits, statements: readonly SyntaxNode[]): string {
  const runs: SyntaxNode[][] = [];
  for (const statement of statements) {
    const siblings = statement.parent?.parts ?? [];
    const run = runs.at(-1);
    if (run && run.at(-1) === siblings[siblings.indexOf(statement) - 1]) run.push(statement);
    else runs.push([statement]);
  }
  return runs.flatMap((run) => (run[0] ? [lift(edits, run[0], run.at(-1), true)] : [])).join("\n");
}

export function indented(code: string): string {
  return code.replace(/^(?=.)/gm, "\t");
}

export function functionText(header: string, body: string): string {
  return `${header} {\n${indented(body)}\n}`;
}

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
