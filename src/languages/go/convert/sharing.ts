/** What could be noticed if all values of a struct became one. */
import { firstOf } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { LOCKING } from "../code/flow";
import { argumentsOf, assignmentTo, callOf, isAddress, isCallOf, operatorOf, selectionOn } from "../code/syntax";
import type { GoProject } from "../project";

const READS = /^(Len|String|Load|Get|Has|Is|Match|Find|Print|Err|Name|Bytes|Format)/;

/** Every `x.name` where `x` is known to be of the type. */
function selectionsOn(project: GoProject, typeName: SyntaxNode): SyntaxNode[] {
  return project
    .treesHandling(typeName)
    .flatMap((tree) => tree.descendants("selector_expression"))
    .filter((each) => project.types.namedTypeOf(each.field("operand")) === typeName);
}

export function disposalsOf(project: GoProject, typeName: SyntaxNode): SyntaxNode[] {
  return selectionsOn(project, typeName).filter(
    (each) =>
      /^(close|shutdown|stop|dispose|destroy|release)$/i.test(each.field("field")?.text ?? "") &&
      !project.types.memberSelected(each)?.parent?.is("field_declaration") &&
      project.types.ownerOfMethod(each.enclosing("method_declaration")) !== typeName,
  );
}

export function mutationOf(
  project: GoProject,
  typeName: SyntaxNode,
  maker: SyntaxNode | undefined,
): SyntaxNode | undefined {
  const changes = (node: SyntaxNode): boolean => {
    const call = node.parent?.parent;
    const isEmptied = (isCallOf(call, "delete") || isCallOf(call, "clear")) && call && argumentsOf(call)[0] === node;
    if (assignmentTo(node) || isAddress(node.parent) || isEmptied || node.role === "channel") return true;
    const selection = selectionOn(node);
    const method = selection && callOf(selection) ? (selection.field("field")?.text ?? "") : undefined;
    if (method !== undefined) return !LOCKING.test(method) && !READS.test(method);
    return node.role === "operand" && node.parent !== undefined && changes(node.parent);
  };
  return selectionsOn(project, typeName).find((each) => !maker?.holds(each) && changes(each));
}

export function identityTestOf(project: GoProject, typeName: SyntaxNode): SyntaxNode | undefined {
  const isInstance = (side: SyntaxNode): boolean => project.types.namedTypeOf(side) === typeName;
  const key = project.names
    .referencesTo(typeName)
    .find(({ parent }) => parent?.is("pointer_type") && parent.role === "key");
  const comparisonIn = (tree: SyntaxNode): SyntaxNode | undefined =>
    tree
      .descendants("binary_expression")
      .find((each) => /^[!=]=$/.test(operatorOf(each) ?? "") && each.parts.every(isInstance));
  return key ?? firstOf(project.treesHandling(typeName), comparisonIn);
}
