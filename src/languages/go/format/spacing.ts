/** gofmt writes `f(a + b)` but `f(a+b, c)`, and keeps a function on one line only while it is short. */

import { indentAt, lineBreakAt } from "../../../model/layout";
import { memoizeWeakly } from "../../../model/memo";
import type { TextEdit } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { argumentsOf, bodyOf, CALLABLES, listed, operatorOf } from "../code/syntax";
import { isOneLine } from "./align";

type IsChanged = (start: number, end: number) => boolean;

/** A little under gofmt's limit, as a function that is spread out always stays so. */
const LONGEST_ONE_LINER = 102;
const [ADDING, MULTIPLYING] = [4, 5];

function precedence(node: SyntaxNode | undefined): number {
  const operator = node?.is("binary_expression") ? (operatorOf(node) ?? "") : undefined;
  if (operator === undefined) return 0;
  if (/^([*/%&]|<<|>>|&\^)$/.test(operator)) return MULTIPLYING;
  return /^[-+|^]$/.test(operator) ? ADDING : operator === "||" ? 1 : operator === "&&" ? 2 : 3;
}

/** How deep gofmt takes the expression to be nested. */
function depthOf(node: SyntaxNode): number {
  const { parent, role } = node;
  if (!parent) return 1;
  if (parent.is("binary_expression"))
    return depthOf(parent) + (role === "left" && precedence(node) === precedence(parent) ? 0 : 1);
  if (parent.is("parenthesized_expression")) return Math.max(1, depthOf(parent) - 1);
  if (parent.is("call_expression")) return depthOf(parent) + (argumentsOf(parent).length > 1 ? 1 : 0);
  if (parent.is("index_expression", "slice_expression")) return role === "operand" ? 1 : depthOf(parent) + 1;
  if (parent.is("unary_expression")) return operatorOf(parent) === "*" ? 1 : depthOf(parent);
  if (parent.is("inc_statement", "dec_statement")) return 2;
  if (parent.is("assignment_statement", "short_var_declaration"))
    return listed(parent, "left").length > 1 && listed(parent, "right").length > 1 ? 2 : 1;
  const isTransparent = parent.is(
    "argument_list",
    "expression_list",
    "selector_expression",
    "type_assertion_expression",
    "type_conversion_expression",
    "variadic_argument",
  );
  return isTransparent ? depthOf(parent) : 1;
}

type Operations = Readonly<Record<"adds" | "multiplies" | "joins", boolean>>;

/** What the run of operations under a node holds. Remembered, as each operator of a long sum asks. */
const operationsIn = memoizeWeakly((node: SyntaxNode): Operations => {
  const sides = node.parts.filter((side) => side.is("binary_expression")).map(operationsIn);
  return {
    adds: precedence(node) === ADDING || sides.some(({ adds }) => adds),
    multiplies: precedence(node) === MULTIPLYING || sides.some(({ multiplies }) => multiplies),
    joins:
      /^(\/\*|&&|&\^|\+\+|--)$/.test(`${operatorOf(node)}${node.field("right")?.text[0]}`) ||
      sides.some(({ joins }) => joins),
  };
});

/** Undefined where leaving out the blanks could join two operators, which is left as its author wrote it. */
function hasBlanks(node: SyntaxNode): boolean | undefined {
  const { adds, multiplies, joins } = operationsIn(node);
  if (joins) return undefined;
  return precedence(node) < (depthOf(node) > 1 ? ADDING : adds && multiplies ? MULTIPLYING : MULTIPLYING + 1);
}

export function spaceOperators(tree: SyntaxNode, isChanged: IsChanged): TextEdit[] {
  const { file, text } = tree.source;
  const around = (token: SyntaxNode | undefined, blanks: boolean | undefined): TextEdit[] => {
    const siblings = token?.parent?.children ?? [];
    const index = token ? siblings.indexOf(token) : -1;
    const [before, after] = [siblings[index - 1], siblings[index + 1]];
    if (!token || !before || !after || blanks === undefined || before.is("comment") || after.is("comment")) return [];
    return [
      { file, start: before.end, end: token.start, text: blanks ? " " : "" },
      { file, start: token.end, end: after.start, text: blanks ? " " : "" },
    ].filter(({ start, end }) => !text.slice(start, end).includes("\n"));
  };
  return tree.descendants("binary_expression", "slice_expression").flatMap((node) => {
    const chain = node.ancestry();
    const whole = chain[chain.findIndex((each) => each.is("statement_list", "literal_value", "block")) - 1] ?? node;
    const outermost = chain.findLast((each) => whole.holds(each) && each.type.endsWith("_expression")) ?? node;
    if (!isChanged(outermost.start, outermost.end)) return [];
    if (node.is("binary_expression")) return around(node.field("operator"), hasBlanks(node));
    const bounds = node.parts.slice(1);
    const blanks = depthOf(node) <= 1 && bounds.some((each) => each.is("binary_expression"));
    return bounds.length === 2 && !node.field("capacity") ? around(node.child(":"), blanks) : [];
  });
}

/** Spreads out the outermost one-line functions that have grown too long, or have gained a line break. */
export function spreadLongFunctions(tree: SyntaxNode, isChanged: IsChanged): TextEdit[] {
  const { file, text } = tree.source;
  const edits: TextEdit[] = [];
  tree.walk((node) => {
    const body = node.is(...CALLABLES) ? node.field("body") : undefined;
    const statements = body ? bodyOf(node) : [];
    const [first] = statements;
    if (!body || !first || text.slice(body.start, first.start).includes("\n") || !isChanged(node.start, node.end))
      return true;
    if (isOneLine(node) && node.text.replace(/ +/g, " ").length <= LONGEST_ONE_LINER) return true;
    const line = lineBreakAt(text, node.start) + indentAt(text, node.start);
    const inner = statements.map((each) => `${line}\t${each.text.replaceAll("\n", "\n\t")}`).join("");
    edits.push({ file, start: text.slice(0, body.start).trimEnd().length, end: body.end, text: ` {${inner}${line}}` });
    return false;
  });
  return edits;
}
