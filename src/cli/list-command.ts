import { counted } from "../engine/counted";
import { buildGraph } from "../engine/graph";
import { GRAPH_FORMATS, type GraphFormat } from "../engine/graph-text";
import type { ListedSingleton } from "../engine/protocol";
import { EXIT, formatPlace, fromRoot, type Report } from "./output";

export function reportList(root: string, found: readonly ListedSingleton[], format?: GraphFormat): Report {
  const singletons = found.map((singleton) => ({
    ...fromRoot(root, singleton),
    uses: singleton.uses.map((use) => fromRoot(root, { ...use, within: use.within && fromRoot(root, use.within) })),
  }));
  const lines = singletons.flatMap(({ name, language, style, uses, ...place }) => [
    `${formatPlace(place)}: ${name} (${language}, ${style}), ${counted(uses.length, "use")}\n`,
    ...uses.map((use) => `  ${formatPlace(use)}\n`),
  ]);
  const graph = format && GRAPH_FORMATS[format](buildGraph(found, root));
  return {
    exit: EXIT.done,
    json: { singletons, graph },
    out: graph ? `${graph}\n` : lines.join(""),
    notes: [`Found ${counted(singletons.length, "singleton")}.`],
  };
}
