import type { SyntaxNode } from "../../tree/node";
import { calledName, classOfMethod, functionAround, methodAround, nameOf } from "../code/syntax";
import type { PyProject } from "../project";

export interface Reinitialisation {
  readonly call: SyntaxNode;
  readonly target: SyntaxNode;
  /** Called on an object, whose class may be a subclass of the target. */
  readonly isBound: boolean;
}

const ON_AN_OBJECT = /(?<!super\([^()]*\))\.__init__\(/;

/** Calls of `__init__` that are not a subclass's chaining to its base, like `self.__init__()` in a `reset` method. */
export function reinitialisations(project: PyProject): Reinitialisation[] {
  const { classes, values, workspace } = project;
  const files = project.filesMentioning(".__init__(").filter((file) => ON_AN_OBJECT.test(workspace.read(file) ?? ""));
  const calls = files.flatMap((file) => project.tree(file)?.descendants("call") ?? []);
  return calls.flatMap((call) => {
    const object = calledName(call) === "__init__" ? call.field("function")?.field("object") : undefined;
    const named = values.classNamedBy(object);
    const target = named ?? values.classOf(object);
    const heir =
      nameOf(functionAround(call) ?? call).text === "__init__" ? classOfMethod(methodAround(call)) : undefined;
    const isChaining = named && heir && heir !== named && classes.lineage(heir).includes(named);
    return target && !isChaining ? [{ call, target, isBound: !named }] : [];
  });
}
