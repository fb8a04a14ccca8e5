import { effectOf } from "../../../model/body";
import { memoize } from "../../../model/memo";
import type { Reason, Span, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { Local } from "../../tree/render-injection";
import { isMacroBody } from "../inject/owners";
import { CppSpeller } from "../inject/render/speller";
import type { Value } from "../inject/render/values";
import type { CppUse } from "../singletons/singleton";
import { declarationsBy, hasSpecifier } from "../syntax/declarations";
import { argumentsOf } from "../syntax/names";
import type { CppEntry, CppInjection, CppRemover } from "./remover";
import { dropUnusedIncludes } from "./unused-includes";

const statementIn = (body: SyntaxNode, at: Span): SyntaxNode | undefined => body.parts.find((part) => part.holds(at));

/** Spells the injection, and with it the instance that each entry point owns. */
export class RemovingSpeller extends CppSpeller {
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
    dropUnusedIncludes(this.project, spelling.edits);
    const { edits, cautions } = super.finish();
    return {
      edits,
      cautions: [...cautions, ...this.movedDestruction(), ...this.outliving(), ...this.separatedTests()],
    };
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

  private readonly nameIn = memoize((body: SyntaxNode): string => {
    const variables = this.remover
      .creations()
      .filter(({ parent }) => parent === body)
      .flatMap(declarationsBy);
    const alias = variables.find((each) => this.project.types.ofDeclaration(each)?.isReference);
    const needs = [{ node: body, use: undefined, local: this.localIn(body) }];
    return alias?.name.text ?? this.spelling.nameFor([body.parent ?? body], needs, body.file);
  });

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
    const call = creation
      ? (creation.field("declarator")?.field("value") ?? creation.parts[0])
      : project.singletons.usesOf(singleton)[0]?.node;
    const passed = call?.is("argument_list", "initializer_list") ? call.parts : call ? argumentsOf(call) : [];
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

  private outliving(): Reason[] {
    const message = `This static object outlives the entry point that will own ${this.singleton.name}. Check that its destructor does not use it.`;
    return this.injection.calls.flatMap(({ call, callee }) => {
      const declaration = call.node.enclosing("declaration");
      const destructor = callee.kind === "constructor" ? this.project.classes.destructor(callee.type) : undefined;
      const isStatic = declaration !== undefined && hasSpecifier(declaration, "static");
      return isStatic && destructor?.definitions.length ? [{ code: "outlives-instance", message, at: call.at }] : [];
    });
  }

  private separatedTests(): Reason[] {
    const [, second] = [...this.roots]
      .filter(([{ body }]) => body.parent && isMacroBody(body.parent))
      .flatMap(([, roots]) => roots.slice(0, 1));
    const message = `Each test will build its own ${this.singleton.name}. Check that none relies on what an earlier one left in it.`;
    return second ? [{ code: "separate-instances", message, at: second }] : [];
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
