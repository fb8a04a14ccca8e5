/** How a file imports, and what it needs of a name. */
import * as ts from "typescript/ast";
import { loads } from "../analysis/names";
import { isFreeName, isInType, isJavaScript } from "../syntax/nodes";
import { declarationOf, declaredBy, declaredIn, tokensNamed } from "../syntax/scopes";
import type { Route } from "./specifiers";

export type Need = "none" | "type" | "value";

export interface Wanted {
  readonly route: Route;
  readonly local: string;
}

export function usesRequire(source: ts.SourceFile): boolean {
  if (source.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each))) return false;
  return isJavaScript(source.fileName) && !source.fileName.endsWith(".mjs") && !/^export\b/m.test(source.text);
}

export function isRequire(statement: ts.Node): statement is ts.VariableStatement & { readonly requires?: true } {
  return (
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.every((each) => each.initializer && loads(each.initializer))
  );
}

/** How a top-level name is used in a file. It may be one that is not imported yet, or that a new constant has taken over. */
export function needOf(source: ts.SourceFile, name: string): Need {
  if (declaredIn(source, name).length > 1 && declaredIn(source, name).some(ts.isVariableDeclaration)) return "none";
  const isTopLevel = (declaration: ts.Node | undefined): boolean =>
    !declaration || source.statements.some((each) => declaredBy(each).includes(declaration));
  const mentions = tokensNamed(source, name)
    .filter(isFreeName)
    .filter((token) => isTopLevel(declarationOf(token)));
  if (mentions.some((mention) => !isInType(mention))) return "value";
  const inJsDoc =
    isJavaScript(source.fileName) &&
    Array.from(source.text.matchAll(/@\w+\s*\{.*\}/g)).some(([tag]) =>
      tag.split(/[^\w$.]+/).some((word) => word.split(".")[0] === name),
    );
  return mentions.length > 0 || inJsDoc ? "type" : "none";
}

export function isNamed(route: Route): boolean {
  return route.name !== undefined && route.name !== "default" && route.name !== "*";
}

export function namedText({ route, local }: Wanted, separator: string): string {
  return route.name === local ? local : `${route.name}${separator}${local}`;
}
