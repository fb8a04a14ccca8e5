import type { Body } from "../../model/body";
import type {
  Call,
  Callers,
  Injection,
  InjectionRendering,
  Injector,
  Lifetime,
  Owner,
  Receiver,
  Timing,
} from "../../model/injection";
import { memoize, once } from "../../model/memo";
import type { Remover } from "../../model/removal";
import type { InjectOptions } from "../../model/request";
import type { Use } from "../../model/singleton";
import type { Reason, Span } from "../../model/text";
import { type Holders, type TreeCarrier, TreeCarriers } from "./carriers";
import type { Execution } from "./execution";
import type { SyntaxNode } from "./node";
import type { TreeProject } from "./project";

export interface TreeCall extends Call {
  readonly node: SyntaxNode;
}

/** The part of an injector that follows from `Execution` and `Holders`, and the remembering of the rest. */
export abstract class TreeInjector<R extends Receiver, C extends TreeCall> implements Injector<R, C, TreeCarrier> {
  constructor(
    private readonly trees: TreeProject,
    private readonly execution: Execution,
    readonly options: InjectOptions,
  ) {}

  abstract unsupported(at: Span): Reason | undefined;
  abstract pinned(use: Use): Reason | undefined;
  abstract render(injection: Injection<R, C, TreeCarrier>): InjectionRendering<R>;
  abstract remover(): Remover<R, C, TreeCarrier>;

  protected abstract findLifetime(): Lifetime;
  protected abstract findOwner(node: SyntaxNode): Owner<R>;
  protected abstract findCallers(receiver: R): Callers<C>;
  protected abstract holders(): Holders;
  /** Whether this function, constructor or field declaration starts to run when the receiver is called or constructed. */
  protected abstract runsWith(receiver: R, unit: SyntaxNode): boolean;

  private readonly lifetimeFacts = once(() => this.findLifetime());
  private readonly carriers = once(() => new TreeCarriers(this.holders()));
  readonly ownerOfNode = memoize((node: SyntaxNode): Owner<R> => this.findOwner(node));
  readonly callersOf = memoize((receiver: R): Callers<C> => this.findCallers(receiver));

  get lifetime(): Lifetime {
    return this.lifetimeFacts();
  }

  ownerOf(at: Span): Owner<R> {
    return this.ownerOfNode(this.trees.nodeOf(at));
  }

  readonly timingOf = memoize((at: Span): Timing => {
    const { receiver } = this.ownerOf(at);
    return this.execution.timingOf(
      this.trees.nodeOf(at),
      (unit) => receiver !== undefined && this.runsWith(receiver, unit),
    );
  });

  bodyAt(at: Span): Body {
    return this.execution.bodyOf(this.execution.unitOf(this.trees.nodeOf(at)));
  }

  readonly carriersAt = memoize((at: Span): readonly TreeCarrier[] =>
    this.options.supplier ? [] : this.carriers().at(this.trees.nodeOf(at)),
  );
}
