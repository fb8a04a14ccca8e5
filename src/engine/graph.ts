import { graphlib } from "@dagrejs/dagre";
import { relativePath } from "../workspace/paths";
import type { Graph, GraphEdge, GraphNode, SingletonNode } from "./graph-model";
import type { ListedSingleton, Place } from "./protocol";

type Link = Omit<GraphEdge, "inCycle">;

/** Who uses which singleton. Tests are left out: they follow the code, and would double the picture. */
export function buildGraph(listed: readonly ListedSingleton[], root: string): Graph {
  const { links, modules } = linksOf(listed, root);
  const cycles = cyclesOf(links);
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((id) => [id, cycle])));
  const edges = links.map((link) => ({ ...link, inCycle: cycleOf.get(link.from)?.includes(link.to) ?? false }));
  const singletons = listed.map(({ name, style, ...place }, index): SingletonNode => {
    const id = singletonId(index);
    const uses = links.reduce((sum, link) => sum + (link.to === id ? link.uses : 0), 0);
    const hasNamesake = listed.some((other, otherIndex) => other.name === name && otherIndex !== index);
    const shown = hasNamesake ? `${name} (${relativePath(root, place.file)})` : name;
    return { id, name: shown, style, place: bare(place), uses, inCycle: cycleOf.has(id) };
  });
  return { singletons: inRemovalOrder(singletons, edges), modules, edges, cycles };
}

function singletonId(index: number): string {
  return `s${index}`;
}

function bare({ file, line, column }: Place): Place {
  return { file, line, column };
}

function keyOf({ file, line, column }: Place): string {
  return `${line}:${column}:${file}`;
}

function linksOf(listed: readonly ListedSingleton[], root: string): { links: Link[]; modules: GraphNode[] } {
  const singletonAt = new Map(listed.map((singleton, index) => [keyOf(singleton), singletonId(index)]));
  const modules = new Map<string, GraphNode>();
  const moduleOf = (place: Place): string => {
    const module = modules.get(place.file) ?? { id: `m${modules.size}`, name: relativePath(root, place.file), place };
    modules.set(place.file, module);
    return module.id;
  };
  const links = new Map<string, Link>();
  for (const [index, { uses }] of listed.entries()) {
    const to = singletonId(index);
    for (const use of uses.filter(({ inTest }) => !inTest)) {
      const from = (use.within && singletonAt.get(keyOf(use.within))) ?? moduleOf(bare(use));
      if (from === to) continue;
      const link = links.get(`${from} ${to}`) ?? { from, to, uses: 0, place: bare(use) };
      links.set(`${from} ${to}`, { ...link, uses: link.uses + 1 });
    }
  }
  return { links: [...links.values()], modules: [...modules.values()] };
}

function cyclesOf(links: readonly Link[]): string[][] {
  const graph = new graphlib.Graph();
  for (const { from, to } of links) graph.setEdge(from, to);
  return graphlib.alg.findCycles(graph).map((cycle) => cycle.reverse());
}

/**
 * A singleton's accessor cannot receive anything, so it keeps alive the singletons that it uses: users go first.
 * Among those that are free to go, the one with the fewest uses is the easiest.
 */
function inRemovalOrder(singletons: readonly SingletonNode[], edges: readonly GraphEdge[]): SingletonNode[] {
  const left = new Map(singletons.map((node) => [node.id, node]));
  const incoming = new Map(
    singletons.map(({ id }) => [id, edges.filter(({ from, to }) => to === id && left.has(from))]),
  );
  const order: SingletonNode[] = [];
  while (left.size > 0) {
    const candidates = [...left.values()].map((node) => {
      const users = (incoming.get(node.id) ?? []).filter(({ from }) => left.has(from));
      return { node, users: users.length, waits: Number(users.some(({ inCycle }) => !inCycle)) };
    });
    const { node } = candidates.reduce((best, next) =>
      (next.waits - best.waits || next.users - best.users || next.node.uses - best.node.uses) < 0 ? next : best,
    );
    order.push(node);
    left.delete(node.id);
  }
  return order;
}
