import { effectOf } from "../../../model/body";
import type { Injection, InjectionRendering, Timing } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { type Local, renderInjection } from "../../tree/render-injection";
import type { CppCall, CppReceiver } from "../inject/calls";
import { isMacroBody, isMain, mustNotCapture } from "../inject/owners";
import { CppSpeller } from "../inject/render/speller";
import type { Value } from "../inject/render/values";
import type { CppProject } from "../project";
import { mentionsOfFunction } from "../singletons/lifetime";
import type { CppSingleton, CppUse } from "../singletons/singleton";
import { bodyOf, declarationsBy } from "../syntax/declarations";
import { argumentsOf, callNamedBy } from "../syntax/names";
import { Machinery } from "./machinery";
import { Recipe } from "./recipe";

/** A `main`, or the body of a test. */
interface CppEntry extends Entry {
  readonly body: SyntaxNode;
}

type CppInjection = Injection<CppReceiver, CppCall, TreeCarrier>;

const statementIn = (body: SyntaxNode, at: Span): SyntaxNode | undefined => body.parts.find((part) => part.holds(at));

export class CppRemover implements Remover<CppReceiver, CppCall, TreeCarrier> {
  readonly machinery: Machinery;
  readonly recipe: Recipe;

  constructor(
    readonly project: CppProject,
    readonly singleton: CppSingleton,
    readonly options: InjectOptions,
  ) {
    this.machinery = new Machinery(project, singleton);
    this.recipe = new Recipe(project, singleton);
  }

  obstacles(): readonly Reason[] {
    return [...this.recipe.obstacles, ...this.machinery.obstacles([...this.creations(), ...this.destructions()])];
  }

  entryOf(root: Span): CppEntry | undefined {
    const node = this.project.nodeOf(root);
    const definition = node.enclosing("function_definition");
    const body = definition && (isMain(definition) || isMacroBody(definition)) ? bodyOf(definition) : undefined;
    const isStatic = node.ancestry().some((each) => each.is("declaration") && each.child("storage_class_specifier"));
    return body?.holds(root) && !isStatic && !mustNotCapture(this.project, node) ? this.entryWith(body) : undefined;
  }

  timingInEntry(root: Span): Timing {
    const body = this.entryOf(root)?.body;
    return this.project.execution.timingOf(this.project.nodeOf(root), ({ parent }) => parent === body);
  }

  render(injection: CppInjection, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<CppReceiver> {
    return renderInjection(
      new RemovingSpeller(this, injection, roots as ReadonlyMap<CppEntry, readonly Span[]>),
      injection,
      false,
    );
  }

  /** The statements of entry points that create the instance: a call of a creator, or a `Scope`. */
  readonly creations = once((): SyntaxNode[] => {
    const { project, singleton, machinery } = this;
    const scopes = machinery.nested
      .flatMap(project.types.mentionsOf)
      .flatMap((token) => token.enclosing("declaration") ?? []);
    return [
      ...this.statementsCalling(singleton.creators),
      ...scopes.filter((each) => this.entryOf(each)?.body === each.parent),
    ];
  });

  readonly destructions = once((): SyntaxNode[] => this.statementsCalling(this.singleton.destroyers));

  private statementsCalling(callees: CppSingleton["creators"]): SyntaxNode[] {
    const calls = callees
      .flatMap((each) => mentionsOfFunction(this.project, each))
      .flatMap((name) => callNamedBy(name) ?? []);
    return calls.flatMap(({ parent }) =>
      parent?.is("expression_statement") && this.entryOf(parent)?.body === parent.parent ? [parent] : [],
    );
  }

  private readonly entryWith = memoize((body: SyntaxNode): CppEntry => ({ body, runsWith: () => false }));
}

/** Spells the injection, and with it the instance that each entry point owns. */
class RemovingSpeller extends CppSpeller {
  constructor(
    private readonly remover: CppRemover,
    injection: CppInjection,
    private readonly roots: ReadonlyMap<CppEntry, readonly Span[]>,
  ) {
    super(remover.project, remover.singleton, remover.options, injection);
  }

  override readOwned(site: SyntaxNode): Value {
    const body = this.remover.entryOf(site)?.body ?? site;
    const existing = this.existingIn(body);
    const owned = existing?.name.text ?? this.nameIn(body);
    const isPointer = existing !== undefined && this.project.types.ofDeclaration(existing)?.layers.length !== 0;
    this.spelling.captures.add(site, `&${owned}`);
    return { text: owned, handle: isPointer ? "pointer" : "reference" };
  }

  override replace(node: SyntaxNode, value: Value, use: CppUse): void {
    const body = this.remover.entryOf(node)?.body;
    const local = body && this.localIn(body);
    if (!body || !local?.declaration.holds(node)) super.replace(node, value, use);
    else for (const mention of local.mentions) super.replace(mention, value, use);
  }

  override finish(): { readonly edits: readonly TextEdit[]; readonly cautions: readonly Reason[] } {
    const { remover, spelling } = this;
    const creating = remover.creations().flatMap(({ parent }) => parent ?? []);
    for (const body of new Set([...[...this.roots.keys()].map((entry) => entry.body), ...creating])) this.build(body);
    for (const statement of remover.destructions()) spelling.edits.removeStatement(statement);
    remover.machinery.remove(spelling.edits);
    const { edits, cautions } = super.finish();
    return { edits, cautions: [...cautions, ...this.movedDestruction()] };
  }

  private rootsIn(body: SyntaxNode): Span[] {
    return [...this.roots]
      .flatMap(([entry, spans]) => (entry.body === body ? spans : []))
      .sort((a, b) => a.start - b.start);
  }

  /** `Logger& log = Logger::instance();` as the entry's first need of it becomes the instance itself. */
  private readonly localIn = memoize((body: SyntaxNode): Local | undefined => {
    const [first] = this.rootsIn(body);
    const use = this.project.singletons
      .usesOf(this.singleton)
      .find(({ at }) => at.file === first?.file && at.start === first.start);
    const local =
      use && !this.existingIn(body) && this.remover.creations().length === 0 ? this.localHolding(use) : undefined;
    return local?.declaration.parent === body ? local : undefined;
  });

  private readonly nameIn = memoize((body: SyntaxNode): string =>
    this.spelling.nameFor(
      [body.parent ?? body],
      [{ node: body, use: undefined, local: this.localIn(body) }],
      body.file,
    ),
  );

  /** The variable of an instance that registers itself, which its owner has built all along. */
  private readonly existingIn = memoize((body: SyntaxNode) => {
    const { project, singleton } = this;
    if (!singleton.writes.some(({ kind }) => kind === "register")) return undefined;
    const [variable, other] = body
      .descendants("declaration")
      .flatMap(declarationsBy)
      .filter((each) => {
        const found = each.kind === "variable" ? project.types.ofDeclaration(each) : undefined;
        const isOwned = found?.layers.length === 0 ? !found.isReference : /\bnew\b|make_/.test(each.node.text);
        return found?.type && isOwned && project.classes.lineage(found.type).includes(singleton.type);
      });
    const stray = this.rootsIn(body).find(
      (root) => !variable || other || !variable.node.parent?.holds(root) || root.start < variable.node.end,
    );
    if (stray)
      throw new Unspellable(
        "no-single-creation",
        stray,
        `This needs ${singleton.name}, but the function does not construct exactly one ahead of it. Construct it here first.`,
      );
    return variable;
  });

  private build(body: SyntaxNode): void {
    const { project, singleton, remover, spelling } = this;
    const { edits } = spelling;
    if (this.existingIn(body)) return;
    const [first] = this.rootsIn(body);
    const [creation, another] = remover.creations().filter(({ parent }) => parent === body);
    const local = this.localIn(body)?.declaration;
    const place = creation ?? local ?? (first && statementIn(body, first)) ?? body;
    if (another || (singleton.style === "explicit" && !creation) || (first && first.start < place.start))
      throw new Unspellable(
        "no-single-creation",
        another ?? first ?? body,
        `This function does not create ${singleton.name} exactly once, ahead of all that needs it. Create it at the top first.`,
      );
    const [scope] = creation ? declarationsBy(creation) : [];
    const call = creation?.parts[0] ?? project.singletons.usesOf(singleton)[0]?.node;
    const passed = scope ? (scope.declarator?.field("value")?.parts ?? []) : call ? argumentsOf(call) : [];
    const given = remover.recipe
      .argumentsFor(passed)
      .map((each) => (creation?.holds(each) ? edits.take(each) : spelling.portable(each, place)));
    const code = `${edits.refer(singleton.type, place, "definition")} ${this.nameIn(body)}${given.length > 0 ? `(${given.join(", ")})` : ""};`;
    if (creation || local) edits.replace(place, code);
    else
      edits.insertBefore(
        body.parts.findLast(
          (part) => part.start <= place.start && this.rootsIn(body).every((root) => project.isCompiledWith(part, root)),
        ) ?? place,
        code,
      );
  }

  /** A local is destroyed as its function ends, which need not be when the singleton was. */
  private movedDestruction(): Reason[] {
    const { project, singleton, remover } = this;
    const destructor = project.classes.destructor(singleton.type);
    const effect = effectOf(destructor?.definitions.map(project.execution.bodyOf) ?? []);
    if (!effect || singleton.writes.some(({ kind }) => kind === "register")) return [];
    const isLast = (statement: SyntaxNode): boolean =>
      (statement.parent?.parts ?? []).every((part) => part.start <= statement.start || part.is("return_statement"));
    const [early] = remover.destructions().filter((statement) => !isLast(statement));
    const isLeaked =
      (singleton.holding === "pointer" || singleton.holding === "atomic") &&
      remover.destructions().length === 0 &&
      !singleton.machinery.some(({ text }) => text.includes("unique_ptr"));
    const message = `${singleton.name} will be destroyed as its entry point returns, and ${early ? "no longer here" : "never was before"}. Its destructor has effects.`;
    return early || isLeaked ? [{ code: "moved-destruction", message, at: early?.span ?? effect }] : [];
  }
}
