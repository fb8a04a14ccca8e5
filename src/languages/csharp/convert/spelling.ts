import { Unspellable } from "../../../model/unspellable";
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
  misfit: () => undefined,
  machinery: csharpMachinery,
  redirect,
};

function redirect(edits: ClassEdits, construction: ClassConstruction, { owner, name, form }: AccessorCall): void {
  const { site, initialiser, hasConstantInitialiser } = construction;
  const { node, argumentList } = site;
  const keepsArguments = form === "call-with-arguments";
  if (initialiser && (keepsArguments || !hasConstantInitialiser)) spread(edits, node, initialiser);
  // Reading a property is no statement.
  const lead = form === "read" && node.parent?.is("expression_statement") ? "_ = " : "";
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
