import type { SyntaxNode } from "../../tree/node";
import { argumentsOf, classOfMethod, hasDecorator, itemsOf, keywordIn, nameOf } from "./syntax";

export interface Parameter {
  readonly name: SyntaxNode;
  /** All of it, with annotation and default. For a dataclass, the field's statement. */
  readonly node: SyntaxNode;
  /** `rest` is `*args` and `keywords` is `**kwargs`. */
  readonly kind: "positional" | "rest" | "keyword" | "keywords";
  readonly annotation: SyntaxNode | undefined;
  readonly value: SyntaxNode | undefined;
  readonly isRequired: boolean;
}

/** With `self` or `cls`. */
export function allParametersOf(callable: SyntaxNode): Parameter[] {
  let isAfterStar = false;
  return itemsOf(callable.field("parameters")).flatMap((node): Parameter[] => {
    const head = node.is("typed_parameter") ? (node.parts[0] ?? node) : nameOf(node);
    const plain = isAfterStar ? "keyword" : "positional";
    isAfterStar ||= head.is("keyword_separator", "list_splat_pattern");
    if (head.is("keyword_separator", "positional_separator")) return [];
    const kind = head.is("list_splat_pattern") ? "rest" : head.is("dictionary_splat_pattern") ? "keywords" : plain;
    const value = node.field("value");
    const isRequired = kind === plain && !value;
    return [{ name: head.parts[0] ?? head, node, kind, annotation: node.field("type"), value, isRequired }];
  });
}

export function methodKind(callable: SyntaxNode): "instance" | "class" | "static" | undefined {
  if (!classOfMethod(callable)) return undefined;
  if (/^__(new|init_subclass|class_getitem)__$/.test(nameOf(callable).text)) return "class";
  if (hasDecorator(callable, /^(abstract)?class_?(method|property)$/)) return "class";
  const isStatic = hasDecorator(callable, /^staticmethod$/) || allParametersOf(callable)[0]?.kind !== "positional";
  return isStatic ? "static" : "instance";
}

/** The `self` or `cls` of a method. */
export function selfOf(callable: SyntaxNode): SyntaxNode | undefined {
  const kind = methodKind(callable);
  return kind === "instance" || kind === "class" ? allParametersOf(callable)[0]?.name : undefined;
}

/** Those that callers fill. */
export function parametersOf(callable: SyntaxNode): Parameter[] {
  return allParametersOf(callable).slice(selfOf(callable) ? 1 : 0);
}

/** The list as it is written, `/` and `*` included, without `self` or `cls`. */
export function parameterTexts(callable: SyntaxNode): string[] {
  const written = itemsOf(callable.field("parameters")).map(({ text }) => text);
  return written.slice(selfOf(callable) ? 1 : 0);
}

export function requiredPositions(parameters: readonly Parameter[]): number {
  return parameters.filter(({ kind, isRequired }) => kind === "positional" && isRequired).length;
}

/** The arguments that hand these parameters on as they came. */
export function forwarded(parameters: readonly Parameter[]): string[] {
  return parameters.map(
    ({ kind, name: { text } }) =>
      ({ positional: text, rest: `*${text}`, keyword: `${text}=${text}`, keywords: `**${text}` })[kind],
  );
}

/** How many arguments have a certain position. */
export function leadingCount(items: readonly SyntaxNode[]): number {
  const end = items.findIndex((item) => item.is("keyword_argument", "list_splat", "dictionary_splat"));
  return end < 0 ? items.length : end;
}

export function unpacks(items: readonly SyntaxNode[]): boolean {
  return items.some((item) => item.is("list_splat", "dictionary_splat"));
}

/** What a call gives a parameter, its default included. `skipped` counts an explicit `self`. */
export function argumentFor(
  call: SyntaxNode,
  parameters: readonly Parameter[],
  parameter: Parameter,
  skipped: number,
): SyntaxNode | undefined {
  const items = argumentsOf(call).slice(skipped);
  const index = parameters.indexOf(parameter);
  if (parameter.kind === "positional" && index < leadingCount(items)) return items[index];
  return keywordIn(items, parameter.name.text)?.field("value") ?? (unpacks(items) ? undefined : parameter.value);
}

/** Whether the call could be one of a function with these parameters. */
export function fits(call: SyntaxNode, parameters: readonly Parameter[]): boolean {
  const items = argumentsOf(call);
  if (unpacks(items)) return true;
  const has = (kind: Parameter["kind"]): boolean => parameters.some((each) => each.kind === kind);
  const keywords = items.filter((item) => item.is("keyword_argument")).map((item) => nameOf(item).text);
  return (
    (has("rest") || leadingCount(items) <= parameters.filter(({ kind }) => kind === "positional").length) &&
    (has("keywords") || keywords.every((keyword) => parameters.some(({ name }) => name.text === keyword))) &&
    parameters.every((each) => !each.isRequired || argumentFor(call, parameters, each, 0))
  );
}
