import { groupBy } from "../../model/collections";
import type { Call, Carrier, Injection, Injector, Owner, Receiver, Source } from "../../model/injection";
import { memoize } from "../../model/memo";
import type { Use } from "../../model/singleton";
import type { Reason, Span } from "../../model/text";

export interface Reach {
  /** The uses that the user asked to be rid of. */
  readonly seeds: readonly Use[];
  /** Whether callers become receivers in turn. */
  readonly up: boolean;
  /** Whether callers pass anything at all; with a default value they do not. */
  readonly passes: boolean;
  /** Whether the user pointed at one place, and so means it even if nothing in the project calls it. */
  readonly pointed: boolean;
  /** Receivers that must stay as they are, and why. */
  readonly blocked: ReadonlyMap<Receiver, readonly Reason[]>;
}

export interface Spread extends Omit<Injection, "retimed" | "visiblyEarlier"> {
  /** The places that go on calling the accessor, each with its reasons. */
  readonly roots: readonly { readonly at: Span; readonly use: Use | undefined; readonly reasons: readonly Reason[] }[];
}

/** Whether nothing but the instance is ever put into the carrier. Carriers that only fill each other do not count. */
function alwaysHoldsInstance(carrier: Carrier): boolean {
  const seen = new Set([carrier]);
  let filled = false;
  for (const each of seen) {
    for (const filling of each.fillings()) {
      if (filling === "other") return false;
      if (filling === "instance") filled = true;
      else seen.add(filling);
    }
  }
  return filled;
}

export function noCallers(receiver: Receiver): Reason {
  const verb = receiver.kind === "constructor" ? "constructs" : "calls";
  const message = `Nothing in the project ${verb} ${receiver.name}, so a framework or another package may, and would not pass the instance. Update those callers too, or inject with a default value where the language has them.`;
  return { code: "no-callers", message, at: receiver.at };
}

/** Works out who receives the instance, and where each use and each call gets it from. */
export class Spreader {
  private readonly holdsInstance = memoize(alwaysHoldsInstance);
  private readonly usesByOwner: ReadonlyMap<Receiver | undefined, Use[]>;

  constructor(
    private readonly injector: Injector,
    uses: readonly Use[],
    private readonly isTest: (file: string) => boolean,
  ) {
    this.usesByOwner = groupBy(uses, (use) => injector.ownerOf(use.at).receiver);
  }

  /** Exported, yet called by tests at most: its real callers are out of sight. */
  hasUnseenCallers(receiver: Receiver): boolean {
    const { calls, exported } = this.injector.callersOf(receiver);
    const isReal = (call: Call): boolean =>
      this.injector.ownerOf(call.at).receiver !== receiver &&
      (this.isTest(receiver.at.file) || !this.isTest(call.at.file));
    return exported && !calls.some(isReal);
  }

  spread(reach: Reach): Spread {
    const { injector } = this;
    const receivers = new Map<Receiver, { like: Use; depth: number }>();
    const whyNot = (owner: Owner, isSeed: boolean): readonly Reason[] => {
      if (!owner.receiver) return [owner.root];
      const reasons = reach.blocked.get(owner.receiver) ?? injector.callersOf(owner.receiver).obstacles;
      const minds = reasons.length === 0 && reach.passes && !(isSeed && reach.pointed);
      return minds && this.hasUnseenCallers(owner.receiver) ? [noCallers(owner.receiver)] : reasons;
    };
    const offer = (at: Span, like: Use, depth: number): void => {
      const owner = injector.ownerOf(at);
      if (!owner.receiver || receivers.has(owner.receiver) || this.carrierAt(at)) return;
      if (whyNot(owner, depth === 0).length === 0) receivers.set(owner.receiver, { like, depth });
    };

    for (const use of reach.seeds) if (!injector.pinned(use)) offer(use.at, use, 0);
    for (const [receiver, { like, depth }] of reach.passes ? receivers : []) {
      for (const call of injector.callersOf(receiver).calls)
        if (reach.up || call.follows) offer(call.at, like, depth + 1);
    }

    const sourceAt = (at: Span): Source | undefined => {
      const carrier = this.carrierAt(at);
      if (carrier) return { kind: "carrier", carrier };
      const { receiver } = injector.ownerOf(at);
      return receiver && receivers.has(receiver) ? { kind: "receiver", receiver } : undefined;
    };
    const roots: Spread["roots"][number][] = [];
    const owners = new Set([
      ...receivers.keys(),
      ...reach.seeds.flatMap((use) => injector.ownerOf(use.at).receiver ?? []),
    ]);
    const affected = new Set([...reach.seeds, ...[...owners].flatMap((owner) => this.usesByOwner.get(owner) ?? [])]);
    const uses = [...affected].flatMap((use) => {
      const pin = injector.pinned(use);
      const source = pin ? undefined : sourceAt(use.at);
      if (!source) roots.push({ at: use.at, use, reasons: pin ? [pin] : whyNot(injector.ownerOf(use.at), true) });
      return source ? [{ use, source }] : [];
    });
    const calls = [...receivers].flatMap(([callee, { like }]) =>
      injector.callersOf(callee).calls.map((call) => {
        const source = reach.passes ? sourceAt(call.at) : undefined;
        if (!source && reach.up)
          roots.push({ at: call.at, use: undefined, reasons: whyNot(injector.ownerOf(call.at), false) });
        return { call, callee, source: source ?? ({ kind: "accessor", like } as const) };
      }),
    );
    return { receivers, uses, calls, roots };
  }

  private carrierAt(at: Span): Carrier | undefined {
    return this.injector.carriersAt(at).find(this.holdsInstance);
  }
}
