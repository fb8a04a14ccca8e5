import type { Repetition } from "../../../model/conversion";
import type { SyntaxNode } from "../../tree/node";
import { createsObject } from "../code/constructions";
import type { Member } from "../code/declarations";
import type { ClassProject } from "../project";

/** How often the node runs in one run of the program. */
export function repetitionOf(project: ClassProject, node: SyntaxNode, seen: readonly Member[] = []): Repetition {
  if (node.is("method_reference") || project.execution.repeatsWithin(node)) return "again";
  const member = project.types.memberAround(node);
  if (!member) return "once";
  if (seen.includes(member)) return "again";
  const isCalled = member.kind === "method" || member.body?.holds(node) === true;
  if (member.isStatic && (member.kind === "initialiser" || !isCalled || /^[mM]ain$/.test(member.name))) return "once";
  const [caller, ...others] = callersOf(project, member, isCalled);
  if (others.length > 0) return "again";
  return caller ? repetitionOf(project, caller, [...seen, member]) : "perhaps-again";
}

function callersOf(project: ClassProject, member: Member, isCalled: boolean): SyntaxNode[] {
  if (isCalled && member.kind !== "constructor" && member.kind !== "initialiser")
    return project.values.mentionsOf(member).map(({ node }) => node);
  const runsIt = project
    .constructionsOf(member.owner)
    .sites.filter((site) =>
      member.kind === "constructor" ? site.targets.includes(member) : createsObject(site) || site.kind !== "this",
    );
  return runsIt.map(({ node }) => node);
}
