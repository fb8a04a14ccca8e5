import { runBy } from "../../../model/body";
import type { ConversionPlan } from "../../../model/conversion";
import type { Rendering } from "../../../model/outcome";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { fits, forwarded, parametersOf } from "../code/parameters";
import { bindingsOf, homeOf, isVariable } from "../code/scopes";
import {
  argumentsOf,
  bodyOf,
  CLASS,
  codeOf,
  FUNCTION,
  nameOf,
  reason,
  runsAtLoad,
  topLevelOf,
  undecorated,
} from "../code/syntax";
import { PyEdits } from "../edit/edits";
import { constructionOf } from "../inject/lifetime";
import type { PyProject } from "../project";
import { repeatedInitOf } from "../recognition/constructor";
import { isCalledClass, type PySingleton } from "../recognition/singleton";
import type { PyConstruction } from "./conversion";
import { dependants, dismantle } from "./dismantle";
import { lockAccessor, reentryOf } from "./lock";
import { Recipe } from "./recipe";
import {
  ANY_ARGUMENTS,
  addClassMethod,
  addMembers,
  addMetaclass,
  constructorSignature,
  freeMember,
  type Signature,
} from "./templates";

/** Spells one plan: takes the old style out, puts the new one in, and rewrites the places that get an instance. */
export class Installer {
  private readonly edits: PyEdits;
  private readonly recipe: Recipe | undefined;
  private readonly cautions: Reason[] = [];

  constructor(
    private readonly project: PyProject,
    private readonly type: SyntaxNode,
    private readonly singleton: PySingleton | undefined,
    private readonly plan: ConversionPlan<PyConstruction>,
    private readonly constructions: readonly PyConstruction[],
  ) {
    this.edits = new PyEdits(project);
    this.recipe = singleton && new Recipe(project, singleton);
  }

  render(): Rendering {
    const { project, singleton, plan, edits } = this;
    const staysInStyle =
      singleton?.style === plan.style.id && (singleton.style !== "classmethod" || singleton.root.parent === this.type);
    const separate = this.constructions.filter(({ isShared }) => !isShared).map(({ node }) => node);
    const refusals = singleton && !staysInStyle ? dependants(project, singleton) : [];
    if (refusals.length > 0) return { edits: [], cautions: [], refusals, dependents: [] };
    const uses = singleton && !staysInStyle ? project.usesOf(singleton).map(({ node }) => node) : [];
    for (const site of plan.closing ? [...separate, ...uses] : []) this.rewrite(site, uses.includes(site));
    if (singleton && staysInStyle) this.addLock(singleton);
    else this.install();
    const [, second] = separate;
    if (!plan.closing && plan.style.id === "metaclass" && second) {
      const message = `With a metaclass, this call gives the same ${nameOf(this.type).text} as every other. Check that it needs none of its own.`;
      this.cautions.push(reason("shared-state", second, message));
    }
    return { edits: edits.finish(), cautions: this.cautions, refusals: [], dependents: [] };
  }

  private install(): void {
    const { project, edits, type, singleton, recipe, plan } = this;
    const factoryName = freeMember(project, edits, type, "_create", "_create_instance");
    const factory = recipe && !recipe.isPlain ? [recipe.factory(edits, factoryName, true)] : [];
    if (singleton && recipe) {
      this.noteChanges(singleton);
      dismantle(project, edits, singleton, recipe);
    }
    const buildBy = (callee: string, { passed }: Signature): string =>
      `${callee}${factory.length > 0 ? `.${factoryName}` : ""}(${passed.join(", ")})`;
    if (plan.style.id === "metaclass") addMetaclass(project, edits, type);
    else if (plan.style.id === "classmethod") {
      const signature = this.signature(codeOf(type).find((each) => undecorated(each).is(FUNCTION)) ?? type);
      addClassMethod(project, edits, type, plan.accessorName, signature.parameters, buildBy("cls", signature), factory);
    } else {
      if (factory.length > 0) addMembers(edits, type, [], factory);
      const anchor = this.lastNeeded();
      const gap = undecorated(anchor).is(CLASS, FUNCTION) ? 2 : 1;
      edits.after(anchor, `${plan.accessorName} = ${buildBy(nameOf(type).text, this.signature(anchor))}`, gap);
    }
  }

  private signature(site: SyntaxNode): Signature {
    const { project, edits, type, recipe, plan, singleton } = this;
    const constants = (call: SyntaxNode | undefined): string[] =>
      argumentsOf(call).map((each) => edits.constantAt(each, site));
    if (plan.arguments.kind === "moved") return { parameters: [], passed: constants(plan.arguments.like?.node) };
    if (recipe?.call) {
      const own = recipe.source ? forwarded(parametersOf(recipe.source)) : [];
      const list = recipe.source?.field("parameters");
      if (list) edits.keep(list);
      return {
        parameters: recipe.parameters,
        passed: recipe.isPlain && !recipe.forwards ? constants(recipe.call) : own,
      };
    }
    // Later calls of a class that is its own accessor may leave out what the first one passed.
    const parameters = project.classes.parametersOf(type) ?? [];
    const isUneven = singleton && this.constructions.some(({ node }) => !fits(node, parameters));
    return isUneven ? ANY_ARGUMENTS : constructorSignature(project, type);
  }

  private rewrite(site: SyntaxNode, isUse: boolean): void {
    const { project, edits, type, plan, singleton, recipe } = this;
    const style = plan.style.id;
    if (style === "module") {
      const isDeclared = singleton?.style === "module";
      edits.rewrite(
        site,
        isDeclared
          ? edits.importer.spell(singleton.root, site)
          : edits.importer.spellNew(type.file, plan.accessorName, site),
      );
      return;
    }
    const isCall = !isUse || singleton?.isCalled;
    const mention = (isCall ? site.field("function") : site) ?? site;
    const written = !isUse || !singleton?.member ? mention : mention.field("object");
    const named = project.values.classNamedBy(written) === type ? written : undefined;
    const callee =
      (named?.text ?? edits.importer.spell(nameOf(type), site)) +
      (style === "classmethod" ? `.${plan.accessorName}` : "");
    if (named) edits.keep(named);
    const needsOwn = style === "metaclass" && isUse && recipe?.call && !recipe.forwards;
    const own = needsOwn ? argumentsOf(recipe.call).map((each) => edits.constantAt(each, site)) : [];
    const keepsArguments = isCall && !needsOwn && (style === "metaclass" || plan.arguments.kind === "parameters");
    if (keepsArguments) edits.rewrite(mention, callee);
    else edits.rewrite(site, `${callee}(${own.join(", ")})`);
  }

  private noteChanges(singleton: PySingleton): void {
    const { name, anatomy } = singleton;
    const inner = reentryOf(this.project, singleton);
    if (inner)
      throw new Unspellable(
        "builds-itself",
        inner,
        `This fetches ${name} while it is being built, which the new style does not allow. Pass it the object instead.`,
      );
    const init = repeatedInitOf(this.project, singleton);
    for (const at of [...(init ? [nameOf(init)] : []), ...(anatomy?.extras.slice(0, 1) ?? [])]) {
      const message = `This runs each time ${name} is fetched, and will now ${at === anatomy?.extras[0] ? "not run at all" : "run only once"}. Check that nothing relies on it.`;
      this.cautions.push(reason("accessor-does-more", at, message));
    }
    const mocked = isCalledClass(singleton)
      ? this.project.namedByString(singleton.root).filter(({ kind }) => kind === "patch")
      : [];
    for (const { at } of this.plan.style.id === "metaclass" ? [] : mocked)
      this.cautions.push(
        reason(
          "accessor-mocked",
          at,
          `This swaps ${name}, which will no longer be called to get the instance. Swap the new accessor instead.`,
        ),
      );
  }

  /** An accessor that is in the style already only lacks its lock. */
  private addLock(singleton: PySingleton): void {
    const { project, edits, type } = this;
    const { anatomy, style, builds } = singleton;
    if (style !== "classmethod" || builds !== "on-demand" || !anatomy || anatomy.lock || !type.holds(anatomy.accessor))
      return;
    lockAccessor(project, edits, singleton, anatomy);
  }

  /** The top-level statement after which the instance can be built, and before which nothing asks for it. */
  private lastNeeded(): SyntaxNode {
    const { project, type, singleton, plan } = this;
    const { execution } = project;
    const bodies = [...runBy(singleton ? constructionOf(project, singleton) : [execution.bodyOf(type)])];
    const code = bodies
      .filter(({ at }) => at.file === type.file)
      .map(({ at }) => project.nodeOf(at))
      .filter((node) => node !== type && node !== topLevelOf(type));
    const given = plan.arguments.kind === "moved" ? argumentsOf(plan.arguments.like?.node) : [];
    const read = [...code.map(bodyOf), ...given].flatMap((node) => node.descendants("identifier").filter(isVariable));
    const bindings = read
      .flatMap(bindingsOf)
      .filter((each) => each.file === type.file && runsAtLoad(each) && !homeOf(each).parent);
    const needed = [type, ...bindings].map(topLevelOf).filter((each) => !this.edits.isDropped(each));
    const anchor = needed.reduce((latest, each) => (each.start > latest.start ? each : latest));
    const earlier = codeOf(type.root).filter((each) => each.start <= anchor.start && !this.edits.isDropped(each));
    const early = runBy(earlier.map(execution.evaluating));
    const sites = [
      ...(plan.closing ? this.constructions.filter(({ isShared }) => !isShared) : []),
      ...(singleton ? project.usesOf(singleton) : []),
    ];
    const tooEarly = sites.find(({ node }) =>
      runsAtLoad(node) ? earlier.includes(topLevelOf(node)) : early.has(execution.bodyOf(execution.unitOf(node))),
    );
    if (!tooEarly) return anchor;
    throw new Unspellable(
      "load-time-cycle",
      tooEarly.node,
      `This runs before the module can have built its ${nameOf(type).text}. Choose the classmethod style.`,
    );
  }
}
