/** Chooses the part of the graph to draw. Fifty singletons have hundreds of users, which no one picture can hold. */
import type { Graph, GraphEdge, GraphNode, SingletonNode } from "../../engine/graph-model";

const MOST_MODULES_IN_OVERVIEW = 20;

export interface Scene {
  readonly nodes: readonly (GraphNode | SingletonNode)[];
  readonly edges: readonly GraphEdge[];
  readonly hidesModules: boolean;
}

export function overview({ singletons, modules, edges }: Graph): Scene {
  const hidesModules = modules.length > MOST_MODULES_IN_OVERVIEW;
  const nodes = hidesModules ? singletons : [...singletons, ...modules];
  const ids = new Set(nodes.map(({ id }) => id));
  return { nodes, edges: edges.filter(({ from }) => ids.has(from)), hidesModules };
}

/** One singleton, everything that uses it and everything that it uses. */
export function neighbourhood(graph: Graph, id: string): Scene {
  const edges = graph.edges.filter(({ from, to }) => from === id || to === id);
  const ids = new Set([id, ...edges.flatMap(({ from, to }) => [from, to])]);
  const modules = graph.modules.toSorted((a, b) => a.name.localeCompare(b.name));
  return { nodes: [...graph.singletons, ...modules].filter((node) => ids.has(node.id)), edges, hidesModules: false };
}
