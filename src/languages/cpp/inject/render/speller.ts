import type { Injection } from "../../../../model/injection";
import { memoize } from "../../../../model/memo";
import { freeName } from "../../../../model/naming";
import type { InjectOptions } from "../../../../model/request";
import type { Reason, TextEdit } from "../../../../model/text";
import type { TreeCarrier } from "../../../tree/carriers";
import type { SyntaxNode } from "../../../tree/node";
import type { Local, Received, ReceiverPlan, Speller } from "../../../tree/render-injection";
import type { CppFunction } from "../../analysis/functions";
import type { CppProject } from "../../project";
import { handleOf } from "../../singletons/describe";
import type { CppSingleton, CppUse, Handle } from "../../singletons/singleton";
import { bodyOf, declarationNamedBy, declarationsBy, hasSpecifier, parametersOf } from "../../syntax/declarations";
import { calleeName, pathOf } from "../../syntax/names";
import type { CppCall, CppReceiver } from "../calls";
import { localHolding } from "../locals";
import { ReceivingClass } from "./class";
import { Spelling } from "./spelling";
import { asArgument, replaceExpression, type Value } from "./values";

type Plans = ReadonlyMap<CppReceiver, ReceiverPlan<CppUse>>;

export class CppSpeller implements Speller<CppReceiver, CppCall, CppUse, Value> {
  protected readonly spelling: Spelling;
  private readonly received = new Map<CppReceiver, Received<Value>>();
  private readonly mentionHandles = new Map<SyntaxNode, Handle>();
  /** What each place that was read for has had to capture, for the lambda that wraps a function there. */
  private readonly captured = new Map<SyntaxNode, string>();

  constructor(
    protected readonly project: CppProject,
    protected readonly singleton: CppSingleton,
    private readonly options: InjectOptions,
    protected readonly injection: Injection<CppReceiver, CppCall, TreeCarrier>,
  ) {
    this.spelling = new Spelling(project, singleton, options);
  }

  localHolding(use: CppUse): Local | undefined {
    const local = this.options.supplier ? undefined : localHolding(this.project, this.singleton, use);
    for (const mention of local?.mentions ?? []) if (local) this.mentionHandles.set(mention, local.handle);
    return local;
  }

  receive(receiver: CppReceiver, plans: Plans): Received<Value> {
    const { spelling, project } = this;
    const plan = plans.get(receiver) as ReceiverPlan<CppUse>;
    if (receiver.kind === "parameter") {
      const { callee } = receiver;
      const name = spelling.nameFor(
        callee.declarations.map(({ node }) => node),
        plan.needs,
        receiver.at.file,
      );
      return this.remember(receiver, {
        read: (site) => spelling.readLocal(name, site),
        declare: () => spelling.addParameter(callee, name, plan.like),
      });
    }
    const calls = this.injection.calls.filter(({ callee }) => callee === receiver).map(({ call }) => call);
    const bases = (): ReceivingClass[] =>
      project.classes
        .lineage(receiver.type)
        .slice(1)
        .flatMap((base) =>
          [...this.received].flatMap(([other, each]) =>
            other.kind === "constructor" && other.type === base && each instanceof ReceivingClass ? [each] : [],
          ),
        );
    return this.remember(receiver, new ReceivingClass(spelling, receiver.type, plan, calls, bases));
  }

  fetch(like: CppUse, site: SyntaxNode): Value {
    this.captured.set(site, "");
    return this.spelling.fetch(like, site);
  }

  readCarrier({ declaration, isSelf }: TreeCarrier, site: SyntaxNode): Value {
    const variable = isSelf ? undefined : declarationNamedBy(declaration);
    const handle = variable ? handleOf(this.project.types.ofDeclaration(variable)) : "pointer";
    const text = variable ? declaration.text : "this";
    const capture =
      !variable || variable.node.is("field_declaration") ? "this" : handle === "reference" ? `&${text}` : text;
    this.spelling.captures.add(site, capture);
    this.captured.set(site, capture);
    return { text, handle };
  }

  readOwned(site: SyntaxNode): Value {
    throw new Error(`Only remove has an owned instance, and one was asked for in ${site.file}`);
  }

  replace(node: SyntaxNode, value: Value, use: CppUse): void {
    const { edits } = this.spelling;
    const statement =
      node.parent?.is("expression_statement") && node.parent.parent?.is("compound_statement") ? node.parent : undefined;
    // A bare use only had the instance built, and a bare name would draw a warning.
    if (statement && value.handle !== "supplier") edits.replace(node, `(void)${value.text}`);
    else replaceExpression(edits, node, this.mentionHandles.get(node) ?? use.handle, value);
  }

  removeLocal({ declaration }: Local): void {
    this.spelling.edits.removeStatement(declaration);
  }

  pass(call: CppCall, receiver: CppReceiver, given: Value | undefined): void {
    const { spelling } = this;
    const { edits } = spelling;
    const { form, node, callee } = call;
    const value = given ?? this.ownValueAt(call, receiver);
    if (form.kind === "value" && callee) this.wrap(node, form.name, callee, value);
    if (!value) return;
    const argument = asArgument(value);
    const index = call.goesLast ? call.given.length : spelling.indexIn(callee);
    if (form.kind === "list") edits.insertItem(form.list, index, argument);
    else if (form.kind === "bare")
      edits.insert(node.file, form.after.end, form.braces ? `{${argument}}` : `(${argument})`);
    else if (form.kind === "converted") {
      const type = edits.refer(form.type, node, "definition");
      edits.insertFirstAt(node.file, node.start, index === 0 ? `${type}(${argument}, ` : `${type}(`);
      edits.insert(node.file, node.end, index === 0 ? ")" : `, ${argument})`);
    } else if (form.kind === "initialiser") {
      const name = "kind" in form.target ? form.target.name : form.target;
      spelling.initialisers.add(form.holder, form.definition, form.target, name.text, argument);
    }
  }

  finish(): { readonly edits: readonly TextEdit[]; readonly cautions: readonly Reason[] } {
    this.spelling.initialisers.write();
    return { edits: this.spelling.edits.finish(), cautions: this.options.supplier ? [] : this.workOnEveryCall() };
  }

  private remember(receiver: CppReceiver, received: Received<Value>): Received<Value> {
    this.received.set(receiver, received);
    return received;
  }

  /** With a default no caller changes, but recursion and delegation still hand on what they were given. */
  private ownValueAt({ node, given, callee, form }: CppCall, receiver: CppReceiver): Value | undefined {
    const around = this.project.functions.around(node);
    const isOwn =
      receiver.kind === "parameter"
        ? around === receiver.callee
        : node.is("field_initializer") && around?.owner === receiver.type && !this.project.functions.copies(around);
    return isOwn && form.kind === "list" && given.length === this.spelling.indexIn(callee)
      ? this.received.get(receiver)?.read(node)
      : undefined;
  }

  private wrap(value: SyntaxNode, name: SyntaxNode, callee: CppFunction, instance: Value | undefined): void {
    const { project, spelling } = this;
    const { edits } = spelling;
    const parameters = parametersOf(callee.first).map((parameter, index) => {
      const [declared] = declarationsBy(parameter);
      const isTaken = (candidate: string): boolean => candidate === name.text || candidate === instance?.text;
      const own = freeName(declared?.name.text ?? `argument${index + 1}`, isTaken);
      const end =
        declared?.name.start ?? parameter.field("declarator")?.end ?? parameter.field("type")?.end ?? parameter.end;
      const type = parameter.source.text.slice(parameter.start, end);
      const found = project.types.ofParameter(parameter);
      const moves = type.includes("&&") || (!found?.isReference && found?.layers[0] === "unique");
      if (moves) edits.include(value.file, "<utility>", value);
      return { declaration: declared ? type + own : `${type} ${own}`, argument: moves ? `std::move(${own})` : own };
    });
    const given = parameters.map(({ argument }) => argument);
    if (instance) given.splice(spelling.indexIn(callee), 0, asArgument(instance));
    const capture = instance ? (this.captured.get(value) ?? this.captureOf(instance, value)) : "";
    const result = project.types.ofDeclaration(callee.first);
    const returned = result?.isReference
      ? ` -> ${hasSpecifier(callee.first.node, "const") ? "const " : ""}${callee.first.node.field("type")?.text}&`
      : "";
    const list =
      parameters.length > 0 || returned ? `(${parameters.map(({ declaration }) => declaration).join(", ")})` : "";
    const call = `${pathOf(name).whole.text}(${given.join(", ")})`;
    // A template may deduce from a function pointer and a library's macro may cast it, so `+` makes the lambda one.
    const taker = value.parent?.parent && calleeName(value.parent.parent);
    const takers = taker ? project.functions.namedBy(taker) : [];
    const isForeign =
      taker !== undefined && takers.length === 0 && pathOf(taker).whole === taker && /[A-Z]/.test(taker.text);
    const plus =
      !capture && (isForeign || takers.some(({ first }) => first.node.parent?.is("template_declaration"))) ? "+" : "";
    const isVoid = result?.name === "void" && result.layers.length === 0;
    edits.replace(value, `${plus}[${capture}]${list}${returned} { ${isVoid ? "" : "return "}${call}; }`);
  }

  private captureOf({ text, handle }: Value, site: SyntaxNode): string {
    const source = this.injection.calls.find(({ call }) => call.node === site)?.source;
    const isField =
      source?.kind === "receiver" &&
      source.receiver.kind === "constructor" &&
      this.project.functions.around(site)?.kind !== "constructor";
    return isField ? "this" : handle === "supplier" ? text : `&${text}`;
  }

  private readonly isOwnWork = memoize((statement: SyntaxNode): boolean => {
    const { singletons } = this.project;
    return (
      /\b(assert|ASSERT\w*)\b/.test(statement.text) ||
      this.singleton.writes.some(({ node }) => statement.holds(node)) ||
      statement
        .descendants("identifier")
        .some((name) => singletons.isOwnState(name) && singletons.statics.namedBy(name) !== this.singleton.slot)
    );
  });

  private workOnEveryCall(): Reason[] {
    const { project, singleton } = this;
    const statements = singleton.accessorFunctions
      .flatMap(({ definitions }) => definitions)
      .flatMap((each) => bodyOf(each)?.parts ?? []);
    const exit = statements.findIndex(
      (each) => each.is("if_statement") && each.descendants("return_statement").length > 0,
    );
    const callsHelper = (statement: SyntaxNode): boolean =>
      statement
        .descendants("identifier")
        .some((name) =>
          project.functions
            .namedBy(name)
            .some((each) => singleton.helpers.includes(each) || singleton.creators.includes(each)),
        );
    const work = statements
      .slice(0, exit < 0 ? undefined : exit)
      .find(
        (each) =>
          each.is("expression_statement") &&
          !this.isOwnWork(each) &&
          !callsHelper(each) &&
          project.execution.effectIn(each),
      );
    const message = `${singleton.name}'s accessor does this on every call, and will be called less often. A supplier (--supplier) keeps every call.`;
    return work ? [{ code: "accessor-does-more", message, at: work.span }] : [];
  }
}
