import type { Body } from "../../../model/body";
import type { Callers, InjectionRendering, Lifetime, Owner } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { Holders, TreeCarrier } from "../../tree/carriers";
import { TreeInjector } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import type { TreeUse } from "../../tree/singleton";
import { constantKey } from "../code/constants";
import { argumentsOf, CLASS, methodNamed, reason, runsAtLoad, topLevelOf } from "../code/syntax";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import type { Found, PyCall } from "./calls";
import { callersOfClass } from "./class-callers";
import { callersOfFunction } from "./function-callers";
import { pythonHolders } from "./holders";
import { lifetimeOf } from "./lifetime";
import { Owners, type PyReceiver } from "./owners";
import { PyRemover } from "./remover";
import { type PyInjection, PySpeller } from "./speller";

export class PyInjector extends TreeInjector<PyReceiver, PyCall> {
  private readonly owners: Owners;

  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
    options: InjectOptions,
  ) {
    super(project, project.execution, options);
    this.owners = new Owners(project, singleton, options.into === "parameter");
  }

  private readonly found = memoize(
    (definition: SyntaxNode): Found =>
      (definition.is(CLASS) ? callersOfClass : callersOfFunction)(this.project, definition),
  );

  unsupported(): undefined {
    return undefined;
  }

  pinned({ node }: TreeUse): Reason | undefined {
    const { name, accessorName, isCalled, anatomy } = this.singleton;
    if (anatomy?.accessor.child("async")) {
      const message = `${accessorName} is a coroutine, which a caller may be unable to await. Inject a supplier (--supplier).`;
      if (!this.options.supplier) return reason("cannot-await", node, message);
    }
    const message = `${accessorName} gets arguments here that only this code knows, so a caller cannot fetch ${name} for it. Make them constants first.`;
    return isCalled && constantKey(this.project, argumentsOf(node)) === undefined
      ? reason("varying-arguments", node, message)
      : undefined;
  }

  /** Defaults, decorators and class bodies run with the top-level statement that holds them. */
  override bodyAt(at: Span): Body {
    const node = this.project.nodeOf(at);
    return runsAtLoad(node) ? this.project.execution.evaluating(topLevelOf(node)) : super.bodyAt(at);
  }

  render(injection: PyInjection): InjectionRendering<PyReceiver> {
    const speller = new PySpeller(this.project, this.singleton, injection, this.options);
    return renderInjection(speller, injection, this.options.asDefault ?? false);
  }

  remover(): Remover<PyReceiver, PyCall, TreeCarrier> {
    return new PyRemover(this.project, this.singleton, this.options.name);
  }

  protected findLifetime(): Lifetime {
    return lifetimeOf(this.project, this.singleton);
  }

  protected findOwner(node: SyntaxNode): Owner<PyReceiver> {
    return this.owners.of(node);
  }

  protected findCallers({ node, name }: PyReceiver): Callers<PyCall> {
    const { calls, fixed, dictated, unreachable, cautions } = this.found(node);
    const { asDefault } = this.options;
    return {
      calls,
      obstacles: asDefault ? fixed : [...fixed, ...dictated, ...unreachable],
      cautions: asDefault ? [] : cautions,
      defaultWouldDo: fixed.length + dictated.length === 0 && unreachable.length > 0,
      exported: !name.startsWith("_") && runsAtLoad(node),
    };
  }

  protected holders(): Holders {
    return pythonHolders(this.project, this.singleton, this.found);
  }

  protected runsWith({ node }: PyReceiver, unit: SyntaxNode): boolean {
    return node.is(CLASS) ? unit === methodNamed(node, "__init__") : unit === node;
  }
}
