/** The lightbulb and the Refactor menu. */
import * as vscode from "vscode";
import type { Offer } from "../engine/protocol";
import { ACTIONS, type Action, KIND_PREFIX, offerFor } from "./actions";
import { type EngineService, signalOf } from "./engine-service";
import { logFailure, registerCommand } from "./failures";
import { createJob, type Job, titleOf } from "./job";
import { DOCUMENT_SELECTOR } from "./languages";
import { placeAt, rootOf } from "./places";
import type { Planned } from "./planner";
import type { Runner } from "./runner";
import { workspaceEditOf } from "./workspace-edit";

const FINISH = "singletonRefactor.finishCodeAction";
const KIND = vscode.CodeActionKind.Empty.append(KIND_PREFIX);

/** What resolving an action leaves for the command that VS Code runs after it. */
interface Handover {
  readonly job: Job;
  planned?: Planned;
  /** VS Code has the edit, and runs the command only once it has applied it. */
  edited?: boolean;
  /** VS Code swallows what resolving throws. */
  failure?: unknown;
}

class SingletonCodeAction extends vscode.CodeAction {
  readonly handover: Handover;

  constructor(job: Job) {
    super(job.action.label(job.offer), KIND.append(job.action.id));
    this.handover = { job };
    this.command = { command: FINISH, title: this.title, arguments: [this.handover] };
  }
}

function mustAsk(action: Action): boolean {
  return action.asks !== undefined && !action.answerIsOptional;
}

class Provider implements vscode.CodeActionProvider<SingletonCodeAction> {
  constructor(
    private readonly engine: EngineService,
    private readonly runner: Runner,
  ) {}

  async provideCodeActions(
    document: vscode.TextDocument,
    range: vscode.Range,
    { only }: vscode.CodeActionContext,
    token: vscode.CancellationToken,
  ): Promise<SingletonCodeAction[]> {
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
      return offer ? [new SingletonCodeAction(createJob(action, offer, root, document, range.start))] : [];
    });
  }

  async resolveCodeAction(codeAction: SingletonCodeAction): Promise<SingletonCodeAction> {
    const { handover } = codeAction;
    if (mustAsk(handover.job.action)) return codeAction;
    try {
      handover.planned = await this.runner.planner.plan(handover.job);
      const { plan } = handover.planned;
      handover.edited = plan.changes.length > 0 && plan.cautions.length === 0;
      if (handover.edited) codeAction.edit = workspaceEditOf(plan, titleOf(handover.job));
    } catch (error) {
      handover.failure = error;
    }
    return codeAction;
  }

  async finish({ job, planned, edited, failure }: Handover): Promise<void> {
    if (failure) throw failure;
    if (planned && edited) await this.runner.reportApplied(job, planned.plan);
    else if (mustAsk(job.action)) await this.runner.askAndRun(job);
    else await this.runner.run(job, planned);
  }
}

export function registerCodeActions(engine: EngineService, runner: Runner): vscode.Disposable {
  const provider = new Provider(engine, runner);
  return vscode.Disposable.from(
    vscode.languages.registerCodeActionsProvider(DOCUMENT_SELECTOR, provider, { providedCodeActionKinds: [KIND] }),
    registerCommand(FINISH, (handover: Handover) => provider.finish(handover)),
  );
}
