/** The text of the four styles, and of their hooks for tests. */
import type { Hook } from "../../../model/reset";
import { functionText, indented } from "./text";

export type GoStyle = "once" | "once-value" | "mutex" | "eager";

export interface Parts {
  readonly style: GoStyle;
  /** What the file calls package `sync`. Asking for it imports it. */
  sync(): string;
  readonly type: string;
  readonly isFallible: boolean;
  readonly slot: string;
  readonly guard: string;
  readonly error: string;
  /** Gives the instance, and its error. */
  readonly expression: string;
  /** In place of the expression, for `once` and `mutex`: statements that fill the slot. */
  readonly statements?: string;
}

export function resultsText({ type, isFallible }: Pick<Parts, "type" | "isFallible">): string {
  return isFallible ? `(${type}, error)` : type;
}

function stored({ slot, error, isFallible }: Parts): string {
  return isFallible ? `${slot}, ${error}` : slot;
}

function onceValue(parts: Parts): string {
  const builder =
    /^([\w.]+)\(\)$/.exec(parts.expression)?.[1] ??
    functionText(`func() ${resultsText(parts)}`, `return ${parts.expression}`);
  return `${parts.sync()}.OnceValue${parts.isFallible ? "s" : ""}(${builder})`;
}

/** The entries of the `var` declaration. */
export function variableEntries(parts: Parts): { guard?: string; slot: string; error?: string } {
  const { style, slot, guard, error, type } = parts;
  if (style === "once-value") return { slot: `${slot} = ${onceValue(parts)}` };
  if (style === "eager")
    return {
      slot: `${stored(parts)}${parts.isFallible || type.startsWith("*") ? "" : ` ${type}`} = ${parts.expression}`,
    };
  return {
    guard: `${guard} ${parts.sync()}.${style === "once" ? "Once" : "Mutex"}`,
    slot: `${slot} ${type}`,
    error: style === "once" && parts.isFallible ? `${error} error` : undefined,
  };
}

export function variablesText(entries: readonly (string | undefined)[]): string {
  const present = entries.filter((each) => each !== undefined);
  return present.length === 1 ? `var ${present[0]}` : `var (\n${indented(present.join("\n"))}\n)`;
}

export function accessorBody(parts: Parts): string {
  const { style, slot, guard, expression, isFallible } = parts;
  if (style === "once-value") return `return ${slot}()`;
  if (style === "eager") return `return ${stored(parts)}`;
  const filling = parts.statements ?? `${stored(parts)} = ${expression}`;
  if (style === "once") return `${functionText(`${guard}.Do(func()`, filling)})\nreturn ${stored(parts)}`;
  const attempt = `built, err := ${expression}\n${functionText("if err != nil", "return nil, err")}\n${slot} = built`;
  const check = functionText(`if ${slot} == nil`, isFallible ? attempt : filling);
  return `${guard}.Lock()\ndefer ${guard}.Unlock()\n${check}\nreturn ${slot}${isFallible ? ", nil" : ""}`;
}

/** What a hook must touch. The names are those of a singleton's variables, where it has them. */
export interface HookParts {
  readonly slot: string;
  readonly slotKind: "plain" | "value" | "atomic" | "function";
  readonly results: string;
  readonly isFallible: boolean;
  readonly error?: string;
  readonly lock?: string;
  readonly once?: { readonly name: string; fresh(): string };
  /** Statements that mark the instance as built, or as not built. */
  readonly flags?: (isBuilt: boolean) => string[];
  /** What the slot holds at the start, where that is not nil. */
  readonly initial?: () => string;
}

export function hookBody(hook: Hook, parts: HookParts, value: string): string {
  const { slot, slotKind, lock, once, error, isFallible } = parts;
  const isReset = hook === "reset";
  const initial = isReset ? parts.initial?.() : undefined;
  const given =
    slotKind === "function"
      ? `func() ${parts.results} { return ${value}${isFallible ? ", nil" : ""} }`
      : slotKind === "value"
        ? `*${value}`
        : value;
  const content = isReset ? (initial ?? "nil") : given;
  const isPair = initial !== undefined && error !== undefined;
  return [
    ...(lock ? [`${lock}.Lock()`, `defer ${lock}.Unlock()`] : []),
    ...(once ? [isReset ? `${once.name} = ${once.fresh()}` : `${once.name}.Do(func() {})`] : []),
    slotKind === "atomic" ? `${slot}.Store(${content})` : `${isPair ? `${slot}, ${error}` : slot} = ${content}`,
    ...(error && !isPair ? [`${error} = nil`] : []),
    ...(parts.flags?.(!isReset) ?? []),
  ].join("\n");
}

export function hookPartsOf(parts: Parts): HookParts {
  const { style, slot, guard, isFallible } = parts;
  return {
    slot,
    isFallible,
    slotKind: style === "once-value" ? "function" : "plain",
    results: resultsText(parts),
    error: isFallible && (style === "once" || style === "eager") ? parts.error : undefined,
    lock: style === "mutex" ? guard : undefined,
    once: style === "once" ? { name: guard, fresh: () => `${parts.sync()}.Once{}` } : undefined,
    initial: style === "once-value" ? () => onceValue(parts) : style === "eager" ? () => parts.expression : undefined,
  };
}
