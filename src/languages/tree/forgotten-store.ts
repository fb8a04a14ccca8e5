/** An accessor that tests and hands out a slot, builds an object beside it, and never puts the one into the other. */
import { firstOf } from "../../model/collections";
import { indentAt, startsLine } from "../../model/layout";
import type { TreeEdits } from "./edits";
import type { SyntaxNode } from "./node";

const RESULTS = ["return_statement", "arrow_expression_clause"];
/** What may stand between a `return` and the value that it hands out. */
const CHOICE = /^(parenthesized|conditional|ternary|binary|pointer)_expression$|^(boolean_operator|expression_list)$/;
const BLOCK = /^(block|compound_statement|statement_list)$/;

export interface ForgottenStore {
  readonly accessor: SyntaxNode;
  /** Where the accessor hands the slot out. */
  readonly slot: SyntaxNode;
  readonly creation: SyntaxNode;
}

/** `mentions` are those of a slot that nothing fills. */
export function forgottenStore(
  mentions: readonly SyntaxNode[],
  functionAround: (node: SyntaxNode) => SyntaxNode | undefined,
  isCreation: (node: SyntaxNode) => boolean,
): ForgottenStore | undefined {
  return firstOf(mentions, (slot) => {
    const accessor = functionAround(slot);
    const result = slot.enclosing(...RESULTS);
    const around = slot.ancestry();
    const between = result ? around.slice(1, around.indexOf(result)) : [];
    if (!accessor || !result || !accessor.holds(result) || !between.every(({ type }) => CHOICE.test(type)))
      return undefined;
    let creation: SyntaxNode | undefined;
    accessor.walk((node) => {
      creation ??= isCreation(node) ? node : undefined;
    });
    const isTested =
      mentions.some((each) => each !== slot && accessor.holds(each)) ||
      (creation !== undefined && (result.holds(creation) || /\.Do\(/.test(accessor.text)));
    return creation && isTested ? { accessor, slot, creation } : undefined;
  });
}

/** `end` closes a statement. Languages that have one also let an assignment stand inside an expression. */
export function store(edits: TreeEdits, { slot: { text: slot }, creation }: ForgottenStore, end: ";" | ""): void {
  const statement =
    creation
      .ancestry()
      .find((each) => each.is(...RESULTS) || /_statement$|_declaration$|^declaration$/.test(each.type)) ?? creation;
  const { text } = statement.source;
  const lead = { ...statement.span, end: creation.start };
  const before = text.slice(lead.start, lead.end);
  const isWhole = /^\s*;?$/.test(text.slice(creation.end, statement.end));
  const local = isWhole
    ? /(?<![.\w])(\w+)(?:\s*:\s*[^=]+|\s+\*?[\w.]+(?<=^var.*))?\s*:?=\s*$/.exec(before)?.[1]
    : undefined;
  const siblings = BLOCK.test(statement.parent?.type ?? "") ? (statement.parent?.parts ?? []) : [];
  const isReturned = isWhole && /^return\s*$/.test(before);

  if (local === slot || (isWhole && before === "")) edits.replace(lead, `${slot} = `);
  else if (local && siblings.length > 0) {
    const last = siblings.at(-1) ?? statement;
    edits[last.is("return_statement") ? "insertBefore" : "insertAfter"](last, `${slot} = ${local}${end}`);
  } else if (isReturned && siblings.length > 0 && startsLine(text, statement.start)) {
    edits.replace(lead, `${slot} = `);
    if (!isFollowedBy(statement, `return ${slot}${end}`)) edits.insertAfter(statement, `return ${slot}${end}`);
  } else if (end) edits.replace(creation, isReturned ? `${slot} = ${creation.text}` : `(${slot} = ${creation.text})`);
  else {
    // Only Python is left, with `slot or Name()` and the like.
    const indent = `\n${indentAt(text, statement.start)}`;
    const lines = [`if ${slot} is None:`, `${edits.indentUnit(statement)}${slot} = ${creation.text}`, `return ${slot}`];
    edits.replace(
      statement,
      startsLine(text, statement.start) ? lines.join(indent) : `${slot} = ${creation.text}; return ${slot}`,
    );
  }
}

/** Whether leaving the `if` that the statement ends leads straight to this code. */
function isFollowedBy(statement: SyntaxNode, code: string): boolean {
  const check = statement.enclosing("if_statement");
  const next = check?.parent?.parts.find(({ start }) => start >= check.end);
  return statement.parent?.parts.at(-1) === statement && next?.text === code;
}
