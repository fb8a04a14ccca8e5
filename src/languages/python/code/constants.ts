import { isDefined } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { PyProject } from "../project";
import { bindingsOf, homeOf } from "./scopes";
import { bare, CLASS, isTarget, itemsOf, nameOf, runsAtLoad, stringValue, valueGivenTo } from "./syntax";

/** Equal for arguments that are the same constants; undefined where one is only known as the program runs. */
export function constantKey(project: PyProject, items: readonly SyntaxNode[]): string | undefined {
  const keys = items.map((item) => keyOf(project, bare(item)));
  return keys.every(isDefined) ? keys.join(",") : undefined;
}

function keyOf(project: PyProject, node: SyntaxNode): string | undefined {
  if (node.is("integer", "float", "true", "false", "none")) return node.text;
  if (node.is("string")) {
    const value = stringValue(node);
    return value === undefined ? undefined : `${node.parts[0]?.text.replace(/["']/g, "")}${JSON.stringify(value)}`;
  }
  if (node.is("keyword_argument", "unary_operator", "binary_operator", "tuple")) {
    const isKeyword = node.is("keyword_argument");
    const inner = constantKey(project, itemsOf(node).slice(isKeyword ? 1 : 0));
    return inner === undefined
      ? undefined
      : `${isKeyword ? nameOf(node).text : (node.field("operator")?.text ?? "")}(${inner})`;
  }
  const { names } = project;
  const declaration = names.declarationOf(node);
  if (!declaration || !runsAtLoad(declaration) || bindingsOf(declaration).length !== 1) return undefined;
  const isReadOffClass = names.classOf(node.field("object")) !== undefined;
  if (homeOf(declaration).parent && !(homeOf(declaration).is(CLASS) && isReadOffClass)) return undefined;
  const value = valueGivenTo(declaration);
  const isFixed = value && !value.is("identifier", "attribute") && !names.referencesTo(declaration).some(isTarget);
  return isFixed && (isReadOffClass || keyOf(project, value) !== undefined)
    ? `${declaration.file}:${declaration.start}`
    : undefined;
}
