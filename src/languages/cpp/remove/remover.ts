import type { Injection, InjectionRendering, Timing } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { Entry, Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import type { CppCall, CppReceiver } from "../inject/calls";
import { isMacroBody, isMain, mustNotCapture } from "../inject/owners";
import type { CppProject } from "../project";
import { mentionsOfFunction } from "../singletons/lifetime";
import type { CppSingleton } from "../singletons/singleton";
import { bodyOf, declarationsBy, initialValueOf } from "../syntax/declarations";
import { callNamedBy } from "../syntax/names";
import { Machinery } from "./machinery";
import { Recipe } from "./recipe";

import { RemovingSpeller } from "./removing-speller";

/** A `main`, or the body of a test. */
export interface CppEntry extends Entry {
  readonly body: SyntaxNode;
}

export type CppInjection = Injection<CppReceiver, CppCall, TreeCarrier>;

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
    const named = singleton.creators
      .flatMap((each) => mentionsOfFunction(project, each))
      .flatMap((name) => {
        const declaration = name.enclosing("declaration");
        const [variable] = declaration ? declarationsBy(declaration) : [];
        const isAlias =
          variable &&
          initialValueOf(variable) === callNamedBy(name) &&
          project.types.ofDeclaration(variable)?.isReference;
        return isAlias && declaration?.parent === this.entryOf(name)?.body ? [variable.node] : [];
      });
    return [
      ...this.statementsCalling(singleton.creators),
      ...named,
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
