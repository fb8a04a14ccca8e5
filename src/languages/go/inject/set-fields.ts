/** Sets new fields wherever a struct is made: in a literal, a `new`, or a `var` without a value. */
import { groupBy } from "../../../model/collections";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { Creation, Step } from "../code/creations";
import { argumentsOf, isExported, nameOf } from "../code/syntax";
import type { GoEdits } from "../edits";

export interface Setting {
  readonly path: readonly Step[];
  readonly field: string;
}

export function setFields(edits: GoEdits, creation: Creation, settings: readonly Setting[], value: string): void {
  const { kind, node, owner } = creation;
  const elements = elementsFor(edits, node, settings, value);
  const keyed = elements.map(([key, each]) => `${key}: ${each}`);
  if (kind === "literal") {
    const isPositional = node.parts.some((each) => !each.is("keyed_element"));
    const items =
      node.parts.length === 0 ? [keyed.join(", ")] : isPositional ? elements.map(([, each]) => each) : keyed;
    for (const item of items) edits.addItem(node, node.parts.length, item);
    return;
  }
  const type = (kind === "new" ? argumentsOf(node)[0] : node.field("type")) ?? owner;
  const literal = `${type.text}{${keyed.join(", ")}}`;
  if (kind === "new") edits.replace(node, needsParentheses(node) ? `(&${literal})` : `&${literal}`);
  else if (node.parent?.is("var_declaration") && node.enclosing("block"))
    edits.replace(node.parent, `${nameOf(node).text} := ${literal}`);
  else edits.replace(type, `= ${literal}`);
}

function elementsFor(
  edits: GoEdits,
  site: SyntaxNode,
  settings: readonly Setting[],
  value: string,
): [string, string][] {
  const { project } = edits;
  return [...groupBy(settings, ({ path, field }) => path[0]?.field ?? field)].map(([key, group]) => {
    const step = group[0]?.path[0];
    if (!step) return [key, value];
    if (!isExported(key) && project.packageOf(step.type) !== project.packageOf(site)) {
      const message = `This leaves the field ${key} zero, and cannot set it from this package. Build the value with a constructor function first.`;
      throw new Unspellable("constructed-elsewhere", site, message);
    }
    const inner = elementsFor(
      edits,
      site,
      group.map(({ path, field }) => ({ path: path.slice(1), field })),
      value,
    );
    return [key, `${edits.respell(step.type, site)}{${inner.map((each) => each.join(": ")).join(", ")}}`];
  });
}

/** Before a selector, and in the header of a statement, where a brace would start the block. */
export function needsParentheses(node: SyntaxNode): boolean {
  const around = node.enclosing(
    "argument_list",
    "parenthesized_expression",
    "literal_value",
    "statement_list",
    "if_statement",
    "for_statement",
    "expression_switch_statement",
    "type_switch_statement",
  );
  return node.role === "operand" || (around?.type.endsWith("_statement") ?? false);
}
