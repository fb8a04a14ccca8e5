import type { Callers, Injection, InjectionRendering, Lifetime, Owner } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { Remover } from "../../../model/removal";
import type { InjectOptions } from "../../../model/request";
import type { Use } from "../../../model/singleton";
import type { Reason, Span } from "../../../model/text";
import type { Holders, TreeCarrier } from "../../tree/carriers";
import { TreeInjector } from "../../tree/injector";
import type { SyntaxNode } from "../../tree/node";
import { renderInjection } from "../../tree/render-injection";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { isVariadic } from "../analysis/overloads";
import type { CppProject } from "../project";
import { CppRemover } from "../remove/remover";
import { lifetimeOf } from "../singletons/lifetime";
import type { CppSingleton, CppUse } from "../singletons/singleton";
import type { CallList, CppCall, CppReceiver } from "./calls";
import { ClassCallers, ordinaryConstructors } from "./class-callers";
import { FunctionCallers } from "./function-callers";
import { CppHolders } from "./holders";
import { Owners } from "./owners";
import { pinOf } from "./pins";
import { CppSpeller } from "./render/speller";

export class CppInjector extends TreeInjector<CppReceiver, CppCall> {
  private readonly owners: Owners;

  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
    options: InjectOptions,
  ) {
    super(project, project.execution, options);
    this.owners = new Owners(project, singleton);
  }

  unsupported(at: Span): Reason | undefined {
    const receiver = this.options.into === "parameter" ? this.ownerOf(at).receiver : undefined;
    const message = "In C++ a method gets the instance through its class's constructor. Leave out --into parameter.";
    return receiver?.kind === "constructor" ? { code: "not-applicable", message, at } : undefined;
  }

  pinned(use: Use): Reason | undefined {
    return this.pins(use as CppUse);
  }

  render(injection: Injection<CppReceiver, CppCall, TreeCarrier>): InjectionRendering<CppReceiver> {
    const speller = new CppSpeller(this.project, this.singleton, this.options, injection);
    return renderInjection(speller, injection, this.options.asDefault ?? false);
  }

  remover(): Remover<CppReceiver, CppCall, TreeCarrier> {
    return new CppRemover(this.project, this.singleton, this.options);
  }

  protected findLifetime(): Lifetime {
    return lifetimeOf(this.project, this.singleton);
  }

  protected findOwner(node: SyntaxNode): Owner<CppReceiver> {
    return this.owners.of(node);
  }

  protected findCallers(receiver: CppReceiver): Callers<CppCall> {
    const asDefault = this.options.asDefault ?? false;
    const target = receiver.kind === "parameter" ? receiver.callee : receiver.type;
    const callees =
      receiver.kind === "parameter" ? [receiver.callee] : ordinaryConstructors(this.project, receiver.type);
    const message = `${receiver.name} takes any number of arguments, so no parameter with a default can follow them. Inject without --default.`;
    const variadic = asDefault
      ? callees.filter(isVariadic).map(({ first }) => ({ code: "rest-parameter", message, at: first.name.span }))
      : [];
    const isPublic =
      receiver.kind === "parameter"
        ? receiver.callee.visibility !== "private"
        : callees.length === 0 || callees.some(({ visibility }) => visibility !== "private");
    const home = receiver.kind === "parameter" ? receiver.callee.first.node.file : receiver.at.file;
    return this.callsOf(target).toCallers(
      asDefault,
      isPublic && this.project.isHeader(home) && this.isLibrary(),
      variadic,
    );
  }

  protected holders(): Holders {
    return new CppHolders(this.project, this.singleton, this.callsOf);
  }

  protected runsWith(receiver: CppReceiver, unit: SyntaxNode): boolean {
    if (receiver.kind === "parameter") return receiver.callee.definitions.includes(unit);
    if (unit.is("field_declaration", "field_declaration_list")) return receiver.type.node.holds(unit);
    return unit.is("function_definition") && this.project.functions.around(unit)?.kind === "constructor";
  }

  private readonly pins = memoize((use: CppUse) => pinOf(this.project, this.singleton, use, this.options));

  private readonly callsOf = memoize(
    (target: CppFunction | CppClass): CallList =>
      ("body" in target ? new ClassCallers(this.project, target) : new FunctionCallers(this.project, target)).find(),
  );

  /** Without a `main` of its own, the project's headers are there for code that is out of sight. */
  private readonly isLibrary = once((): boolean => {
    const { project } = this;
    const isProgram = (file: string): boolean =>
      !project.isTest(file) && /\b(w?main|_tmain|w?WinMain)\s*\(/.test(project.code(file));
    return ![...project.filesMentioning("main"), ...project.filesMentioning("WinMain")].some(isProgram);
  });
}
