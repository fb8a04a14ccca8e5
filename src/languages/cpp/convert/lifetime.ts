/** When the instance begins and ends, compared with the objects that it replaces. */
import { runBy } from "../../../model/body";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { bodyOf, declarationsBy, hasSpecifier, isLocal } from "../syntax/declarations";
import type { CppConstruction } from "./constructions";
import { holdingOf } from "./holders";
import type { Site } from "./sites";
import { destructionEffect } from "./traits";

export function isMainBody(project: CppProject, node: SyntaxNode | undefined): boolean {
  return !!node?.parent?.is("function_definition") && project.functions.around(node)?.name === "main";
}

/** Whether destroying the site's object at exit instead could be noticed. */
export function endsBeforeExit(project: CppProject, type: CppClass, site: Site): boolean {
  const holding = holdingOf(project, site);
  const variable = site.variable ?? holding?.holder;
  if (holding?.kind === "pointer" || !destructionEffect(project, type)) return false;
  if (!variable) return true;
  const { node } = variable;
  if (hasSpecifier(node, "static") || (!isLocal(variable) && node.is("declaration"))) return false;
  // What `main` declares before it is destroyed after it, and may be what its destructor uses.
  const isObject = (each: SyntaxNode): boolean =>
    declarationsBy(each).some(
      (other) =>
        project.types.ofDeclaration(other)?.declared?.kind === "class" ||
        site.given.some(({ text }) => text.includes(other.name.text)),
    );
  return (
    !isMainBody(project, node.parent) ||
    (node.parent?.parts ?? []).some((each) => each.end <= node.start && isObject(each))
  );
}

export function destroyedLater(project: CppProject, type: CppClass, sites: readonly Site[]): Reason[] {
  const site = sites.find((each) => endsBeforeExit(project, type, each));
  const effect = site && destructionEffect(project, type);
  if (!site || !effect) return [];
  return [
    {
      code: "destroyed-later",
      message: `This ${type.name} is destroyed when its owner is done with it. The shared one lives until the program exits.`,
      at: site.node.span,
    },
    {
      code: "destroyed-later",
      message: `Destroying a ${type.name} runs this, which will now happen once, at exit. Check that nothing needs it sooner.`,
      at: effect.span,
    },
  ];
}

/** A local static can be reached while its destructor runs. A slot that has been emptied cannot. */
export function usedWhileDestroyed(project: CppProject, singleton: CppSingleton, outcome: string): Reason[] {
  const { classes, execution, singletons } = project;
  const destruction = runBy((classes.destructor(singleton.type)?.definitions ?? []).map(execution.bodyOf));
  const use = singletons
    .usesOf(singleton)
    .find(({ token }) => token && destruction.has(execution.bodyOf(execution.unitOf(token))));
  const message = `This can run while the ${singleton.name} is being destroyed, and will then ${outcome}. Hand it the object instead.`;
  return use ? [{ code: "used-while-destroyed", message, at: use.at }] : [];
}

/** For styles in which a second live instance throws. */
export function secondInstance(
  project: CppProject,
  type: CppClass,
  constructions: readonly CppConstruction[],
  unknown: readonly Reason[],
): Reason[] {
  const separate = constructions.filter(({ isShared }) => !isShared);
  // A local of main is gone before a loop comes round to it again.
  const mayOverlap = ({ site, repetition }: CppConstruction): boolean =>
    repetition() !== "once" &&
    !(
      site?.variable &&
      isMainBody(project, site.node.enclosing("function_definition", "lambda_expression")?.field("body"))
    );
  const at =
    (separate.length > 1 ? separate.at(-1) : separate.find(mayOverlap))?.at ??
    unknown[0]?.at ??
    project.classes.subclasses(type)[0]?.at;
  const message = `Constructing a ${type.name} will throw while another is alive. Check that this one never overlaps with another.`;
  return at ? [{ code: "second-instance", message, at }] : [];
}

/** The body of the one `main` that can create the instance. */
export function entryPoint(project: CppProject, type: CppClass): SyntaxNode {
  const mains = project.functions
    .free("main")
    .flatMap(({ definitions }) => definitions)
    .filter(({ file }) => !project.isTest(file));
  const body = mains.length === 1 && mains[0] ? bodyOf(mains[0]) : undefined;
  if (body) return body;
  const message = `In this style something must create ${type.name} before its first use, and there is no single main function to do it. Choose a style that builds on demand.`;
  throw new Unspellable("no-place-to-create", type.at, message);
}
