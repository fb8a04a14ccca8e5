/** The parameters through which an accessor feeds a constructor or a set-up method. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import { freeName } from "../../../model/naming";
import type { CodeEdits } from "../edit/code-edits";
import type { TsProject } from "../project";
import { constructorOf, extendsClauseOf, membersOf } from "../syntax/classes";
import { type ClassNode, type FunctionNode, isFromJsDoc, nameOf } from "../syntax/nodes";
import { isLiteral } from "../syntax/values";

export interface Signature {
  /** The parameter lists of overload signatures, which stand above the one that has the body. */
  readonly overloads: readonly string[];
  readonly parameters: readonly string[];
  readonly arguments: readonly string[];
}

export const NO_PARAMETERS: Signature = { overloads: [], parameters: [], arguments: [] };

export function parametersOf(fn: FunctionNode | undefined): ts.ParameterDeclaration[] {
  return fn?.parameters.filter((each) => !isFromJsDoc(each) && nameOf(each) !== "this") ?? [];
}

export function isRequired(parameter: ts.ParameterDeclaration): boolean {
  const isOptionalInJsDoc = new RegExp(`@param\\b.*\\[${nameOf(parameter)}\\b`).test(parameter.parent.getFullText());
  return !parameter.initializer && !parameter.questionToken && !parameter.dotDotDotToken && !isOptionalInJsDoc;
}

/** Its own, or the one that it inherits from a class of the workspace. */
export function effectiveConstructor(project: TsProject, type: ClassNode): ts.ConstructorDeclaration | undefined {
  return firstOf(project.names.lineage(type), constructorOf);
}

/** `isPassedArguments` tells whether a constructor that comes from a package takes any. */
export function constructorSignature(edits: CodeEdits, type: ClassNode, isPassedArguments: boolean): Signature {
  const { typed } = edits.styleAt(type);
  const ctor = effectiveConstructor(edits.project, type);
  const base = extendsClauseOf(type);
  const anything = (annotation: string): Signature => ({
    overloads: [],
    parameters: [`...args${typed ? `: ${annotation}` : ""}`],
    arguments: ["...args"],
  });
  const asBase = anything(`ConstructorParameters<typeof ${base?.getText()}>`);
  if (!ctor) return base && isPassedArguments ? asBase : NO_PARAMETERS;
  if (ctor.parent !== type && ctor.parameters.length > 0 && (ctor.parent as ClassNode).typeParameters) return asBase;
  if (/\barguments\s*[.[,)]/.test(ctor.body?.getText() ?? ""))
    return typed ? signatureOf(edits, ctor, type) : anything("");

  const overloads = membersOf(ctor.parent as ClassNode)
    .filter(ts.isConstructorDeclaration)
    .filter((each) => !each.body)
    .map((each) => signatureOf(edits, each, type).parameters.join(", "));
  if (overloads.length === 0) return signatureOf(edits, ctor, type);
  // A spread cannot choose among overloads. Callers are checked against the copies, so any one will do.
  return { ...anything("unknown[]"), overloads, arguments: [`...(args as [${overloads[0]}])`] };
}

export function signatureOf(
  edits: CodeEdits,
  fn: FunctionNode,
  site: ClassNode,
  taken: readonly string[] = [],
): Signature {
  const { typed } = edits.styleAt(site);
  const declared = parametersOf(fn);
  const names = [...taken];
  const each = declared.map((parameter, index) => {
    const isTaken = (name: string): boolean =>
      names.includes(name) || declared.some((other) => other !== parameter && nameOf(other) === name);
    const name = freeName(
      nameOf(parameter) ?? (ts.isArrayBindingPattern(parameter.name) ? "values" : "options"),
      isTaken,
    );
    names.push(name);
    const rest = parameter.dotDotDotToken ? "..." : "";
    const type =
      typed && parameter.type ? (edits.refer.copy(parameter.type, site) ?? parameter.type.getText()) : undefined;
    const { initializer } = parameter;
    // Another default is left to the constructor, which evaluates it once and has `this` in scope.
    const keepsDefault = initializer !== undefined && (isLiteral(initializer) || (typed && !type));
    const isOmissible = typed && !keepsDefault && (initializer !== undefined || parameter.questionToken !== undefined);
    const isLast = !declared.slice(index + 1).some(isRequired);
    const annotation = type ? `: ${type}${isOmissible && !isLast ? " | undefined" : ""}` : "";
    const fallback = keepsDefault ? ` = ${edits.refer.copy(initializer, site) ?? initializer.getText()}` : "";
    return {
      parameter: `${rest}${name}${isOmissible && isLast ? "?" : ""}${annotation}${fallback}`,
      argument: rest + name,
    };
  });
  return {
    overloads: [],
    parameters: each.map(({ parameter }) => parameter),
    arguments: each.map(({ argument }) => argument),
  };
}
