/** The dependency graph as plain data. Ids are ours (`s0`, `m0`); only `name` and `style` hold users' text. */
import type { Place } from "./protocol";

export interface GraphNode {
  readonly id: string;
  readonly name: string;
  readonly place: Place;
}

export interface SingletonNode extends GraphNode {
  readonly style: string;
  /** Outside tests and its own code. */
  readonly uses: number;
  readonly inCycle: boolean;
}

/** From the user to the singleton that it uses. */
export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly uses: number;
  /** The first of those uses. */
  readonly place: Place;
  readonly inCycle: boolean;
}

export interface Graph {
  /** In the suggested order of removal. */
  readonly singletons: readonly SingletonNode[];
  /** Files that use a singleton from outside any singleton's code. */
  readonly modules: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  /** Groups of singletons that each reach all the others. */
  readonly cycles: readonly (readonly string[])[];
}
