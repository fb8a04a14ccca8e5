import type { Body } from "../../../model/body";
import type { Conversion, ConversionPlan, Existing } from "../../../model/conversion";
import { once } from "../../../model/memo";
import { freeName, lowerCamel } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import type { Singleton } from "../../../model/singleton";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { dependenciesOf } from "../code/dependencies";
import { pascalCase } from "../code/naming";
import { isAddress, isExported, isValidName, nameOf, parametersOf, resultsOf } from "../code/syntax";
import { type GoEdits, rendering } from "../edits";
import { requiredCount } from "../inject/callers";
import { constructionOf } from "../inject/lifetime";
import type { GoProject } from "../project";
import type { GoSingleton, GoType } from "../recognition/singleton";
import { Constructions, constructorOf, type GoConstruction } from "./constructions";
import { install } from "./install";
import { misfitOf } from "./misfit";
import { readRecipe, recipeCode } from "./recipe";
import { restyle } from "./restyle";
import { disposalsOf, identityTestOf, mutationOf } from "./sharing";
import { cautionAboutInit } from "./state";
import type { GoStyle } from "./templates";

export class GoConversion implements Conversion<GoConstruction> {
  readonly existing: Existing | undefined;
  private readonly maker: SyntaxNode | undefined;
  private readonly found: () => Constructions;

  constructor(
    private readonly project: GoProject,
    readonly type: GoType,
    private readonly singleton: GoSingleton | undefined,
  ) {
    // A hook that builds the instance afresh is a part of the singleton.
    const machinery = singleton ? [...singleton.machinery, ...singleton.stores.map(({ statement }) => statement)] : [];
    this.maker = constructorOf(project, type.nameNode, machinery);
    this.found = once(() => new Constructions(project, type.nameNode, this.maker, machinery));
    this.existing = singleton && {
      style: singleton.style,
      builds: singleton.builds,
      accessorName: singleton.isCalled ? singleton.accessorName : undefined,
      arguments: parametersOf(singleton.accessorFunction).length > 0 ? "parameters" : "own",
    };
  }

  construction(): readonly Body[] {
    const { project, singleton, maker } = this;
    if (singleton?.filler) return recipeCode(readRecipe(project, singleton)).map(project.execution.evaluating);
    return singleton ? constructionOf(project, singleton) : maker ? [project.execution.bodyOf(maker)] : [];
  }

  hasSubclasses(): boolean {
    return this.project.names
      .referencesTo(this.type.nameNode)
      .some(({ parent }) => parent?.is("field_declaration") && !parent.field("name"));
  }

  needsArguments(): boolean {
    return requiredCount(this.maker) > 0;
  }

  misfit(style: StyleDefinition): Reason | undefined {
    return misfitOf(this.project, this.type, this.singleton, this.maker, style);
  }

  constructions(): readonly GoConstruction[] {
    const { all } = this.found();
    // The accessor's own construction stands for its uses, and only matters if there are others to compare it with.
    return all.every(({ isShared }) => isShared) ? [] : all;
  }

  otherWaysIn(): readonly Reason[] {
    return this.singleton && this.constructions().length === 0 ? [] : this.found().otherWaysIn;
  }

  disposals(): readonly Span[] {
    return disposalsOf(this.project, this.type.nameNode).map(({ span }) => span);
  }

  mutation(): Span | undefined {
    return mutationOf(this.project, this.type.nameNode, this.maker)?.span;
  }

  identityTest(): Span | undefined {
    return identityTestOf(this.project, this.type.nameNode)?.span;
  }

  usualAccessorName(): string {
    return `${this.isPublic() ? "Get" : "get"}${pascalCase(this.type.name)}`;
  }

  isPrecedent({ language, accessorName, name, style }: Singleton): boolean {
    const isPattern = accessorName.includes(name) || /instance/i.test(accessorName);
    return language === "go" && style !== "variable" && isPattern && isExported(accessorName) === this.isPublic();
  }

  clash(accessorName: string): Span | undefined {
    const holder = this.project.names.holderOf(
      this.project.packageOf(this.singleton?.accessor ?? this.type.at),
      accessorName,
    );
    return this.singleton?.isCalled && holder === this.singleton.accessor ? undefined : holder?.span;
  }

  render(plan: ConversionPlan<GoConstruction>): Rendering {
    const { project, singleton, maker } = this;
    const style = plan.style.id as GoStyle;
    return rendering(project, (edits) => {
      const separate = plan.closing ? this.constructions().filter(({ isShared }) => !isShared) : [];
      const [first] = separate;
      if (style === "eager" || style === "once-value") this.checkInitialisation(style, separate);
      for (const each of separate) this.redirect(edits, each, plan);
      const closes = plan.closing && (!singleton || singleton.style !== style || first);
      const name = maker && (closes ? this.close(edits, maker, separate) : nameOf(maker).text);
      if (!singleton)
        install(
          edits,
          this.type.nameNode,
          plan,
          maker && name && !first?.creation ? { node: maker, name } : undefined,
          first,
        );
      else if (singleton.style !== style) {
        restyle(edits, singleton, style, plan.accessorName);
        this.cautionAboutErrors(edits, singleton, style);
        if (style === "eager") cautionAboutInit(edits, singleton, "before any init function");
      }
    });
  }

  /** These styles build in a variable's initialiser, which may not refer to the accessor in any way. */
  private checkInitialisation(style: GoStyle, redirected: readonly GoConstruction[]): void {
    const { project, singleton, maker } = this;
    const building = singleton ? recipeCode(readRecipe(project, singleton)) : maker ? [maker] : [];
    const reached = [...dependenciesOf(project, building)];
    const fetches = [...redirected, ...(singleton ? project.usesOf(singleton) : [])];
    const culprit = fetches.find(({ node }) => reached.some((each) => each.holds(node)));
    const message = `Building ${this.type.name} refers to this code, which fetches it. In the ${style} style Go rejects that as an initialisation cycle. Choose once or mutex.`;
    if (culprit && singleton?.style !== style) throw new Unspellable("load-time-cycle", culprit.node, message);
  }

  private isPublic(): boolean {
    const known = this.singleton?.accessorName ?? (this.maker && nameOf(this.maker).text) ?? "";
    return isExported(known) || (!this.singleton && isExported(this.type.name));
  }

  redirect(
    edits: GoEdits,
    { node, creation, values, heldBy }: GoConstruction,
    plan: Pick<ConversionPlan, "accessorName" | "arguments">,
  ): void {
    const { project, singleton } = this;
    if (singleton && singleton.isFallible !== (!creation && resultsOf(this.maker).length > 1))
      throw new Unspellable(
        "different-results",
        node,
        `${singleton.accessorName} and this construction differ in whether they return an error. Use the accessor here by hand.`,
      );
    const accessor = edits.qualify(project.packageOf(singleton?.accessor ?? this.type.at), plan.accessorName, node);
    const keepsArguments = plan.arguments.kind === "parameters";
    const given = creation ? this.type.nameNode : project.types.named(resultsOf(this.maker)[0]);
    if (singleton && project.types.named(singleton.instanceType) !== given)
      throw new Unspellable(
        "different-results",
        node,
        `${singleton.accessorName} gives another type than this construction does. Use the accessor here by hand.`,
      );
    const [, setUp] = singleton ? (readRecipe(project, singleton).statements ?? []) : [];
    const message = `This will get the shared ${this.type.name}, which its accessor sets up further. Check that this does no harm.`;
    if (setUp) edits.cautions.push({ code: "set-up-added", message, at: node.span });
    const callee = creation ? undefined : node.field("function");
    const call = `${accessor}(${keepsArguments ? values.map(({ value }) => value.text).join(", ") : ""})`;
    if (callee && keepsArguments) edits.replace(callee, accessor);
    else if (!node.is("var_spec")) edits.replace(node, call);
    else if (node.parent?.is("var_declaration") && node.enclosing("block"))
      edits.replace(node.parent, `${nameOf(node).text} := ${call}`);
    else edits.replace(node.field("type") ?? node, `= ${call}`);
    for (const mention of heldBy ? project.names.referencesTo(heldBy) : [])
      if (mention.parent && isAddress(mention.parent)) edits.replace(mention.parent, mention.text);
  }

  /** Unexports the constructor function, unless another package still needs it. Gives the name that it has then. */
  private close(edits: GoEdits, maker: SyntaxNode, redirected: readonly GoConstruction[]): string {
    const { project, type } = this;
    const name = nameOf(maker);
    const owner = project.packageOf(name);
    const remaining = project.names
      .referencesTo(name)
      .filter((each) => !redirected.some(({ node }) => node.holds(each)));
    if (!isExported(name.text) || remaining.some((each) => project.packageOf(each) !== owner)) return name.text;
    const wanted = name.text === "New" ? `new${pascalCase(type.name)}` : lowerCamel(name.text);
    const closed = freeName(
      wanted,
      (each) => project.names.holderOf(owner, each) !== undefined || !isValidName(each) || /^(init|make)$/.test(each),
    );
    edits.rename(name, closed, remaining);
    return closed;
  }

  private cautionAboutErrors(
    edits: GoEdits,
    { isFallible, once: guard, lock, style: old, accessor, name }: GoSingleton,
    style: GoStyle,
  ): void {
    const retried = !guard && (lock !== undefined || old === "unlocked");
    if (!isFallible || retried === (style === "mutex")) return;
    const message = retried
      ? `A failed construction of ${name} is tried again today. Its error will now be kept for good.`
      : `The error of a failed construction of ${name} is kept today. It will now be tried again on each call.`;
    edits.cautions.push({ code: "error-handling-changes", message, at: accessor.span });
  }
}
