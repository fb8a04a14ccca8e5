import * as ts from "typescript/ast";
import { groupBy, uniqueBy } from "../../../../model/collections";
import type { InjectionRendering, Source } from "../../../../model/injection";
import type { Use } from "../../../../model/singleton";
import type { Reason } from "../../../../model/text";
import { Unspellable } from "../../../../model/unspellable";
import { CodeEdits } from "../../edit/code-edits";
import type { TsUse } from "../../singletons/singleton";
import { constructorOf, isSuperCall } from "../../syntax/classes";
import {
  type ClassNode,
  enclosing,
  hasModifier,
  isClass,
  isFunction,
  spanOf,
  thisOwner,
  withWrappers,
} from "../../syntax/nodes";
import { mentionsOf } from "../../syntax/scopes";
import type { TsCarrier } from "../carriers";
import type { TsInjection, TsInjector } from "../injector";
import { testsFetchingEarlier, testsMockingAccessor } from "../mocked-accessor";
import type { TsCall, TsReceiver } from "../receivers";
import { passArgument, passProp, wrap } from "./calls";
import { ReceivingClasses } from "./class";
import { receiveInComponent } from "./component";
import { receiveInFunction } from "./function";
import { localHolding, type Need, type Received, type ReceiverPlan, type RenderContext } from "./needs";
import { type Passing, Spelling, type Substitutes } from "./spelling";

type TsSource = Source<TsReceiver, TsCarrier>;

/** Turns a plan into edits. A receiver that cannot be spelled is reported as blocked, and the rest goes on. */
export class Renderer {
  readonly context: RenderContext;
  private readonly blocked = new Map<TsReceiver, Reason>();
  private readonly received = new Map<TsReceiver, Received & { indexFor(call: TsCall): number }>();
  private readonly needs: ReadonlyMap<TsReceiver | undefined, (Need & { source: TsSource })[]>;

  constructor(
    private readonly injector: TsInjector,
    private readonly injection: TsInjection,
    substitutes?: Substitutes,
    edits = new CodeEdits(injector.project),
  ) {
    const { project, singleton, options } = injector;
    this.context = {
      project,
      edits,
      options,
      spelling: new Spelling(edits, singleton, this.passing(), substitutes),
      cautions: [],
      newFields: new Map(),
    };
    const useNeeds = injection.uses.map(({ use, source }) => this.needOf(use, source));
    const callNeeds = injection.calls.map(({ call, source }) => ({
      node: call.node,
      isUse: false,
      local: undefined,
      source,
    }));
    this.needs = groupBy([...useNeeds, ...callNeeds], ({ source }) =>
      source.kind === "receiver" ? source.receiver : undefined,
    );
  }

  /** `beforeFinish` may add edits of its own, which the imports then account for. */
  render(beforeFinish?: () => void): InjectionRendering<TsReceiver> {
    const { injection, injector, context } = this;
    this.prepare();
    if (this.blocked.size === 0) this.replaceUses();
    // Inner calls first, so that what they add at a shared offset comes first.
    const calls = uniqueBy(injection.calls, ({ call }) => call.node).sort(
      (a, b) => a.call.at.end - a.call.at.start - (b.call.at.end - b.call.at.start),
    );
    for (const { call, callee, source } of this.blocked.size === 0 ? calls : [])
      this.attempt(callee, () => this.pass(call, callee, source));
    for (const [receiver, { declare }] of this.blocked.size === 0 ? this.received : []) this.attempt(receiver, declare);
    if (this.blocked.size > 0)
      return { edits: [], cautions: [], refusals: [...this.blocked.values()], dependents: [], blocked: this.blocked };

    beforeFinish?.();
    const edits = context.edits.finish();
    const dependents = [...injection.receivers.keys()].flatMap((receiver) => [
      ...injector.callersOf(receiver).dependents,
    ]);
    const mocked = injection.retimed ? testsMockingAccessor(injector.project, injector.singleton, edits) : [];
    return {
      edits,
      cautions: [
        ...context.cautions,
        ...context.edits.cautions,
        ...this.accessorCautions(),
        ...mocked,
        ...testsFetchingEarlier(injector.project, injector.singleton, injection.visiblyEarlier),
      ],
      refusals: [],
      dependents,
      blocked: this.blocked,
    };
  }

  /** A promise is awaited by the callers if all of them can; otherwise the promise itself is passed. */
  private passing(): Passing {
    const { options } = this.injector;
    const uses = this.injection.uses.map(({ use }) => use as TsUse);
    if (options.supplier) return "supplier";
    if (!uses.some(({ accessor }) => accessor.isAsync)) return "instance";
    const canAwait = ({ node, wrapped }: TsCall): boolean => {
      const fn = enclosing(node, isFunction);
      return (
        !wrapped &&
        fn !== undefined &&
        hasModifier(fn, ts.ModifierFlags.Async) &&
        !enclosing(node, ts.isParameterDeclaration)
      );
    };
    const allAwait = uses.every(({ node }) => ts.isAwaitExpression(withWrappers(node).parent));
    const fetches = this.injection.calls.filter(({ source }) => source.kind === "accessor" || source.kind === "entry");
    return allAwait && !options.asDefault && fetches.every(({ call }) => canAwait(call)) ? "awaited" : "promise";
  }

  private needOf(use: Use, source: TsSource): Need & { source: TsSource } {
    const { passing } = this.context.spelling;
    const fetch = (use as TsUse).node;
    const node = passing === "awaited" ? withWrappers(fetch).parent : fetch;
    const local =
      source.kind === "receiver" && (passing === "instance" || passing === "awaited")
        ? localHolding(node, this.injector.singleton.name)
        : undefined;
    const readsThis = source.kind === "receiver" && isClass(source.receiver.node);
    const keepsThis = (variable: ts.Node): boolean =>
      mentionsOf(variable).every((each) => thisOwner(each) === thisOwner(variable));
    return { node, isUse: true, source, local: local && (!readsThis || keepsThis(local)) ? local : undefined };
  }

  private planOf(receiver: TsReceiver): ReceiverPlan {
    return { needs: this.needs.get(receiver) ?? [], like: this.injection.receivers.get(receiver)?.like as TsUse };
  }

  private prepare(): void {
    const { context, injector } = this;
    const receivers = [...this.injection.receivers.keys()];
    for (const receiver of receivers) {
      this.attempt(receiver, () => {
        if (receiver.kind === "prop") {
          this.received.set(receiver, {
            ...receiveInComponent(context, receiver, this.planOf(receiver), injector.callersOf(receiver).calls),
            indexFor: () => 0,
          });
        } else if (receiver.kind === "parameter") {
          const received = receiveInFunction(
            context,
            receiver,
            this.planOf(receiver),
            injector.callersOf(receiver).standIns,
          );
          this.received.set(receiver, { ...received, indexFor: () => received.index });
        }
      });
    }
    const classes = new Map(
      receivers.flatMap((each) => (each.kind === "constructor" ? [[each.node, each] as const] : [])),
    );
    for (const [top, members] of groupBy(classes.values(), ({ node }) => this.topOf(node, classes))) {
      this.attempt(classes.get(top) as TsReceiver, () => {
        const calls = injector.callersOf(classes.get(top) as TsReceiver).calls;
        const isGivenArguments =
          calls.length === 0 ||
          calls.some((call) => call.form === "arguments" && (call.node.arguments?.length ?? 0) > 0);
        const group = new ReceivingClasses(
          context,
          top,
          new Map(members.map((each) => [each.node, this.planOf(each)])),
          isGivenArguments,
        );
        for (const member of members)
          this.received.set(member, {
            ...group.received(member.node),
            indexFor: (call) => group.indexFor(this.classBuiltBy(call) ?? member.node),
          });
      });
    }
  }

  /** The highest class that the instance is passed up to from this one. With a default value, each has its own. */
  private topOf(type: ClassNode, receivers: ReadonlyMap<ClassNode, unknown>): ClassNode {
    let top = type;
    for (const base of this.injector.options.asDefault ? [] : this.injector.project.names.lineage(type).slice(1)) {
      if (receivers.has(base)) top = base;
      else if (constructorOf(base)) break;
    }
    return top;
  }

  private classBuiltBy({ node }: TsCall): ClassNode | undefined {
    const { names, hierarchy } = this.injector.project;
    const subclass = isSuperCall(node) ? enclosing(node, isClass) : undefined;
    return subclass ? names.baseOf(subclass) : hierarchy.classOf(node);
  }

  private replaceUses(): void {
    const { edits, spelling } = this.context;
    for (const { node, local, source } of [...this.needs.values()].flat().filter(({ isUse }) => isUse)) {
      this.attempt(source.kind === "receiver" ? source.receiver : undefined, () => {
        const suffix = spelling.passing === "supplier" ? "()" : "";
        for (const reader of local ? mentionsOf(local) : [node])
          edits.replaceValue(reader, this.read(source, reader) + suffix);
        if (local) edits.removeVariable(local);
      });
    }
  }

  private read(source: TsSource, node: ts.Node): string {
    if (source.kind === "accessor") return this.context.spelling.fetch(source.like as TsUse, node);
    if (source.kind === "entry") return this.context.spelling.owned(node);
    return source.kind === "carrier" ? source.carrier.text : (this.received.get(source.receiver)?.read(node) ?? "");
  }

  private pass(call: TsCall, callee: TsReceiver, source: TsSource): void {
    const { context } = this;
    const received = this.received.get(callee);
    if (!received) return;
    const value = context.options.asDefault ? undefined : this.read(source, call.node);
    if (call.form === "arguments") passArgument(context, call, received.indexFor(call), value);
    else if (call.form === "value" && callee.kind === "parameter")
      wrap(context, call, callee, received.indexFor(call), value);
    else if (call.form !== "value" && value !== undefined) passProp(context, call, received.name, value);
  }

  private attempt(receiver: TsReceiver | undefined, spell: () => void): void {
    try {
      spell();
    } catch (error) {
      if (!(error instanceof Unspellable) || !receiver) throw error;
      const { reason } = error;
      const isOthers = reason.code === "foreign-this" || reason.code === "hidden-name";
      const culprit = isOthers ? this.injector.ownerOf(reason.at).receiver : undefined;
      this.blocked.set(culprit && this.injection.receivers.has(culprit) ? culprit : receiver, reason);
    }
  }

  private accessorCautions(): Reason[] {
    const { name } = this.injector.singleton;
    const uses = this.injection.uses.map(({ use }) => use as TsUse);
    const work =
      this.context.spelling.passing === "supplier"
        ? undefined
        : uses.find(({ accessor }) => accessor.perCallWork)?.accessor.perCallWork;
    const [awaited] = this.context.spelling.passing === "awaited" ? uses : [];
    return [
      ...(work
        ? [
            {
              code: "accessor-does-more",
              message: `${name}'s accessor does this on every call, and will be called less often. A supplier (--supplier) keeps every call.`,
              at: spanOf(work),
            },
          ]
        : []),
      ...(awaited
        ? [
            {
              code: "await-moved",
              message: `The callers will await ${name} instead, so this code no longer pauses here and may interleave differently. A supplier (--supplier) keeps the pause.`,
              at: awaited.at,
            },
          ]
        : []),
    ];
  }
}
