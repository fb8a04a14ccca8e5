import type { Body } from "../../../model/body";
import type { Construction, Conversion, ConversionPlan, Existing } from "../../../model/conversion";
import { memoize, once } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import type { Singleton } from "../../../model/singleton";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import { rendering } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { TreeType } from "../../tree/singleton";
import { constantKey } from "../code/constants";
import { snakeCase } from "../code/naming";
import { argumentFor, fits } from "../code/parameters";
import { homeOf, isVariable } from "../code/scopes";
import { argumentsOf, hasDecorator, methodsOf, nameOf, reason } from "../code/syntax";
import { constructionOf } from "../inject/lifetime";
import type { PyProject } from "../project";
import { isCalledClass, type PySingleton } from "../recognition/singleton";
import { Installer } from "./install";
import { Recipe } from "./recipe";
import { repetitionOf, Sharing } from "./sharing";

export interface PyConstruction extends Construction {
  readonly node: SyntaxNode;
}

const UNFIT_BASE = /^(enum\..*|typing\.(NamedTuple|TypedDict))$/;

export class PyConversion implements Conversion<PyConstruction> {
  readonly existing: Existing | undefined;
  private readonly node: SyntaxNode;
  private readonly recipe: Recipe | undefined;

  constructor(
    private readonly project: PyProject,
    readonly type: TreeType,
    private readonly singleton: PySingleton | undefined,
  ) {
    this.node = type.node;
    this.recipe = singleton && new Recipe(project, singleton);
    this.existing = singleton && {
      style: singleton.style,
      builds: singleton.builds,
      accessorName: singleton.isCalled && !isCalledClass(singleton) ? singleton.accessorName : undefined,
      arguments: !this.recipe?.call ? "constructions" : this.recipe.parameters.length > 0 ? "parameters" : "own",
    };
  }

  construction(): readonly Body[] {
    return this.singleton ? constructionOf(this.project, this.singleton) : [this.project.execution.bodyOf(this.node)];
  }

  hasSubclasses(): boolean {
    return this.project.classes.descendantsOf(this.node).length > 0;
  }

  needsArguments(): boolean {
    return this.project.classes.parametersOf(this.node)?.some(({ isRequired }) => isRequired) ?? false;
  }

  misfit({ id }: StyleDefinition): Reason | undefined {
    const { project, node, singleton, recipe } = this;
    const { name, at } = this.type;
    const misfit = (message: string, place: Span = at): Reason => reason("style-does-not-fit", place, message);
    const base = project.classes.outsideBases(node).find((each) => UNFIT_BASE.test(each));
    if (base)
      return misfit(
        `${base} decides what ${name} may hold and how it is built. Keep its value in a class of your own.`,
      );
    const abstract = project.classes
      .ownLineage(node)
      .flatMap(methodsOf)
      .find(
        (each) => hasDecorator(each, /^abstractmethod$/) && project.classes.method(node, nameOf(each).text) === each,
      );
    if (abstract)
      return reason(
        "abstract-class",
        at,
        `${name} leaves ${nameOf(abstract).text} abstract, so it cannot be built. Choose a subclass.`,
      );
    if (id !== "classmethod" && homeOf(nameOf(node)).parent)
      return misfit(`${name} is not at the top level of its module. Choose the classmethod style.`);
    if (!singleton || !recipe || singleton.style === id) return undefined;
    if (singleton.builds === "when-told")
      return misfit(
        `${name} is created by start-up code, with what its uses do not have. Inject it instead, or let its constructor find that itself.`,
        singleton.creation,
      );
    if (recipe.isPlain || (id !== "metaclass" && recipe.isBesideClass)) return undefined;
    return misfit(
      `Building the ${name} takes more than calling its class, and the ${id} style has no place for that. Move it into __init__ first.`,
      singleton.creation,
    );
  }

  constructions(): readonly PyConstruction[] {
    return this.allConstructions();
  }

  otherWaysIn(): readonly Reason[] {
    return this.project.unclearMentions(nameOf(this.node));
  }

  /** Ways to build the class that only the metaclass style closes. */
  private indirectConstructions(): Reason[] {
    const { project, node, singleton } = this;
    const { name } = this.type;
    const { escapes, runTimeConstructions } = project.mentionsOfClass(node);
    const isOutside = (each: SyntaxNode): boolean =>
      !singleton?.machinery.some((part) => part.holds(each)) && !(singleton && each.is("call"));
    const inherited = project.classes
      .ownLineage(node)
      .slice(1)
      .flatMap((base) => project.mentionsOfClass(base).runTimeConstructions);
    const isCalledOnIt = (call: SyntaxNode): boolean =>
      project.names
        .referencesTo(nameOf(call.enclosing("function_definition") ?? node))
        .some((each) => project.values.classNamedBy(each.field("object")) === node);
    const dynamic = [
      ...(this.hasSubclasses() && !singleton ? runTimeConstructions : []),
      ...inherited.filter((each) => !singleton && isCalledOnIt(each)),
    ];
    const byName = project
      .namedByString(nameOf(node))
      .filter(({ kind }) => kind === "lookup")
      .map(({ at }) => at);
    const message = `${name} may be built through this, which cannot be rewritten. Choose the metaclass style, in which every call of the class gives the one instance.`;
    return [...escapes.filter(isOutside), ...dynamic, ...byName].map((each) =>
      reason("indirect-construction", each, message),
    );
  }

  disposals(): readonly Span[] {
    return this.sharing()
      .disposals()
      .map(({ span }) => span);
  }

  mutation(): Span | undefined {
    return this.sharing().mutation()?.span;
  }

  identityTest(): Span | undefined {
    return this.sharing().identityTest()?.span;
  }

  usualAccessorName({ id }: StyleDefinition): string {
    if (id !== "module") return "get_instance";
    if (this.singleton?.style === "module") return this.singleton.accessorName;
    const isTaken = (name: string): boolean => this.project.tokensIn(this.node.root, name).some(isVariable);
    const usual = snakeCase(this.type.name);
    return isTaken(usual) ? freeName(`shared_${usual}`, isTaken) : usual;
  }

  isPrecedent(other: Singleton, { id }: StyleDefinition): boolean {
    return id === "classmethod" && other.style === id && !other.accessorName.startsWith("_");
  }

  clash(accessorName: string, { id }: StyleDefinition): Span | undefined {
    if (id !== "classmethod") return undefined;
    const { classes } = this.project;
    const stores = classes.ownLineage(this.node).flatMap(classes.storesIn);
    const holder =
      classes.member(this.node, accessorName) ?? stores.find((each) => each.field("attribute")?.text === accessorName);
    return holder && !this.singleton?.machinery.some((part) => part.holds(holder)) ? holder.span : undefined;
  }

  render(plan: ConversionPlan<PyConstruction>): Rendering {
    const refusals = plan.closing && plan.style.id !== "metaclass" ? this.indirectConstructions() : [];
    if (refusals.length > 0) return { edits: [], cautions: [], refusals, dependents: [] };
    return rendering(() =>
      new Installer(this.project, this.node, this.singleton, plan, this.allConstructions()).render(),
    );
  }

  private readonly sharing = once(
    () =>
      new Sharing(
        this.project,
        this.node,
        this.allConstructions().map(({ node }) => node),
      ),
  );

  private readonly allConstructions = once((): PyConstruction[] => {
    const { project, singleton, node } = this;
    const { constructions, runTimeConstructions } = project.mentionsOfClass(node);
    const uses = singleton ? project.usesOf(singleton).map((use) => use.node) : [];
    const isInMachinery = (call: SyntaxNode): boolean =>
      call === singleton?.creation ||
      (singleton?.machinery.some((part) => part.holds(call)) ?? false) ||
      (project.values.classOf(call) === node && this.isBuilder(call));
    const calls = [...constructions, ...(this.hasSubclasses() && !singleton ? [] : runTimeConstructions)];
    const asked = this.existing?.arguments === "own" ? [] : uses;
    const counted = calls.filter((call) => !isInMachinery(call) || this.existing?.arguments === "own");
    return [...new Set([...counted, ...asked])].map((call) =>
      this.constructionAt(call, uses.includes(call) || isInMachinery(call)),
    );
  });

  /** In the helper that the accessor builds the instance with. */
  private isBuilder(call: SyntaxNode): boolean {
    return this.project.names.functionOf(this.singleton?.creation?.field("function"))?.holds(call) ?? false;
  }

  private constructionAt(node: SyntaxNode, isShared: boolean): PyConstruction {
    const { project } = this;
    const argumentsKey = this.keyOf(node);
    const isPortable =
      argumentsKey !== undefined &&
      argumentsOf(node).every((item) => item.descendants("identifier").every((name) => this.isReachable(name)));
    const body = project.execution.bodyOf(project.execution.unitOf(node));
    return {
      node,
      at: node.span,
      isShared,
      argumentsKey,
      isPortable,
      body,
      repetition: () => repetitionOf(project, node),
    };
  }

  private isReachable(name: SyntaxNode): boolean {
    const { names, loading } = this.project;
    const file = isVariable(name) ? names.declarationOf(name)?.file : undefined;
    return !file || file === this.node.file || !(loading.wouldCycle(this.node.file, file) || loading.isScript(file));
  }

  /** By parameter, so that `Name(1)` and `Name(size=1)` are the same. */
  private readonly keyOf = memoize((call: SyntaxNode): string | undefined => {
    const { project } = this;
    const written = constantKey(project, argumentsOf(call));
    const parameters = project.classes.parametersOf(this.node);
    if (
      written === undefined ||
      !parameters ||
      !fits(call, parameters) ||
      parameters.some(({ kind }) => kind === "rest" || kind === "keywords")
    )
      return written;
    const values = parameters.map((each) => argumentFor(call, parameters, each, 0));
    return values.map((value) => value && (constantKey(project, [value]) ?? value.text)).join();
  });
}
