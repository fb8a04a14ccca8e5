import type * as vscode from "vscode";
import type { FixRequest, Offer, PlanRequest } from "../engine/protocol";
import type { Action } from "./actions";
import { placeAt } from "./places";
import { styleSettings } from "./settings";

/** An edit that the user has asked for at a place: a refactoring, or the fix of a finding. */
export interface Job {
  readonly title: string;
  /** The class's or singleton's name. */
  readonly subject: string;
  /** Its changes reach far enough that the user is told afterwards what they were. */
  readonly reports: boolean;
  readonly root: string;
  readonly request: PlanRequest | FixRequest;
  readonly document: vscode.TextDocument;
  /** The text that the request's target points into. */
  readonly text: string;
}

export interface RefactoringJob extends Job {
  readonly action: Action;
  readonly offer: Offer;
  readonly request: PlanRequest;
}

export function createJob(
  action: Action,
  offer: Offer,
  root: string,
  document: vscode.TextDocument,
  position: vscode.Position,
): RefactoringJob {
  const target = placeAt(document.uri, position);
  return {
    action,
    offer,
    title: action.label(offer).replace("…", ""),
    subject: offer.subject,
    reports: action.reports === true,
    root,
    request: { ...styleSettings(offer.language, document), ...action.request, target },
    document,
    text: document.getText(),
  };
}

export function withOptions(job: RefactoringJob, options: Partial<PlanRequest>): RefactoringJob {
  return { ...job, request: { ...job.request, ...options } };
}
