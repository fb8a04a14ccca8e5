import { memoize } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import type { Reason, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { Local } from "../../tree/render-injection";
import type { Member } from "../code/declarations";
import { operandsOf } from "../code/syntax";
import { isTakenIn } from "../inject/naming";
import { type ClassInjection, ClassSpeller } from "../inject/speller";
import type { Writer } from "../inject/writer";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { dismantle } from "./machinery";
import { Recipe } from "./recipe";

/** The body of a `main` or a test, or a file of top-level statements, which has no member. */
export interface EntryCode {
  readonly code: SyntaxNode;
  readonly member: Member | undefined;
}

/** The statement ahead of which the instance must exist for the node. A local function may be called from anywhere. */
export function statementOf({ code }: EntryCode, node: SyntaxNode): SyntaxNode | undefined {
  const statements = operandsOf(code).filter((each) => code.parent || each.is("global_statement"));
  return node.enclosing("local_function_statement") ? statements[0] : statements.find((each) => each.holds(node));
}

/** The calls of the static method that fills the slot. */
export function fillingsOf({ values }: ClassProject, { filler, home }: ClassSingleton): SyntaxNode[] {
  const isOwn = filler?.isStatic && filler.kind === "method" && filler.owner === home;
  return isOwn ? values.mentionsOf(filler).map(({ node }) => node) : [];
}

/** Also builds one instance in each entry point, and takes the singleton apart. */
export class OwningSpeller extends ClassSpeller {
  private readonly recipe: Recipe;

  constructor(
    writer: Writer,
    injection: ClassInjection,
    private readonly sites: ReadonlyMap<EntryCode, readonly SyntaxNode[]>,
  ) {
    super(writer, injection);
    const { project, singleton } = writer;
    this.recipe = new Recipe(writer, singleton.filler ?? project.usesOf(singleton)[0]?.accessor ?? singleton.accessor);
  }

  override readOwned(site: SyntaxNode): string {
    const [entry] = [...this.sites].find(([, nodes]) => nodes.some((node) => node.holds(site))) ?? [];
    return this.nameIn(entry as EntryCode);
  }

  override replace(node: SyntaxNode, value: string): void {
    const isAdopted = [...this.sites.keys()].some((entry) => this.adoptedIn(entry)?.declaration.holds(node));
    super.replace(node, isAdopted ? this.constructionAt(node) : value);
  }

  override finish(): { edits: readonly TextEdit[]; cautions: readonly Reason[] } {
    for (const [entry, nodes] of this.sites) if (!this.adoptedIn(entry)) this.build(entry, nodes);
    dismantle(this.writer, this.recipe);
    return super.finish();
  }

  /** The entry's own `var log = Log.Instance;`, if that comes ahead of every other need. */
  private readonly adoptedIn = memoize((entry: EntryCode): Local | undefined => {
    const { project, singleton, options } = this.writer;
    const [first] = this.sites.get(entry) ?? [];
    const use = project.usesOf(singleton).find(({ node }) => node === first);
    const local = use && !singleton.filler && !options.name ? this.localHolding(use) : undefined;
    return local && statementOf(entry, local.declaration)?.text === local.declaration.text ? local : undefined;
  });

  private readonly nameIn = memoize((entry: EntryCode): string => {
    const { project, options, usualName } = this.writer;
    const code = entry.member ? [entry.member.node] : entry.code.parts.filter((each) => each.is("global_statement"));
    return (
      this.adoptedIn(entry)?.name ?? freeName(options.name ?? usualName, (name) => isTakenIn(project, name, code, []))
    );
  });

  private constructionAt(site: SyntaxNode): string {
    const { project, singleton, edits } = this.writer;
    const [like] = project.usesOf(singleton);
    return this.recipe.construction(site, like?.argumentList, (value) => edits.constant(value, site));
  }

  private build(entry: EntryCode, nodes: readonly SyntaxNode[]): void {
    const { writer } = this;
    const { project, singleton, edits } = writer;
    const filling = fillingsOf(project, singleton).find((call) => entry.code.holds(call));
    const [statement] = nodes.flatMap((node) => statementOf(entry, node) ?? []).sort((a, b) => a.start - b.start);
    const site = filling ?? statement ?? entry.code;
    const infers = project.dialect.id === "csharp" && /\bvar\s/.test(site.source.text);
    const declared = `${infers ? "var" : writer.typeAt(site)} ${this.nameIn(entry)} = `;
    if (singleton.filler && (!filling || (statement && statement.start < filling.end))) {
      const message = `This needs ${singleton.name} where ${singleton.filler.name} has not been called. Call it at the start of this code first.`;
      throw new Unspellable("no-single-creation", statement ?? site, message);
    }
    if (filling) {
      const construction = this.recipe.construction(site, filling.field("arguments"), (value) => edits.take(value));
      edits.replace(filling, declared + construction);
    } else if (entry.member && entry.code.is("arrow_expression_clause"))
      writer.addStatements(entry.member, [`${declared}${this.constructionAt(site)};`]);
    else edits.insertBefore(site, `${declared}${this.constructionAt(site)};`);
  }
}
