import type { Callers, InjectionRendering, Lifetime, Owner } from "../../../model/injection";
import type { Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Reason, Span } from "../../../model/text";
import type { Holders, TreeCarrier } from "../../tree/carriers";
import { TreeInjector } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import { argumentsKey } from "../code/constants";
import { isInstanceInitialiser } from "../code/declarations";
import type { ClassProject } from "../project";
import type { ClassSingleton, ClassUse } from "../recognition/singleton";
import { ClassRemover } from "../remove/remover";
import { CallerFinder } from "./callers";
import type { ClassCall } from "./calls";
import { terminalConstructorsOf } from "./construction-order";
import { classHolders } from "./holders";
import { lifetimeOf } from "./lifetime";
import { type ClassReceiver, hostOf, Owners } from "./owners";
import { type ClassInjection, ClassSpeller } from "./speller";
import type { Spelling } from "./spelling";
import { Writer } from "./writer";

export class ClassInjector extends TreeInjector<ClassReceiver, ClassCall> {
  private readonly owners: Owners;
  private readonly callers: CallerFinder;

  constructor(
    private readonly project: ClassProject,
    private readonly spelling: Spelling,
    private readonly singleton: ClassSingleton,
    options: InjectOptions,
  ) {
    super(project, project.execution, options);
    this.owners = new Owners(project, singleton);
    this.callers = new CallerFinder(project, singleton, options);
  }

  unsupported(at: Span): Reason | undefined {
    const { member } = hostOf(this.project, this.project.nodeOf(at));
    const message = `An instance method receives ${this.singleton.name} through its class's constructor, as its callers cannot all be found without a compiler. Inject without --into.`;
    return this.options.into === "parameter" && member && !member.isStatic
      ? { code: "fixed-signature", message, at }
      : undefined;
  }

  pinned({ node, at, accessor, argumentList }: ClassUse): Reason | undefined {
    const { name, extras } = this.singleton;
    const { supplier } = this.options;
    if (this.singleton.instanceType.typeParameters.length > 0) {
      const message = `${name} is generic, so its uses need not mean one type. Pass it by hand, with the type arguments that this code needs.`;
      return { code: "unusual-accessor", message, at };
    }
    if (argumentsKey(this.project, argumentList) === undefined) {
      const message = `${accessor.name} gets arguments here that only this code knows, so a caller cannot fetch ${name} for it. Make them constants first.`;
      return { code: "varying-arguments", message, at };
    }
    const isStatement = argumentList !== undefined && !supplier && this.isDiscarded(node);
    if (isStatement || (accessor.kind === "method" && !argumentList) || node.enclosing("annotation", "attribute")) {
      const message = `This needs ${accessor.name} itself, and not just the ${name} that it gives. Change it by hand.`;
      return { code: "accessor-not-just-used", message, at };
    }
    const thrown = accessor.node
      .child("throws")
      ?.parts.find(({ text }) => !/(Runtime|Illegal\w+)Exception$/.test(text));
    if (thrown) {
      const message = `${accessor.name} throws ${thrown.text}, which this code handles and its callers would have to. Handle it inside ${accessor.name} first.`;
      return { code: "accessor-can-fail", message, at };
    }
    const message = `${accessor.name} does this on every call, which would no longer happen at each use. Move it out, or inject a supplier (--supplier).`;
    return extras[0] && !supplier ? { code: "accessor-does-more", message, at: extras[0].span } : undefined;
  }

  render(injection: ClassInjection): InjectionRendering<ClassReceiver> {
    return renderInjection(new ClassSpeller(this.writer(), injection), injection, this.options.asDefault ?? false);
  }

  remover(): Remover<ClassReceiver, ClassCall, TreeCarrier> {
    return new ClassRemover(this.project, this.singleton, () => this.writer());
  }

  protected findLifetime(): Lifetime {
    return lifetimeOf(this.project, this.singleton);
  }

  protected findOwner(node: SyntaxNode): Owner<ClassReceiver> {
    return this.owners.of(node);
  }

  protected findCallers({ type, method }: ClassReceiver): Callers<ClassCall> {
    return method ? this.callers.ofMethod(method) : this.callers.ofClass(type);
  }

  protected holders(): Holders {
    return classHolders(this.project, this.singleton);
  }

  /** One of several constructors runs for some constructions only, so a use in it does not count as prompt. */
  protected runsWith({ type, method }: ClassReceiver, unit: SyntaxNode): boolean {
    if (method) return unit === method.node;
    const [only, other] = terminalConstructorsOf(type);
    if (unit === only?.node) return other === undefined;
    return unit === type.nameNode || type.members.some((each) => each.node === unit && isInstanceInitialiser(each));
  }

  /** A call may stand where a name may not: as a statement, or as the body of a function without a result. */
  private isDiscarded(call: SyntaxNode): boolean {
    const { parent } = call;
    if (parent?.is("arrow_expression_clause"))
      return (this.project.types.memberAround(call)?.type?.text ?? "void") === "void";
    if (!parent?.is("lambda_expression")) return parent?.is("expression_statement") ?? false;
    const context = parent.parent?.parent?.parent?.text ?? "";
    return !/Supplier|Callable|Func|Lazy|supplyAsync|submit|orElseGet|computeIfAbsent|\b(map|Select)\b/.test(context);
  }

  private writer(): Writer {
    return new Writer(this.project, this.spelling, this.singleton, this.options);
  }
}
