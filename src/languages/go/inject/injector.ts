import type { Callers, InjectionRendering, Lifetime, Owner } from "../../../model/injection";
import type { Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { Holders, TreeCarrier } from "../../tree/carriers";
import { TreeInjector } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import { constantKey } from "../code/constants";
import { isPutOff } from "../code/flow";
import { argumentsOf, isAddress } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { callersOfFunction, callersOfStruct, type GoCall } from "./callers";
import { goHolders } from "./holders";
import { lifetimeOf, UNCHANGED } from "./lifetime";
import { type GoReceiver, Owners } from "./owners";
import { GoRemover } from "./remover";
import { type GoInjection, GoSpeller } from "./speller";

export class GoInjector extends TreeInjector<GoReceiver, GoCall> {
  private readonly owners: Owners;

  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
    private readonly asked: InjectOptions,
  ) {
    // Two results cannot be passed as one argument, and only a supplier leaves the error where it is handled.
    super(project, project.execution, { ...asked, supplier: asked.supplier || singleton.isFallible });
    this.owners = new Owners(project, singleton);
  }

  unsupported(at: Span): Reason | undefined {
    if (this.options.asDefault) {
      const message = `Go has neither default arguments nor overloads, so ${this.singleton.name} cannot be a default. Inject it without --default, and the callers will pass it.`;
      return { code: "no-defaults", message, at };
    }
    const message =
      "A Go method may satisfy interfaces that do not name it, so its signature stays. Inject without --into, and its struct gains a field.";
    const isInMethod = this.project.nodeOf(at).enclosing("method_declaration") !== undefined;
    return this.options.into === "parameter" && isInMethod ? { code: "fixed-signature", message, at } : undefined;
  }

  pinned({ node, at }: GoUse): Reason | undefined {
    const { name, accessorName, isCalled, extras } = this.singleton;
    if (isCalled && constantKey(this.project, argumentsOf(node)) === undefined) {
      const message = `${accessorName} gets arguments here that only this code knows, so a caller cannot fetch ${name} for it. Make them constants first.`;
      return { code: "varying-arguments", message, at };
    }
    if (isPutOff(node) || isAddress(node.parent)) {
      const message = `This needs ${accessorName} itself, and not just the ${name} that it gives. Change it by hand.`;
      return { code: "accessor-not-just-used", message, at };
    }
    const message = `${accessorName} does this on every call, which would no longer happen at each use. Move it out, or inject a supplier (--supplier).`;
    return extras[0] && !this.options.supplier
      ? { code: "accessor-does-more", message, at: extras[0].span }
      : undefined;
  }

  render(injection: GoInjection): InjectionRendering<GoReceiver> {
    const { project, singleton, options } = this;
    const speller = new GoSpeller(project, singleton, injection, options.name, options.supplier ?? false);
    const result = renderInjection(speller, injection, false);
    const [first] = injection.uses;
    if (!first || !singleton.isFallible || this.asked.supplier) return result;
    const message = `${singleton.accessorName} also returns an error, so this code receives the function and goes on handling the error itself. To receive the instance, fetch it in the caller by hand.`;
    return { ...result, cautions: [{ code: "supplier-instead", message, at: first.use.at }, ...result.cautions] };
  }

  remover(): Remover<GoReceiver, GoCall, TreeCarrier> {
    return new GoRemover(this.project, this.singleton, this.options.name);
  }

  protected findLifetime(): Lifetime {
    return this.options.supplier ? UNCHANGED : lifetimeOf(this.project, this.singleton);
  }

  protected findOwner(node: SyntaxNode): Owner<GoReceiver> {
    return this.owners.of(node);
  }

  protected findCallers({ kind, nameNode }: GoReceiver): Callers<GoCall> {
    return kind === "constructor"
      ? callersOfStruct(this.project, nameNode, this.options.supplier ?? false)
      : callersOfFunction(this.project, nameNode);
  }

  protected holders(): Holders {
    return goHolders(this.project, this.singleton);
  }

  protected runsWith({ nameNode }: GoReceiver, unit: SyntaxNode): boolean {
    return unit.is("function_declaration") && this.project.names.resolve(unit.field("name")) === nameNode;
  }
}
