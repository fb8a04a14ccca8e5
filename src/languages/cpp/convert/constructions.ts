/** Describes constructions in the terms that the refactorings decide by. */
import type { Construction, Repetition } from "../../../model/conversion";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import { declarationNamedBy, hasSpecifier, isLocal } from "../syntax/declarations";
import { callNamedBy, NAMES } from "../syntax/names";
import type { Site } from "./sites";

export interface CppConstruction extends Construction {
  readonly given: readonly SyntaxNode[];
  /** Undefined for one that gets the singleton's instance already. */
  readonly site: Site | undefined;
}

const LITERAL = /literal$|^(true|false|null|concatenated_string)$/;
const OPERATION = /^(unary|binary|parenthesized)_expression$|^initializer_list$/;

export function describe(
  project: CppProject,
  type: CppClass,
  node: SyntaxNode,
  given: readonly SyntaxNode[],
  site?: Site,
): CppConstruction {
  const { execution } = project;
  const values = given.map((each) => constantOf(project, type, each));
  return {
    at: node.span,
    given,
    site,
    isShared: !site,
    argumentsKey: values.includes(undefined) ? undefined : values.map((each) => each?.key).join(),
    isPortable: values.every((each) => each?.isPortable),
    body: execution.bodyOf(
      site?.variable?.node.is("field_declaration") && site.kind === "variable"
        ? (site.variable.node.parent?.parent ?? node)
        : execution.unitOf(node),
    ),
    repetition: () => repetitionOf(project, node, new Set()),
  };
}

/** Undefined where it is only known as the program runs. Portable where the class's own code would read it the same. */
function constantOf(
  project: CppProject,
  type: CppClass,
  node: SyntaxNode,
): { key: string; isPortable: boolean } | undefined {
  if (LITERAL.test(node.type))
    return { key: node.text, isPortable: !node.is("user_defined_literal") && node.descendants(...NAMES).length === 0 };
  if (OPERATION.test(node.type)) {
    const parts = node.children.map((each) =>
      each.isNamed ? constantOf(project, type, each) : { key: each.text, isPortable: true },
    );
    return parts.includes(undefined)
      ? undefined
      : { key: parts.map((each) => each?.key).join(""), isPortable: parts.every((each) => each?.isPortable) };
  }
  if (!node.is("identifier", "qualified_identifier")) return undefined;
  const name = node.descendants("identifier").at(-1) ?? node;
  const [found] = project.names.resolve(name);
  const head = node.descendants(...NAMES)[0] ?? name;
  const [meant] = project.names.resolve(head);
  const isSeen =
    !!meant &&
    project.names
      .lookup(head.text, type.body.children.at(-1) ?? type.body)
      .some((each) => each === meant && (each.node.file !== type.node.file || each.node.start < type.node.end));
  const isConstant = found
    ? found.kind === "constant" ||
      hasSpecifier(found.node, "constexpr") ||
      (hasSpecifier(found.node, "const") && !isLocal(found) && !!project.singletons.statics.namedBy(name))
    : meant?.kind === "enum" || node !== name || /^[A-Z_\d]+$/.test(name.text);
  if (!isConstant) return undefined;
  return {
    key: found ? `${found.name.file}:${found.name.start}` : name.text,
    isPortable: isSeen || node.text.startsWith("std::"),
  };
}

function repetitionOf(project: CppProject, node: SyntaxNode, seen: Set<unknown>): Repetition {
  const { execution, functions } = project;
  const statement = node.enclosing("declaration", "field_declaration");
  if (
    statement &&
    hasSpecifier(statement, "static") &&
    !statement.descendants("lambda_expression").some((each) => each.holds(node))
  )
    return "once";
  if (execution.repeatsWithin(node)) return node.enclosing("lambda_expression") ? "perhaps-again" : "again";
  const around = functions.around(node);
  if (!around) return statement?.is("field_declaration") ? "perhaps-again" : "once";
  if (around.name === "main" && !around.owner) return "once";
  if (seen.has(around)) return "again";
  if (around.kind !== "free" && around.kind !== "static") return "perhaps-again";
  const mentions = project
    .tokensNamed(around.name)
    .filter((token) => !declarationNamedBy(token) && functions.namedBy(token).includes(around));
  const [only, ...others] = mentions.map(callNamedBy);
  if (others.length > 0) return "again";
  return only ? repetitionOf(project, only, seen.add(around)) : "perhaps-again";
}
