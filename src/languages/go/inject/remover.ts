import type { InjectionRendering, Timing } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import { freeName, upperCamel } from "../../../model/naming";
import type { Entry, Remover } from "../../../model/removal";
import type { Reason, Span, TextEdit } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { disappearsWith, type Need, renderInjection } from "../../tree/render-injection";
import { constantKey } from "../code/constants";
import { pascalCase, variableName } from "../code/naming";
import { argumentsOf, bodyOf, isExported, nameOf, parametersOf, topLevelOf } from "../code/syntax";
import { builderBody, functionText, movableRecipe } from "../convert/recipe";
import { cautionAboutInit, removeMachinery } from "../convert/state";
import type { GoProject } from "../project";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { strayMentions } from "../recognition/uses";
import type { GoCall } from "./callers";
import { type GoReceiver, isMain, isTestFunction } from "./owners";
import { type GoInjection, GoSpeller, isTakenIn, localHolding } from "./speller";

interface GoEntry extends Entry {
  readonly callable: SyntaxNode;
}

export class GoRemover implements Remover<GoReceiver, GoCall, TreeCarrier> {
  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
    private readonly name: string | undefined,
  ) {}

  obstacles(): Reason[] {
    const { project, singleton } = this;
    const { name, accessorName, accessor, filler } = singleton;
    const message = `This needs ${accessorName} or the state behind it, which would be gone. Remove it, or make it take the ${name} that it works on.`;
    const reasons = [
      ...project.unclearMentions(accessor),
      ...strayMentions(project, singleton).map(({ span }) => ({ code: "accessor-not-just-used", message, at: span })),
    ];
    if (singleton.builds === "when-told" && filler) {
      const why = `${name} is set by ${nameOf(filler).text}, at a moment that its callers choose. Make that a constructor function and convert ${name} first.`;
      reasons.push({ code: "no-single-creation", message: why, at: nameOf(filler).span });
    }
    if (singleton.isFallible) {
      const why = `${accessorName} returns an error that each use handles in its own way, and one construction can have only one. Handle it inside ${accessorName} first, or inject a supplier.`;
      reasons.push({ code: "accessor-can-fail", message: why, at: accessor.span });
    }
    return reasons;
  }

  private readonly entryFor = memoize(
    (callable: SyntaxNode): GoEntry => ({
      callable,
      // TestMain prepares the instance for the other tests of its folder.
      runsWith: (other) => {
        const pair = [callable, (other as GoEntry).callable];
        const isTogether = new Set(pair.map((each) => this.project.packageOf(each).folder)).size === 1;
        return isTogether && pair.every(isTestFunction) && pair.some((each) => nameOf(each).text === "TestMain");
      },
    }),
  );

  entryOf(root: Span): Entry | undefined {
    const callable = topLevelOf(this.project.nodeOf(root));
    return isMain(this.project, callable) || isTestFunction(callable) ? this.entryFor(callable) : undefined;
  }

  timingInEntry(root: Span): Timing {
    const node = this.project.nodeOf(root);
    const statement = statementHolding(node);
    return this.project.execution.timingOf(node, (unit) => unit === statement);
  }

  render(injection: GoInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<GoReceiver> {
    const sites = [...roots.values()].map((spans) =>
      spans.map((at) => this.project.nodeOf(at)).sort((a, b) => a.start - b.start),
    );
    return renderInjection(
      new OwningSpeller(this.project, this.singleton, injection, this.name, sites),
      injection,
      false,
    );
  }
}

function statementHolding(node: SyntaxNode): SyntaxNode {
  return bodyOf(topLevelOf(node)).find((each) => each.holds(node)) ?? node;
}

/** Spells the injection, with each entry point building the instance ahead of the first statement that needs it. */
class OwningSpeller extends GoSpeller {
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
    this.constructorFunction();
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
    if (local?.declaration === statement && !this.givenName && isOnlyOfItsName(local.name))
      return { name: local.name, isInPlace: true };
    if (roots.every(({ parent }) => parent?.is("expression_statement")) && uses.length === roots.length) {
      edits.insertBefore(statement, `_ = ${this.construction(statement)}`);
      return { name: "_", isInPlace: false };
    }
    const isTaken = (name: string): boolean =>
      name === project.packageOf(singleton.accessor).name || isTakenIn(project, callable, name, []);
    const name = this.givenName ? freeName(this.givenName, isTaken) : variableName(singleton.name, isTaken);
    edits.insertBefore(statement, `${name} := ${this.construction(statement)}`);
    edits.declareLocal(callable, name);
    return { name, isInPlace: false };
  });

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
    const callee = recipe.call && names.resolve(recipe.call.callee);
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
    const site = accessorFunction ?? singleton.machinery.find((part) => part === singleton.filler) ?? accessor;
    const type = this.instance.type(site);
    const header = `// ${name} builds a ${singleton.name}.\nfunc ${name}${accessorFunction?.field("parameters")?.text ?? "()"} ${type}`;
    const code = functionText(header, builderBody(edits, singleton, recipe, type, site));
    removeMachinery(edits, singleton, { site, code });
    const [use] = project.usesOf(singleton);
    return { name, passed: use && parametersOf(accessorFunction).length > 0 ? argumentsOf(use.node) : [] };
  });
}
