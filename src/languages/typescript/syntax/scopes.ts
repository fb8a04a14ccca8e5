/** Lexical scope: which declaration a name means at a place, within one file. */
import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import { memoizeWeakly } from "../../../model/memo";
import { offsetsOfWord } from "../../../model/naming";
import { isClass, isFreeName, isFromJsDoc, isFunction, isInType, isWritten, nameOf, nodeAt, walk } from "./nodes";

export type Meaning = "value" | "type";

const K = ts.SyntaxKind;
const TYPE_ONLY = new Set([K.InterfaceDeclaration, K.TypeAliasDeclaration, K.TypeParameter]);
const VALUE_ONLY = new Set([K.VariableDeclaration, K.BindingElement, K.Parameter, K.FunctionDeclaration]);
/** With functions, all that `declarationsIn` knows. Other nodes get no table, as there are so many. */
const SCOPES = new Set([
  K.SourceFile,
  K.Block,
  K.ModuleBlock,
  K.CaseBlock,
  K.ForStatement,
  K.ForInStatement,
  K.ForOfStatement,
  K.CatchClause,
  K.ClassDeclaration,
  K.ClassExpression,
  K.InterfaceDeclaration,
  K.TypeAliasDeclaration,
]);

/** The declarations that one variable or parameter makes: itself, or the elements of its pattern. */
export function bindingsOf(
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
): ts.Node[] {
  const { name } = declaration;
  if (!name) return [];
  return ts.isIdentifier(name) ? [declaration] : name.elements.flatMap(bindingsOf);
}

export function declaredBy(statement: ts.Node): ts.Node[] {
  if (isFromJsDoc(statement)) return [];
  if (ts.isVariableStatement(statement)) return declaredBy(statement.declarationList);
  if (ts.isVariableDeclarationList(statement)) return statement.declarations.flatMap(bindingsOf);
  if (!ts.isImportDeclaration(statement)) return nameOf(statement) ? [statement] : [];
  const clause = statement.importClause;
  const named = clause?.namedBindings;
  return [...(clause?.name ? [clause] : []), ...(named ? (ts.isNamedImports(named) ? named.elements : [named]) : [])];
}

function hoistedVariables(body: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  if (!/\bvar\s/.test(body.getSourceFile().text.slice(body.pos, body.end))) return found;
  walk(body, (node) => {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) found.push(...declaredBy(node));
    return !isFunction(node);
  });
  return found;
}

function declarationsIn(scope: ts.Node): readonly ts.Node[] | undefined {
  if (ts.isSourceFile(scope)) return [...scope.statements.flatMap(declaredBy), ...hoistedVariables(scope)];
  if (ts.isBlock(scope) || ts.isModuleBlock(scope)) return scope.statements.flatMap(declaredBy);
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap((clause) => clause.statements.flatMap(declaredBy));
  if (ts.isForStatement(scope) || ts.isForInStatement(scope) || ts.isForOfStatement(scope)) {
    return scope.initializer && ts.isVariableDeclarationList(scope.initializer) ? declaredBy(scope.initializer) : [];
  }
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? bindingsOf(scope.variableDeclaration) : [];
  if (isFunction(scope)) {
    return [
      ...scope.parameters.flatMap(bindingsOf),
      ...(scope.typeParameters ?? []),
      ...(scope.body ? hoistedVariables(scope.body) : []),
      ...(ts.isFunctionExpression(scope) ? [scope] : []),
    ];
  }
  if (isClass(scope)) return [...(scope.typeParameters ?? []), ...(ts.isClassExpression(scope) ? [scope] : [])];
  if (ts.isInterfaceDeclaration(scope) || ts.isTypeAliasDeclaration(scope)) return scope.typeParameters;
  return undefined;
}

/** What this very scope declares under the name. */
export function declaredIn(scope: ts.Node, name: string): readonly ts.Node[] {
  return (SCOPES.has(scope.kind) || isFunction(scope) ? tableOf(scope).get(name) : undefined) ?? [];
}

const tableOf = memoizeWeakly((scope: ts.Node) => groupBy(declarationsIn(scope) ?? [], nameOf));

/** Of merged declarations, the one that stands for them all: the class, or the function that has the body. */
export function principal(declarations: readonly ts.Node[], meaning?: Meaning): ts.Node | undefined {
  const excluded = meaning === "value" ? TYPE_ONLY : meaning === "type" ? VALUE_ONLY : undefined;
  const fitting = declarations.filter((each) => !excluded?.has(each.kind));
  return (
    fitting.find((each) => isClass(each) || (isFunction(each) && each.body)) ??
    fitting.find((each) => !TYPE_ONLY.has(each.kind)) ??
    fitting[0]
  );
}

export function lookup(name: string, from: ts.Node, meaning?: Meaning): ts.Node | undefined {
  for (let scope: ts.Node | undefined = from; scope; scope = scope.parent) {
    const found = principal(declaredIn(scope, name), meaning);
    if (found) return found;
  }
  return undefined;
}

export function meaningOf(name: ts.Identifier): Meaning | undefined {
  const { parent } = name;
  if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent) || ts.isQualifiedName(parent)) return undefined;
  return isInType(name) && !ts.isTypeQueryNode(parent) ? "type" : "value";
}

export const declarationOf = memoizeWeakly((name: ts.Identifier): ts.Node | undefined =>
  lookup(name.text, name, meaningOf(name)),
);

/** The names and strings in `scope` that are spelled `word`. Comments do not count. */
export function tokensNamed(scope: ts.Node, word: string): ts.Node[] {
  const source = scope.getSourceFile();
  return offsetsOfWord(source.text.slice(scope.pos, scope.end), word).flatMap((relative) => {
    const offset = scope.pos + relative;
    const node = nodeAt(source, offset);
    const isToken = !ts.isSourceFile(node) && (node as ts.Identifier).text === word;
    return isToken && node.end - offset - word.length <= 1 ? [node] : [];
  });
}

/** Where a variable, parameter or import is mentioned in its own file. */
export const mentionsOf = memoizeWeakly((declaration: ts.Node): readonly ts.Identifier[] => {
  const name = nameOf(declaration);
  if (!name) return [];
  let scope = declaration.parent;
  while (scope.parent && !isFunction(scope)) scope = scope.parent;
  return tokensNamed(scope, name)
    .filter(isFreeName)
    .filter((token) => declarationOf(token) === declaration);
});

export function isReassigned(declaration: ts.Node): boolean {
  return mentionsOf(declaration).some(isWritten);
}

/** Words that cannot name a variable. */
export function isReserved(name: string): boolean {
  const kind = ts.stringToToken(name);
  if (kind !== undefined && kind >= K.FirstReservedWord && kind <= K.LastFutureReservedWord) return true;
  return ["arguments", "await", "eval", "undefined"].includes(name);
}
