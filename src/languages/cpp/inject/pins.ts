import type { InjectOptions } from "../../../model/request";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { isLazy } from "../singletons/lifetime";
import type { CppSingleton, CppUse } from "../singletons/singleton";
import { declarationsBy, isLocal, parametersOf } from "../syntax/declarations";
import { argumentsOf, calleeName, operatorOf, outsideParentheses, pathOf } from "../syntax/names";
import { localHolding } from "./locals";
import { isDereferenced, isTestedForNull } from "./pointers";

/** As in `Service() : Service(Logger::instance()) {}`. */
function feedsOverload({ functions, types }: CppProject, singleton: CppSingleton, use: SyntaxNode): boolean {
  const list = (use.parent?.is("pointer_expression") ? use.parent : use).parent;
  const call = list?.is("argument_list", "initializer_list") ? list.parent : undefined;
  const around = functions.around(use);
  if (!call || !around) return false;
  if (call.is("field_initializer")) return call.parts[0]?.text === around.name;
  const name = calleeName(call);
  const overloads = name?.text === around.name && around.kind !== "method" ? functions.namedBy(name) : [];
  return overloads.some(
    (each) =>
      each !== around &&
      parametersOf(each.first).some((parameter) => types.ofParameter(parameter)?.type === singleton.type),
  );
}

/** Why a use cannot be replaced, whoever would receive the instance. */
export function pinOf(
  project: CppProject,
  singleton: CppSingleton,
  use: CppUse,
  { supplier }: InjectOptions,
): Reason | undefined {
  const { name, accessorName } = singleton;
  const { node, token, handle } = use;
  const pin = (code: string, message: string): Reason => ({ code, message, at: use.at });
  if (!token)
    return pin(
      "in-macro",
      `This use of ${name} is in a macro, which cannot be given the instance. Turn the macro into a function, or hand it the instance as an argument.`,
    );
  const parameter = node.enclosing("optional_parameter_declaration");
  if (parameter && project.types.ofParameter(parameter)?.type === singleton.type)
    return pin(
      "already-injected",
      `This function can be given ${name} already; this is only the default. Remove the default to make callers pass it.`,
    );
  if (parameter)
    return pin(
      "in-parameter-list",
      "A default argument cannot read another parameter. Move this into the function's body first.",
    );
  if (feedsOverload(project, singleton, node))
    return pin(
      "already-injected",
      `An overload can be given ${name} already, and this one only supplies it. Remove this one to make callers pass it.`,
    );
  const isOnlyHere = (each: SyntaxNode): boolean =>
    each.is("this") ||
    (!pathOf(each).object &&
      project.names
        .resolve(each)
        .some(
          (found) =>
            isLocal(found) ||
            (found.node.parent?.is("field_declaration_list") && !/\b(static|enum)\b/.test(found.node.text)),
        ));
  if (argumentsOf(node).some((argument) => argument.descendants("identifier", "this").some(isOnlyHere)))
    return pin(
      "varying-arguments",
      `This use passes ${accessorName} something that only exists here, so no caller can fetch the instance for it. Create the instance at start-up instead.`,
    );
  if (handle === "reference" || isDereferenced(node)) return undefined;
  const { role, parent } = outsideParentheses(node);
  if (
    (role === "left" && parent?.is("assignment_expression")) ||
    parent?.is("delete_expression") ||
    parent?.is("pointer_expression") ||
    (operatorOf(parent) === "." && parent?.field("field")?.text !== "get")
  )
    return pin(
      "still-needed",
      `This works on the pointer that holds ${name}, not on the instance. Move it into the class first.`,
    );
  if (supplier) return undefined;
  const mayBeNull = !isLazy(singleton) && singleton.style !== "eager" && singleton.style !== "field";
  const variable = parent?.is("init_declarator", "declaration")
    ? declarationsBy(node.enclosing("declaration") ?? node).findLast((each) => each.name.start < node.start)
    : undefined;
  const isKeptAndTested =
    variable &&
    (variable.node.parent?.is("condition_clause") ||
      project.singletons.statics.mentionsOf([variable]).some(isTestedForNull));
  if (isTestedForNull(node) || (mayBeNull && isKeptAndTested))
    return pin(
      "existence-checked",
      `This asks whether ${name} exists, and a reference always does. Injecting a supplier (--supplier) keeps the question.`,
    );
  if (handle === "shared" && operatorOf(parent) !== "." && !localHolding(project, singleton, use))
    return pin(
      "shares-ownership",
      `This takes a share in owning ${name}, which a reference cannot give. Injecting a supplier (--supplier) hands on the smart pointer.`,
    );
  return undefined;
}
