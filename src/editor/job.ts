import type * as vscode from "vscode";
import type { Offer, PlanRequest } from "../engine/protocol";
import type { Action } from "./actions";
import { placeAt } from "./places";
import { styleSettings } from "./settings";

/** An action that the user has chosen at a place. */
export interface Job {
  readonly action: Action;
  readonly offer: Offer;
  readonly root: string;
  readonly request: PlanRequest;
  readonly document: vscode.TextDocument;
  /** The text that the request's target points into. */
  readonly text: string;
}

export function createJob(
  action: Action,
  offer: Offer,
  root: string,
  document: vscode.TextDocument,
  position: vscode.Position,
): Job {
  const target = placeAt(document.uri, position);
  const request = { ...styleSettings(offer.language, document), ...action.request, target };
  return { action, offer, root, request, document, text: document.getText() };
}

export function withOptions(job: Job, options: Partial<PlanRequest>): Job {
  return { ...job, request: { ...job.request, ...options } };
}

export function titleOf({ action, offer }: Job): string {
  return action.label(offer).replace("…", "");
}
