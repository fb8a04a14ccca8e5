import type { SyntaxNode } from "../../tree/node";
import { codeOf, isPlaceholder, isTarget, lastName, methodNamed, stringValue, valueGivenTo } from "../code/syntax";
import type { PyProject } from "../project";
import type { PySingleton } from "./singleton";
import { isSameSlot, type Slot, slotIn } from "./slots";

/** `if self._ready: return`, or `if not self._ready:` around the rest, which keeps `__init__` from running twice. */
export interface InitGuard {
  readonly statement: SyntaxNode;
  readonly flag: string;
  /** The class's assignments of the flag. */
  readonly stores: readonly SyntaxNode[];
}

/** The statements of `__init__` that forbid a second instance or store this one. */
export function constructorGuardsOf(
  project: PyProject,
  type: SyntaxNode | undefined,
  slot: Slot | undefined,
): SyntaxNode[] {
  const init = type && methodNamed(type, "__init__");
  const statements = init ? codeOf(init) : [];
  if (!slot) return [];
  return statements.filter((statement) => {
    if (statement.is("raise_statement")) return statements.length === 1;
    const subject = statement.field("condition") ?? statement;
    const mentions = subject
      .descendants("identifier", "attribute", "call")
      .filter((each) => isSameSlot(slotIn(project, each), slot));
    if (statement.is("if_statement")) return mentions.length > 0 && statement.descendants("raise_statement").length > 0;
    return statement.is("assert_statement")
      ? mentions.length > 0
      : mentions.some((each) => project.values.classOfSelf(valueGivenTo(each)));
  });
}

export function initGuardOf(type: SyntaxNode): InitGuard | undefined {
  const init = methodNamed(type, "__init__");
  const [statement] = init ? codeOf(init) : [];
  const condition = statement?.field("condition");
  if (!init || !statement || !condition || statement.field("alternative")) return undefined;
  const named = condition.descendants("attribute", "string").map((each) => stringValue(each) ?? lastName(each));
  const targets = type.descendants("attribute", "identifier").filter(isTarget);
  const flag = named.find((name) => targets.some((each) => init.holds(each) && lastName(each) === name));
  const guardsAll = codeOf(init).length === 1 || statement.field("consequence")?.text === "return";
  return flag && guardsAll ? { statement, flag, stores: targets.filter((each) => lastName(each) === flag) } : undefined;
}

/** With `__new__`, Python runs `__init__` again on every call. This is the one that does something each time. */
export function repeatedInitOf({ classes }: PyProject, { style, type }: PySingleton): SyntaxNode | undefined {
  const init = style === "new" && type ? classes.method(type.node, "__init__") : undefined;
  const owner = init?.enclosing("class_definition");
  return init && owner && !initGuardOf(owner) && !codeOf(init).every(isPlaceholder) ? init : undefined;
}
