import * as ts from "typescript/ast";
import type { Repetition } from "../../../model/conversion";
import type { TsProject } from "../project";
import { isInvokedOnTheSpot, runsInPlace, unitOf } from "../syntax/execution";
import {
  ancestry,
  callTaking,
  hasModifier,
  invocationOf,
  isAccess,
  isClass,
  isFunction,
  isStatic,
  isWithin,
} from "../syntax/nodes";
import { entityName, namedDeclarationOf } from "../syntax/values";

/** How often a node is evaluated in one run of the program. */
export function repetitionOf(project: TsProject, node: ts.Node, callers: readonly ts.Node[] = []): Repetition {
  const unit = unitOf(node);
  if (isInLoop(node, unit) || callers.includes(unit)) return "again";
  if (ts.isSourceFile(unit)) return "once";
  const { runners, isComplete } = runnersOf(project, unit);
  const [only, ...others] = runners;
  if (others.length > 0) return "again";
  const inherited = only ? repetitionOf(project, only, [...callers, unit]) : "once";
  return inherited === "once" && !isComplete ? "perhaps-again" : inherited;
}

function isInLoop(node: ts.Node, unit: ts.Node): boolean {
  for (const each of ancestry(node)) {
    if (each === unit) break;
    if (ts.isForOfStatement(each) || ts.isForInStatement(each)) {
      if (!isWithin(node, each.expression)) return true;
    } else if (ts.isForStatement(each) || ts.isWhileStatement(each) || ts.isDoStatement(each)) return true;
    const call = isFunction(each) && runsInPlace(each) && !isInvokedOnTheSpot(each) ? callTaking(each) : undefined;
    if (call && !ts.isNewExpression(call)) return true;
  }
  return false;
}

/** The places that run a function or construct a class, and whether there can be no others. */
function runnersOf(project: TsProject, unit: ts.Node): { runners: readonly ts.Node[]; isComplete: boolean } {
  const { hierarchy, references, singletons } = project;
  if (isClass(unit)) {
    const runners = hierarchy.withDescendants(unit).flatMap(hierarchy.constructionsOf);
    const [only] = runners;
    if (runners.length === 1 && only === singletons.ofClass(unit)?.origin) return { runners: [], isComplete: true };
    return { runners, isComplete: runners.length > 0 };
  }
  const name = entityName(unit);
  const member = namedDeclarationOf(unit);
  if (!name && !hasModifier(unit, ts.ModifierFlags.Default)) return { runners: [], isComplete: false };
  const owner = isClass(member.parent) && !isStatic(member) ? member.parent : undefined;
  const namesakes = owner ? (references.everywhere(name ?? "").get(undefined) ?? []).filter(isAccess) : [];
  const mentions = owner ? namesakes.filter((each) => hierarchy.targetOf(each) === unit) : references.to(unit).values;
  const runners = ts.isGetAccessorDeclaration(unit) ? mentions : mentions.filter(invocationOf);
  // A method may also be called through a base class or an interface, or on an object of unknown class.
  const isOpen = owner?.heritageClauses !== undefined || namesakes.some((each) => !hierarchy.targetOf(each));
  return { runners, isComplete: !isOpen && runners.length > 0 && runners.length === mentions.length };
}
