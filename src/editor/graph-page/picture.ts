/** Draws a scene as SVG. */
import type { Point } from "@dagrejs/dagre";
import { counted } from "../../engine/counted";
import type { GraphEdge, GraphNode, SingletonNode } from "../../engine/graph-model";
import type { Place } from "../../engine/protocol";
import { svg } from "./dom";
import { type Box, layOut, type Size } from "./layout";
import type { Scene } from "./scene";

const PADDING = 10;
const ruler = document.createElement("canvas").getContext("2d");

export interface Picture extends Size {
  readonly element: SVGElement;
  readonly nodes: ReadonlyMap<string, SVGElement>;
  /** Fades everything but one node and its neighbours; undefined brings it all back. */
  highlight(id: string | undefined): void;
}

export function detailOf({ style, uses, inCycle }: SingletonNode): string {
  return `${style} · ${counted(uses, "use")}${inCycle ? " · cycle" : ""}`;
}

/** The fonts are those of graph.css. */
function widthOf(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function sizeOf(node: GraphNode | SingletonNode): Size {
  if (!("style" in node)) return { width: widthOf(node.name, "12px") + 2 * PADDING, height: 22 };
  return { width: Math.max(widthOf(node.name, "600 13px"), widthOf(detailOf(node), "11px")) + 2 * PADDING, height: 40 };
}

function drawNode(node: GraphNode | SingletonNode, { x, y, width, height }: Box): SVGElement {
  const isSingleton = "style" in node;
  const kind = isSingleton ? `singleton${node.inCycle ? " cycle" : ""}` : "module";
  return svg(
    "g",
    { class: `node ${kind}`, transform: `translate(${x} ${y})`, role: "link", tabindex: 0, "aria-label": node.name },
    svg("rect", { width, height, rx: isSingleton ? 4 : height / 2 }),
    svg("text", { class: "name", x: PADDING, y: isSingleton ? 17 : 15 }, node.name),
    ...(isSingleton ? [svg("text", { class: "detail", x: PADDING, y: 32 }, detailOf(node))] : []),
  );
}

/** Rounds each bend, between the middles of the two stretches that meet there. */
function pathThrough(points: readonly Point[]): string {
  const steps = points.map((point, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${point.x} ${point.y}`;
    if (!next) return `L${point.x} ${point.y}`;
    return `Q${point.x} ${point.y} ${(point.x + next.x) / 2} ${(point.y + next.y) / 2}`;
  });
  return steps.join("");
}

function drawEdge(edge: GraphEdge, points: readonly Point[], title: string): SVGElement {
  const d = pathThrough(points);
  return svg(
    "g",
    { class: `edge${edge.inCycle ? " cycle" : ""}` },
    svg("title", {}, title),
    svg("path", { class: "reach", d }),
    svg("path", { class: "line", d, "marker-end": `url(#${edge.inCycle ? "cycle" : "plain"}-arrow)` }),
  );
}

function arrowhead(id: string): SVGElement {
  const size = { markerWidth: 8, markerHeight: 8, markerUnits: "userSpaceOnUse" };
  return svg("marker", { id, ...size, refX: 8, refY: 4, orient: "auto" }, svg("path", { d: "M0 1L8 4L0 7z" }));
}

export function draw(scene: Scene, open: (place: Place) => void): Picture {
  const { width, height, boxes, routes } = layOut(new Map(scene.nodes.map((n) => [n.id, sizeOf(n)])), scene.edges);
  const names = new Map(scene.nodes.map(({ id, name }) => [id, name]));
  const element = svg("svg", { viewBox: `0 0 ${width} ${height}` }, arrowhead("plain-arrow"), arrowhead("cycle-arrow"));
  const nodes = new Map<string, SVGElement>();
  const edges = new Map<GraphEdge, SVGElement>();

  function highlight(id: string | undefined): void {
    const near = new Set([id]);
    for (const [{ from, to }, drawn] of edges) {
      if (drawn.classList.toggle("near", from === id || to === id)) near.add(from).add(to);
    }
    for (const [other, drawn] of nodes) drawn.classList.toggle("near", near.has(other));
    element.classList.toggle("highlighting", id !== undefined && nodes.has(id));
  }

  for (const [edge, points] of routes) {
    const title = `${names.get(edge.from)} uses ${names.get(edge.to)} in ${counted(edge.uses, "place")}`;
    const drawn = element.appendChild(drawEdge(edge, points, title));
    drawn.addEventListener("click", () => open(edge.place));
    edges.set(edge, drawn);
  }
  for (const node of scene.nodes) {
    const box = boxes.get(node.id);
    if (!box) continue;
    const drawn = element.appendChild(drawNode(node, box));
    // A module stands for its first use of what is drawn.
    const place = "style" in node ? node.place : (scene.edges.find(({ from }) => from === node.id) ?? node).place;
    drawn.addEventListener("click", () => open(place));
    drawn.addEventListener("keydown", ({ key }) => key === "Enter" && open(place));
    drawn.addEventListener("pointerenter", () => highlight(node.id));
    drawn.addEventListener("pointerleave", () => highlight(undefined));
    nodes.set(node.id, drawn);
  }
  return { element, width, height, nodes, highlight };
}
