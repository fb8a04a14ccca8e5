/** The places outside a singleton's own code that get the instance, and how each is rewritten. */
import * as ts from "typescript/ast";
import { startsLine } from "../../../model/layout";
import type { Reason } from "../../../model/text";
import type { CodeEdits } from "../edit/code-edits";
import type { TsProject } from "../project";
import {
  accessOn,
  callTaking,
  enclosing,
  invocationOf,
  isAccess,
  isWithin,
  isWritten,
  spanOf,
  unwrap,
} from "../syntax/nodes";
import { entityName } from "../syntax/values";
import type { TsConstruction } from "./constructions";
import type { Predecessor } from "./predecessor";

export interface Site {
  readonly node: ts.Node;
  /** How it names the class; undefined where it names an exported instance or a function. */
  readonly classExpression: ts.Node | undefined;
  readonly construction?: TsConstruction;
}

export function constructionSite(construction: TsConstruction): Site {
  const callee = construction.node.expression;
  const isNew = ts.isNewExpression(construction.node);
  return {
    node: construction.node,
    construction,
    classExpression: isNew ? callee : (unwrap(callee) as ts.PropertyAccessExpression).expression,
  };
}

/** The uses of the old accessor, and the mentions of it that cannot follow a change of its form. */
export function useSites(project: TsProject, old: Predecessor): { sites: Site[]; obstacles: Reason[] } {
  const { entity, form } = old.accessor;
  if (form === "new") return { sites: [], obstacles: [] };
  const { values, strings, unclear } = project.references.to(entity);
  const sites: Site[] = [];
  const awkward: ts.Node[] = strings.filter((node) =>
    callTaking(node)?.arguments?.some((each) => project.names.resolve(each) === old.type),
  );
  for (const reference of values.filter((each) => !old.parts.some((part) => isWithin(each, part)))) {
    const node = form === "call" ? invocationOf(reference) : reference;
    const classExpression = old.place === "member" && isAccess(reference) ? reference.expression : undefined;
    if (!node || ts.isBindingElement(reference) || isWritten(reference) || (old.place === "member" && !classExpression))
      awkward.push(reference);
    else sites.push({ node, classExpression });
  }
  const message = `This assigns, mocks or hands on ${entityName(entity) ?? "the instance"}, and cannot follow a change of its form. Make it a plain use first.`;
  return {
    sites,
    obstacles: [...unclear, ...awkward.map((node) => ({ code: "accessor-not-just-used", message, at: spanOf(node) }))],
  };
}

/** The class as the site names it, fit to have a member's name appended. */
export function classText(expression: ts.Node): string {
  let inner = expression;
  while (
    ts.isParenthesizedExpression(inner) &&
    (isAccess(inner.expression) || ts.isIdentifier(inner.expression) || ts.isCallExpression(inner.expression))
  )
    inner = inner.expression;
  return inner.getText();
}

/** `<T>(a, b)`, `<T>()`, and so on, with any edits inside the arguments. */
export function callSuffix(edits: CodeEdits, { node, construction }: Site, keepsArguments: boolean): string {
  if (!ts.isNewExpression(node) && !ts.isCallExpression(node)) return "()";
  const typeArguments = node.typeArguments ? `<${node.typeArguments.map((each) => each.getText()).join(", ")}>` : "";
  const calls = keepsArguments ? [node, ...(construction?.init ? [construction.init.call] : [])] : [];
  const lists = calls.flatMap((call) =>
    call.arguments?.length ? [edits.take({ ...spanOf(call), start: call.arguments.pos, end: call.end - 1 })] : [],
  );
  return `${typeArguments}(${lists.map((list, index) => (index < lists.length - 1 ? list.replace(/,\s*$/, "") : list)).join(", ")})`;
}

/** Puts an expression in the site's place, with the parentheses that it needs there. */
export function replaceSite(edits: CodeEdits, node: ts.Node, expression: string): void {
  const { parent } = node;
  edits.take(spanOf(node));
  if (ts.isShorthandPropertyAssignment(parent)) {
    edits.replaceNode(node, `${node.getText()}: ${expression}`);
    return;
  }
  let chain = node;
  for (let next = accessOn(chain); next; next = accessOn(chain)) chain = next;
  const isNewCallee = ts.isNewExpression(chain.parent) && chain.parent.expression === chain;
  const isOperand =
    (isAccess(parent) || ts.isCallExpression(parent) || ts.isNonNullExpression(parent)) && parent.expression === node;
  const needsParentheses = expression.startsWith("await ") ? isOperand : isNewCallee && expression.endsWith(")");
  const text = needsParentheses ? `(${expression})` : expression;
  const statement = enclosing(node, ts.isExpressionStatement);
  const { text: source } = node.getSourceFile();
  const couldContinue =
    statement?.getStart() === node.getStart() &&
    startsLine(source, node.getStart()) &&
    !/[;{]/.test(source[statement.pos - 1] ?? ";") &&
    !edits.styleAt(node).semicolon;
  const isInList = statement !== undefined && (ts.isBlock(statement.parent) || ts.isSourceFile(statement.parent));
  edits.replaceNode(
    node,
    couldContinue && isInList && text.startsWith("(") && source[node.getStart()] !== "(" ? `;${text}` : text,
  );
}
