/** The lightbulb and the Refactor menu. */
import * as vscode from "vscode";
import type { Offer } from "../engine/protocol";
import { ACTIONS, KIND_PREFIX, offerFor } from "./actions";
import { type EngineService, signalOf } from "./engine-service";
import { logFailure } from "./failures";
import { createJob } from "./job";
import { JobAction, type JobActions } from "./job-actions";
import { DOCUMENT_SELECTOR } from "./languages";
import { placeAt, rootOf } from "./places";

const KIND = vscode.CodeActionKind.Empty.append(KIND_PREFIX);

class Provider implements vscode.CodeActionProvider<JobAction> {
  constructor(
    private readonly engine: EngineService,
    readonly resolveCodeAction: JobActions["resolve"],
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<JobAction[]> {
    const root = rootOf(document.uri);
    if (!root) return [];
    const { version } = document;
    let offers: Offer[] = [];
    try {
      offers = await this.engine.offers(root, placeAt(document.uri, range.start), { signal: signalOf(token) });
    } catch (error) {
      logFailure(error);
    }
    if (document.version !== version) return [];
    return ACTIONS.filter((action) => only || !action.minor).flatMap((action) => {
      const offer = offerFor(action, offers);
      if (!offer) return [];
      const job = createJob(action, offer, root, document, range.start);
      const mustAsk = action.asks !== undefined && !action.answerIsOptional;
      return new JobAction(action.label(offer), KIND.append(action.id), job, mustAsk ? job : undefined);
    });
  }
}

export function registerCodeActions(engine: EngineService, actions: JobActions): vscode.Disposable {
  const provider = new Provider(engine, actions.resolve);
  return vscode.languages.registerCodeActionsProvider(DOCUMENT_SELECTOR, provider, { providedCodeActionKinds: [KIND] });
}
