import { memoize, once } from "../../../model/memo";
import { freeName, upperCamel } from "../../../model/naming";
import type { Reason, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { disappearsWith, type Need } from "../../tree/render-injection";
import { constantKey } from "../code/constants";
import { pascalCase, variableName } from "../code/naming";
import { argumentsOf, bodyOf, isExported, listed, parametersOf, topLevelOf } from "../code/syntax";
import { builderBody } from "../convert/builder";
import { movableRecipe } from "../convert/recipe";
import { cautionAboutInit, removeMachinery } from "../convert/state";
import { functionText } from "../convert/text";
import type { GoProject } from "../project";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { isMain } from "./owners";
import { type GoInjection, GoSpeller, isTakenIn, localHolding } from "./speller";
import { fillingsOf } from "./start-up";

export function statementHolding(node: SyntaxNode): SyntaxNode {
  return bodyOf(topLevelOf(node)).find((each) => each.holds(node)) ?? node;
}

/** Spells the injection, with each entry point building the instance ahead of the first statement that needs it. */
export class OwningSpeller extends GoSpeller {
  constructor(
    project: GoProject,
    singleton: GoSingleton,
    injection: GoInjection,
    name: string | undefined,
    /** The roots of each entry point, in order. */
    private readonly entries: readonly (readonly SyntaxNode[])[],
  ) {
    super(project, singleton, injection, name, false);
  }

  override readOwned(site: SyntaxNode): string {
    const roots = this.entries.find(([first]) => first && topLevelOf(first).holds(site));
    return roots ? this.own(roots).name : super.readOwned(site);
  }

  override replace(node: SyntaxNode, value: string, use: GoUse): void {
    const roots = this.entries.find((each) => each.includes(node));
    if (roots?.[0] === node && this.own(roots).isInPlace) this.edits.replace(node, this.construction(node));
    else super.replace(node, value, use);
  }

  override finish(): { edits: readonly TextEdit[]; cautions: readonly Reason[] } {
    const { project, singleton } = this;
    for (const filling of fillingsOf(project, singleton))
      if (!this.entries.some(([first]) => first && topLevelOf(first).holds(filling))) this.adopt(filling, "_");
    if (this.isFilledByMain()) removeMachinery(this.edits, singleton);
    else this.constructorFunction();
    cautionAboutInit(this.edits, this.singleton, "in each entry point");
    return super.finish();
  }

  private readonly own = memoize((roots: readonly SyntaxNode[]): { name: string; isInPlace: boolean } => {
    const { project, edits, singleton } = this;
    const first = roots[0] as SyntaxNode;
    const callable = topLevelOf(first);
    const statement = statementHolding(first);
    const uses = project.usesOf(singleton).filter(({ node }) => callable.holds(node));
    const local = uses[0]?.node === first && !this.isCopy(first) ? localHolding(project, first) : undefined;
    const needs: Need[] = uses.map((use) => ({ node: use.node, use, local: use.node === first ? local : undefined }));
    const isOnlyOfItsName = (name: string): boolean =>
      project.tokensIn(callable, name).every((token) => !token.is("identifier") || disappearsWith(needs, token));
    const filling = fillingsOf(project, singleton).find((each) => callable.holds(each) && each.end <= first.start);
    if (singleton.builds === "when-told" && !filling)
      throw new Unspellable(
        "no-single-creation",
        first,
        `${singleton.name} is needed here, but this function has not set it. Set it above first.`,
      );
    if (!filling && local?.declaration === statement && !this.givenName && isOnlyOfItsName(local.name))
      return { name: local.name, isInPlace: true };
    if (roots.every(({ parent }) => parent?.is("expression_statement")) && uses.length === roots.length) {
      if (filling) this.adopt(filling, "_");
      else edits.insertBefore(statement, `_ = ${this.construction(statement)}`);
      return { name: "_", isInPlace: false };
    }
    const isTaken = (name: string): boolean =>
      name === project.packageOf(singleton.accessor).name || isTakenIn(project, callable, name, []);
    const name = this.givenName ? freeName(this.givenName, isTaken) : variableName(singleton.name, isTaken);
    if (filling) this.adopt(filling, name);
    else edits.insertBefore(statement, `${name} := ${this.construction(statement)}`);
    edits.declareLocal(callable, name);
    return { name, isInPlace: false };
  });

  private isFilledByMain(): boolean {
    return this.singleton.filler !== undefined && isMain(this.project, this.singleton.filler);
  }

  /** Makes the statement with which start-up code fills the slot declare the entry point's variable. */
  private adopt(filling: SyntaxNode, name: string): void {
    const { edits, singleton } = this;
    const operator = name === "_" ? "=" : ":=";
    const target = singleton.slot.mentions.find((each) => listed(filling, "left").includes(each));
    const callee = filling.parts[0]?.field("function");
    if (target) {
      const isInferred = listed(filling, "left").length === 1 && singleton.isPointer;
      edits.replace(target, name);
      if (isInferred) edits.replace(filling.field("operator") ?? filling, operator);
      else if (name !== "_") edits.insertBefore(filling, `var ${name} ${this.instance.type(filling)}`);
    } else if (callee) {
      const maker = edits.qualify(this.project.packageOf(singleton.accessor), this.constructorFunction().name, filling);
      edits.replace(callee, `${name} ${operator} ${maker}`);
    }
  }

  private construction(site: SyntaxNode): string {
    const { name, passed } = this.constructorFunction();
    const callee = this.edits.qualify(this.project.packageOf(this.singleton.accessor), name, site);
    return `${callee}(${passed.map((each) => this.edits.respell(each, site)).join(", ")})`;
  }

  /** Opens the function that builds the instance, or makes one of the accessor, and deletes the rest. */
  private readonly constructorFunction = once((): { name: string; passed: readonly SyntaxNode[] } => {
    const { project, edits, singleton } = this;
    const { names } = project;
    const { accessor, accessorFunction } = singleton;
    const owner = project.packageOf(accessor);
    const free = (name: string): string => freeName(name, (each) => names.holderOf(owner, each) !== undefined);
    const recipe = movableRecipe(project, singleton);
    const creator = singleton.builds === "when-told" ? singleton.filler : undefined;
    const callee = recipe.call && !creator ? names.resolve(recipe.call.callee) : undefined;
    const isPortable = (node: SyntaxNode): boolean =>
      node.descendants("identifier").every(({ text }) => isExported(text));
    const passed = recipe.call?.passed ?? [];
    const isSameType =
      project.types.named(callee?.parent?.field("result")) === project.types.named(singleton.instanceType);
    const isReusable =
      constantKey(project, passed) !== undefined &&
      passed.every(isPortable) &&
      isSameType &&
      singleton.slotKind !== "value";
    if (callee?.parent?.is("function_declaration") && project.packageOf(callee) === owner && isReusable) {
      const name = isExported(accessor.text) && !isExported(callee.text) ? free(upperCamel(callee.text)) : callee.text;
      const remaining = names
        .referencesTo(callee)
        .filter((each) => !singleton.machinery.some((part) => part.holds(each)));
      if (name !== callee.text) edits.rename(callee, name, remaining);
      removeMachinery(edits, singleton);
      return { name, passed };
    }
    const name = free(`${isExported(accessor.text) ? "New" : "new"}${pascalCase(singleton.name)}`);
    const site =
      creator ?? accessorFunction ?? singleton.machinery.find((part) => part === singleton.filler) ?? accessor;
    const type = this.instance.type(site);
    const header = `// ${name} builds a ${singleton.name}.\nfunc ${name}${(creator ?? accessorFunction)?.field("parameters")?.text ?? "()"} ${type}`;
    const code = functionText(header, builderBody(edits, singleton, recipe, type, site));
    removeMachinery(edits, singleton, { site, code });
    const [use] = project.usesOf(singleton);
    return { name, passed: use && parametersOf(accessorFunction).length > 0 ? argumentsOf(use.node) : [] };
  });
}
