import type { Callers } from "../../../model/injection";
import type { Reason } from "../../../model/text";
import { spanWithComments } from "../../tree/edits";
import type { TreeCall } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { type Creation, isConstructorOf, passingsOf } from "../code/creations";
import { isPutOff } from "../code/flow";
import {
  argumentsOf,
  assignmentTo,
  callOf,
  isComparedWithNil,
  isExported,
  methodCalled,
  nameOf,
  parametersOf,
  receiverOf,
  resultsOf,
  selectionOn,
  targetOf,
} from "../code/syntax";
import type { GoProject } from "../project";

export interface GoCall extends TreeCall {
  /** For a struct: how the value is made. Otherwise `node` is a call or, if `wrapped`, the function as a value. */
  readonly creation?: Creation;
}

const PLAIN = { follows: false, runsLater: false, wrapped: false, effectsAfterArgument: false };

function isPublic(project: GoProject, name: SyntaxNode): boolean {
  const owner = project.packageOf(name);
  const isPrivate = owner.name === "main" || /\/internal(\/|$)/.test(project.packages.pathOf(owner) ?? "");
  return isExported(name.text) && !isPrivate && !name.file.endsWith("_test.go");
}

/** The new parameter goes after the last one that is not variadic. */
export function requiredCount(callable: SyntaxNode | undefined): number {
  return parametersOf(callable).filter(({ isVariadic }) => !isVariadic).length;
}

export function callersOfFunction(project: GoProject, name: SyntaxNode): Callers<GoCall> {
  const { names, execution } = project;
  const obstacles: Reason[] = [...project.unclearMentions(name), ...fixedByDirective(project, name)];
  const required = requiredCount(name.parent);
  const calls = names.referencesTo(name).map((reference): GoCall => {
    const call = callOf(reference);
    if (!call) {
      obstacles.push(...whyNotWrappable(project, name, reference));
      return { ...PLAIN, node: reference, at: reference.span, wrapped: true };
    }
    const passed = argumentsOf(call);
    const [only] = passed.length === 1 && passed[0]?.is("call_expression") ? passed : [];
    if (only && (required > 1 || maySpread(project, only, name.parent))) {
      const message = `${name.text} gets all its arguments from one call here, so none can be added. Put the results into variables first.`;
      obstacles.push({ code: "spread-arguments", message, at: call.span });
    }
    const effectsAfterArgument = passed.slice(required).some((each) => execution.effectIn(each));
    return { ...PLAIN, node: call, at: call.span, runsLater: isPutOff(call), effectsAfterArgument };
  });
  return { calls, obstacles, cautions: [], defaultWouldDo: false, exported: isPublic(project, name) };
}

/** Whether a call gives several results to a variadic function. That of another module is judged by what could take them. */
function maySpread({ names, types }: GoProject, argument: SyntaxNode, callable: SyntaxNode | undefined): boolean {
  const rest = parametersOf(callable).find(({ isVariadic }) => isVariadic);
  const known = types.calleeOf(argument);
  const callee = argument.field("function");
  if (!rest || known || callee?.is("identifier"))
    return resultsOf(known?.parent?.field("result") ? known.parent : types.underlying(types.of(callee))).length > 1;
  const givesOne =
    /^(fmt\.(Sprint|Errorf)|errors\.|strings\.(?!Cut))/.test(names.qualifiedName(callee) ?? "") ||
    /^(Error|String)$/.test(methodCalled(argument) ?? "");
  return !givesOne && /^(any|interface\{\}|error)$/.test(rest.type.text);
}

function fixedByDirective(project: GoProject, name: SyntaxNode): Reason[] {
  const message = `${name.text} is tied to code outside Go's view by a directive or by assembly, so its signature is fixed. Move its work into a new function and inject there.`;
  return project.names
    .variantsOf(name)
    .filter(({ parent, source }) => {
      const comments = parent ? source.text.slice(spanWithComments(parent).start, parent.start) : "";
      return !parent?.field("body") || /^\/\/(export|go:linkname|go:wasmexport) /m.test(comments);
    })
    .map(({ span }) => ({ code: "fixed-signature", message, at: span }));
}

function whyNotWrappable({ names }: GoProject, name: SyntaxNode, reference: SyntaxNode): Reason[] {
  const at = reference.span;
  if (name.parent?.field("type_parameters")) {
    const message = `${name.text} is generic and used as a value here. Wrap it in a function literal first.`;
    return [{ code: "indirect-call", message, at }];
  }
  if (names.qualifiedName(reference.parent?.parent?.field("function")) !== "reflect.ValueOf") return [];
  const message = `${name.text} is looked at through reflection here, which would see a wrapper instead. Move its work into a new function and inject there.`;
  return [{ code: "identity-matters", message, at }];
}

export function callersOfStruct(project: GoProject, name: SyntaxNode, holdsFunction: boolean): Callers<GoCall> {
  const { sites, unreachable, possibleZeros } = project.creationsOf(name);
  const calls = sites.map((creation): GoCall => {
    const { node, owner } = creation;
    const follows = isConstructorOf(project, node.enclosing("function_declaration"), owner);
    return { ...PLAIN, node, at: node.span, follows, creation };
  });
  const twins = project.names.variantsOf(name).slice(1);
  const obstacles = [
    ...unreachable,
    ...nilReceivers(project, name),
    ...(holdsFunction ? comparisons(project, name) : []),
    ...twins.map(({ span }) => ({
      code: "uneven-signatures",
      message: `${name.text} is declared again here, for other build tags. Move the shared fields into one struct first.`,
      at: span,
    })),
  ];
  const message = `This can give a zero ${name.text}, whose new field is nil. Check that no method is called on such a value.`;
  const cautions = possibleZeros.map(({ span }) => ({ code: "zero-value", message, at: span }));
  return { calls, obstacles, cautions, defaultWouldDo: false, exported: isPublic(project, name) };
}

/** Methods may be called on a nil pointer, which has no fields. */
function nilReceivers({ names, types }: GoProject, name: SyntaxNode): Reason[] {
  const tests = types.methodsOf(name).flatMap((method) => {
    const receiver = receiverOf(method)?.name;
    return receiver ? names.referencesTo(receiver).filter(isComparedWithNil) : [];
  });
  const neverSet = names.referencesTo(name).flatMap(({ parent }) => {
    const spec = parent?.is("pointer_type") ? parent.parent : undefined;
    const mentions = spec?.is("var_spec") && !spec.field("value") ? names.referencesTo(nameOf(spec)) : [];
    return mentions.some((each) => assignmentTo(each) || each.parent?.is("unary_expression"))
      ? []
      : mentions.filter(selectionOn);
  });
  const message = `Methods of ${name.text} may run on a nil pointer here, which could not hold the new field. Make the method a function first.`;
  return [...tests, ...neverSet].map(({ span }) => ({ code: "nil-receiver", message, at: span }));
}

/** A struct with a field of function type cannot be compared. */
function comparisons(project: GoProject, name: SyntaxNode): Reason[] {
  const { names, types } = project;
  const isValue = (side: SyntaxNode): boolean =>
    types.namedTypeOf(side) === name && !types.of(side)?.is("pointer_type") && !targetOf(side);
  const compared = project
    .treesHandling(name)
    .flatMap((tree) => tree.descendants("binary_expression"))
    .filter(({ parts }) => parts.every(isValue));
  const keys = names.referencesTo(name).filter(({ role }) => role === "key");
  const message = `Values of ${name.text} are compared here, which a field that holds a function forbids. Compare their fields instead.`;
  return [...compared, ...keys].map(({ span }) => ({ code: "identity-matters", message, at: span }));
}

/** Where a new field would be printed or encoded along with the others. */
export function placesShowingFields(project: GoProject, name: SyntaxNode, isFieldExported: boolean): SyntaxNode[] {
  const printsItself = project.types
    .methodsOf(name)
    .some((method) => /^(String|Error|Format)$/.test(nameOf(method).text));
  return passingsOf(project, name).flatMap(({ call, argument }) => {
    const callee = project.names.qualifiedName(call.field("function")) ?? "";
    const isPrinted =
      /^(fmt\.(S?[Pp]rint|Errorf)|log\.(Print|Fatal|Panic))/.test(callee) ||
      (/^fmt\.Fprint/.test(callee) && argumentsOf(call)[0] !== argument);
    const isEncoded =
      /^encoding\/binary\./.test(callee) ||
      (isFieldExported && /Marshal|Encode/.test(call.field("function")?.text ?? ""));
    return (isPrinted && !printsItself) || isEncoded ? [argument] : [];
  });
}
