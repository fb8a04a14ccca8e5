import type { SyntaxNode } from "../../tree/node";
import {
  argumentsOf,
  assignmentTo,
  baseType,
  callOf,
  methodCalled,
  selectionOn,
  unwrap,
  valueGivenTo,
  withoutAddress,
} from "../code/syntax";
import type { GoProject } from "../project";
import type { Cell, Store } from "./singleton";

export function cellOfVariable({ names, types }: GoProject, variable: SyntaxNode): Cell {
  return {
    variable,
    text: variable.text,
    type: types.of(variable),
    initialValue: valueGivenTo(variable)?.value,
    mentions: names.referencesTo(variable),
  };
}

/** The package variable, or field of one, that the expression names. */
export function cellAt(project: GoProject, expression: SyntaxNode | undefined): Cell | undefined {
  const node = expression && withoutAddress(expression);
  const field = node?.is("selector_expression") ? node.field("field")?.text : undefined;
  const written = field ? node?.field("operand") : node;
  const variable = written?.is("identifier") ? project.names.resolve(written) : undefined;
  if (!variable?.parent?.is("var_spec") || !project.names.isPackageLevel(variable)) return undefined;
  const whole = cellOfVariable(project, variable);
  if (!field) return whole;
  const mentions = whole.mentions.flatMap((mention) => {
    const selection = selectionOn(mention);
    return selection?.field("field")?.text === field ? [selection] : [];
  });
  return {
    variable,
    text: `${variable.text}.${field}`,
    type: project.types.of(node),
    initialValue: undefined,
    mentions,
  };
}

export function libraryTypeOf({ names }: GoProject, { type }: Cell): string {
  return names.qualifiedName(type && baseType(type)) ?? "";
}

export function isAtomic(project: GoProject, cell: Cell): boolean {
  return libraryTypeOf(project, cell).startsWith("sync/atomic.");
}

/** The argument of the `sync.OnceValue` or `sync.OnceValues` that the cell is declared with. */
export function onceValueBuilder({ names }: GoProject, { initialValue }: Cell): SyntaxNode | undefined {
  const isOnce = /^sync\.OnceValues?$/.test(names.qualifiedName(initialValue?.field("function")) ?? "");
  return initialValue && isOnce ? argumentsOf(initialValue)[0] : undefined;
}

/** `slot` of `slot`, `&slot`, `slot()` and `slot.Load().(*T)`. */
export function placeRead(expression: SyntaxNode): SyntaxNode {
  const node = withoutAddress(expression);
  if (node.is("type_assertion_expression")) return placeRead(node.field("operand") ?? node.root);
  const callee = node.is("call_expression") && argumentsOf(node).length === 0 ? node.field("function") : undefined;
  return unwrap((methodCalled(node) === "Load" ? callee?.field("operand") : callee) ?? node);
}

export function storesTo(project: GoProject, cell: Cell): Store[] {
  return cell.mentions.flatMap((mention) => {
    const statement = assignmentTo(mention);
    if (statement) return [{ statement, value: valueGivenTo(mention)?.value }];
    const selection = selectionOn(mention);
    const call = selection && isAtomic(project, cell) ? callOf(selection) : undefined;
    const isStore = /^(Store|Swap|CompareAndSwap)$/.test(methodCalled(call) ?? "");
    return call?.parent && isStore ? [{ statement: call.parent, value: argumentsOf(call).at(-1) }] : [];
  });
}
