import type { SyntaxNode } from "../../tree/node";
import { isMacroCall } from "./expansion";
import { lastName, NAMES } from "./names";

export const CLASSES = ["class_specifier", "struct_specifier", "union_specifier"];
export const PARAMETERS = ["parameter_declaration", "optional_parameter_declaration", "variadic_parameter_declaration"];

/** One name that a declaration introduces. One object for each, so identity compares. */
export interface Declaration {
  readonly kind:
    | "class"
    | "enum"
    | "alias"
    | "type-parameter"
    | "namespace"
    | "using"
    | "function"
    | "variable"
    | "constant";
  readonly name: SyntaxNode;
  /** The declaration, definition, parameter or class that holds the name. */
  readonly node: SyntaxNode;
  /** The name with its `*`, `&`, parameters and initialiser. */
  readonly declarator: SyntaxNode | undefined;
}

function innerDeclarator(node: SyntaxNode): SyntaxNode | undefined {
  const isWrapper = /(reference|parenthesized|variadic|attributed)_declarator$/.test(node.type);
  return node.field("declarator") ?? (isWrapper ? node.parts.find((part) => !part.type.startsWith("ms_")) : undefined);
}

/** From the outermost declarator in to the name. */
export function declaratorChain(declarator: SyntaxNode | undefined): SyntaxNode[] {
  const chain: SyntaxNode[] = [];
  for (let node = declarator; node; node = innerDeclarator(node)) chain.push(node);
  return chain;
}

/** The part of a function's declaration that has its parameters and qualifiers. */
export function signatureOf({ declarator, name }: Pick<Declaration, "declarator" | "name">): SyntaxNode | undefined {
  if (name.is("operator_cast")) return declaratorChain(name).find((each) => each.is("abstract_function_declarator"));
  const around = declaratorChain(declarator).at(-2);
  return around?.is("function_declarator") ? around : undefined;
}

export function parameterListOf(declaration: Declaration): SyntaxNode | undefined {
  return signatureOf(declaration)?.field("parameters");
}

/** Without the `void` of `f(void)` and without `...`. */
export function parametersOf(declaration: Declaration): SyntaxNode[] {
  return (parameterListOf(declaration)?.parts ?? []).filter((each) => each.text !== "void");
}

export function bodyOf(definition: SyntaxNode): SyntaxNode | undefined {
  return definition.field("body") ?? definition.child("try_statement")?.field("body");
}

export function initialiserListOf(definition: SyntaxNode): SyntaxNode | undefined {
  return (definition.child("try_statement") ?? definition).child("field_initializer_list");
}

/** Whether `static`, `const`, `virtual` or the like stands ahead of the declarator. */
export function hasSpecifier(node: SyntaxNode, word: string): boolean {
  return node.children.some((child) => !child.role && child.text === word);
}

/** What follows the name: the value after `=`, or the bracketed arguments. */
export function initialiserOf({ node, declarator }: Declaration): SyntaxNode | undefined {
  if (node.is("lambda_capture_initializer")) return node.field("right");
  if (declarator?.is("init_declarator")) return declarator.field("value");
  const next = declarator && node.parts[node.parts.indexOf(declarator) + 1];
  return next?.role === "default_value" || next?.role === "value" ? next : undefined;
}

/** The one expression that a variable starts with, whichever way it is written. */
export function initialValueOf(declaration: Declaration): SyntaxNode | undefined {
  const value = initialiserOf(declaration);
  if (!value?.is("argument_list", "initializer_list")) return value;
  return value.parts.length === 1 ? value.parts[0] : undefined;
}

/** The declaration with its `template <…>` or `friend`, and for a class with the rest of its statement. */
export function statementOf(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  const isPart =
    parent?.is("template_declaration", "friend_declaration") || (node.role === "type" && node.is(...CLASSES));
  return parent && isPart ? statementOf(parent) : node;
}

const known = new WeakMap<SyntaxNode, readonly Declaration[]>();

/** The names that a statement, member or parameter introduces into the scope around it. */
export function declarationsBy(node: SyntaxNode): readonly Declaration[] {
  const found = known.get(node) ?? findDeclarations(node);
  known.set(node, found);
  return found;
}

function findDeclarations(node: SyntaxNode): readonly Declaration[] {
  const one = (kind: Declaration["kind"], name: SyntaxNode | undefined): Declaration[] =>
    name ? [{ kind, name, node, declarator: undefined }] : [];
  if (node.is(...CLASSES)) return one("class", lastName(node.field("name")));
  if (node.type.endsWith("type_parameter_declaration")) return one("type-parameter", node.child("type_identifier"));
  switch (node.type) {
    case "template_declaration":
    case "friend_declaration":
    case "init_statement":
      return node.parts.filter((part) => part.role !== "parameters").flatMap(declarationsBy);
    case "enum_specifier": {
      const constants = node.child("class", "struct") ? [] : (node.field("body")?.parts ?? []);
      return [
        ...one("enum", lastName(node.field("name"))),
        ...constants.flatMap((each) => one("constant", each.field("name"))),
      ];
    }
    case "alias_declaration":
      return one("alias", node.field("name"));
    case "namespace_alias_definition":
      return one("namespace", node.field("name"));
    case "using_declaration":
      return node.child("namespace") || isMacroCall(node) ? [] : one("using", lastName(node.parts[0]));
    case "lambda_capture_initializer":
      return one("variable", node.field("left"));
  }
  if (
    !node.is(
      "declaration",
      "field_declaration",
      "function_definition",
      "type_definition",
      "for_range_loop",
      ...PARAMETERS,
    )
  )
    return [];
  const type = node.field("type");
  const declarators = node.fields("declarator");
  const declaresType = type && (type.field("body") || (declarators.length === 0 && !node.is(...PARAMETERS)));
  return [...(declaresType ? declarationsBy(type) : []), ...declarators.flatMap((each) => declaredIn(each, node))];
}

function declaredIn(declarator: SyntaxNode, node: SyntaxNode): Declaration[] {
  const core = declarator.is("operator_cast") ? declarator : declaratorChain(declarator).at(-1);
  const names = core?.is("structured_binding_declarator") ? core.parts : [lastName(core) ?? []].flat();
  return names.map((name) => {
    const isFunction = !node.is(...PARAMETERS) && signatureOf({ declarator, name }) !== undefined;
    const kind = node.is("type_definition") ? "alias" : isFunction ? "function" : "variable";
    return { kind, name, node, declarator };
  });
}

/** The declaration whose name this token is. */
export function declarationNamedBy(token: SyntaxNode): Declaration | undefined {
  if (!token.is(...NAMES, "destructor_name", "operator_name", "operator_cast")) return undefined;
  for (let node = token.parent; node && !node.is("compound_statement"); node = node.parent) {
    const found = declarationsBy(node).find(({ name }) => name === token);
    if (found) return found;
  }
  return undefined;
}

/** The function that a `function_definition` defines. */
export function definedBy(definition: SyntaxNode | undefined): Declaration | undefined {
  return definition && declarationsBy(definition).find(({ kind }) => kind === "function");
}

export function isLocal({ node }: Declaration): boolean {
  const scope = node.enclosing("compound_statement", "field_declaration_list", "lambda_expression");
  return node.is(...PARAMETERS) || (scope !== undefined && !scope.is("field_declaration_list"));
}

/** The parameters, captures and local declarations that `scope` itself holds. */
export function localsOf(scope: SyntaxNode): readonly Declaration[] {
  const listed = (list: SyntaxNode | undefined): Declaration[] => (list?.parts ?? []).flatMap(declarationsBy);
  switch (scope.type) {
    case "compound_statement":
    case "case_statement":
    case "for_statement":
      return scope.parts.filter((part) => !part.is("for_range_loop")).flatMap(declarationsBy);
    case "for_range_loop":
      return declarationsBy(scope);
    case "if_statement":
    case "while_statement":
    case "switch_statement":
      return listed(scope.field("condition"));
    case "catch_clause":
    case "template_declaration":
      return listed(scope.field("parameters"));
    case "lambda_expression":
      return [...listed(scope.field("declarator")?.field("parameters")), ...listed(scope.field("captures"))];
    case "function_definition": {
      const defined = definedBy(scope);
      return defined ? listed(parameterListOf(defined)) : [];
    }
    default:
      return [];
  }
}
