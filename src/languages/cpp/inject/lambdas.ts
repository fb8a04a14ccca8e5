import type { TreeEdits } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import {
  type Declaration,
  declarationsBy,
  definedBy,
  hasSpecifier,
  isLocal,
  parametersOf,
} from "../syntax/declarations";
import { calleeName, lastName, outsideParentheses, pathOf } from "../syntax/names";

const TAKES_ANY_CALLABLE =
  /^(j?thread|async|bind|function|packaged_task|call_once|wait(_for|_until)?|connect|make_(shared|unique)|(shared|unique)_ptr)$/;
const C_CALLBACKS = /^(at(_quick_)?exit|signal|set_\w+|qsort|bsearch)$/;

/** The lambdas between the node and its function, innermost first. A capture's own initialiser is outside. */
export function lambdasAround(node: SyntaxNode): SyntaxNode[] {
  const chain = node.ancestry().slice(1);
  const end = chain.findIndex((each) => each.is("function_definition", "field_declaration_list"));
  return chain
    .slice(0, end < 0 ? undefined : end)
    .filter((each) => each.is("lambda_expression") && !each.field("captures")?.holds(node));
}

export function capturesOf(lambda: SyntaxNode): string[] {
  return (lambda.field("captures")?.text.slice(1, -1) ?? "")
    .split(",")
    .map((each) => each.replace(/\s/g, ""))
    .filter(Boolean);
}

/** Whether code in the lambda can read a field without making the lambda depend on its object any more than it did. */
export function holdsThis(project: CppProject, lambda: SyntaxNode): boolean {
  const captures = capturesOf(lambda);
  if (captures.includes("this") || captures.includes("*this")) return true;
  if (!captures.includes("&") && !captures.includes("=")) return false;
  const isMember = (name: SyntaxNode): boolean =>
    name.is("this") ||
    project.names
      .resolve(name)
      .some(
        (each) =>
          !isLocal(each) &&
          each.node.parent?.is("field_declaration_list") &&
          !hasSpecifier(each.node, "static") &&
          (each.kind === "variable" || each.kind === "function"),
      );
  return (
    project.execution.unitOf(lambda.field("body") ?? lambda) !== lambda ||
    lambda.descendants("this", "identifier").some(isMember)
  );
}

/** Whether what receives this callable would take one that captures. A function pointer would not. */
export function mayCapture(project: CppProject, callable: SyntaxNode, depth = 0): boolean {
  const { names, functions, types, classes } = project;
  const { role, parent } = outsideParentheses(callable);
  if (role === "function") return true;
  if (!parent || depth > 3) return false;
  const holdsAny = (declaration: Declaration | undefined): boolean => {
    if (!declaration) return false;
    const written = declaration.node.field("type");
    if (written?.is("placeholder_type_specifier") && declaration.kind === "variable")
      return project.singletons.statics
        .mentionsOf([declaration])
        .every((each) => each.parent?.is("lambda_capture_specifier") || mayCapture(project, each, depth + 1));
    const type = types.ofDeclaration(declaration);
    if (declaration.declarator?.descendants("parenthesized_declarator").length) return false;
    if (
      type?.declared?.kind === "type-parameter" ||
      (type?.type && type.layers.length === 0) ||
      TAKES_ANY_CALLABLE.test(type?.name ?? "")
    )
      return true;
    const aliases = (written?.descendants("type_identifier") ?? [])
      .flatMap(names.resolve)
      .filter(({ kind }) => kind === "alias");
    return [written, ...aliases.map(({ node }) => node)].some((each) =>
      /\b(function|j?thread|auto)\b/.test(each?.text ?? ""),
    );
  };
  if (parent.is("assignment_expression")) return holdsAny(names.variableOf(parent.field("left") ?? parent));
  if (parent.is("return_statement"))
    return holdsAny(definedBy(parent.enclosing("function_definition", "lambda_expression")));
  const taker = parent.is("argument_list", "initializer_list") ? parent.parent : parent;
  if (taker?.is("field_initializer")) return holdsAny(names.variableOf(taker.parts[0] ?? taker));
  const statement = taker?.is("init_declarator") ? taker.parent : taker;
  const variable = statement?.is("declaration", "field_declaration")
    ? declarationsBy(statement).findLast(({ name }) => name.start < callable.start)
    : undefined;
  const name = taker && (calleeName(taker) ?? lastName(taker.field("type")));
  const built = variable ? types.ofDeclaration(variable)?.type : name && types.classNamedBy(name);
  const callees = built ? classes.constructors(built) : name && !variable ? functions.namedBy(name) : [];
  const index = parent.parts.indexOf(outsideParentheses(callable));
  const parameters = callees.flatMap(
    ({ first }) =>
      parametersOf(first)[index] ?? parametersOf(first).filter((each) => each.is("variadic_parameter_declaration")),
  );
  if (parameters.length > 0)
    return parameters.some((each) =>
      holdsAny(
        declarationsBy(each)[0] ?? { kind: "variable", name: each, node: each, declarator: each.field("declarator") },
      ),
    );
  if (variable || !name) return holdsAny(variable);
  const { object, qualifiers } = pathOf(name);
  const container = object && /^(push|emplace|insert)/.test(name.text) ? names.variableOf(object) : undefined;
  if (container) return holdsAny(container);
  const isStandard =
    qualifiers[0]?.text === "std" ||
    project.execution.unitOf(callable.field("body") ?? callable) === project.execution.unitOf(parent);
  return (
    !C_CALLBACKS.test(name.text) &&
    (TAKES_ANY_CALLABLE.test(name.text) ||
      object !== undefined ||
      (isStandard && (callable.is("lambda_expression") || qualifiers.length > 0)))
  );
}

/** Adds what lambdas must capture, once each. */
export class Captures {
  private readonly added = new Map<SyntaxNode, Set<string>>();

  constructor(private readonly edits: TreeEdits) {}

  /** `capture` is `&name`, `name` or `this`. Lambdas that hold `declaration` have it as a local already. */
  add(site: SyntaxNode, capture: string, declaration?: SyntaxNode): void {
    for (const lambda of lambdasAround(site)) {
      const list = lambda.field("captures");
      const added = this.added.get(lambda) ?? new Set();
      const present = [...capturesOf(lambda), ...added];
      const name = capture.replace("&", "");
      const isCovered =
        capture === "this"
          ? present.includes("&") || present.includes("=") || present.includes("*this")
          : present.includes(capture === name ? "=" : "&");
      if (
        !list ||
        (declaration && lambda.holds(declaration)) ||
        isCovered ||
        present.includes(name) ||
        present.includes(`&${name}`)
      )
        continue;
      this.edits.insert(
        list.file,
        list.start + list.text.slice(0, -1).trimEnd().length,
        present.length > 0 ? `, ${capture}` : capture,
      );
      this.added.set(lambda, added.add(capture));
    }
  }
}
