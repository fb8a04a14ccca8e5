import type * as ts from "typescript/ast";
import type { Body } from "../../../model/body";
import type { Injection, InjectionRendering, Injector, Lifetime, Owner, Timing } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { TsProject } from "../project";
import { TsRemover } from "../remove/remover";
import { lifetimeOf } from "../singletons/lifetime";
import type { TsSingleton, TsUse } from "../singletons/singleton";
import { isClass } from "../syntax/nodes";
import { CallerList } from "./caller-list";
import { Carriers, type TsCarrier } from "./carriers";
import { findClassCallers } from "./class-callers";
import { findComponentCallers } from "./component-callers";
import { findFunctionCallers } from "./function-callers";
import { Owners } from "./owners";
import { pinOf } from "./pins";
import type { TsCall, TsReceiver } from "./receivers";
import { Renderer } from "./render/renderer";
import { timingOf } from "./timing";

export type TsInjection = Injection<TsReceiver, TsCall, TsCarrier>;

export class TsInjector implements Injector<TsReceiver, TsCall, TsCarrier> {
  private readonly owners: Owners;
  private readonly carriers: Carriers;
  private readonly lifetimeFacts = once(() => lifetimeOf(this.project, this.singleton));
  private readonly nodeOf = memoize((at: Span) => this.project.nodeOf(at));

  constructor(
    readonly project: TsProject,
    readonly singleton: TsSingleton,
    readonly options: InjectOptions,
  ) {
    this.owners = new Owners(project, singleton, options.into === "parameter");
    this.carriers = new Carriers({
      project,
      singleton,
      ownerOf: this.owners.of,
      callersOf: this.callersOf,
      isReplaced: () => this.lifetime.replacedBy.length > 0,
    });
  }

  get lifetime(): Lifetime {
    return this.lifetimeFacts();
  }

  unsupported(at: Span): Reason | undefined {
    const { receiver } = this.ownerOf(at);
    if (this.options.into !== "constructor" || !receiver || isClass(receiver.node)) return undefined;
    return {
      code: "no-constructor",
      message: `${receiver.name} is not an instance member of a class, so it has no constructor to inject into. Inject it as a parameter.`,
      at,
    };
  }

  readonly pinned = memoize((use: TsUse): Reason | undefined =>
    pinOf(this.project, this.singleton, use, this.ownerOf(use.at).receiver, this.options),
  );

  ownerOf(at: Span): Owner<TsReceiver> {
    return this.owners.of(this.nodeOf(at));
  }

  readonly callersOf = memoize((receiver: TsReceiver): CallerList => {
    const list = new CallerList(this.project, receiver, this.options.asDefault === true);
    if (receiver.kind === "parameter") findFunctionCallers(list, receiver);
    else if (receiver.kind === "constructor") findClassCallers(list, receiver.node);
    else findComponentCallers(list, receiver);
    return list;
  });

  readonly timingOf = memoize((at: Span): Timing => {
    const { receiver } = this.ownerOf(at);
    const units: readonly ts.Node[] = receiver
      ? receiver.kind === "parameter"
        ? receiver.signatures()
        : [receiver.node]
      : [];
    return timingOf(this.project, this.nodeOf(at), (unit) => units.includes(unit));
  });

  bodyAt(at: Span): Body {
    return this.project.bodies.at(this.nodeOf(at));
  }

  readonly carriersAt = memoize((at: Span): readonly TsCarrier[] =>
    this.options.supplier ? [] : this.carriers.at(this.nodeOf(at)),
  );

  render(injection: TsInjection): InjectionRendering<TsReceiver> {
    return new Renderer(this, injection).render();
  }

  remover(): TsRemover {
    return new TsRemover(this);
  }
}
