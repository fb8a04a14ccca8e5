/** The graph in the languages of other drawing tools. */
import { counted } from "./counted";
import type { Graph, SingletonNode } from "./graph-model";

export const GRAPH_FORMATS = { mermaid: toMermaid, dot: toDot } satisfies Record<string, (graph: Graph) => string>;

export type GraphFormat = keyof typeof GRAPH_FORMATS;

const CYCLE_COLOUR = "#d1242f";

/** The number is the singleton's place in the order of removal. */
function captionOf({ name, style, uses }: SingletonNode, index: number): string[] {
  return [`${index + 1}: ${name}`, `${style}, ${counted(uses, "use")}`];
}

/** Mermaid reads labels as Markdown and HTML, so all but plain characters become its numeric entities. */
function mermaidLabel(lines: readonly string[]): string {
  const escaped = lines.map((line) => line.replace(/[^\p{L}\p{N} ,.:/-]/gu, (sign) => `#${sign.codePointAt(0)};`));
  return `"${escaped.join("<br>")}"`;
}

function toMermaid({ singletons, modules, edges }: Graph): string {
  const cyclicNodes = singletons.filter(({ inCycle }) => inCycle).map(({ id }) => id);
  const statements = [
    ...singletons.map((node, index) => `${node.id}[${mermaidLabel(captionOf(node, index))}]`),
    ...modules.map(({ id, name }) => `${id}([${mermaidLabel([name])}])`),
    ...edges.map(({ from, to, inCycle }) => `${from} ${inCycle ? "==>|cycle|" : "-->"} ${to}`),
  ];
  if (cyclicNodes.length > 0) {
    statements.push(`classDef cycle stroke:${CYCLE_COLOUR},stroke-width:2px`, `class ${cyclicNodes.join(",")} cycle`);
  }
  return ["flowchart LR", ...statements.map((statement) => `  ${statement}`)].join("\n");
}

/** Graphviz expands backslash sequences and entities in a label. */
function dotLabel(lines: readonly string[]): string {
  const escaped = lines.map((line) => line.replace(/["\\]/g, "\\$&").replace(/[&\p{Cc}]/gu, entity));
  return `label="${escaped.join("\\n")}"`;
}

function entity(sign: string): string {
  return `&#${sign.codePointAt(0)};`;
}

function toDot({ singletons, modules, edges }: Graph): string {
  const marked = `color="${CYCLE_COLOUR}", penwidth=2`;
  const statements = [
    "rankdir=LR",
    "node [shape=box]",
    ...singletons.map((node, i) => `${node.id} [${dotLabel(captionOf(node, i))}${node.inCycle ? `, ${marked}` : ""}]`),
    ...modules.map(({ id, name }) => `${id} [${dotLabel([name])}, shape=note]`),
    ...edges.map(({ from, to, inCycle }) => `${from} -> ${to}${inCycle ? ` [label="cycle", ${marked}]` : ""}`),
  ];
  return ["digraph singletons {", ...statements.map((statement) => `  ${statement};`), "}"].join("\n");
}
