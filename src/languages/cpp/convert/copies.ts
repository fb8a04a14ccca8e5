import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppType } from "../analysis/types";
import type { CppProject } from "../project";
import { declarationsBy, initialValueOf, isLocal, PARAMETERS } from "../syntax/declarations";
import { argumentsOf, calleeName, lastName, operatorOf, pathOf } from "../syntax/names";
import { codeSeeing } from "./traits";

/** Standard functions and classes that keep a copy of what they are given. */
const KEEPS_A_COPY =
  /^(j?thread|async|bind|swap|make_(pair|tuple|any|optional|shared|unique)|push_\w+|emplace\w*|insert)$/;
const COPIES_ELEMENTS = /^(vector|deque|initializer_list)$/;

/** The places that would no longer compile once the class, and so its subclasses, cannot be copied or moved. */
export function copiesOf(project: CppProject, type: CppClass): Reason[] {
  const { classes, functions, names, types } = project;
  const family = classes.family(type);
  const isObject = (found: CppType | undefined): boolean =>
    !!found?.type && family.includes(found.type) && found.layers.length === 0;
  const isValue = (found: CppType | undefined): boolean => isObject(found) && !found?.isReference;
  const isFresh = (node: SyntaxNode): boolean => {
    const name = calleeName(node);
    return node.is("compound_literal_expression") || (!!name && !!types.classNamedBy(name));
  };
  const exists = (node: SyntaxNode | undefined): boolean =>
    !!node && !isFresh(node) && isObject(types.ofExpression(node));
  const isCaptured = (lambda: SyntaxNode): boolean => {
    const captures = lambda.field("captures")?.text ?? "";
    return (lambda.field("body")?.descendants("identifier") ?? []).some((name) => {
      const isByValue =
        new RegExp(`[[,]\\s*${name.text}\\s*[,\\]]`).test(captures) ||
        (/^\[\s*=/.test(captures) && !captures.includes(`&${name.text}`));
      const variable = isByValue ? names.variableOf(name) : undefined;
      return !!variable && isLocal(variable) && !lambda.holds(variable.node) && isObject(types.ofDeclaration(variable));
    });
  };
  const copies = (node: SyntaxNode): boolean => {
    if (node.is(...PARAMETERS)) return isValue(types.ofParameter(node));
    if (node.is("assignment_expression")) return operatorOf(node) === "=" && isObject(types.ofExpression(node));
    if (node.is("lambda_expression")) return isCaptured(node);
    if (node.is("throw_statement")) return node.parts.some((each) => isObject(types.ofExpression(each)));
    if (node.is("new_expression"))
      return isObject(types.written(node.field("type") ?? node)) && argumentsOf(node).some(exists);
    if (node.is("template_type"))
      return (
        COPIES_ELEMENTS.test(node.field("name")?.text ?? "") &&
        isValue(types.written(node.field("arguments")?.parts[0] ?? node))
      );
    if (node.is("call_expression")) {
      const name = calleeName(node);
      const keeps =
        !!name &&
        (isObject(types.written(name)) ||
          (KEEPS_A_COPY.test(name.text) &&
            !/^make_(shared|unique)/.test(name.text) &&
            names.resolve(name).length === 0));
      const clones =
        !!name &&
        /^make_/.test(name.text) &&
        !pathOf(name).object &&
        family.includes(types.ofExpression(node)?.type as CppClass);
      return (keeps || clones) && argumentsOf(node).some((each) => !/^std::c?ref\b/.test(each.text) && exists(each));
    }
    return declarationsBy(node).some((each) => {
      if (each.kind === "function") return isValue(types.ofDeclaration(each));
      if (each.kind !== "variable") return false;
      const isThread = /thread$/.test(lastName(node.field("type"))?.text ?? "");
      const given = isThread
        ? (each.declarator?.field("value")?.parts ?? []).filter(({ text }) => !/^std::c?ref\b/.test(text))
        : [];
      return given.some(exists) || (isValue(types.ofDeclaration(each)) && exists(initialValueOf(each)));
    });
  };
  const kinds = [
    "declaration",
    "field_declaration",
    "function_definition",
    "assignment_expression",
    "lambda_expression",
    "throw_statement",
    "new_expression",
    "template_type",
    "call_expression",
    ...PARAMETERS,
  ];
  const isOwn = (node: SyntaxNode): boolean => {
    const around = functions.around(node);
    return !!around && around.owner === type && functions.copies(around);
  };
  const message = `This copies or moves a ${type.name}, which will no longer be possible. Use a reference here instead.`;
  const places = [...new Set(family.flatMap((each) => codeSeeing(project, each, ...kinds)))];
  return places
    .filter((node) => copies(node) && !isOwn(node))
    .map((node) => ({ code: "instance-copied", message, at: node.span }));
}
