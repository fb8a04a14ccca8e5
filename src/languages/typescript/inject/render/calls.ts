/** Passes the instance at a call, whatever form the call has. */

import * as ts from "typescript/ast";
import { indentAt, startsLine } from "../../../../model/layout";
import { Unspellable } from "../../../../model/unspellable";
import { callTaking, fileOf, isNullish, spanOf, unwrap, withWrappers } from "../../syntax/nodes";
import { type FunctionReceiver, parametersOf, type TsCall } from "../receivers";
import { mentionsName, type RenderContext } from "./needs";
import { copyParameter } from "./new-constructor";

type CallOf<Form> = Extract<TsCall, { form: Form }>;

/** `value` is undefined where the new parameter has a default, and the call need only keep out of its way. */
export function passArgument(
  { edits }: RenderContext,
  { node, skipped }: CallOf<"arguments">,
  index: number,
  value: string | undefined,
): void {
  const given = node.arguments ?? [];
  const position = index + skipped;
  const spread = given.slice(0, position).find(ts.isSpreadElement);
  if (value === undefined) {
    const extra = given[position];
    if (!extra && !(spread && !edits.styleAt(node).typed)) return;
    throw new Unspellable(
      "extra-argument",
      spanOf(extra ?? node),
      "This passes more arguments than there are parameters, and one would land in the new parameter. Remove it first.",
    );
  }
  if (spread)
    throw new Unspellable(
      "spread-arguments",
      spanOf(spread),
      "These arguments are spread, so the place of the new one is not known. Pass them one by one.",
    );
  const text = [...Array.from({ length: Math.max(0, position - given.length) }, () => "undefined"), value].join(", ");
  if (node.arguments) edits.insertItem(node, node.arguments, Math.min(position, given.length), text);
  else edits.insertFirstAt(fileOf(node), node.end, `(${text})`);
}

export function passProp(
  { edits }: RenderContext,
  call: CallOf<"element" | "props">,
  name: string,
  value: string,
): void {
  const { text, fileName } = call.node.getSourceFile();
  if (call.form === "element") {
    const last = call.node.attributes.properties.at(-1);
    const separator = last && startsLine(text, last.getStart()) ? `\n${indentAt(text, last.getStart())}` : " ";
    edits.insert(fileName, last?.end ?? call.node.attributes.pos, `${separator}${name}={${value}}`);
    return;
  }
  const { node, position } = call;
  const props = node.arguments[position];
  const object = props && unwrap(props);
  const { braceSpace } = edits.styleAt(node);
  const property = name === value ? name : `${name}: ${value}`;
  if (!props || !object) edits.insertItem(node, node.arguments, position, `{${braceSpace}${property}${braceSpace}}`);
  else if (isNullish(object)) edits.replaceNode(props, `{${braceSpace}${property}${braceSpace}}`);
  else if (ts.isObjectLiteralExpression(object))
    edits.insertItem(object, object.properties, object.properties.length, property);
  else edits.replaceNode(props, `{${braceSpace}...${edits.take(spanOf(props))}, ${property}${braceSpace}}`);
}

/** Replaces a function value by an arrow function that takes what the function took before. */
export function wrap(
  context: RenderContext,
  { node, callee }: CallOf<"value">,
  receiver: FunctionReceiver,
  index: number,
  value: string | undefined,
): void {
  const { edits } = context;
  const isTaken = (name: string): boolean => mentionsName(`${callee.getText()} ${value ?? ""}`, name);
  const parameters = parametersOf(receiver.node);
  const copies = parameters.map((each, position) => copyParameter(context, each, position, node, isTaken));
  const untyped = parameters.map((each, position) => copyParameter(context, each, position, node, isTaken, false));
  // Where a type cannot be named, as with generics, the callback's context supplies them all.
  const chosen = (copies.includes(undefined) ? untyped : copies).flatMap((each) => each ?? []);
  const passed = chosen.map((each) => each.passed);
  const given = value === undefined ? passed : passed.toSpliced(index, 0, value);
  const arrow = `(${chosen.map(({ declared }) => declared).join(", ")}) => ${edits.take(spanOf(callee))}(${given.join(", ")})`;
  edits.take(spanOf(node));
  edits.replaceValue(node, standsAlone(node) ? arrow : `(${arrow})`);
}

function standsAlone(node: ts.Node): boolean {
  const { parent } = node;
  if (withWrappers(node) !== node) return ts.isParenthesizedExpression(parent);
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return (
    callTaking(node) !== undefined ||
    !(
      ts.isExpression(parent) &&
      !ts.isArrayLiteralExpression(parent) &&
      !ts.isArrowFunction(parent) &&
      !ts.isJsxExpression(parent)
    )
  );
}
