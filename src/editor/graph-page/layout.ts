import {
  layout as arrange,
  type EdgeLabel,
  Graph,
  type GraphLabel,
  graphlib,
  type NodeLabel,
  type Point,
} from "@dagrejs/dagre";
import type { GraphEdge } from "../../engine/graph-model";

const MARGIN = 16;
const GAP = 12;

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

/** Lays out each connected part alone and shelves the parts, largest first, so that small ones widen nothing. */
export function layOut(sizes: ReadonlyMap<string, Size>, edges: readonly GraphEdge[], room: number): Layout {
  const parts = graphlib.alg
    .components(graphOf(sizes, edges))
    .map((ids) => {
      const own = new Map([...sizes].filter(([id]) => ids.includes(id)));
      const ownEdges = edges.filter(({ from }) => own.has(from));
      return layOutPart(own, ownEdges, room - 2 * MARGIN);
    })
    .reverse()
    .sort((a, b) => b.height - a.height);
  const shelfWidth = Math.max(room - 2 * MARGIN, ...parts.map((part) => part.width));
  const boxes = new Map<string, Box>();
  const routes = new Map<GraphEdge, Point[]>();
  let [x, y, width, height] = [0, 0, 0, 0];
  const moved = <P extends Point>(point: P): P => ({ ...point, x: point.x + x + MARGIN, y: point.y + y + MARGIN });
  for (const part of parts) {
    if (x + part.width > shelfWidth) [x, y] = [0, height + GAP];
    for (const [id, box] of part.boxes) boxes.set(id, moved(box));
    for (const [edge, points] of part.routes) routes.set(edge, points.map(moved));
    width = Math.max(width, x + part.width);
    height = Math.max(height, y + part.height);
    x += part.width + GAP;
  }
  return { width: width + 2 * MARGIN, height: height + 2 * MARGIN, boxes, routes };
}

/** Users go left of what they use, or above it where that is narrower and the room too narrow. Height can scroll. */
function layOutPart(sizes: ReadonlyMap<string, Size>, edges: readonly GraphEdge[], room: number): Layout {
  const across = layOutTowards({ rankdir: "LR", ranksep: 64 }, sizes, edges);
  if (across.width <= room) return across;
  const down = layOutTowards({ rankdir: "TB", ranksep: 32 }, sizes, edges);
  return down.width < across.width ? down : across;
}

function layOutTowards(direction: GraphLabel, sizes: ReadonlyMap<string, Size>, edges: readonly GraphEdge[]): Layout {
  const graph = graphOf(sizes, edges);
  graph.setGraph({ ...direction, nodesep: GAP, edgesep: 4 });
  arrange(graph);
  const boxes = new Map<string, Box>();
  for (const [id, size] of sizes) {
    const { x = 0, y = 0 } = graph.node(id);
    boxes.set(id, { ...size, x: x - size.width / 2, y: y - size.height / 2 });
  }
  const routes = new Map(edges.map((edge) => [edge, graph.edge(edge.from, edge.to).points ?? []]));
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, routes };
}

/** Backwards, because dagre places equals in the reverse of the order that it is given them. */
function graphOf(
  sizes: ReadonlyMap<string, Size>,
  edges: readonly GraphEdge[],
): Graph<GraphLabel, NodeLabel, EdgeLabel> {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  for (const [id, size] of [...sizes].reverse()) graph.setNode(id, { ...size });
  for (const { from, to } of edges.toReversed()) graph.setEdge(from, to, {});
  return graph;
}
