/** Names declared inside functions. */
import { firstOf } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { CALLABLES, listed, namesDeclaredBy, variablesOf } from "./syntax";

function signatureNames(callable: SyntaxNode): SyntaxNode[] {
  return ["receiver", "parameters", "result"].flatMap((role) =>
    callable.field(role)?.is("parameter_list")
      ? variablesOf(callable.field(role)).flatMap(({ name }) => name ?? [])
      : [],
  );
}

function typeParameters(declaration: SyntaxNode): SyntaxNode[] {
  const ofReceiver = declaration.field("receiver")?.descendants("type_elem") ?? [];
  return [
    ...listed(declaration, "type_parameters").flatMap((each) => each.fields("name")),
    ...ofReceiver.flatMap((each) => each.parts),
  ];
}

/** The names that `scope` declares and that are visible in its child. The first of a name is its declaration. */
function namesVisible(scope: SyntaxNode, child: SyntaxNode): SyntaxNode[] {
  if (scope.is(...CALLABLES, "type_spec"))
    return [...(child.role === "body" ? signatureNames(scope) : []), ...typeParameters(scope)];
  const earlier = (): SyntaxNode[] => scope.children.filter((each) => each.end <= child.start);
  if (scope.is("statement_list")) {
    // A function's parameters share the scope of its body, so `:=` there assigns to them.
    const owner = scope.parent?.parent;
    return [...(owner?.is(...CALLABLES) ? signatureNames(owner) : []), ...earlier().flatMap(namesDeclaredBy)];
  }
  if (scope.is("type_switch_statement") && child.is("type_case", "default_case"))
    return [...listed(scope, "alias"), ...earlier().flatMap(namesDeclaredBy)];
  if (scope.is("for_statement"))
    return earlier().flatMap((clause) => namesDeclaredBy(clause.field("initializer") ?? clause));
  const hasHeader = scope.is(
    "if_statement",
    "for_clause",
    "expression_switch_statement",
    "type_switch_statement",
    "communication_case",
  );
  const isLocalGroup = scope.is("var_spec_list", "const_declaration") && scope.enclosing("block");
  return hasHeader || isLocalGroup ? earlier().flatMap(namesDeclaredBy) : [];
}

/** The parameter, local or type parameter that `name` would mean at `site`. */
export function localNamed(name: string, site: SyntaxNode): SyntaxNode | undefined {
  return firstOf(site.ancestry(), (child) =>
    child.parent ? namesVisible(child.parent, child).find((each) => each.text === name) : undefined,
  );
}

/** For a name on the left of `:=`, its declaration: an earlier one of the same block, or else itself. */
export function declaredOnLeft(token: SyntaxNode): SyntaxNode | undefined {
  const list = token.parent;
  const statement = list?.role === "left" || list?.role === "alias" ? list.parent : undefined;
  if (!statement?.child(":=")) return undefined;
  const siblings = statement.parent?.is("statement_list") ? namesVisible(statement.parent, statement) : [];
  return siblings.find((each) => each.text === token.text) ?? token;
}
