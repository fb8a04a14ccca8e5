import { layout as arrange, type EdgeLabel, Graph, type GraphLabel, type NodeLabel, type Point } from "@dagrejs/dagre";
import type { GraphEdge } from "../../engine/graph-model";

const MARGIN = 16;
const GAP = 12;
const NARROWEST_SHELF = 640;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the top left corner. */
export interface Box extends Size, Point {}

export interface Layout extends Size {
  readonly boxes: ReadonlyMap<string, Box>;
  readonly routes: ReadonlyMap<GraphEdge, readonly Point[]>;
}

/** Users go left of what they use. Nodes without an edge are shelved below, where they do not stretch a column. */
export function layOut(sizes: ReadonlyMap<string, Size>, edges: readonly GraphEdge[]): Layout {
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", nodesep: GAP, edgesep: 4, ranksep: 56, marginx: MARGIN, marginy: MARGIN });
  for (const [id, size] of sizes) if (linked.has(id)) graph.setNode(id, { ...size });
  for (const { from, to } of edges) graph.setEdge(from, to, {});
  if (edges.length > 0) arrange(graph);

  const boxes = new Map<string, Box>();
  let { width = 0, height = 0 } = graph.graph();
  const shelfWidth = Math.max(width, NARROWEST_SHELF);
  let [x, y] = [MARGIN, height + MARGIN];
  for (const [id, size] of sizes) {
    if (linked.has(id)) {
      const centre = graph.node(id);
      boxes.set(id, { ...size, x: (centre.x ?? 0) - size.width / 2, y: (centre.y ?? 0) - size.height / 2 });
      continue;
    }
    if (x > MARGIN && x + size.width + MARGIN > shelfWidth) [x, y] = [MARGIN, y + size.height + GAP];
    boxes.set(id, { ...size, x, y });
    width = Math.max(width, x + size.width + MARGIN);
    height = y + size.height + MARGIN;
    x += size.width + GAP;
  }
  return {
    width,
    height,
    boxes,
    routes: new Map(edges.map((edge) => [edge, graph.edge(edge.from, edge.to).points ?? []])),
  };
}
