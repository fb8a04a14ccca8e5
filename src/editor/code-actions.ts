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
  readonly planned?: Planned;
  /** VS Code has the edit, and runs the command only once it has applied it. */
  readonly edited?: boolean;
  /** VS Code swallows what resolving throws. */
  readonly failure?: unknown;
}

class SingletonCodeAction extends vscode.CodeAction {
  constructor(readonly job: Job) {
    super(job.action.label(job.offer), KIND.append(job.action.id));
    this.command = { command: FINISH, title: this.title };
  }
}

function mustAsk(action: Action): boolean {
  return action.asks !== undefined && !action.answerIsOptional;
}

class Provider implements vscode.CodeActionProvider<SingletonCodeAction> {
  /** Not an argument of the command: VS Code drops those when the cursor moves, as it may during a plan or preview. */
  private handover: Handover | undefined;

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
    const { job } = codeAction;
    try {
      const planned = mustAsk(job.action) ? undefined : await this.runner.planner.plan(job);
      if (planned && planned.plan.changes.length > 0 && planned.plan.cautions.length === 0) {
        codeAction.edit = workspaceEditOf(planned.plan, titleOf(job));
      }
      this.handover = { job, planned, edited: codeAction.edit !== undefined };
    } catch (failure) {
      this.handover = { job, failure };
    }
    return codeAction;
  }

  async finish(): Promise<void> {
    if (!this.handover) return;
    const { job, planned, edited, failure } = this.handover;
    this.handover = undefined;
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
    registerCommand(FINISH, () => provider.finish()),
  );
}
