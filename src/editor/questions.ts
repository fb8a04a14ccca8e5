/** What an action asks before it runs. Each question gives options for the request, or undefined if dismissed. */
import * as vscode from "vscode";
import { counted } from "../engine/counted";
import type { ChangedSignature, PlanRequest } from "../engine/protocol";
import { STYLES } from "../model/styles";
import type { Question } from "./actions";
import type { RefactoringJob } from "./job";
import { shortPlace } from "./places";
import type { Planner } from "./planner";
import { literal } from "./text";

type Answer = Promise<Partial<PlanRequest> | undefined>;

export const QUESTIONS: Record<Question, (job: RefactoringJob, planner: Planner) => Answer> = {
  style: askStyle,
  name: askName,
  stopAt: askWhereToStop,
};

async function askStyle(job: RefactoringJob): Answer {
  const { offer, request } = job;
  const items = (offer.styles ?? STYLES[offer.language])
    .map(({ id, when }) => ({ label: id, description: when }))
    .sort((a, b) => Number(b.label === request.defaultStyle) - Number(a.label === request.defaultStyle));
  const picked = await vscode.window.showQuickPick(items, { title: job.title, placeHolder: "Choose a style" });
  return picked && { style: picked.label };
}

async function askName(job: RefactoringJob): Answer {
  const name = await vscode.window.showInputBox({
    title: job.title,
    prompt: "Type a name, or leave this empty to have one chosen.",
    validateInput: (value) =>
      /^([\p{ID_Start}_$][\p{ID_Continue}$]*)?$/u.test(value.trim()) ? undefined : "A name must be an identifier.",
  });
  return name === undefined ? undefined : { name: name.trim() || undefined };
}

interface CallerItem extends vscode.QuickPickItem {
  readonly caller?: ChangedSignature;
}

async function askWhereToStop(job: RefactoringJob, planner: Planner): Answer {
  const { plan } = await planner.plan(job);
  const callers = plan.signatures.filter(({ depth }) => depth > 0).sort((a, b) => a.depth - b.depth);
  if (callers.length === 0) return {};
  const items = callers.flatMap((caller, index): CallerItem[] => {
    const item = { label: literal(caller.name), description: literal(shortPlace(caller)), caller };
    if (caller.depth === callers[index - 1]?.depth) return [item];
    const label = caller.depth === 1 ? "direct callers" : `${caller.depth} calls away`;
    return [{ label, kind: vscode.QuickPickItemKind.Separator }, item];
  });
  const picked = await vscode.window.showQuickPick(items, {
    title: `${counted(callers.length, "caller")} would receive '${job.offer.subject}'`,
    placeHolder: "Tick where to stop, or press Enter to change them all",
    canPickMany: true,
    matchOnDescription: true,
  });
  const stops = picked?.flatMap(({ caller }) => caller ?? []);
  // Without `name`, which would make it a target by name.
  return stops && { stopAt: stops.map(({ file, line, column }) => ({ file, line, column })) };
}
