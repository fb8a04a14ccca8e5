/** How the declarations of one package refer to each other. */
import { reachable } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import { nameOf, topLevelOf } from "./syntax";

/**
 * The code, and the functions and variables of its package that it refers to, however indirectly.
 * Go rejects a variable whose initialiser gets back to it this way, even through functions that never run.
 */
export function dependenciesOf(project: GoProject, code: readonly SyntaxNode[]): Set<SyntaxNode> {
  return reachable(code, (declaration) =>
    declaration.descendants("identifier", "selector_expression").flatMap((node) => {
      const meant = project.names.resolve(node) ?? project.types.memberSelected(node);
      const isCode =
        meant?.parent?.is("function_declaration", "method_declaration") ||
        (meant?.parent?.is("var_spec") && project.names.isPackageLevel(meant));
      return meant && isCode && project.packageOf(meant) === project.packageOf(declaration) ? [topLevelOf(meant)] : [];
    }),
  );
}

/** Whether the node is in one of the parts, or in a function that nothing else calls. */
export function runsOnlyFor(
  project: GoProject,
  parts: readonly SyntaxNode[],
  node: SyntaxNode,
  seen: readonly SyntaxNode[] = [],
): boolean {
  if (parts.some((part) => part.holds(node))) return true;
  const callable = node.enclosing("function_declaration");
  const references = callable && !seen.includes(callable) ? project.names.referencesTo(nameOf(callable)) : [];
  return (
    references.length > 0 &&
    references.every((each) => runsOnlyFor(project, parts, each, callable ? [...seen, callable] : seen))
  );
}
