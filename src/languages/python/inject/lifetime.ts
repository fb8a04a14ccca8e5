import type { Body } from "../../../model/body";
import type { Lifetime } from "../../../model/injection";
import type { SyntaxNode } from "../../tree/node";
import { importsIn, runsOnImport } from "../code/imports";
import {
  attributeOn,
  callOf,
  codeOf,
  functionAround,
  isTarget,
  isUnderCondition,
  lastName,
  MAIN_GUARD,
  nameOf,
  topLevelOf,
} from "../code/syntax";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import { isComparedWithNone, slotMentions } from "../recognition/uses";

export function constructionOf({ execution }: PyProject, { anatomy, creation, type, style }: PySingleton): Body[] {
  const own =
    style === "metaclass" || style === "decorator"
      ? []
      : anatomy?.building.length
        ? anatomy.building
        : creation
          ? [creation]
          : [];
  return [...own.map(execution.evaluating), ...(type ? [execution.bodyOf(type.node)] : [])];
}

/** The mentions of the slot in code that is not how the instance is provided, without its declaration. */
export function outsideMentions(project: PyProject, singleton: PySingleton): SyntaxNode[] {
  const { machinery, constructorGuards, anatomy, marker, creation } = singleton;
  const provider = marker && anatomy?.accessor.ancestry().at(-2);
  const own = [...machinery, ...constructorGuards, ...(singleton.style === "decorator" && provider ? [provider] : [])];
  const isDeclaration = (node: SyntaxNode): boolean =>
    isTarget(node) &&
    ((node.is("identifier") && !functionAround(node)) || (creation !== undefined && node.parent === creation.parent));
  return slotMentions(project, singleton).filter(
    (each) => !isDeclaration(each) && !own.some((part) => part.holds(each)),
  );
}

export function lifetimeOf(project: PyProject, singleton: PySingleton): Lifetime {
  const { builds, anatomy, creation, root, style, constructorGuards } = singleton;
  // A hook that only tests call changes nothing in the running program.
  const runsOutsideTests = (node: SyntaxNode): boolean => {
    const callable = functionAround(node);
    const references = callable && project.names.referencesTo(nameOf(callable));
    const isHook =
      references &&
      !/^(main|__\w+__)$/.test(nameOf(callable).text) &&
      !project.values.classOfSelf(callable.descendants("identifier").at(-1));
    const isCalledUnseen =
      callable &&
      project
        .tokensNamed(nameOf(callable).text)
        .some((each) => each.role === "attribute" && !project.isTest(each.file) && !project.names.resolve(each));
    return (
      !project.isTest(node.file) &&
      (!isHook || !!isCalledUnseen || references.some(({ file }) => !project.isTest(file)))
    );
  };
  const writes = (node: SyntaxNode): boolean =>
    isTarget(node) ||
    (!!anatomy?.slot.isKeyed && (isTarget(node.parent ?? node) || /^(pop|clear)$/.test(lastName(attributeOn(node)))));
  const mentions = outsideMentions(project, singleton);
  const cleared =
    style === "cached"
      ? project
          .tokensNamed("cache_clear")
          .filter(({ parent }) => lastName(parent?.field("object")) === singleton.accessorName && callOf(parent))
      : [];
  const observes = (node: SyntaxNode): boolean =>
    isComparedWithNone(node) || node.is("string") || (node.parent?.is("comparison_operator") ?? false);
  return {
    construction: constructionOf(project, singleton),
    lazy: builds === "on-demand",
    publishedEarly: constructorGuards.some((each) => each.descendants("assignment").length > 0) || style === "new",
    filledBy: builds === "when-told" ? creation?.span : undefined,
    replacedBy: [...mentions.filter(writes), ...cleared].filter(runsOutsideTests).map(({ span }) => span),
    observedBy: mentions.filter((each) => observes(each) && runsOutsideTests(each)).map(({ span }) => span),
    beforeAvailable: () =>
      runBefore(project, topLevelOf(builds === "at-load" && creation ? creation : root)).map(
        project.execution.evaluating,
      ),
  };
}

/** The top-level statements that run before this one is done: those above it, and those of the modules that they load. */
function runBefore(project: PyProject, statement: SyntaxNode): SyntaxNode[] {
  const { loading } = project;
  const tree = statement.root;
  const imports = importsIn(tree).filter((each) => runsOnImport(each) && each.statement.start < statement.start);
  const loaded = new Set(
    imports.flatMap((each) => loading.filesRunBy(each)).flatMap((file) => [...loading.loadedWith(file)]),
  );
  loaded.delete(tree.file);
  const others = [...loaded].flatMap((file) => project.tree(file) ?? []).flatMap(codeOf);
  const own = codeOf(tree).filter(({ start }) => start <= statement.start);
  return [...own, ...others].filter((each) => !isUnderCondition(each.field("consequence") ?? each, MAIN_GUARD));
}
