import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import { declarationsBy, hasSpecifier } from "../syntax/declarations";
import { argumentsOf, calleeName, operatorOf, pathOf } from "../syntax/names";

function inFilesNaming(project: CppProject, type: CppClass, nodeType: string): SyntaxNode[] {
  return project.filesMentioning(type.name).flatMap((file) => project.tree(file)?.descendants(nodeType) ?? []);
}

function isInstance(project: CppProject, expression: SyntaxNode | undefined, type: CppClass): boolean {
  const found = expression && project.types.ofExpression(expression);
  return found?.type === type && found.layers.length === 0;
}

function mayHoldValues({ types, classes, names }: CppProject, template: SyntaxNode): boolean {
  const own = types.classNamedBy(template);
  const isParameter = (name: SyntaxNode): boolean => names.resolve(name)[0]?.kind === "type-parameter";
  if (own)
    return classes
      .fields(own)
      .some(({ node }) => !/\*|_ptr\b/.test(node.text) && node.descendants("type_identifier").some(isParameter));
  return !/_ptr$|_cast$|^make_|^function$|^enable_shared/.test(template.field("name")?.text ?? "");
}

export function assignmentsTo(project: CppProject, type: CppClass): SyntaxNode[] {
  return inFilesNaming(project, type, "assignment_expression").filter(
    (each) => operatorOf(each) === "=" && isInstance(project, each.field("left"), type),
  );
}

/** Whether instances may be assigned, which a reference member would forbid. Containers and values in transit count. */
export function mayBeAssigned(project: CppProject, start: CppClass): boolean {
  const { classes, types, functions } = project;
  const pending = new Set([start]);
  for (const type of pending) {
    const operators = classes
      .methods(type)
      .filter((each) => /^operator\s*=$/.test(each.name) && functions.copies(each));
    if (operators.some((each) => !each.isDeleted && each.visibility === "public")) return true;
    if (operators.length > 0) continue;
    const isSwapped = (call: SyntaxNode): boolean =>
      /^(swap|exchange)$/.test(calleeName(call)?.text ?? "") && isInstance(project, argumentsOf(call)[0], type);
    if (assignmentsTo(project, type).length > 0 || inFilesNaming(project, type, "call_expression").some(isSwapped))
      return true;
    for (const heir of classes.subclasses(type)) pending.add(heir);
    for (const token of types.mentionsOf(type)) {
      const { role, parent } = pathOf(token).whole;
      if (role !== "type" || !parent) continue;
      const template =
        parent.is("type_descriptor") && !parent.field("declarator") && parent.parent?.is("template_argument_list")
          ? parent.parent.parent
          : undefined;
      if (template && mayHoldValues(project, template)) return true;
      for (const declaration of declarationsBy(parent)) {
        const declared = types.ofDeclaration(declaration);
        if (!declared || declared.isReference || declared.layers.includes("pointer")) continue;
        if (declaration.kind === "function" || declared.layers.includes("array")) return true;
        const holder =
          parent.is("field_declaration") && !hasSpecifier(parent, "static") ? classes.around(token) : undefined;
        if (holder) pending.add(holder);
      }
    }
  }
  return false;
}
