/** Adds a parameter to a function, and an argument wherever it is called or used as a value. */
import { freeName } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import { argumentsOf, parametersOf, resultsOf } from "../code/syntax";
import type { GoEdits } from "../edits";
import { requiredCount } from "./callers";

export function addParameter(edits: GoEdits, callable: SyntaxNode, parameter: string): void {
  const list = callable.field("parameters") ?? callable;
  // Parameters are named all or none.
  for (const { name, declaration } of parametersOf(callable))
    if (!name) edits.insert(list.file, declaration.start, "_ ");
  const index = list.parts.filter((each) => each.is("parameter_declaration")).length;
  if (index > 0) edits.addItem(list, index, parameter);
  else {
    // The new parameter and a `_` may be due at one offset, and it must come first.
    const [first] = list.parts;
    if (first && !first.field("name")) edits.insertFirstAt(list.file, first.start, `${parameter}, `);
    else edits.addItem(list, 0, parameter);
  }
}

export function addArgument(edits: GoEdits, call: SyntaxNode, callable: SyntaxNode, value: string): void {
  const list = call.field("arguments");
  const index = requiredCount(callable);
  if (list) edits.addItem(list, index, value);
  else edits.insertInList(argumentsOf(call), index, value, call);
}

/** `handle` becomes `func(w io.Writer) { handle(w, value) }`. */
export function wrap(edits: GoEdits, reference: SyntaxNode, callable: SyntaxNode, value: string): void {
  const taken = new Set(`${reference.text} ${value}`.match(/[\p{L}\p{Nd}_]+/gu));
  const parameters = parametersOf(callable).map(({ name, type, isVariadic }) => {
    const chosen = freeName(name && name.text !== "_" ? name.text : "arg", (each) => taken.has(each));
    const dots = isVariadic ? "..." : "";
    taken.add(chosen);
    return { declared: `${chosen} ${dots}${edits.respell(type, reference)}`, passed: chosen + dots };
  });
  const passed = parameters.map((each) => each.passed).toSpliced(requiredCount(callable), 0, value);
  const results = spellResults(edits, callable, reference);
  const header = `func(${parameters.map((each) => each.declared).join(", ")})${results}`;
  edits.replace(reference, `${header} { ${results ? "return " : ""}${reference.text}(${passed.join(", ")}) }`);
}

/** The results without their names, and with the space before them. */
export function spellResults(edits: GoEdits, callable: SyntaxNode, site: SyntaxNode): string {
  const types = resultsOf(callable).map((type) => edits.respell(type, site));
  return types.length > 1 ? ` (${types.join(", ")})` : types.map((type) => ` ${type}`).join("");
}
