import { groupBy, uniqueBy } from "../../model/collections";
import type { Injection, InjectionRendering, Receiver, Source } from "../../model/injection";
import { freeName } from "../../model/naming";
import type { Reason, TextEdit } from "../../model/text";
import { Unspellable } from "../../model/unspellable";
import type { TreeCarrier } from "./carriers";
import type { TreeCall } from "./injector";
import type { SyntaxNode } from "./node";
import type { TreeUse } from "./singleton";

/** The variable of `log := GetLogger()`, which disappears into the parameter. */
export interface Local {
  readonly name: string;
  readonly declaration: SyntaxNode;
  readonly mentions: readonly SyntaxNode[];
}

/** A place inside a receiver that takes the instance from it: a use, or a call that passes it on. */
export interface Need<U extends TreeUse = TreeUse> {
  readonly node: SyntaxNode;
  readonly use: U | undefined;
  readonly local: Local | undefined;
}

export interface ReceiverPlan<U extends TreeUse = TreeUse> {
  readonly needs: readonly Need<U>[];
  readonly like: U;
}

/** One receiver as it is being spelled. `V` is how the language describes an expression for the instance. */
export interface Received<V> {
  read(node: SyntaxNode): V;
  /** Changes the declaration. Called once the edits inside it are made, since it may move code. */
  declare(): void;
}

/** How one language writes an injection. Any method may throw `Unspellable`, which blocks the receiver concerned. */
export interface Speller<R extends Receiver, C extends TreeCall, U extends TreeUse, V> {
  /** The variable that does nothing but hold this use. */
  localHolding(use: U, receiver: R): Local | undefined;
  /** `plans` has every receiver, so that a subclass can share its base's field. */
  receive(receiver: R, plans: ReadonlyMap<R, ReceiverPlan<U>>): Received<V>;
  fetch(like: U, site: SyntaxNode): V;
  readCarrier(carrier: TreeCarrier, site: SyntaxNode): V;
  /** For `remove`: the instance that the entry point owns. */
  readOwned(site: SyntaxNode): V;
  /** Puts the value in the place of a use, or of a mention of the local that held it. */
  replace(node: SyntaxNode, value: V, use: U): void;
  removeLocal(local: Local): void;
  /** The value is undefined where the parameter has a default. */
  pass(call: C, callee: R, value: V | undefined): void;
  /** Settles imports or includes. */
  finish(): { readonly edits: readonly TextEdit[]; readonly cautions: readonly Reason[] };
}

/** The user's name, a disappearing local's or the usual one, made free of clashes. */
export function chooseName(
  given: string | undefined,
  usual: string,
  needs: readonly Need[],
  isTaken: (name: string) => boolean,
): string {
  const local = needs.find((need) => need.local)?.local?.name;
  return freeName(given ?? (local !== undefined && !isTaken(local) ? local : usual), isTaken);
}

/** Whether the token goes with the edit, and so leaves its name free. */
export function disappearsWith(needs: readonly Need[], token: SyntaxNode): boolean {
  return needs.some(
    ({ use, local }) => use?.node.holds(token) || local?.declaration.holds(token) || local?.mentions.includes(token),
  );
}

/** Takes a speller through a plan, in the one order that works: uses, then calls from the inside out, then declarations. */
export function renderInjection<R extends Receiver, C extends TreeCall, U extends TreeUse, V>(
  speller: Speller<R, C, U, V>,
  { receivers, uses, calls }: Injection<R, C, TreeCarrier>,
  asDefault: boolean,
): InjectionRendering<R> {
  const blocked = new Map<R, Reason>();
  const refusals: Reason[] = [];
  const attempt = (receiver: R | undefined, spell: () => void): void => {
    try {
      spell();
    } catch (error) {
      if (!(error instanceof Unspellable)) throw error;
      refusals.push(error.reason);
      if (receiver) blocked.set(receiver, error.reason);
    }
  };
  const receiverOf = (source: Source<R, TreeCarrier>): R | undefined =>
    source.kind === "receiver" ? source.receiver : undefined;
  const useNeeds = uses.map(({ source, ...rest }) => {
    const use = rest.use as U;
    const receiver = receiverOf(source);
    return { node: use.node, use, local: receiver && speller.localHolding(use, receiver), source };
  });
  const callNeeds = calls.map(({ call, source }) => ({ node: call.node, use: undefined, local: undefined, source }));
  const needs = groupBy([...useNeeds, ...callNeeds], ({ source }) => receiverOf(source));
  const plans = new Map(
    [...receivers].map(([receiver, { like }]) => [receiver, { needs: needs.get(receiver) ?? [], like: like as U }]),
  );
  const received = new Map<R, Received<V>>();
  const read = (source: Source<R, TreeCarrier>, site: SyntaxNode): V => {
    if (source.kind === "accessor") return speller.fetch(source.like as U, site);
    if (source.kind === "carrier") return speller.readCarrier(source.carrier, site);
    return source.kind === "entry"
      ? speller.readOwned(site)
      : (received.get(source.receiver) as Received<V>).read(site);
  };
  const size = ({ call }: (typeof calls)[number]): number => call.node.end - call.node.start;

  const stages = [
    (): void => {
      for (const receiver of receivers.keys())
        attempt(receiver, () => received.set(receiver, speller.receive(receiver, plans)));
    },
    (): void => {
      for (const { use, local, source } of useNeeds) {
        attempt(receiverOf(source), () => {
          for (const node of local?.mentions ?? [use.node]) speller.replace(node, read(source, node), use);
          if (local) speller.removeLocal(local);
        });
      }
      for (const { call, callee, source } of uniqueBy(calls, ({ call }) => call.node).sort(
        (a, b) => size(a) - size(b),
      )) {
        attempt(callee, () => speller.pass(call, callee, asDefault ? undefined : read(source, call.node)));
      }
    },
    (): void => {
      for (const [receiver, each] of received) attempt(receiver, () => each.declare());
    },
  ];
  for (const stage of stages) if (refusals.length === 0) stage();
  let finished: ReturnType<typeof speller.finish> = { edits: [], cautions: [] };
  if (refusals.length === 0) attempt(undefined, () => (finished = speller.finish()));
  return { ...finished, refusals, dependents: [], blocked };
}
