import { freeName } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import { forwarded, leadingCount, type Parameter, parametersOf, requiredPositions, selfOf } from "../code/parameters";
import { argumentsOf, itemsOf } from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import type { PyCall } from "./calls";

/** The new parameter as callers see it. */
export interface Placement {
  readonly name: string;
  /** Among the arguments; undefined where it can only be passed by keyword. */
  readonly position: number | undefined;
}

/** After the last required parameter, unless a call that unpacks would fill that position with something else. */
export function positionAmong(parameters: readonly Parameter[], calls: readonly PyCall[]): number | undefined {
  const position = requiredPositions(parameters);
  const isFollowed = parameters.some(
    ({ kind, isRequired }) => kind === "rest" || (kind === "positional" && !isRequired),
  );
  if (!isFollowed)
    return parameters.some(({ kind, isRequired }) => kind === "keyword" && isRequired) ? undefined : position;
  return calls.some((call) => unpacksBefore(call, position)) ? undefined : position;
}

export function unpacksBefore({ kind, node, skipped }: PyCall, position: number): boolean {
  const items = kind === "call" ? argumentsOf(node).slice(skipped) : [];
  return leadingCount(items) < position && items.some((item) => item.is("list_splat"));
}

/** An optional parameter goes last. */
export function addParameter(
  edits: PyEdits,
  callable: SyntaxNode,
  text: string,
  position: number | undefined,
  isOptional: boolean,
): void {
  const list = callable.field("parameters") ?? callable;
  const items = itemsOf(list);
  const parameters = parametersOf(callable);
  const indexOf = (parameter: Parameter | undefined): number =>
    parameter ? items.indexOf(parameter.node) : items.length;
  const end = indexOf(parameters.find(({ kind }) => kind === "keywords"));
  if (isOptional) {
    edits.insertItem(list, end, text);
  } else if (position === undefined) {
    const hasStar = parameters.some(({ kind }) => kind === "rest" || kind === "keyword");
    const last = parameters.findLast(({ kind, isRequired }) => kind === "keyword" && isRequired);
    edits.insertItem(list, last ? indexOf(last) + 1 : end, hasStar ? text : `*, ${text}`);
  } else {
    const index = position + (selfOf(callable) ? 1 : 0);
    const slash = items.findIndex((item) => item.is("positional_separator"));
    edits.insertItem(list, slash >= 0 && slash <= index ? index + 1 : index, text);
  }
}

export function addArgument(
  edits: PyEdits,
  { node, skipped }: PyCall,
  { name, position }: Placement,
  value: string,
): void {
  const list = node.field("arguments") ?? node;
  const items = argumentsOf(node);
  const isPositional = position !== undefined && leadingCount(items) >= position + skipped;
  const unpacked = items.findIndex((item) => item.is("dictionary_splat"));
  const index = isPositional ? position + skipped : unpacked < 0 ? items.length : unpacked;
  const text = isPositional ? value : `${name}=${value}`;
  if (!list.is("generator_expression")) {
    edits.insertItem(list, index, text);
    return;
  }
  edits.insert(list.file, list.start, index === 0 ? `(${text}, ` : "(");
  edits.insert(list.file, list.end, index === 0 ? ")" : `, ${text})`);
}

/** Turns a function that is handed on into a lambda with its old signature. */
export function wrapValue(
  edits: PyEdits,
  value: SyntaxNode,
  callable: SyntaxNode,
  { name, position }: Placement,
  instance: string,
): void {
  const mentioned: readonly string[] = `${value.text} ${instance}`.match(/\w+/g) ?? [];
  const free = (wanted: string): string => freeName(wanted, (each) => mentioned.includes(each));
  const parameters = parametersOf(callable);
  const required = forwarded(parameters.slice(0, requiredPositions(parameters))).map(free);
  const others = parameters.slice(required.length);
  const rest = others.some(({ kind }) => kind === "positional" || kind === "rest") ? [`*${free("args")}`] : [];
  const keywords = others.some(({ kind }) => kind !== "rest") ? [`**${free("kwargs")}`] : [];
  const passed =
    position === undefined ? [...required, ...rest, `${name}=${instance}`] : [...required, instance, ...rest];
  const head = `lambda ${[...required, ...rest, ...keywords].join(", ")}`.trim();
  const isBare = value.parent?.is(
    "argument_list",
    "keyword_argument",
    "assignment",
    "return_statement",
    "pair",
    "list",
    "tuple",
    "default_parameter",
  );
  edits.insert(value.file, value.start, `${isBare ? "" : "("}${head}: `);
  edits.insert(value.file, value.end, `(${[...passed, ...keywords].join(", ")})${isBare ? "" : ")"}`);
}
