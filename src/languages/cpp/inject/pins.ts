import type { InjectOptions } from "../../../model/request";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import type { CppSingleton, CppUse } from "../singletons/singleton";
import { isLocal } from "../syntax/declarations";
import { argumentsOf, calleeName, operatorOf, outsideParentheses, pathOf } from "../syntax/names";
import { localHolding } from "./locals";

/** Whether a pointer is only followed here: `p->name` or `*p`. */
export function isDereferenced(pointer: SyntaxNode): boolean {
  const { parent } = outsideParentheses(pointer);
  return operatorOf(parent) === "->" || (parent?.is("pointer_expression") === true && operatorOf(parent) === "*");
}

export function isTestedForNull(pointer: SyntaxNode): boolean {
  const { role, parent } = outsideParentheses(pointer);
  const isAsserted =
    parent?.is("argument_list") && parent.parent && /assert|check|expect/i.test(calleeName(parent.parent)?.text ?? "");
  const isCompared =
    parent?.is("binary_expression") &&
    (/^(&&|\|\|)$/.test(operatorOf(parent) ?? "") || parent.parts.some(({ text }) => /^(nullptr|NULL|0)$/.test(text)));
  return (
    role === "condition" || parent?.is("condition_clause", "unary_expression") || isCompared || isAsserted || false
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
  if (isTestedForNull(node))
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
