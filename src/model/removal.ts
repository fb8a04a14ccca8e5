/** The facts that `remove` needs beyond those of injection. */
import type { Call, Carrier, Injection, InjectionRendering, Receiver, Timing } from "./injection";
import type { Reason, Span } from "./text";

/** Code that can build one instance for all the roots in it: a `main`, an entry module, a test. One object for each. */
export interface Entry {
  /** Whether both can run in one process, where they have shared the instance so far. */
  runsWith(other: Entry): boolean;
}

export interface Remover<R extends Receiver = Receiver, C extends Call = Call, K extends Carrier = Carrier> {
  /** Code other than uses that needs the accessor or the slot: a reset, a mock, a name in a string. */
  obstacles(): readonly Reason[];
  /** Undefined for a root that no owned instance can reach. */
  entryOf(root: Span): Entry | undefined;
  /** When a root runs, seen from the statement ahead of which its entry would build the instance. */
  timingInEntry(root: Span): Timing;
  /** Spells the injection, builds one instance in each entry, deletes slot and accessor, and opens the constructor. */
  render(injection: Injection<R, C, K>, roots: ReadonlyMap<Entry, readonly Span[]>): InjectionRendering<R>;
}
