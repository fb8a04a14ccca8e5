import type { SyntaxNode } from "../../tree/node";
import type { Local } from "../../tree/render-injection";
import type { CppProject } from "../project";
import { handleOf } from "../singletons/describe";
import type { CppSingleton, CppUse, Handle } from "../singletons/singleton";
import { declarationsBy, hasSpecifier, initialValueOf } from "../syntax/declarations";
import { lambdasAround } from "./lambdas";
import { isDereferenced, isTestedForNull } from "./pointers";

export interface CppLocal extends Local {
  readonly handle: Handle;
}

/** The variable of `Logger& log = Logger::instance();`, if the parameter can take its place. */
export function localHolding(project: CppProject, singleton: CppSingleton, { node }: CppUse): CppLocal | undefined {
  const value = node.parent?.is("pointer_expression") ? node.parent : node;
  const statement = value.enclosing("declaration");
  const [variable, ...others] = statement?.parent?.is("compound_statement") ? declarationsBy(statement) : [];
  if (
    !statement ||
    !variable ||
    others.length > 0 ||
    initialValueOf(variable) !== value ||
    hasSpecifier(statement, "static")
  )
    return undefined;
  const type = project.types.ofDeclaration(variable);
  const handle = handleOf(type);
  if (type?.type !== singleton.type || (handle === "reference" && !type.isReference) || type.layers.length > 1)
    return undefined;
  const methods = project.classes
    .methods(singleton.type)
    .map(({ name }) => name)
    .filter((name) => name !== singleton.name);
  const constMatters = type.isConst !== singleton.isConst && new Set(methods).size < methods.length;
  const mentions = project.singletons.statics.mentionsOf([variable]);
  const isHandedOn = (mention: SyntaxNode): boolean =>
    handle === "pointer" && mention.parent?.is("argument_list") === true && !isTestedForNull(mention);
  const depth = lambdasAround(statement).length;
  const fits = (mention: SyntaxNode): boolean =>
    lambdasAround(mention).length === depth &&
    !mention.enclosing("lambda_capture_specifier") &&
    (handle === "reference" || isDereferenced(mention) || isHandedOn(mention));
  const block = statement.parent?.text ?? "";
  const isInMacro = project.macrosMentioning(variable.name.text).some(({ name }) => block.includes(name));
  // Without mentions it is there to have the instance built, and a parameter would go unused.
  return constMatters || isInMacro || mentions.length === 0 || !mentions.every(fits)
    ? undefined
    : { name: variable.name.text, declaration: statement, mentions, handle };
}
