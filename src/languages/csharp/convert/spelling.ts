import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { ClassType, Member } from "../../classes/code/declarations";
import { fieldNameFor } from "../../classes/code/style";
import { BLOCKS, operandsOf, statementAround } from "../../classes/code/syntax";
import type { ClassConstruction } from "../../classes/convert/constructions";
import type { AccessorCall, ConvertSpelling } from "../../classes/convert/spelling";
import type { ClassEdits } from "../../classes/edits";
import type { SyntaxNode } from "../../tree/node";
import { csharpMachinery } from "./templates";

export const CSHARP_CONVERSION: ConvertSpelling = {
  hasProperties: true,
  resettableStyle: "locked",
  usualAccessorName: (takesArguments) => (takesArguments ? "GetInstance" : "Instance"),
  slotName: ({ project }, home, style, old) =>
    old && (style === "lazy" || !/lazy/i.test(old)) ? old : fieldNameFor(project, home, "instance"),
  misfit,
  machinery: csharpMachinery,
  redirect,
};

function misfit(
  type: ClassType,
  _singleton: unknown,
  _style: unknown,
  constructors: readonly Member[],
): Reason | undefined {
  const output = constructors.flatMap(({ parameters }) => parameters).find(({ mode }) => mode === "out");
  const message = `The constructor of ${type.name} has an out parameter, which only the first call of an accessor could fill. Make it a property first.`;
  return output && { code: "style-does-not-fit", message, at: output.span };
}

/** Whether the expression is all there is to a statement, which reading a property may not be. */
function isStatement({ parent }: SyntaxNode): boolean {
  const member = parent?.is("arrow_expression_clause") ? parent.parent : undefined;
  const givesNothing = member?.is("constructor_declaration") || member?.field("returns")?.text === "void";
  return givesNothing || parent?.is("expression_statement") === true;
}

function redirect(edits: ClassEdits, construction: ClassConstruction, { owner, name, form }: AccessorCall): void {
  const { site, initialiser, hasConstantInitialiser } = construction;
  const { node, argumentList } = site;
  const keepsArguments = form === "call-with-arguments";
  if (initialiser && (keepsArguments || !hasConstantInitialiser)) spread(edits, node, initialiser);
  const lead = form === "read" && isStatement(node) ? "_ = " : "";
  if (keepsArguments && argumentList) {
    edits.replace({ ...node.span, end: argumentList.start }, `${owner}.${name}`);
    edits.replace({ ...node.span, start: argumentList.end }, "");
  } else edits.replace(node, `${lead}${owner}.${name}${form === "read" ? "" : "()"}`);
}

/** Turns an object initialiser into assignments after the statement that names the object. */
function spread(edits: ClassEdits, creation: SyntaxNode, initialiser: SyntaxNode): void {
  const { values, dialect } = edits.project;
  const { parent } = creation;
  const statement = statementAround(creation);
  const isDeclared =
    parent?.is("variable_declarator") && parent.parent?.parent === statement && parent.parent?.parts.length === 2;
  const isAssigned = parent?.is("assignment_expression") && parent.parent === statement && parent.child("=");
  const target = isDeclared ? parent?.field("name") : isAssigned ? parent?.field("left") : undefined;
  const declared =
    target && (isDeclared ? values.typeWritten(dialect.variableNamedBy(target)?.type) : values.typeOf(target));
  const isExact = !declared || declared.declared === edits.project.typeCreatedBy(creation)?.declared;
  const settings = operandsOf(initialiser);
  const isPlain = (each: SyntaxNode): boolean =>
    each.is("assignment_expression") &&
    !each.field("right")?.is("initializer_expression") &&
    values.memberOf(each.field("left"))?.isReadOnly === false &&
    !(isAssigned && each.field("right")?.text.includes(target?.text ?? ""));
  if (settings.length === 0) return;
  if (!target || !statement?.parent?.is(...BLOCKS) || !isExact || !settings.every(isPlain)) {
    const message =
      "An accessor cannot take this initialiser. Put the object in a variable and assign these members first.";
    throw new Unspellable("object-initialiser", initialiser, message);
  }
  for (const each of settings) edits.insertAfter(statement, `${target.text}.${edits.lift(each)};`);
}
