import { memoize } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import type { Reason, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { importHolding } from "../code/imports";
import { snakeCase } from "../code/naming";
import { bindingsOf, isVariable } from "../code/scopes";
import {
  argumentsOf,
  bodyOf,
  CLASS,
  callOf,
  decorated,
  FUNCTION,
  hasOwnLine,
  MAIN_GUARD,
  nameOf,
  statementOf,
  topLevelOf,
  undecorated,
} from "../code/syntax";
import { dismantle } from "../convert/dismantle";
import { Recipe } from "../convert/recipe";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import { callableAround } from "./owners";
import { type PyInjection, PySpeller } from "./speller";

/** The statement ahead of which one instance serves all these roots, given in source order. */
export function statementAhead(sites: readonly SyntaxNode[]): SyntaxNode {
  const [first] = sites as [SyntaxNode];
  const top = topLevelOf(first);
  const callable = callableAround(first);
  const guarded = MAIN_GUARD.test(top.field("condition")?.text ?? "") ? top.field("consequence") : undefined;
  const block = [callable && bodyOf(callable), guarded].find((each) => each && sites.every((site) => each.holds(site)));
  return first.ancestry().find((each) => block && each.parent === block && hasOwnLine(each)) ?? top;
}

/** Where start-up code outside tests calls the `init` or the constructor that fills the slot. */
export function creationSites(project: PyProject, { builds, anatomy, type, machinery }: PySingleton): SyntaxNode[] {
  if (builds !== "when-told") return [];
  const filler = anatomy?.filler && machinery.includes(anatomy.filler) ? anatomy.filler : type?.node;
  return filler ? project.names.referencesTo(nameOf(filler)).flatMap((each) => callOf(each) ?? []) : [];
}

/** Spells `remove`: each entry builds one instance for its roots. */
export class OwningSpeller extends PySpeller {
  private readonly recipe: Recipe;
  private readonly creation: SyntaxNode | undefined;

  constructor(
    project: PyProject,
    singleton: PySingleton,
    injection: PyInjection,
    name: string | undefined,
    private readonly entries: readonly (readonly SyntaxNode[])[],
  ) {
    super(project, singleton, injection, { name });
    this.recipe = new Recipe(project, singleton);
    [this.creation] = creationSites(project, singleton);
  }

  override readOwned(site: SyntaxNode): string {
    const sites = this.entries.find((each) => each[0]?.file === site.file);
    return sites ? this.ownerIn(sites).name : super.readOwned(site);
  }

  override replace(node: SyntaxNode, value: string): void {
    // The use that `name = Name.get_instance()` holds becomes the construction.
    if (!this.entries.some((sites) => this.ownerIn(sites).held === node)) super.replace(node, value);
  }

  override finish(): { edits: TextEdit[]; cautions: Reason[] } {
    const { edits, project, singleton, recipe, creation } = this;
    // Set-up beyond the constructor stays where it was, as a function that builds an instance.
    const place = recipe.source ? decorated(recipe.source) : statementOf(singleton.creation ?? singleton.root);
    const isMethod = place.enclosing(CLASS) !== undefined;
    const factory =
      recipe.isPlain || this.isBuiltByOwner() ? undefined : recipe.factory(edits, this.factoryName(), isMethod);
    for (const sites of this.entries) {
      const { name, held, statement } = this.ownerIn(sites);
      if (held) edits.rewrite(held, this.construction(held));
      else if (creation) edits.rewrite(creation, `${name} = ${this.construction(creation)}`);
      else
        edits.before(
          statement,
          `${name} = ${this.construction(statement)}`,
          undecorated(statement).is(CLASS, FUNCTION) ? 2 : 0,
        );
    }
    dismantle(project, edits, singleton, recipe);
    if (factory) edits.keepAs(place, factory);
    return super.finish();
  }

  private isBuiltByOwner(): boolean {
    return this.creation !== undefined && this.project.names.classOf(this.creation.field("function")) !== undefined;
  }

  private factoryName(): string {
    const { project, singleton, recipe } = this;
    const home = recipe.source?.enclosing(CLASS);
    return freeName(home ? "create" : `create_${snakeCase(singleton.name)}`, (each) =>
      project.tokensIn(home ?? singleton.root.root, each).some((token) => token.is("identifier")),
    );
  }

  private construction(site: SyntaxNode): string {
    const { edits, singleton, recipe, creation } = this;
    const { importer } = edits;
    if (creation && this.isBuiltByOwner()) {
      edits.keep(creation);
      return creation.text;
    }
    const [like] = singleton.isCalled ? this.project.usesOf(singleton) : [];
    const own = recipe.isPlain && !recipe.forwards ? argumentsOf(recipe.call) : undefined;
    for (const each of argumentsOf(creation)) edits.keep(each);
    const passed =
      creation && !own
        ? argumentsOf(creation).map(({ text }) => text)
        : (own ?? argumentsOf(like?.node)).map((each) => edits.constantAt(each, site));
    const home = recipe.source?.enclosing(CLASS);
    const callee =
      recipe.isPlain && singleton.type
        ? importer.spell(nameOf(singleton.type.node), site)
        : home
          ? `${importer.spell(nameOf(home), site)}.${this.factoryName()}`
          : importer.spellNew(singleton.root.file, this.factoryName(), site);
    return `${callee}(${passed.join(", ")})`;
  }

  private readonly ownerIn = memoize(
    (sites: readonly SyntaxNode[]): { name: string; statement: SyntaxNode; held: SyntaxNode | undefined } => {
      const { project, singleton, creation } = this;
      const statement = creation ? statementOf(creation) : statementAhead(sites);
      const scope = callableAround(statement) ?? statement.root;
      const declaration = topLevelOf(singleton.type?.node ?? singleton.root);
      const isOutOfReach = creation
        ? !sites.every((site) => statement.parent?.holds(site) && site.start >= statement.end)
        : !scope.parent && declaration.file === statement.file && declaration.end > statement.start;
      if (isOutOfReach)
        throw new Unspellable(
          "no-place-to-create",
          sites[0] ?? statement,
          `This needs ${singleton.name}, but does not come after a place where it could be constructed. Move it below one first.`,
        );
      const uses = project.usesOf(singleton).map(({ node }) => node);
      const assignment = statement.parts[0]?.is("assignment") ? statement.parts[0] : undefined;
      const [variable, value] = [assignment?.field("left"), assignment?.field("right")];
      if (
        variable?.is("identifier") &&
        value &&
        (value === creation || uses.includes(value)) &&
        bindingsOf(variable).length === 1 &&
        !this.options.name
      )
        return { name: variable.text, statement, held: value };
      const isLeaving = (token: SyntaxNode): boolean =>
        !singleton.member && !singleton.root.parent?.is(CLASS) && project.names.resolve(token) === singleton.root;
      const isTaken = (name: string): boolean =>
        project
          .tokensIn(scope, name)
          .some((token) => (isVariable(token) || importHolding(token)?.local === token) && !isLeaving(token));
      return { name: freeName(this.options.name ?? snakeCase(singleton.name), isTaken), statement, held: undefined };
    },
  );
}
