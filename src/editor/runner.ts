/** Takes a job to one of its three outcomes: an edit, an edit after consent to its cautions, or a refusal. */
import * as vscode from "vscode";
import { counted } from "../engine/counted";
import type { PlacedReason, Plan } from "../engine/protocol";
import { UserError } from "../model/workspace";
import { type Job, type RefactoringJob, withOptions } from "./job";
import { goTo, shortPlace } from "./places";
import type { Planned, Planner } from "./planner";
import { QUESTIONS } from "./questions";
import { appliedReport, reasonsReport, summaryOf } from "./report";
import type { ReportView } from "./report-view";
import { literal } from "./text";
import { previewEditOf, workspaceEditOf } from "./workspace-edit";

/** More would push a dialog's buttons off a small screen. */
const CAUTIONS_IN_DIALOG = 4;
const STATUS_MS = 8000;

export class Runner {
  constructor(
    readonly planner: Planner,
    private readonly reports: ReportView,
  ) {}

  async askAndRun(job: RefactoringJob): Promise<void> {
    const { asks } = job.action;
    const answer = asks && job.request[asks] === undefined ? await QUESTIONS[asks](job, this.planner) : {};
    if (answer) await this.run(withOptions(job, answer));
  }

  async run(job: Job, ready?: Planned): Promise<void> {
    const planned = ready ?? (await this.planner.plan(job));
    const { plan } = planned;
    const [refusal] = plan.refusals;
    if (refusal) return this.refuse(job, refusal, plan.refusals);
    if (plan.changes.length === 0) return this.reportNoChange(job, plan);

    const choice = plan.cautions.length > 0 ? await this.askConsent(job, plan.cautions) : "Apply";
    if (!choice) return;
    if (await this.planner.obstacleTo(planned)) return this.run(job);

    const edit = (choice === "Preview" ? previewEditOf : workspaceEditOf)(plan, job.title);
    if (await vscode.workspace.applyEdit(edit, { isRefactoring: true })) await this.reportApplied(job, plan);
    else if (choice === "Apply") throw new UserError("VS Code did not apply the edit. A file may be read-only.");
  }

  async reportApplied(job: Job, plan: Plan): Promise<void> {
    if (job.reports) await this.reports.show(appliedReport(job.title, plan));
    else this.reports.clear();
    vscode.window.setStatusBarMessage(`$(check) ${literal(summaryOf(plan))}`, STATUS_MS);
  }

  private async reportNoChange(job: Job, { roots }: Plan): Promise<void> {
    void vscode.window.showInformationMessage(literal(`${job.title}: there is nothing to change.`), "OK");
    if (roots.length > 0) await this.reports.show(reasonsReport(job.title, "roots", roots));
  }

  private async refuse(job: Job, first: PlacedReason, all: readonly PlacedReason[]): Promise<void> {
    if (all.length > 1) await this.reports.show(reasonsReport(job.title, "refusals", all));
    else this.reports.clear();
    const more = all.length > 1 ? ` The panel lists ${counted(all.length - 1, "more reason")}.` : "";
    // Not an error: with a button, that would stay on screen through the next, successful attempt.
    void vscode.window
      .showWarningMessage(literal(`Nothing was changed. ${first.message}${more}`), `Go to ${shortPlace(first)}`)
      .then((choice) => choice && goTo(first));
    await goTo(first);
  }

  private async askConsent(job: Job, cautions: readonly PlacedReason[]): Promise<"Apply" | "Preview" | undefined> {
    const paragraphs = cautions.slice(0, CAUTIONS_IN_DIALOG).map((one) => `${shortPlace(one)}\n${one.message}`);
    if (cautions.length > CAUTIONS_IN_DIALOG) {
      paragraphs.push(`The panel lists all ${counted(cautions.length, "caution")}.`);
      await this.reports.show(reasonsReport(job.title, "cautions", cautions));
    }
    return vscode.window.showWarningMessage(
      `${job.title}: behaviour may change`,
      { modal: true, detail: paragraphs.join("\n\n") },
      "Apply",
      "Preview",
    );
  }
}
