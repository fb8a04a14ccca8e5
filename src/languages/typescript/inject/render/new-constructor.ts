import * as ts from "typescript/ast";
import { freeName } from "../../../../model/naming";
import { block } from "../../edit/file-style";
import { constructorOf, extendsClauseOf, instanceFieldsOf, membersOf } from "../../syntax/classes";
import { type ClassNode, hasModifier, isFunction, isStatic, nameOf, unwrap } from "../../syntax/nodes";
import { heldBy } from "../../syntax/values";
import { constructorSignatures, isOptional, newParameterIndex, parametersOf } from "../receivers";
import type { RenderContext } from "./needs";

/** The constructor that a class had by default, written out so that it can take one more parameter. */
export interface ImplicitConstructor {
  readonly parameters: readonly string[];
  /** Undefined where the class extends nothing. */
  readonly superArguments: readonly string[] | undefined;
  readonly index: number;
  readonly visibility: string;
}

export function implicitConstructor(
  context: RenderContext,
  type: ClassNode,
  isGivenArguments: boolean,
): ImplicitConstructor {
  const { project, edits, options } = context;
  const clause = extendsClauseOf(type);
  const lineage = project.names.lineage(type);
  const provider = lineage.find(constructorOf);
  const inherited = provider && constructorOf(provider);
  const { typed, explicitPublic } = edits.styleAt(type);
  const visibility =
    inherited && hasModifier(inherited, ts.ModifierFlags.Protected) ? "protected " : explicitPublic ? "public " : "";
  const isUnknown = !provider && extendsClauseOf(lineage.at(-1) ?? type) !== undefined;
  if (!clause || (!inherited && !(isUnknown && isGivenArguments)))
    return { parameters: [], superArguments: clause && [], index: 0, visibility };

  const copies =
    inherited && provider && constructorSignatures(provider).length === 1
      ? parametersOf(inherited).map((each, index) => copyParameter(context, each, index, type))
      : undefined;
  if (inherited && copies?.every((each) => each !== undefined)) {
    const index = newParameterIndex([inherited], options.asDefault === true);
    return {
      parameters: copies.map(({ declared }) => declared),
      superArguments: copies.map(({ passed }) => passed),
      index,
      visibility,
    };
  }
  const base = `${clause.expression.getText()}${clause.typeArguments ? `<${clause.typeArguments.map((each) => each.getText()).join(", ")}>` : ""}`;
  return {
    parameters: [`...args${typed ? `: ConstructorParameters<typeof ${base}>` : ""}`],
    superArguments: ["...args"],
    index: 0,
    visibility,
  };
}

/** A parameter as another function must declare it to pass it on. Undefined where its type cannot be named there. */
export function copyParameter(
  { edits }: RenderContext,
  parameter: ts.ParameterDeclaration,
  index: number,
  site: ts.Node,
  isTaken: (name: string) => boolean = () => false,
  typed = edits.styleAt(site).typed,
): { declared: string; passed: string } | undefined {
  const name = freeName(nameOf(parameter) ?? `arg${index + 1}`, isTaken);
  const passed = `${parameter.dotDotDotToken ? "..." : ""}${name}`;
  if (!typed) return { declared: passed, passed };
  const type = parameter.type ? edits.refer.copy(parameter.type, site) : primitiveTypeOf(parameter.initializer);
  const mark = isOptional(parameter) && !parameter.dotDotDotToken ? "?" : "";
  return type === undefined ? undefined : { declared: `${passed}${mark}: ${type}`, passed };
}

function primitiveTypeOf(value: ts.Node | undefined): string | undefined {
  if (!value) return undefined;
  if (ts.isNumericLiteral(value)) return "number";
  if (ts.isStringLiteral(value)) return "string";
  return /^(true|false)$/.test(value.getText()) ? "boolean" : undefined;
}

/** Puts the constructor after the fields that open the class, and `field`, if any, ahead of it. */
export function writeConstructor(
  { edits }: RenderContext,
  type: ClassNode,
  implicit: ImplicitConstructor,
  parameter: string,
  lines: readonly string[],
  field: string | undefined,
): void {
  const style = edits.styleAt(type);
  const superCall = implicit.superArguments ? [`super(${implicit.superArguments.join(", ")})${style.semicolon}`] : [];
  const header = `${implicit.visibility}constructor(${implicit.parameters.toSpliced(implicit.index, 0, parameter).join(", ")})`;
  const code = block(style, header, [...superCall, ...lines]);
  const last = lastLeadingField(type);
  if (!last) edits.insertFirst(type, field ? `${field}\n\n${code}` : code, true);
  else {
    if (field) edits.insertAfter(last, field, instanceFieldsOf(type).length === 0);
    edits.insertAfter(last, code, true);
  }
}

/** The last of the plain fields that come before any method. */
export function lastLeadingField(type: ClassNode): ts.Node | undefined {
  const isField = (member: ts.Node): boolean =>
    ts.isPropertyDeclaration(member) && !isFunction(unwrap(heldBy(member) ?? member));
  const members = membersOf(type);
  const firstMethod = members.findIndex(
    (member) =>
      !isField(member) &&
      !(isStatic(member) && members.some((later) => later.pos > member.pos && isField(later) && !isStatic(later))),
  );
  return members.slice(0, firstMethod < 0 ? undefined : firstMethod).findLast(isField);
}
