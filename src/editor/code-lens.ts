/** "Singleton: 3 uses" above each singleton's declaration. */
import * as vscode from "vscode";
import { counted } from "../engine/counted";
import type { ListedSingleton } from "../engine/protocol";
import { type EngineService, signalOf } from "./engine-service";
import { logFailure } from "./failures";
import { DOCUMENT_SELECTOR } from "./languages";
import { locationOf, pathOf, rootOf } from "./places";
import { SECTION, showsCodeLens } from "./settings";

const SETTLE_MS = 750;

function lensOf(singleton: ListedSingleton): vscode.CodeLens {
  const { uri, range } = locationOf(singleton);
  return new vscode.CodeLens(range, {
    title: `${singleton.style} singleton · ${counted(singleton.uses.length, "use")}`,
    command: "editor.action.showReferences",
    arguments: [uri, range.start, singleton.uses.map(locationOf)],
  });
}

export function registerCodeLens(engine: EngineService, onSingletonSeen: () => void): vscode.Disposable {
  const changes = new vscode.EventEmitter<void>();
  let timer: NodeJS.Timeout | undefined;
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changes.event,
    async provideCodeLenses(document, token) {
      const root = rootOf(document.uri);
      if (!root || !showsCodeLens(document)) return [];
      try {
        const singletons = await engine.list(root, pathOf(document.uri), { signal: signalOf(token) });
        if (singletons.length > 0) onSingletonSeen();
        return singletons.map(lensOf);
      } catch (error) {
        logFailure(error);
        return [];
      }
    },
  };
  return vscode.Disposable.from(
    changes,
    vscode.languages.registerCodeLensProvider(DOCUMENT_SELECTOR, provider),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration(SECTION) && changes.fire()),
    // The uses are in other files, whose changes VS Code does not connect with this one.
    engine.files.onDidChangeCode(() => {
      clearTimeout(timer);
      timer = setTimeout(() => changes.fire(), SETTLE_MS);
    }),
    { dispose: () => clearTimeout(timer) },
  );
}
