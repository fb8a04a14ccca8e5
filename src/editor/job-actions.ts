/** Code actions that carry out a job. The edit comes from resolving them, which is what makes the Refactor Preview work. */
import * as vscode from "vscode";
import { registerCommand } from "./failures";
import type { Job, RefactoringJob } from "./job";
import type { Planned } from "./planner";
import type { Runner } from "./runner";
import { workspaceEditOf } from "./workspace-edit";

const FINISH = "singletonRefactor.finishCodeAction";

export class JobAction extends vscode.CodeAction {
  constructor(
    title: string,
    kind: vscode.CodeActionKind,
    readonly job: Job,
    /** The same job, where it cannot be planned before the user has answered its question. */
    readonly asking?: RefactoringJob,
  ) {
    super(title, kind);
    this.command = { command: FINISH, title };
  }
}

/** What resolving an action leaves for the command that VS Code runs after it. */
interface Handover {
  readonly action: JobAction;
  readonly planned?: Planned;
  /** VS Code swallows what resolving throws. */
  readonly failure?: unknown;
}

export class JobActions implements vscode.Disposable {
  /** Not an argument of the command: VS Code drops those when the cursor moves, as it may during a plan or preview. */
  private handover: Handover | undefined;
  private readonly command = registerCommand(FINISH, () => this.finish());

  constructor(private readonly runner: Runner) {}

  readonly resolve = async <Action extends vscode.CodeAction>(action: Action): Promise<Action> => {
    if (!(action instanceof JobAction)) return action;
    try {
      const planned = action.asking ? undefined : await this.runner.planner.plan(action.job);
      const isReady = planned && planned.plan.changes.length > 0 && planned.plan.cautions.length === 0;
      action.edit = isReady ? workspaceEditOf(planned.plan, action.job.title) : undefined;
      this.handover = { action, planned };
    } catch (failure) {
      this.handover = { action, failure };
    }
    return action;
  };

  dispose(): void {
    this.command.dispose();
  }

  private async finish(): Promise<void> {
    if (!this.handover) return;
    const { action, planned, failure } = this.handover;
    this.handover = undefined;
    if (failure) throw failure;
    // With an edit, VS Code runs the command only once it has applied it.
    if (planned && action.edit) await this.runner.reportApplied(action.job, planned.plan);
    else if (action.asking) await this.runner.askAndRun(action.asking);
    else await this.runner.run(action.job, planned);
  }
}
