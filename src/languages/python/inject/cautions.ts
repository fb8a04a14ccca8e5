import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import {
  argumentsOf,
  CLASS,
  calledName,
  definitionNamedBy,
  isTarget,
  lastName,
  methodAround,
  methodNamed,
  nameOf,
  reason,
} from "../code/syntax";
import type { Importer } from "../edit/importer";
import type { PyProject } from "../project";
import { repeatedInitOf } from "../recognition/constructor";
import type { PySingleton } from "../recognition/singleton";

/** What fetching did besides handing out the instance, and now does less often. */
export function lostWork(project: PyProject, singleton: PySingleton): Reason[] {
  const init = repeatedInitOf(project, singleton);
  const [at] = [...(singleton.anatomy?.extras ?? []), ...(init ? [nameOf(init)] : [])];
  const message = `This runs each time ${singleton.name} is fetched, which will no longer be at each use. Check that nothing relies on it, or inject a supplier (--supplier).`;
  return at ? [reason("accessor-does-more", at, message)] : [];
}

/** Tests that swap the singleton where the changed code will no longer look, or after an object has been given it. */
export function ineffectivePatches(
  project: PyProject,
  { name, root, member }: PySingleton,
  files: ReadonlySet<string>,
  isKept: boolean,
): Reason[] {
  const type = definitionNamedBy(root, CLASS);
  const accessor = type && member ? project.classes.member(type, member) : undefined;
  const patchesOf = (declaration: SyntaxNode | undefined): ReturnType<PyProject["namedByString"]> =>
    declaration
      ? project.namedByString(declaration).filter(({ kind, at }) => kind === "patch" && project.isTest(at.file))
      : [];
  const ofAccessor = patchesOf(accessor);
  const ofName = patchesOf(root).filter(({ at }) => !ofAccessor.some((each) => each.at === at));
  const missed = [
    ...ofName.filter(({ through }) => isKept || files.has(through?.file ?? "")),
    ...(isKept ? ofAccessor : []),
  ];
  const message = `This test swaps ${name} where the changed code no longer fetches it. Pass the stand-in as the new argument instead.`;
  return missed.map(({ at }) => reason("accessor-mocked", at, message));
}

/** New imports at the top of a file, of a module that did not load with it and whose loading can be seen. */
export function earlierLoading({ loading }: PyProject, { added }: Importer): Reason[] {
  return added.flatMap(({ tree, within, isForTypes, local, sites: [site], wanted: { module } }) => {
    const file = typeof module === "string" || within || isForTypes ? undefined : module.file;
    if (!file || !site || loading.loadedWith(tree.file).has(file) || !loading.isNoisy(file)) return [];
    const message = `This file will import ${local}, whose module does something as it loads and will now load earlier. Check that it may.`;
    return [reason("load-order", site, message)];
  });
}

const SHOWING = /^(vars|asdict|astuple|deepcopy|dumps?)$/;

/** A place that copies or lists all the fields of an instance, and so would take in a new one. */
export function placeShowingFields(
  project: PyProject,
  type: SyntaxNode,
  files: readonly SyntaxNode[],
): SyntaxNode | undefined {
  const { classes, values } = project;
  const family = classes.family(type);
  const isInstance = (node: SyntaxNode | undefined): boolean => family.some((each) => each === values.classOf(node));
  return [...new Set([...family, ...files].map(({ root }) => root))]
    .flatMap((tree) => tree.descendants("call", "attribute"))
    .find((node) => {
      if (node.is("call")) return SHOWING.test(calledName(node) ?? "") && isInstance(argumentsOf(node)[0]);
      const isWhole = lastName(node) === "__dict__" && !node.parent?.is("subscript") && !isTarget(node);
      return isWhole && isInstance(node.field("object")) && methodAround(node) !== methodNamed(type, "__init__");
    });
}
