/** Takes an accessor's body apart into guards, the code that builds, and whatever else it does. */
import type { SyntaxNode } from "../../tree/node";
import { LOCKING } from "../code/flow";
import {
  argumentsOf,
  bodyOf,
  isCallOf,
  listed,
  methodCalled,
  operatorOf,
  returnsIn,
  statementsOf,
  unwrap,
  valueGivenTo,
} from "../code/syntax";
import type { GoProject } from "../project";
import { cellAt, isAtomic, libraryTypeOf, placeRead, storesTo } from "./cells";
import type { Anatomy, Cell } from "./singleton";

export const NO_ANATOMY: Anatomy = {
  once: undefined,
  lock: undefined,
  flags: [],
  checks: [],
  building: [],
  helper: undefined,
  extras: [],
};

/** Whether the expression gives what the slot holds, directly or through a local that was read from it. */
export function readsSlot(project: GoProject, slot: Cell, expression: SyntaxNode): boolean {
  const place = placeRead(expression);
  if (slot.mentions.includes(place)) return true;
  const local = project.names.resolve(place);
  const given = local && !project.names.isPackageLevel(local) ? valueGivenTo(local)?.value : undefined;
  return given !== undefined && readsSlot(project, slot, given);
}

class Dissection {
  once: Cell | undefined;
  lock: Cell | undefined;
  helper: SyntaxNode | undefined;
  readonly flags: Cell[] = [];
  readonly checks: Anatomy["checks"][number][] = [];
  readonly building: SyntaxNode[] = [];
  readonly extras: SyntaxNode[] = [];

  constructor(
    private readonly project: GoProject,
    private readonly slot: Cell,
  ) {}

  /** `isFirst`: these statements only run while there is no instance. */
  visit(statements: readonly SyntaxNode[], isFirst: boolean, isLocked: boolean): void {
    let [first, locked] = [isFirst, isLocked];
    for (const statement of statements) {
      const call = statement.is("expression_statement", "defer_statement") ? statement.parts[0] : undefined;
      const method = methodCalled(call) ?? "";
      const guard = method ? cellAt(this.project, call?.field("function")?.field("operand")) : undefined;
      const test = statement.is("if_statement") && this.building.length === 0 ? this.testIn(statement) : undefined;
      if (guard && LOCKING.test(method) && (this.lock ? this.lock.text === guard.text : this.building.length === 0)) {
        this.lock = guard;
        if (!statement.is("defer_statement")) locked = !method.endsWith("Unlock");
      } else if (guard && call && method === "Do" && /^(sync\.Once)?$/.test(libraryTypeOf(this.project, guard))) {
        this.visitOnce(guard, argumentsOf(call)[0], statement);
      } else if (test) {
        this.checks.push({
          node: statement.field("condition") ?? statement,
          isLocked: locked,
          isAtomic: test.isAtomic,
        });
        first = this.visitCheck(statement, test.isMissing, locked) || first;
      } else if (!this.isBookkeeping(statement)) {
        const isHandOut = statement.is("return_statement") && this.isHandOut(statement, first);
        if (!isHandOut) (first ? this.building : this.extras).push(statement);
      }
    }
  }

  private visitOnce(guard: Cell, action: SyntaxNode | undefined, statement: SyntaxNode): void {
    const named = this.project.names.resolve(action)?.parent;
    this.once = guard;
    this.helper = named?.is("function_declaration") ? named : undefined;
    if (this.helper || action?.is("func_literal")) this.visit(bodyOf(this.helper ?? action), true, true);
    else this.extras.push(statement);
  }

  /** Whether what follows the `if` only runs while there is no instance. */
  private visitCheck(statement: SyntaxNode, isMissing: boolean, locked: boolean): boolean {
    const [then, otherwise] = [statementsOf(statement.field("consequence")), statement.field("alternative")];
    const [missing, present] = isMissing ? [then, statementsOf(otherwise)] : [statementsOf(otherwise), then];
    if (otherwise?.is("if_statement")) this.extras.push(otherwise);
    this.visit(present, false, locked);
    this.visit(missing, true, locked);
    return present.at(-1)?.is("return_statement") ?? false;
  }

  private testIn(statement: SyntaxNode): { isMissing: boolean; isAtomic: boolean } | undefined {
    const { project, slot } = this;
    const condition = unwrap(statement.field("condition") ?? statement);
    const operator = operatorOf(condition);
    const [subject = condition, other] = condition.is("binary_expression", "unary_expression")
      ? condition.parts.toSorted((a, b) => Number(a.is("nil")) - Number(b.is("nil")))
      : [];
    if (operator && !["==", "!=", "!"].includes(operator)) return undefined;
    if (other?.is("nil"))
      return readsSlot(project, slot, subject)
        ? { isMissing: operator === "==", isAtomic: isAtomic(project, slot) }
        : undefined;
    const isLoaded = /^Load/.test(methodCalled(subject) ?? "");
    const flag = cellAt(project, (isLoaded ? argumentsOf(subject)[0] : undefined) ?? placeRead(subject));
    const callable = statement.enclosing("function_declaration");
    const isSetHere = flag?.mentions.some((each) => callable?.holds(each) && each.start > condition.end);
    if (!flag || !isSetHere || (other && !/^(0|1|true|false)$/.test(other.text))) return undefined;
    this.flags.push(flag);
    const isZero = other !== undefined && /^(0|false)$/.test(other.text);
    return { isMissing: other ? isZero === (operator === "==") : operator === "!", isAtomic: isLoaded };
  }

  /** Setting a flag, or copying the slot into a local. */
  private isBookkeeping(statement: SyntaxNode): boolean {
    if (this.flags.some(({ mentions }) => mentions.some((each) => statement.holds(each))))
      return !statement.is("if_statement", "for_statement");
    const [value, second] = listed(statement, "right");
    const isCopy = value !== undefined && !second && this.slot.mentions.includes(placeRead(value));
    return isCopy && this.building.length === 0 && listed(statement, "left").every((each) => each.is("identifier"));
  }

  private isHandOut(statement: SyntaxNode, isFirst: boolean): boolean {
    return (
      !isFirst ||
      this.building.length === 0 ||
      storesTo(this.project, this.slot).some((store) => store.statement.end <= statement.start)
    );
  }
}

export function anatomyOf(project: GoProject, slot: Cell, accessor: SyntaxNode): Anatomy {
  const parts = new Dissection(project, slot);
  parts.visit(bodyOf(accessor), false, false);
  const { once, lock, flags, checks, building, helper } = parts;
  const extras = parts.extras.filter((each) => !isErrorPlumbing(each));
  return { once, lock, flags, checks, building, helper, extras };
}

/** `var err error`, and `if err != nil { return nil, err }`. */
function isErrorPlumbing(statement: SyntaxNode): boolean {
  if (statement.is("var_declaration")) return /^var \w+ error$/.test(statement.text);
  const inside = statementsOf(statement.field("consequence"));
  const isPlain = inside.every((each) => each.descendants("call_expression").length === 0);
  return isPlain && inside.length === 1 && returnsIn(inside).length === 1 && !statement.field("alternative");
}

/** Whether the statements do nothing but give up, as a getter does that finds its slot empty. */
export function onlyComplains(statements: readonly SyntaxNode[]): boolean {
  return statements.every(
    (each) =>
      each.is("return_statement") ||
      isCallOf(each.parts[0], "panic") ||
      /^(Fatal|Panic)/.test(methodCalled(each.parts[0]) ?? ""),
  );
}
