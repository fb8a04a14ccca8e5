import { type Body, isRunBy } from "../../model/body";
import { groupBy } from "../../model/collections";
import type { CommentPlace, Flaw, Inspection, Inspector } from "../../model/inspection";
import { startsLine } from "../../model/layout";
import { once } from "../../model/memo";
import type { SingletonUse } from "../../model/singleton";
import { contains, type Span } from "../../model/text";
import type { Execution } from "./execution";
import type { TreeProject } from "./project";
import type { TreeSingleton, TreeUse } from "./singleton";

/** Nodes whose children are statements or declarations, in any of the grammars. */
const SEQUENCE = /block$|_body$|(declaration|statement|spec)_list$|^compound_statement$/;

/** The part of an inspector that is the same in every tree-sitter language. */
export abstract class TreeInspector<S extends TreeSingleton> implements Inspector<S> {
  protected readonly commentSign: string = "//";

  constructor(private readonly trees: TreeProject & { readonly execution: Execution }) {}

  abstract inspect(singleton: S): Inspection;
  abstract forgetfulAccessors(file?: string): readonly (Flaw & { readonly name: string })[];
  protected abstract singletons(): readonly S[];
  protected abstract usesOf(singleton: S): readonly TreeUse[];

  singletonsBehind(file: string): S[] {
    const text = this.trees.workspace.read(file) ?? "";
    return this.singletons().filter(
      ({ name, machinery }) => text.includes(name) || machinery.some((part) => part.file === file),
    );
  }

  usesWithin(at: Span): SingletonUse<S>[] {
    return (this.usesByFile().get(at.file) ?? []).filter(({ use }) => contains(at, use.at));
  }

  usesRunBy(body: Body): SingletonUse<S>[] {
    const { execution } = this.trees;
    return this.usesWithin(body.at).filter(({ use }) =>
      isRunBy(execution.bodyOf(execution.unitOf(this.trees.nodeOf(use.at))), body),
    );
  }

  /** Above a whole statement or macro, as a comment could break a line that is continued. */
  commentPlaceOver(at: Span): CommentPlace {
    const node = this.trees.nodeOf(at);
    const { text } = node.source;
    const statement = node
      .ancestry()
      .find(({ parent, start }) => parent && (!parent.parent || SEQUENCE.test(parent.type)) && startsLine(text, start));
    return { offset: statement?.start ?? at.start, open: this.commentSign, close: "" };
  }

  private readonly usesByFile = once(() =>
    groupBy(
      this.singletons().flatMap((singleton) => this.usesOf(singleton).map((use) => ({ singleton, use }))),
      ({ use }) => use.at.file,
    ),
  );
}
