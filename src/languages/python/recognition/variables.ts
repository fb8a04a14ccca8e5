/** Instances that are read straight from where they are kept. */
import { groupBy } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { isSpecial } from "../code/naming";
import { bindingsIn } from "../code/scopes";
import {
  isUnderCondition,
  lastName,
  MAIN_GUARD,
  methodsOf,
  nameOf,
  runsAtLoad,
  statementOf,
  valueGivenTo,
} from "../code/syntax";
import type { PyProject } from "../project";
import type { Finding } from "./describe";

export function findVariables(project: PyProject, trees: readonly SyntaxNode[]): Finding[] {
  const candidates = trees
    .filter(({ file }) => !project.isTest(file))
    .flatMap((tree) => [...bindingsIn(tree).values()])
    .flatMap(([root, ...others]) => {
      const creation = root && statementOf(root).parent === root.root ? valueGivenTo(root) : undefined;
      const type = creation?.is("call") ? project.values.classOf(creation) : undefined;
      const isSettled = !others.some((each) => runsAtLoad(each) && !isUnderCondition(each, MAIN_GUARD));
      return root && creation && type && isSettled ? [{ root, creation, type }] : [];
    });
  // Several ready-made values of one class are constants, like the colours of a palette.
  const alone = [...groupBy(candidates, ({ type }) => type).values()].filter((group) => group.length === 1).flat();
  return alone
    .filter(({ root, creation, type }) => !isSentinel(project, type) && isShared(project, root, creation, type))
    .map((each) => ({ ...each, member: undefined, isCalled: false, style: "module" }));
}

/** A marker like `NOT_SET`, with nothing in it to depend on. */
function isSentinel({ classes }: PyProject, type: SyntaxNode): boolean {
  const hasContent = (each: SyntaxNode): boolean =>
    classes.storesIn(each).length > 0 ||
    [...bindingsIn(each).keys()].some((name) => !isSpecial(name) || name === "__call__");
  const outside = classes.outsideBases(type);
  return (
    outside.some((base) => /Error$|Exception$|^enum\./.test(base)) ||
    (outside.length === 0 && !classes.ownLineage(type).some(hasContent))
  );
}

/** As opposed to a script's own variable, or one of many instances that happens to be kept in a module. */
function isShared(project: PyProject, root: SyntaxNode, creation: SyntaxNode, type: SyntaxNode): boolean {
  const references = project.names.referencesTo(root);
  const reachesFar = references.some((each) => each.file !== root.file || !runsAtLoad(each));
  if (type.file === root.file) return reachesFar || references.length === 0;
  const others = project
    .mentionsOfClass(type)
    .constructions.filter((each) => each !== creation && !project.isTest(each.file));
  return reachesFar && others.length === 0;
}

/** `Name.instance = Name()` below the class, or `Name.instance = self` in its constructor. */
export function findAttributes(project: PyProject, trees: readonly SyntaxNode[]): Finding[] {
  const { values, names } = project;
  const candidates = trees
    .flatMap((tree) => tree.descendants("assignment"))
    .flatMap((assignment) => {
      const target = assignment.field("left");
      const creation = target?.is("attribute") ? valueGivenTo(target) : undefined;
      const type = creation?.is("call", "identifier") ? values.classNamedBy(target?.field("object")) : undefined;
      if (!target || !creation || type?.file !== target.file || values.classOf(creation) !== type) return [];
      const init = methodsOf(type).find((method) => nameOf(method).text === "__init__");
      const isPlaced = runsAtLoad(target) ? names.classOf(creation.field("function")) === type : init?.holds(target);
      return isPlaced ? [{ root: nameOf(type), member: lastName(target), creation, type }] : [];
    });
  return [...groupBy(candidates, ({ type }) => type).values()]
    .filter((group) => group.length === 1)
    .flat()
    .filter(({ member }) => !member.startsWith("_"))
    .map((each) => ({ ...each, isCalled: false, style: "attribute" }));
}
