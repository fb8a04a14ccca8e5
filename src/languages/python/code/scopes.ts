import type { SyntaxNode } from "../../tree/node";
import { IMPORTS, importsIn } from "./imports";
import { allParametersOf } from "./parameters";
import { CLASS, COMPREHENSIONS, FUNCTION, isTarget, nameOf, scopeOf, scopesAround, statementOf } from "./syntax";

type Bindings = Map<string, SyntaxNode[]>;

const known = new WeakMap<SyntaxNode, Map<SyntaxNode, Bindings>>();

/** The identifiers that give each name of a scope a value, in source order; those after `global` come last. */
export function bindingsIn(scope: SyntaxNode): ReadonlyMap<string, readonly SyntaxNode[]> {
  const { root } = scope;
  const scopes = known.get(root) ?? collect(root);
  known.set(root, scopes);
  return scopes.get(scope) ?? new Map();
}

/** The bindings that the name would refer to if it stood at `site`. */
export function bindingsSeenFrom(site: SyntaxNode, name: string): readonly SyntaxNode[] {
  for (const [depth, scope] of scopesAround(site).entries()) {
    const found = bindingsIn(scope).get(name);
    if (!found) continue;
    // Methods do not see their class's names, and its body sees only those above.
    if (!scope.is(CLASS) || (depth === 0 && found.some((each) => statementOf(each).end <= site.start))) return found;
  }
  return [];
}

/** All bindings of the variable that this identifier reads or binds. */
export function bindingsOf(identifier: SyntaxNode): readonly SyntaxNode[] {
  const holder = identifier.enclosing("parameters", "lambda_parameters")?.parent;
  const own = [holder, scopeOf(identifier)].map((scope) => scope && bindingsIn(scope).get(identifier.text));
  return own.find((found) => found?.includes(identifier)) ?? bindingsSeenFrom(identifier, identifier.text);
}

/** The function or lambda that has this identifier as a parameter. */
export function callableOfParameter(name: SyntaxNode): SyntaxNode | undefined {
  const callable = name.enclosing("parameters", "lambda_parameters")?.parent;
  return callable && allParametersOf(callable).some((each) => each.name === name) ? callable : undefined;
}

/** The scope that a binding belongs to. */
export function homeOf(binding: SyntaxNode): SyntaxNode {
  return callableOfParameter(binding) ?? scopeOf(binding);
}

/** Whether it names a variable, as opposed to an attribute, a keyword argument or a part of an import. */
export function isVariable(node: SyntaxNode): boolean {
  const { parent, role } = node;
  if (!node.is("identifier") || role === "attribute" || !parent) return false;
  if (parent.is("keyword_argument", "keyword_pattern")) return parent.parts[0] !== node;
  return !parent.is("dotted_name", "aliased_import") || (parent.parts[0] === node && !node.enclosing(...IMPORTS));
}

function isCapture({ parent }: SyntaxNode): boolean {
  if (parent?.is("dotted_name"))
    return parent.parts.length === 1 && (parent.parent?.is("case_pattern", "keyword_pattern") ?? false);
  return parent?.is("splat_pattern") || (parent?.is("as_pattern") && parent.parent?.is("case_pattern")) || false;
}

function collect(root: SyntaxNode): Map<SyntaxNode, Bindings> {
  const scopes = new Map<SyntaxNode, Bindings>();
  const bindingsFor = (scope: SyntaxNode): Bindings =>
    scopes.get(scope) ?? scopes.set(scope, new Map()).get(scope) ?? new Map();
  const bind = (scope: SyntaxNode, ...names: SyntaxNode[]): void => {
    const bindings = bindingsFor(scope);
    for (const name of names) bindings.set(name.text, [...(bindings.get(name.text) ?? []), name]);
  };
  const locals = new Set(importsIn(root).map(({ local }) => local));
  const shared: SyntaxNode[] = [];
  root.walk((node) => {
    if (node.is(FUNCTION, CLASS)) bind(scopeOf(node), nameOf(node));
    if (node.is(FUNCTION, "lambda")) bind(node, ...allParametersOf(node).map(({ name }) => name));
    if (node.type !== "identifier") return;
    if (node.parent?.is("global_statement", "nonlocal_statement")) shared.push(node);
    else if (node.parent?.is("named_expression") && isTarget(node))
      bind(scopesAround(node).find((scope) => !scope.is(...COMPREHENSIONS)) ?? root, node);
    else if (locals.has(node) || isTarget(node) || isCapture(node)) bind(scopeOf(node), node);
  });
  for (const name of shared) {
    const [scope = root, ...outer] = scopesAround(name);
    const enclosing = outer.find((each) => each.is(FUNCTION) && bindingsFor(each).has(name.text));
    const moved = bindingsFor(scope).get(name.text) ?? [];
    bindingsFor(scope).delete(name.text);
    bind((name.parent?.is("nonlocal_statement") && enclosing) || root, ...moved);
  }
  return scopes;
}
