/** Writes the new parameter and field into a class. */
import type { SyntaxNode } from "../../tree/node";
import { isOwn } from "../code/classes";
import { constantKey } from "../code/constants";
import { forwarded, type Parameter, requiredPositions } from "../code/parameters";
import { bindingsIn } from "../code/scopes";
import {
  codeOf,
  decorated,
  isPlaceholder,
  itemsOf,
  methodsOf,
  statementOf,
  statementsOf,
  valueGivenTo,
} from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import { quoted, wantsHints } from "../edit/hints";
import { suite } from "../edit/layout";
import type { PyProject } from "../project";

/** A frozen dataclass, or a `__setattr__` of the class's own, must be gone around. */
export function fieldAssignment(
  { classes }: PyProject,
  type: SyntaxNode,
  self: string,
  field: string,
  value: string,
): string {
  const isGuarded = classes
    .family(type)
    .some((each) => bindingsIn(each).has("__setattr__") || classes.hasOption(each, "frozen"));
  return isGuarded ? `object.__setattr__(${self}, ${quoted(field, type)}, ${value})` : `${self}.${field} = ${value}`;
}

export function addToSlots(edits: PyEdits, type: SyntaxNode, field: string): void {
  const [binding] = bindingsIn(type).get("__slots__") ?? [];
  const slots = binding && valueGivenTo(binding);
  if (!slots) return;
  const item = quoted(field, type);
  const items = itemsOf(slots);
  if (slots.is("tuple") && items.length === 0) edits.replace(slots.span, `(${item},)`);
  else if (slots.is("tuple") && /^\(.*,\)$/.test(slots.text) && items.length === 1)
    edits.insert(slots.file, slots.end - 1, ` ${item}`);
  else if (slots.is("tuple", "list", "set", "expression_list"))
    edits.insertInList(items, items.length, item, { ...slots.span, start: slots.end - 1 });
  else edits.replace(slots.span, slots.is("string") ? `(${slots.text}, ${item})` : `(*${slots.text}, ${item})`);
}

/** Above the class's first method, or after what else it has. */
export function addMethod(edits: PyEdits, type: SyntaxNode, code: string): void {
  const [method] = methodsOf(type);
  const statements = codeOf(type);
  const last = statementsOf(type).at(-1);
  if (method) edits.before(statementOf(decorated(method)), code, 1);
  else if (last && !statements.every(isPlaceholder)) edits.after(last, code, 1);
  else {
    for (const statement of statements) edits.drop(statement);
    edits.prepend(type, code, 1);
  }
}

export interface NewInit {
  readonly parameter: string;
  readonly body: readonly string[];
  readonly position: number | undefined;
  readonly isOptional: boolean;
}

/** For a class without an `__init__`. It takes what the inherited one takes, and hands that on. */
export function addInit(
  project: PyProject,
  edits: PyEdits,
  type: SyntaxNode,
  { parameter, body, position, isOptional }: NewInit,
): void {
  const { classes } = project;
  const base = classes.initialiserOf(type);
  const inherited = classes.parametersOf(type);
  const isLiteral = ({ value }: Parameter): boolean =>
    !value || (value.descendants("identifier").length === 0 && constantKey(project, [value]) !== undefined);
  const isCopied = inherited?.every((each) => each.kind === "positional" && isLiteral(each)) ?? false;
  const copy = ({ name, node, value }: Parameter): string =>
    isOwn(base) && node.file === type.file && !classes.hasGeneratedInit(base)
      ? node.text
      : name.text + (value ? `=${value.text}` : "");
  const kept = isCopied
    ? (inherited ?? [])
    : (inherited ?? []).slice(0, position === undefined ? 0 : requiredPositions(inherited ?? []));
  const [rest, keywords] = isCopied ? [[], []] : [["*args"], ["**kwargs"]];
  const list = [...kept.map(copy), ...rest];
  if (position !== undefined) list.splice(position, 0, parameter);
  else list.push(...(isCopied && !isOptional ? ["*"] : []), parameter);
  const chain =
    base === undefined ? [] : [`super().__init__(${[...forwarded(kept), ...rest, ...keywords].join(", ")})`];
  const header = `def __init__(${["self", ...list, ...keywords].join(", ")})${wantsHints(type) ? " -> None" : ""}`;
  addMethod(edits, type, suite(header, ...body, ...chain));
}

/** It stays out of `repr` and `==`, so that instances print and compare as before. */
export function addDataclassField(
  project: PyProject,
  edits: PyEdits,
  type: SyntaxNode,
  declaration: string,
  options: readonly string[],
  isLast: boolean,
): void {
  const fields = project.classes.fieldsOf(type);
  const field = edits.importer.fromLibrary("dataclasses", "field", type);
  const code = `${declaration} = ${field}(${[...options, "repr=False", "compare=False"].join(", ")})`;
  const previous = isLast
    ? fields.at(-1)
    : fields.findLast(({ kind, isRequired }) => kind === "positional" && isRequired);
  if (previous) edits.after(previous.node, code);
  else edits.prepend(type, code, fields.length > 0 ? 0 : 1);
}
