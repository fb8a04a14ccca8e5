/** The dependency graph's page: the order of removal beside the picture. It runs in a webview. */
import { counted } from "../../engine/counted";
import type { Graph, SingletonNode } from "../../engine/graph-model";
import { button, html } from "./dom";
import type { PageMessage } from "./messages";
import { draw, type Picture } from "./picture";
import { detailOf, neighbourhood, overview } from "./scene";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

/** Below this the names cannot be read, so a larger picture scrolls instead. */
const SMALLEST_FIRST_SCALE = 0.75;
const SCROLLBAR_WIDTH = 16;
const ZOOM_STEP = 1.25;

const host = acquireVsCodeApi();
const list = html("nav", { "aria-label": "Order of removal" });
const caption = html("p", { class: "caption" });
const canvas = html("div", { class: "canvas" });
let picture: Picture | undefined;
let scale = 1;
let chosenName: string | undefined;

function zoomTo(next: number): void {
  if (!picture) return;
  scale = Math.min(Math.max(next, 0.05), 3);
  picture.element.setAttribute("width", String(picture.width * scale));
  picture.element.setAttribute("height", String(picture.height * scale));
}

function fittingScale(): number {
  return picture
    ? Math.min(1, canvas.offsetWidth / (picture.width + 1), canvas.offsetHeight / (picture.height + 1))
    : 1;
}

function showPicture(graph: Graph, chosen: SingletonNode | undefined, openFolders: readonly string[] = []): void {
  chosenName = chosen?.name;
  const scene = chosen ? neighbourhood(graph, chosen, new Set(openFolders)) : overview(graph);
  caption.textContent = scene.caption;
  const room = canvas.offsetWidth - SCROLLBAR_WIDTH;
  const { scrollLeft, scrollTop } = canvas;
  picture = draw(scene, room, {
    goTo: (place) => host.postMessage({ type: "open", place }),
    openFolder: (id) => showPicture(graph, chosen, [...openFolders, id]),
  });
  canvas.replaceChildren(picture.element);
  const whole = fittingScale();
  zoomTo(whole >= SMALLEST_FIRST_SCALE ? whole : Math.max(Math.min(1, room / picture.width), SMALLEST_FIRST_SCALE));
  if (openFolders.length > 0) canvas.scrollTo(scrollLeft, scrollTop);
  else if (chosen) picture.nodes.get(chosen.id)?.scrollIntoView({ block: "center", inline: "nearest" });
  else canvas.scrollTo(0, 0);
  for (const row of list.querySelectorAll("button")) row.ariaPressed = String(row.dataset.id === (chosen?.id ?? "all"));
}

function rowFor(graph: Graph, node: SingletonNode): HTMLElement {
  const row = button(
    { "data-id": node.id, class: node.inCycle ? "cycle" : "", title: node.name },
    () => showPicture(graph, node),
    html("span", { class: "name" }, node.name),
    html("span", { class: "detail" }, detailOf(node)),
  );
  row.addEventListener("pointerenter", () => chosenName === undefined && picture?.highlight(node.id));
  row.addEventListener("pointerleave", () => picture?.highlight(undefined));
  return html("li", {}, row);
}

function show(graph: Graph): void {
  const { singletons, modules, cycles } = graph;
  list.replaceChildren(
    button(
      { "data-id": "all" },
      () => showPicture(graph, undefined),
      html("span", { class: "name" }, "Overview"),
      html(
        "span",
        { class: "detail" },
        [
          counted(singletons.length, "singleton"),
          counted(modules.length, "module"),
          counted(cycles.length, "cycle"),
        ].join(" · "),
      ),
    ),
    html("h2", {}, "Removal order, easiest first"),
    html("ol", {}, ...singletons.map((node) => rowFor(graph, node))),
  );
  if (singletons.length > 0) {
    showPicture(
      graph,
      singletons.find(({ name }) => name === chosenName),
    );
  } else {
    caption.textContent = "This folder has no singletons.";
    canvas.replaceChildren();
  }
}

const toolbar = html(
  "header",
  {},
  caption,
  button({ "aria-label": "Zoom out" }, () => zoomTo(scale / ZOOM_STEP), "−"),
  button({ "aria-label": "Zoom in" }, () => zoomTo(scale * ZOOM_STEP), "+"),
  button({}, () => zoomTo(fittingScale()), "Fit"),
  button({}, () => host.postMessage({ type: "refresh" }), "Refresh"),
);
document.body.append(list, html("main", {}, toolbar, canvas));
window.addEventListener("message", ({ data }: MessageEvent<Graph>) => show(data));
host.postMessage({ type: "ready" });
