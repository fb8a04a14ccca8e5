import type { Flow } from "../../tree/flow";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import {
  argumentsOf,
  assignmentTo,
  CALLABLES,
  callOf,
  FUNCTIONS,
  isCallOf,
  listed,
  methodCalled,
  operatorOf,
  rootOperand,
  valueGivenTo,
  withoutAddress,
} from "./syntax";

const PURE_BUILTIN =
  /^(new|make|len|cap|append|min|max|complex|real|imag|string|bool|byte|rune|any|error|u?int\d*|float\d+)$/;
const PURE_LIBRARY =
  /^((strings|strconv|errors|math|bytes|path|unicode|unicode\/utf8|container\/\w+|regexp|sync|sync\/atomic)\.|fmt\.(Sprint|Errorf)|time\.Duration$|context\.(Background|TODO)$|path\/filepath\.(Join|Base|Dir|Ext)$|log\.New$)/;
export const LOCKING = /^(R?Lock|R?Unlock)$/;

/** Whether the call is the one that a `go` or `defer` statement puts off. */
export function isPutOff(call: SyntaxNode | undefined): boolean {
  return call?.parent?.is("go_statement", "defer_statement") ?? false;
}

export function goFlow(project: GoProject): Flow {
  return {
    functions: FUNCTIONS,
    closures: ["func_literal"],
    branches: {
      if_statement: ["initializer", "condition"],
      for_statement: [""],
      for_clause: ["initializer", "condition"],
      expression_switch_statement: ["initializer", "value"],
      type_switch_statement: ["initializer", "value"],
      select_statement: [],
    },
    loops: ["for_statement"],
    tries: [],
    exits: ["return_statement", "break_statement", "continue_statement", "goto_statement"],
    shortCircuits: ["&&", "||"],
    // The arguments of `go` and `defer` are evaluated on the spot, and a closure there is a unit of its own.
    defers: () => false,
    runsInPlace: (closure) => {
      const call = callOf(closure);
      return call ? !isPutOff(call) : methodCalled(closure.parent?.parent) === "Do";
    },
    classInitialisedBy: () => undefined,
    partsOf: (unit) => unit.fields("body"),
    runsBefore: () => [],
    calleesOf: (node) => (node.is("call_expression") ? functionsRunBy(project, node) : []),
    isEffect: (node, hasKnownCallee) =>
      node.is("call_expression") ? !hasKnownCallee && !isPureCall(project, node) : touchesOutside(project, node),
  };
}

function functionsRunBy({ names, types }: GoProject, call: SyntaxNode): SyntaxNode[] {
  const callee = types.calleeOf(call);
  const variable = callee?.parent?.is("var_spec") ? types.of(callee) : undefined;
  const handed = methodCalled(call) === "Do" ? names.resolve(argumentsOf(call)[0])?.parent : undefined;
  return [callee?.parent, variable, handed].filter((each): each is SyntaxNode => each?.is(...CALLABLES) ?? false);
}

function isPureCall(project: GoProject, call: SyntaxNode): boolean {
  const callee = call.field("function");
  if (!callee || callee.is("func_literal") || PURE_BUILTIN.test(callee.text)) return true;
  if (LOCKING.test(methodCalled(call) ?? "") || isOwnState(project, callee)) return true;
  const isConversion = project.types.named(callee) !== undefined;
  return isConversion || PURE_LIBRARY.test(project.names.qualifiedName(callee) ?? "");
}

function isOwnState(project: GoProject, node: SyntaxNode): boolean {
  const variable = project.names.resolve(rootOperand(node));
  return project
    .singletons()
    .some(
      ({ machinery, variables }) =>
        variable && variables.includes(variable) && machinery.some((part) => part.holds(node)),
    );
}

function touchesOutside(project: GoProject, node: SyntaxNode): boolean {
  const { names } = project;
  if (node.is("send_statement", "go_statement", "select_statement") || operatorOf(node) === "<-") return true;
  if (node.is("assignment_statement", "inc_statement", "dec_statement")) {
    const targets = node.is("assignment_statement") ? listed(node, "left") : node.parts;
    return targets.some((target) => !isOwnState(project, target) && !isPrivate(project, target));
  }
  const variable = node.is("identifier", "selector_expression") ? names.resolve(node) : undefined;
  if (!variable?.parent?.is("var_spec") || !names.isPackageLevel(variable) || isOwnState(project, node)) return false;
  return names.referencesTo(variable).some(isChangedThrough);
}

function isChangedThrough(node: SyntaxNode): boolean {
  if (assignmentTo(node) || operatorOf(node.parent) === "&") return true;
  return node.role === "operand" && node.parent !== undefined && isChangedThrough(node.parent);
}

/** A local itself, or a part of something that this function has just built. */
function isPrivate({ names }: GoProject, target: SyntaxNode): boolean {
  if (target.text === "_") return true;
  const root = rootOperand(target);
  const variable = names.resolve(root);
  if (!variable || names.isPackageLevel(variable)) return false;
  const given = valueGivenTo(variable)?.value;
  if (root === target || !given) return root === target || variable.parent?.type === "var_spec";
  return withoutAddress(given).is("composite_literal") || isCallOf(given, "new") || isCallOf(given, "make");
}
