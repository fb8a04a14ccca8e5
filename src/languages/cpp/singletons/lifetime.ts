import type { Lifetime } from "../../../model/injection";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import { declarationNamedBy } from "../syntax/declarations";
import type { CppSingleton } from "./singleton";

export function isLazy({ style }: CppSingleton): boolean {
  return ["meyers", "call-once", "double-checked", "lazy", "locked"].includes(style);
}

/** The places that name a function, its own declarations apart. */
export function mentionsOfFunction(project: CppProject, callee: CppFunction): SyntaxNode[] {
  return project
    .occurrences(callee.name)
    .flatMap(({ token }) =>
      token && !declarationNamedBy(token) && project.functions.namedBy(token).includes(callee) ? [token] : [],
    );
}

export function lifetimeOf(project: CppProject, singleton: CppSingleton): Lifetime {
  const { execution } = project;
  const { writes, type, slot, accessorFunctions, helpers, observers } = singleton;
  const lazy = isLazy(singleton);
  const own = [...accessorFunctions, ...helpers];
  const liveCalls = (callee: CppFunction): SyntaxNode[] =>
    mentionsOfFunction(project, callee).filter(({ file }) => !project.isTest(file));
  const outside = writes.filter(({ node, by }) => by && !own.includes(by) && !project.isTest(node.file));
  const isBuiltAtLoad = writes.some(({ by, kind }) => !by && kind !== "clear");
  const filling = lazy || isBuiltAtLoad ? undefined : (outside.find(({ kind }) => kind !== "clear") ?? writes[0]);
  // Tearing down as main ends leaves nobody behind who could still hold the instance.
  const isAtExit = (call: SyntaxNode): boolean => {
    const statement = call.enclosing("expression_statement");
    const later = statement?.parent?.parts.filter(({ start }) => start > statement.start) ?? [];
    return (
      project.functions.around(call)?.name === "main" &&
      statement?.parent?.parent?.is("function_definition") === true &&
      later.every((each) => each.is("return_statement"))
    );
  };
  const replaces = outside.filter((write) => {
    const { by } = write;
    if (!by || by.kind === "constructor" || by.kind === "destructor") return false;
    if (write === filling || by === filling?.by)
      return !/\bif\b/.test(by.definitions[0]?.text ?? "") && liveCalls(by).length > 1;
    return (
      by.kind === "method" ||
      by.name === "main" ||
      liveCalls(by).some((call) => !isAtExit(call) && project.functions.around(call)?.kind !== "destructor")
    );
  });
  const home = slot.declarations.at(-1)?.node.file;
  return {
    construction: lazy
      ? own.flatMap(({ definitions }) => definitions.map(execution.bodyOf))
      : [execution.bodyOf(type.node)],
    lazy,
    publishedEarly: writes.some(({ kind }) => kind === "register"),
    filledBy: filling?.node.span,
    replacedBy: replaces.map(({ node }) => node.span),
    observedBy: lazy ? observers.flatMap(liveCalls).map(({ span }) => span) : [],
    // Source files are initialised in no fixed order.
    beforeAvailable: () => {
      const others = isBuiltAtLoad ? project.files().filter((file) => file !== home && !project.isHeader(file)) : [];
      return others.flatMap((file) => project.tree(file) ?? []).map(execution.bodyOf);
    },
  };
}
