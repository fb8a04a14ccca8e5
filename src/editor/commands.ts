/** One command for each action, serving the palette, the right-click menus and key bindings. */
import * as vscode from "vscode";
import type { Place, PlanRequest } from "../engine/protocol";
import { UserError } from "../model/workspace";
import { ACTIONS, type Action, commandOf, explainMisfit, offerFor, plainTitle } from "./actions";
import type { EngineService } from "./engine-service";
import { registerCommand } from "./failures";
import { createJob, withOptions } from "./job";
import { EDITOR_LANGUAGE_IDS, EDITOR_LANGUAGES } from "./languages";
import { goTo, placeAt, rootOf } from "./places";
import { withProgress } from "./progress";
import type { Runner } from "./runner";

/** A key binding passes its `args`, a row of the Singletons view itself, and the editor's menu a URI that we ignore. */
interface Argument {
  readonly style?: unknown;
  readonly name?: unknown;
  readonly place?: Place;
}

export function registerActionCommands(engine: EngineService, runner: Runner): vscode.Disposable {
  async function run(action: Action, argument?: Argument): Promise<void> {
    if (argument?.place) await goTo(argument.place);
    const editor = vscode.window.activeTextEditor;
    if (!editor) throw new UserError(`To use "${plainTitle(action)}", open a source file first.`);
    const { document, selection } = editor;
    const root = supportedRootOf(document);
    const { version } = document;
    const place = placeAt(document.uri, selection.start);
    const offers = await withProgress(plainTitle(action), (options) => engine.offers(root, place, options));
    if (document.version !== version) throw new UserError("Nothing was changed. The file was being edited. Try again.");
    const offer = offerFor(action, offers);
    if (!offer) throw new UserError(explainMisfit(action, offers));
    const job = createJob(action, offer, root, document, selection.start);
    await runner.askAndRun(withOptions(job, answersIn(argument ?? {})));
  }

  return vscode.Disposable.from(
    ...ACTIONS.map((action) => registerCommand(commandOf(action), (argument?: Argument) => run(action, argument))),
  );
}

function answersIn({ style, name }: Argument): Partial<PlanRequest> {
  return { ...(typeof style === "string" && { style }), ...(typeof name === "string" && { name }) };
}

function supportedRootOf({ uri, languageId, isUntitled }: vscode.TextDocument): string {
  if (!EDITOR_LANGUAGE_IDS.includes(languageId)) {
    const supported = Object.values(EDITOR_LANGUAGES)
      .map(({ name }) => name)
      .join(", ");
    throw new UserError(`This file's language is ${languageId}. Singleton Refactor works on: ${supported}.`);
  }
  const root = rootOf(uri);
  if (root) return root;
  if (isUntitled) throw new UserError("Save this file in a folder of the workspace first.");
  if (uri.scheme !== "file") throw new UserError(`Singleton Refactor works on files on disk, not ${uri.scheme}: ones.`);
  throw new UserError("Open this file's project as a folder first, so that all of its callers can be found.");
}
