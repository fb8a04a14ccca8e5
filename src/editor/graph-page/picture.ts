/** Draws a scene as SVG. */
import type { Point } from "@dagrejs/dagre";
import { counted } from "../../engine/counted";
import type { GraphEdge } from "../../engine/graph-model";
import type { Place } from "../../engine/protocol";
import { svg } from "./dom";
import { type Box, layOut, type Size } from "./layout";
import type { Scene, SceneNode } from "./scene";

const PADDING = 10;
const ruler = document.createElement("canvas").getContext("2d");

export interface Picture extends Size {
  readonly element: SVGElement;
  readonly nodes: ReadonlyMap<string, SVGElement>;
  /** Stresses one node's arrows and, in the overview, fades all but its neighbours. Undefined undoes that. */
  highlight(id: string | undefined): void;
}

export interface Clicks {
  goTo(place: Place): void;
  openFolder(id: string): void;
}

/** The fonts are those of graph.css. */
function widthOf(text: string, font: string): number {
  if (!ruler) return text.length * 8;
  ruler.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

function sizeOf({ name, detail }: SceneNode): Size {
  if (!detail) return { width: widthOf(name, "12px") + 2 * PADDING, height: 22 };
  return { width: Math.max(widthOf(name, "600 13px"), widthOf(detail, "11px")) + 2 * PADDING, height: 40 };
}

function drawNode({ kind, name, detail, inCycle, chosen }: SceneNode, { x, y, width, height }: Box): SVGElement {
  const classes = `node ${kind}${inCycle ? " cycle" : ""}${chosen ? " chosen" : ""}`;
  return svg(
    "g",
    { class: classes, transform: `translate(${x} ${y})`, role: "link", tabindex: 0, "aria-label": name },
    svg("rect", { width, height, rx: kind === "module" ? height / 2 : 4 }),
    svg("text", { class: "name", x: PADDING, y: detail ? 17 : 15 }, name),
    ...(detail ? [svg("text", { class: "detail", x: PADDING, y: 32 }, detail)] : []),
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

export function draw(scene: Scene, room: number, clicks: Clicks): Picture {
  const sizes = new Map(scene.nodes.map((node) => [node.id, sizeOf(node)]));
  const { width, height, boxes, routes } = layOut(sizes, scene.edges, room);
  const names = new Map(scene.nodes.map(({ id, name }) => [id, name]));
  const element = svg("svg", { viewBox: `0 0 ${width} ${height}` }, arrowhead("plain-arrow"), arrowhead("cycle-arrow"));
  const nodes = new Map<string, SVGElement>();
  const edges = new Map<GraphEdge, SVGElement>();

  function highlight(id: string | undefined): void {
    const near = new Set([id]);
    const touches = ({ from, to }: GraphEdge): boolean => from === id || to === id;
    for (const { from, to } of [...scene.edges, ...scene.impliedEdges].filter(touches)) near.add(from).add(to);
    for (const [edge, drawn] of edges) drawn.classList.toggle("near", touches(edge));
    for (const [other, drawn] of nodes) drawn.classList.toggle("near", near.has(other));
    element.classList.toggle("highlighting", id !== undefined && !scene.nodes.some(({ chosen }) => chosen));
  }

  for (const [edge, points] of routes) {
    const title = `${names.get(edge.from)} uses ${names.get(edge.to)} in ${counted(edge.uses, "place")}`;
    const drawn = element.appendChild(drawEdge(edge, points, title));
    drawn.addEventListener("click", () => clicks.goTo(edge.place));
    edges.set(edge, drawn);
  }
  for (const node of scene.nodes) {
    const box = boxes.get(node.id);
    if (!box) continue;
    const drawn = element.appendChild(drawNode(node, box));
    // A module stands for its first use of what is drawn.
    const place =
      node.kind === "singleton" ? node.place : (scene.edges.find(({ from }) => from === node.id) ?? node).place;
    const activate = (): void => (node.kind === "folder" ? clicks.openFolder(node.id) : clicks.goTo(place));
    drawn.addEventListener("click", activate);
    drawn.addEventListener("keydown", ({ key }) => key === "Enter" && activate());
    drawn.addEventListener("pointerenter", () => highlight(node.id));
    drawn.addEventListener("pointerleave", () => highlight(undefined));
    nodes.set(node.id, drawn);
  }
  return { element, width, height, nodes, highlight };
}
