/** Chooses the part of the graph to draw. Fifty singletons have hundreds of users, which no one picture can hold. */
import { counted } from "../../engine/counted";
import type { Graph, GraphEdge, GraphNode, SingletonNode } from "../../engine/graph-model";

/** With more, the overview leaves modules out, and a neighbourhood gathers them by folder. */
const MOST_MODULES = 20;
/** With more, the overview leaves out the arrows into a singleton, which would cross all the others. */
const MOST_ARROWS_INTO_ONE = 4;

export interface SceneNode extends GraphNode {
  readonly kind: "singleton" | "module" | "folder";
  readonly detail?: string;
  readonly inCycle?: boolean;
  readonly chosen?: boolean;
}

export interface Scene {
  readonly caption: string;
  readonly nodes: readonly SceneNode[];
  readonly edges: readonly GraphEdge[];
  /** Not drawn, but their ends light up together. */
  readonly impliedEdges: readonly GraphEdge[];
}

export function detailOf({ style, uses, inCycle }: SingletonNode): string {
  return `${style} · ${counted(uses, "use")}${inCycle ? " · cycle" : ""}`;
}

function singletonNode(node: SingletonNode): SceneNode {
  return { ...node, kind: "singleton", detail: detailOf(node) };
}

function moduleNode(node: GraphNode): SceneNode {
  return { ...node, kind: "module" };
}

export function overview({ singletons, modules, edges }: Graph): Scene {
  if (modules.length <= MOST_MODULES && singletons.length <= MOST_MODULES) {
    const nodes = [...singletons.map(singletonNode), ...modules.map(moduleNode)];
    return { caption: "Arrows point to what is used. Click to go to the code.", nodes, edges, impliedEdges: [] };
  }
  const ids = new Set(singletons.map(({ id }) => id));
  const between = edges.filter(({ from }) => ids.has(from));
  const usersOf = (id: string): number => between.filter(({ to }) => to === id).length;
  const isImplied = ({ to, inCycle }: GraphEdge): boolean => !inCycle && usersOf(to) > MOST_ARROWS_INTO_ONE;
  const nodes = singletons.map(singletonNode).map((node) => {
    const users = usersOf(node.id);
    return users > MOST_ARROWS_INTO_ONE ? { ...node, detail: `${node.detail} · ← ${users} singletons` } : node;
  });
  return {
    caption: "Arrows point to what is used; ← counts those too many to draw. Choose from the list to see modules too.",
    nodes,
    edges: between.filter((edge) => !isImplied(edge)),
    impliedEdges: between.filter(isImplied),
  };
}

/** One singleton, everything that uses it and everything that it uses. A folder's id is its path, with a final `/`. */
export function neighbourhood(graph: Graph, chosen: SingletonNode, openFolders: ReadonlySet<string>): Scene {
  const near = graph.edges.filter(({ from, to }) => from === chosen.id || to === chosen.id);
  const ids = new Set([chosen.id, ...near.flatMap(({ from, to }) => [from, to])]);
  const singletons = graph.singletons.filter(({ id }) => ids.has(id));
  const nodes = singletons.map((node): SceneNode => ({ ...singletonNode(node), chosen: node === chosen }));
  const edges = near.filter(({ from }) => singletons.some(({ id }) => id === from));

  const modules = graph.modules.filter(({ id }) => ids.has(id)).sort((a, b) => a.name.localeCompare(b.name));
  const folderOf = ({ name }: GraphNode): string => name.slice(0, name.lastIndexOf("/") + 1) || "./";
  for (const folder of new Set(modules.map(folderOf))) {
    const members = modules.filter((module) => folderOf(module) === folder);
    const theirs = near.filter(({ from }) => members.some(({ id }) => id === from));
    const [first, second] = theirs;
    if (first && second && modules.length > MOST_MODULES && !openFolders.has(folder)) {
      const name = `+ ${folder} (${members.length} modules)`;
      nodes.push({ kind: "folder", id: folder, name, place: first.place });
      edges.push({ ...first, from: folder, uses: theirs.reduce((sum, { uses }) => sum + uses, 0) });
    } else {
      nodes.push(...members.map(moduleNode));
      edges.push(...members.flatMap(({ id }) => theirs.filter(({ from }) => from === id)));
    }
  }
  const caption = `What uses ${chosen.name}, and what it uses. Click to go to the code.`;
  return { caption, nodes, edges, impliedEdges: [] };
}
