import type { Body } from "../../../model/body";
import type { Lifetime } from "../../../model/injection";
import type { SyntaxNode } from "../../tree/node";
import type { ClassType, Member } from "../code/declarations";
import { CLOSURES, nameIn, nullTestOf, statementAround } from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isMachinery } from "../recognition/uses";
import { isMain } from "./owners";

function staticInitialisersOf({ members }: ClassType): Member[] {
  return members.filter(({ isStatic, kind, value }) => isStatic && (kind === "initialiser" || value));
}

function constructionOf(
  { execution, values }: ClassProject,
  { building, creation, home, builds }: ClassSingleton,
): Body[] {
  const bodyOf = (node: SyntaxNode): Body => {
    const group = values.mentionIn(node)?.argumentList ? undefined : values.memberOf(node);
    if (group?.kind === "method") return execution.bodyOf(group.node);
    return node.is(...CLOSURES) ? execution.bodyOf(node) : execution.evaluating(node);
  };
  // The first fetch is also what initialises the class.
  const blocks =
    builds === "when-told" ? [] : home.members.filter(({ kind, isStatic }) => kind === "initialiser" && isStatic);
  const parts = building.length > 0 ? building : creation ? [creation] : [];
  return [...parts, ...blocks.flatMap(({ body }) => body ?? [])].map(bodyOf);
}

/** The one statement, directly in a `main`, that fills the slot before any of the workspace's code has run. */
function settlingStatement(project: ClassProject, { filler, stores }: ClassSingleton): SyntaxNode | undefined {
  const isReal = ({ node }: { node: SyntaxNode }): boolean => !project.isTest(node.file);
  const isCalled = filler?.kind === "method" && filler.isStatic && !isMain(filler);
  const [site, other] = (isCalled ? project.values.mentionsOf(filler) : stores).filter(isReal);
  const statement = site && !other ? statementAround(site.node) : undefined;
  const main = statement && project.types.memberAround(statement);
  if (!main || !isMain(main) || statement.parent !== main.body || !statement.is("expression_statement"))
    return undefined;
  const earlier = main.body?.parts.filter(({ start }) => start < statement.start) ?? [];
  return earlier.some((each) => project.execution.evaluating(each).callees().length > 0) ? undefined : statement;
}

export function lifetimeOf(project: ClassProject, singleton: ClassSingleton): Lifetime {
  const { values, execution, types } = project;
  const { slot, stores, filler, builds, building } = singleton;
  const isOutside = (node: SyntaxNode): boolean => !project.isTest(node.file) && !isMachinery(singleton, node);
  // A hook that only tests call replaces nothing in the running program.
  const runsOutsideTests = (member: Member | undefined): boolean =>
    member?.kind !== "method" ||
    !member.isStatic ||
    isMain(member) ||
    values.mentionsOf(member).some(({ node }) => !project.isTest(node.file));
  const filling =
    builds === "when-told"
      ? stores.find(({ member, value }) => member === filler && value?.text !== "null")
      : undefined;
  const refills =
    filler?.isStatic && filler.kind === "method"
      ? values
          .mentionsOf(filler)
          .filter(({ node }) => isOutside(node))
          .slice(1)
      : [];
  const replacing = stores.filter(
    (store) => store !== filling && isOutside(store.node) && runsOutsideTests(store.member),
  );
  const settling = filling && settlingStatement(project, singleton);
  const isPublishing = (node: SyntaxNode): boolean => stores.some((store) => node.holds(store.node));
  return {
    construction: constructionOf(project, singleton),
    // Both runtimes initialise a class when it is first used, so an eager instance too is built by the first fetch.
    lazy: builds !== "when-told",
    publishedEarly: stores.some(({ value }) => value?.is("this")) || building.slice(0, -1).some(isPublishing),
    filledBy: settling ? undefined : filling?.node.span,
    replacedBy: [...replacing, ...refills].map(({ node }) => node.span),
    observedBy: values
      .mentionsOf(slot)
      .map(({ node }) => node)
      .filter((node) => builds === "on-demand" && isOutside(node) && types.memberAround(node)?.kind !== "constructor")
      .filter((node) => nullTestOf(node) || nameIn(node.parent)?.text === "IsValueCreated")
      .map(({ span }) => span),
    beforeAvailable: () => {
      const program = settling && types.around(settling);
      const earlier = settling ? [settling] : [];
      const loading = program
        ? staticInitialisersOf(program)
        : staticInitialisersOf(slot.owner).filter(({ node }) => builds === "at-load" && node.end <= slot.node.start);
      return [...earlier.map(execution.evaluating), ...loading.map(({ node }) => execution.bodyOf(node))];
    },
  };
}
