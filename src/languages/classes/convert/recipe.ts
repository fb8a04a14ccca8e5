import { Unspellable } from "../../../model/unspellable";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { Variable } from "../code/declarations";
import {
  BLOCKS,
  CALLS,
  CLOSURES,
  CREATIONS,
  isNull,
  LOCAL_DECLARATIONS,
  operandsOf,
  ownDescendants,
  statementAround,
} from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { innermostValue, slotReadBy } from "../recognition/slots";
import { movedText, type Replacement } from "./text";

/** How the instance is built. */
export interface Recipe {
  /** Where one expression does it all. */
  readonly expression: string | undefined;
  /** Statements that leave the instance in `target`, which they declare if a type is given. */
  steps(target: string, type?: string): string[];
}

export interface OwnRecipe extends Recipe {
  /** The code that it was read from. */
  readonly code: readonly SyntaxNode[];
  /** The statements other than the one that creates the instance. */
  readonly setUp: readonly SyntaxNode[];
}

export function recipeOf(expression: string): Recipe {
  return { expression, steps: (target, type) => [`${type ? `${type} ` : ""}${target} = ${expression};`] };
}

/** Reads how a singleton builds its instance today. */
export function ownRecipe(project: ClassProject, singleton: ClassSingleton): OwnRecipe {
  const { building, slot, slotKind, name, creation } = singleton;
  const [first] = building;
  const single = (text: string): OwnRecipe => ({ ...recipeOf(text), code: building, setUp: [] });
  if (slot.kind === "constant") return single(`new ${name}${slot.node.field("arguments")?.text ?? "()"}`);
  if (!first) throw doesMore(singleton, singleton.accessor.nameNode);
  if (first.is(...CLOSURES)) {
    const body = first.field("body") ?? first.child("block") ?? first;
    return body.is(...BLOCKS) ? fromStatements(project, singleton, operandsOf(body), true) : single(typed(body, name));
  }
  if (slotKind === "lazy" && !statementAround(first)) {
    if (first.is("method_reference"))
      return single(first.child("new") ? `new ${name}()` : `${first.text.replace("::", ".")}()`);
    return single(project.values.memberOf(first)?.kind === "method" ? `${first.text}()` : `new ${name}()`);
  }
  if (first === slot.value) return single(typed(first, name));
  if (slotKind === "lazy" || !creation) throw doesMore(singleton, first);
  return fromStatements(
    project,
    singleton,
    singleton.builds === "at-load" ? ownPart(project, singleton) : building,
    false,
  );
}

/** Of a static block that does other things too, only a plain store can be taken out. */
function ownPart(project: ClassProject, singleton: ClassSingleton): readonly SyntaxNode[] {
  const { building, slot } = singleton;
  const mentions = project.values.mentionsOf(slot);
  const own = building.filter((each) => mentions.some(({ node }) => each.holds(node)));
  const usesLocal = (node: SyntaxNode): boolean =>
    node.descendants("identifier").some((each) => project.values.meaningOf(each).variable);
  if (!own.some(usesLocal) && building.slice(building.indexOf(own[0] ?? slot.node)).every((each) => own.includes(each)))
    return own;
  const stranger = building.find((each) => !own.includes(each) && !each.is(...LOCAL_DECLARATIONS) && !usesLocal(each));
  if (stranger) throw doesMore(singleton, stranger);
  return building;
}

/** A target-typed `new()` gets its type, as it is moving. */
function typed(node: SyntaxNode, name: string, replacements: readonly Replacement[] = []): string {
  const text = movedText(node, replacements);
  return node.is("implicit_object_creation_expression") ? text.replace(/^new\s*/, `new ${name}`) : text;
}

function fromStatements(
  project: ClassProject,
  singleton: ClassSingleton,
  statements: readonly SyntaxNode[],
  isFactory: boolean,
): OwnRecipe {
  const { values, dialect } = project;
  const { slot, stores, creation, name } = singleton;
  const last = statements.at(-1);
  const result = isFactory && last?.is("return_statement") ? operandsOf(last)[0] : undefined;
  const stored = [result, ...stores.map(({ value }) => value)].map((each) => values.meaningOf(each).variable?.nameNode);
  const isAlias = (variable: Variable | undefined): boolean =>
    variable !== undefined &&
    (stored.includes(variable.nameNode) ||
      values.mentionsOfVariable(variable).some(({ node }) => slotReadBy(project, node) === slot));
  const isInstance = (node: SyntaxNode | undefined): boolean =>
    values.memberOf(node) === slot || isAlias(values.meaningOf(node).variable);
  /** The value, if all that the statement does is to put one where the instance is kept. */
  const keptBy = (statement: SyntaxNode): SyntaxNode | undefined => {
    const [expression] = operandsOf(statement);
    if (statement.is(...LOCAL_DECLARATIONS)) {
      const nameNode = statement.descendants("variable_declarator")[0]?.field("name");
      const variable = nameNode && dialect.variableNamedBy(nameNode);
      return isAlias(variable) ? (variable?.value ?? nameNode) : undefined;
    }
    if (statement === last && result) return result;
    if (
      statement.is("expression_statement") &&
      expression?.is("assignment_expression") &&
      isInstance(expression.field("left"))
    )
      return expression;
    const isSimple = statement.is("return_statement", "arrow_expression_clause", "expression_statement");
    const store = stores.find(({ node }) =>
      isSimple ? statement.holds(node) : statement.field("condition")?.holds(node),
    );
    return store?.value?.is(...CLOSURES) ? creation : store?.value;
  };
  const steps = statements.flatMap((statement) => {
    const kept = keptBy(statement);
    const value = kept && innermostValue(kept);
    const exit = kept ? undefined : ownDescendants(statement, "return_statement")[0];
    if (exit) throw doesMore(singleton, exit);
    const isCopy = value && (isNull(value) || isInstance(value) || dialect.variableNamedBy(value));
    return isCopy ? [] : [{ statement, value }];
  });
  const mentions = values
    .mentionsAmong(statements.flatMap((each) => each.descendants("identifier")))
    .map(({ node }) => node);
  const isOutsider = (node: SyntaxNode): boolean => {
    const nameNode = values.meaningOf(node).variable?.nameNode;
    const isParameter = singleton.accessor.parameters.some((each) => each.nameNode.text === nameNode?.text);
    return (
      nameNode !== undefined && !isParameter && !isInstance(node) && !statements.some((each) => each.holds(nameNode))
    );
  };
  const outsider = mentions.find(isOutsider);
  const nested = stores.find(
    ({ node }) => node.is(...CALLS) && steps.some(({ statement, value }) => !value && statement.holds(node)),
  );
  if (outsider ?? nested) throw doesMore(singleton, outsider ?? nested?.node ?? slot.node);

  const made = steps.filter(({ value }) => value);
  const only = steps.length === 1 ? made[0]?.value : undefined;
  return {
    code: statements,
    setUp: steps.filter(({ value }) => !value).map(({ statement }) => statement),
    expression: only && typed(only, name),
    steps: (target, type) => {
      const renamed = mentions.filter(isInstance).map((node): Replacement => [node, target]);
      const firstTouch = steps.find(({ statement, value }) => value || renamed.some(([at]) => statement.holds(at)));
      const lines = steps.map((step) => {
        const { statement, value } = step;
        const declared = type && step === firstTouch ? `${type} ` : "";
        if (value)
          return `${declared}${target} = ${value.is(...CREATIONS) ? typed(value, name, renamed) : movedText(value, renamed)};`;
        const text = movedText(statement, renamed, { ...spanWithComments(statement), end: endWithComment(statement) });
        return declared ? `${declared}${target} = null;\n${text}` : text;
      });
      return lines.map((line) => line.trimEnd());
    },
  };
}

export function doesMore({ name, accessorName }: ClassSingleton, at: SyntaxNode): Unspellable {
  const message = `${accessorName} does more here than build and hand out ${name}, and another style has no place for that. Move it into the constructor or a method first.`;
  return new Unspellable("accessor-does-more", at, message);
}
