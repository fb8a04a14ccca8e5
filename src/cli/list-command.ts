import type { ListedSingleton } from "../engine/protocol";
import { counted, EXIT, formatPlace, fromRoot, type Report } from "./output";

export function reportList(root: string, found: readonly ListedSingleton[]): Report {
  const singletons = found.map((singleton) => ({
    ...fromRoot(root, singleton),
    uses: singleton.uses.map((use) => fromRoot(root, use)),
  }));
  const lines = singletons.flatMap(({ name, language, style, uses, ...place }) => [
    `${formatPlace(place)}: ${name} (${language}, ${style}), ${counted(uses.length, "use")}\n`,
    ...uses.map((use) => `  ${formatPlace(use)}\n`),
  ]);
  return {
    exit: EXIT.done,
    json: { singletons },
    out: lines.join(""),
    notes: [`Found ${counted(singletons.length, "singleton")}.`],
  };
}
