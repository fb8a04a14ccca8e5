/** Gives an existing singleton another style. */

import { isDefined } from "../../../model/collections";
import { indentAt, indentRest } from "../../../model/layout";
import { freeName } from "../../../model/naming";
import type { Hook } from "../../../model/reset";
import { Unspellable } from "../../../model/unspellable";
import { spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { camelCase, pascalCase } from "../code/naming";
import { bodyOf, parametersOf, resultsOf, returnsIn, topLevelOf } from "../code/syntax";
import type { GoEdits } from "../edits";
import type { GoProject } from "../project";
import type { Cell, GoSingleton } from "../recognition/singleton";
import { builderBody, builderExpression, retarget } from "./builder";
import { adaptOtherCode } from "./other-code";
import { movableRecipe } from "./recipe";
import { removeMachinery, variablesFreed } from "./state";
import {
  accessorBody,
  type GoStyle,
  hookBody,
  hookPartsOf,
  type Parts,
  resultsText,
  variableEntries,
  variablesText,
} from "./templates";
import { finishText, functionText, indented, liftStatements } from "./text";

/** Names for a new style's variables that are free in the package, and that no parameter hides. */
export function stateNames(
  project: GoProject,
  site: SyntaxNode,
  typeName: string,
  style: GoStyle,
  hidden: readonly string[],
): Pick<Parts, "slot" | "guard" | "error"> {
  const free = (suffix: string): string =>
    freeName(
      camelCase(typeName) + suffix,
      (name) => hidden.includes(name) || project.names.holderOf(project.packageOf(site), name) !== undefined,
    );
  return { slot: free("Instance"), guard: free(style === "mutex" ? "Mu" : "Once"), error: free("Err") };
}

/** The functions that do nothing but clear or replace the instance, which are written anew in the new style. */
function hooksOf(project: GoProject, singleton: GoSingleton): Map<SyntaxNode, Hook> {
  const mentions = singleton.variables.flatMap(project.names.referencesTo);
  const hooks = new Map<SyntaxNode, Hook>();
  for (const { statement, value } of singleton.stores) {
    const callable = topLevelOf(statement);
    const [parameter, second] = parametersOf(callable);
    const isOnlyThat = bodyOf(callable).every(
      (each) => !each.is("if_statement") && mentions.some((mention) => each.holds(mention)),
    );
    if (
      !callable.is("function_declaration") ||
      singleton.machinery.includes(callable) ||
      !isOnlyThat ||
      second ||
      resultsOf(callable)[0]
    )
      continue;
    const isSetter =
      parameter?.name && (project.names.resolve(value) === parameter.name || singleton.slotKind === "function");
    const isReset = !parameter && (value?.is("nil") || value?.text === singleton.slot.initialValue?.text);
    if (isSetter || isReset) hooks.set(callable, isSetter ? "set" : "reset");
  }
  return hooks;
}

export function restyle(edits: GoEdits, singleton: GoSingleton, style: GoStyle, accessorName: string): void {
  const { project } = edits;
  const { slot, accessorFunction, isFallible } = singleton;
  const site = slot.variable.parent ?? slot.variable;
  const hooks = hooksOf(project, singleton);
  const isPlain = (cell: Cell | undefined): cell is Cell => cell !== undefined && cell.text === cell.variable.text;
  const gone = [...singleton.machinery, ...hooks.keys()];
  const keepsSlot = accessorFunction !== undefined && isPlain(slot);
  const fresh = stateNames(
    project,
    site,
    singleton.name,
    style,
    parametersOf(accessorFunction).flatMap(({ name }) => name?.text ?? []),
  );
  const guard = style === "once" ? singleton.once : style === "mutex" ? singleton.lock : undefined;
  const keepsGuard = isPlain(guard) && (style === "once" || guard.variable.parent?.text.includes("Mutex"));
  const keepsError = style === "once" && isPlain(singleton.errorSlot) && singleton.errorSlot.variable.parent !== site;
  const names = {
    slot: keepsSlot ? slot.text : fresh.slot,
    guard: keepsGuard ? guard.text : fresh.guard,
    error: isPlain(singleton.errorSlot) && (keepsError || style === "eager") ? singleton.errorSlot.text : fresh.error,
  };
  adaptOtherCode(edits, singleton, style, gone, accessorName, keepsSlot);

  const type = (singleton.isPointer ? "*" : "") + edits.respell(singleton.instanceType, site);
  const { declaration: builder, ...building } = buildingOf(edits, singleton, style, type, names.slot);
  const partsAt = (place: SyntaxNode): Parts => ({
    style,
    type,
    isFallible,
    ...names,
    ...building,
    sync: () => edits.importName("sync", place),
  });
  const entries = variableEntries(partsAt(site));
  const added = [keepsGuard ? undefined : entries.guard, entries.slot, keepsError ? undefined : entries.error].filter(
    isDefined,
  );
  const replaceBody = (callable: SyntaxNode, body: string): void => {
    const block = callable.field("body") ?? callable;
    edits.take(block);
    edits.replace(block, finishText(`{\n${indented(body)}\n}`));
  };
  for (const [callable, hook] of hooks) {
    const parts = hookPartsOf(partsAt(callable));
    const once =
      parts.once && keepsGuard && /[&*]|new\(/.test(guard.variable.parent?.text ?? "")
        ? { ...parts.once, fresh: () => `&${parts.once?.fresh()}` }
        : parts.once;
    replaceBody(callable, hookBody(hook, { ...parts, once }, parametersOf(callable)[0]?.name?.text ?? ""));
  }
  if (!accessorFunction) {
    const accessor = functionText(
      `${docFor(singleton, accessorName)}\nfunc ${accessorName}() ${resultsText({ type, isFallible })}`,
      accessorBody(partsAt(site)),
    );
    removeMachinery(edits, singleton, {
      site,
      code: [variablesText(added), accessor, builder].filter(isDefined).join("\n\n"),
    });
    return;
  }
  replaceBody(accessorFunction, accessorBody(partsAt(accessorFunction)));
  if (builder) edits.addDeclarations(accessorFunction, finishText(builder));
  for (const part of singleton.machinery) if (part !== accessorFunction && part !== site) edits.removeDeclaration(part);
  const kept = [keepsGuard ? guard : undefined, keepsError ? singleton.errorSlot : undefined].map(
    (cell) => cell?.variable,
  );
  replaceVariables(
    edits,
    site,
    added,
    variablesFreed(project, singleton, gone).filter((each) => !kept.includes(each)),
    singleton,
  );
}

/** The variable's own comment moves to the accessor that replaces it. */
function docFor({ accessor, name }: GoSingleton, accessorName: string): string {
  const declaration = accessor.parent?.parent;
  const above = declaration?.is("var_declaration")
    ? accessor.source.text.slice(spanWithComments(declaration).start, declaration.start).trim()
    : "";
  return (
    above.replaceAll("\r\n", "\n").replace(`// ${accessor.text} `, `// ${accessorName} `) ||
    `// ${accessorName} returns the shared ${name}.`
  );
}

/** The new entries take the place of the slot's. */
function replaceVariables(
  edits: GoEdits,
  spec: SyntaxNode,
  entries: readonly string[],
  freed: readonly SyntaxNode[],
  { slot, variables }: GoSingleton,
): void {
  const others = freed.filter(({ parent }) => parent !== spec);
  const isOwn =
    spec.fields("name").every((name) => variables.includes(name)) &&
    (slot.text === slot.variable.text || freed.includes(slot.variable));
  if (!isOwn)
    throw new Unspellable(
      "declared-together",
      spec,
      "This holds other state too. Give the instance a variable of its own first.",
    );
  const staying =
    spec.parent?.parts.filter((each) => each !== spec && !others.some(({ parent }) => parent === each)) ?? [];
  const group = spec.enclosing("var_declaration") ?? spec;
  const isAlone = staying.length === 0 && (spec.parent === group || !spec.parent?.child("comment"));
  edits.take(isAlone ? group : spec);
  if (isAlone) edits.replace(group, finishText(variablesText(entries)));
  else edits.replace(spec, finishText(indentRest(entries.join("\n"), indentAt(spec.source.text, spec.start))));
  edits.removeVariables(others.filter((each) => !isAlone || !group.holds(each)));
}

/** How the new style builds the instance. `declaration` is a function that must be declared for it. */
function buildingOf(
  edits: GoEdits,
  singleton: GoSingleton,
  style: GoStyle,
  type: string,
  slot: string,
): Pick<Parts, "expression" | "statements"> & { declaration?: string } {
  const { project } = edits;
  const { accessorFunction, isFallible } = singleton;
  const recipe = movableRecipe(project, singleton);
  const isLazy = style === "once" || style === "mutex";
  const declaration = singleton.slot.variable.parent ?? singleton.accessor;
  const expression = builderExpression(
    edits,
    singleton,
    recipe,
    (isLazy ? accessorFunction : undefined) ?? declaration,
  );
  if (expression) return { expression };
  const site = accessorFunction ?? declaration;
  const { statements } = recipe;
  const staysInPlace =
    isLazy &&
    statements?.every(({ file }) => file === site.file) &&
    returnsIn(statements).length === 0 &&
    !singleton.lock?.mentions.some((mention) => statements.some((each) => each.holds(mention))) &&
    !isFallible &&
    singleton.slotKind !== "value";
  if (statements && staysInPlace) {
    retarget(edits, singleton, statements, slot);
    return { expression: "", statements: liftStatements(edits, statements) };
  }
  const isTaken = (name: string): boolean => project.names.holderOf(project.packageOf(site), name) !== undefined;
  const name = freeName(`build${pascalCase(singleton.name)}`, isTaken);
  const passed = parametersOf(accessorFunction).map((each) => `${each.name?.text}${each.isVariadic ? "..." : ""}`);
  const header = `func ${name}${accessorFunction?.field("parameters")?.text ?? "()"} ${resultsText({ type, isFallible })}`;
  return {
    expression: `${name}(${passed.join(", ")})`,
    declaration: functionText(header, builderBody(edits, singleton, recipe, type, site)),
  };
}
