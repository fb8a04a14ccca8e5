/** Makes plans that hold for the text in the editor now, however the user has typed meanwhile. */

import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import type { FileChange, Plan, Target } from "../engine/protocol";
import { UserError } from "../model/workspace";
import { LineIndex } from "../workspace/positions";
import type { EngineService } from "./engine-service";
import type { Job } from "./job";
import { withOtherFolders } from "./other-folders";
import { pathOf, shortPath } from "./places";
import { withProgress } from "./progress";
import { followOffset } from "./text-drift";

const ATTEMPTS = 4;
/** Time for the user to finish a word, or for the editor to reload a file. */
const SETTLE_MS = 500;
const KEPT_CHANGING = "The code kept changing while the refactoring was being planned. Try again.";

export interface Planned {
  readonly plan: Plan;
  readonly revision: number;
}

export class Planner {
  constructor(private readonly engine: EngineService) {}

  async plan(job: Job): Promise<Planned> {
    let obstacle: string | undefined;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (attempt > 0) await pause(attempt * SETTLE_MS);
      const { revision } = this.engine.files;
      const request = currentRequest(job);
      let plan: Plan;
      try {
        plan = await withProgress(job.title, async (options) =>
          withOtherFolders(this.engine, job, await this.engine.plan(job.root, request, options), options),
        );
      } catch (error) {
        if (error instanceof UserError && revision !== this.engine.files.revision) continue;
        throw error;
      }
      obstacle = await this.obstacleTo({ plan, revision });
      if (!obstacle) return { plan, revision };
    }
    throw new UserError(`Nothing was changed. ${obstacle ?? KEPT_CHANGING}`);
  }

  /** Why a plan may not be applied any more, if so. */
  async obstacleTo({ plan, revision }: Planned): Promise<string | undefined> {
    const differences = await Promise.all(plan.changes.map(differenceFrom));
    return revision === this.engine.files.revision ? differences.find(Boolean) : KEPT_CHANGING;
  }
}

async function differenceFrom({ file, isNew, before }: FileChange): Promise<string | undefined> {
  if (isNew) return existsSync(file) ? `${shortPath(file)} exists already.` : undefined;
  const stats = await stat(file).catch(() => undefined);
  if (!stats) return `${shortPath(file)} has been deleted.`;
  // VS Code would edit it all the same, and then save every file but this one.
  if ((stats.mode & 0o222) === 0) throw new UserError(`Nothing was changed. ${shortPath(file)} is read-only.`);
  const uri = vscode.Uri.file(file);
  const texts: string[] = [];
  try {
    const document = await vscode.workspace.openTextDocument(uri);
    texts.push(document.getText());
    // The editor hears of a change on disk only a moment later.
    if (!document.isDirty)
      texts.push(await vscode.workspace.decode(await readFile(file), { encoding: document.encoding }));
  } catch {
    return `${shortPath(file)} cannot be opened in the editor.`;
  }
  // The editor gives all lines of a file the same ending.
  const lines = (text: string): string => text.replace(/\r\n?/g, "\n");
  if (texts.every((text) => lines(text) === lines(before))) return undefined;
  return `${shortPath(file)} reads differently in the editor than on disk. Reopen it in its own encoding, then try again.`;
}

/** Moves the request's places along with what has been typed around them. */
function currentRequest({ request, document, text, subject }: Job): Job["request"] {
  const now = document.getText();
  if (now === text) return request;
  const follow = (target: Target): Target => {
    if ("name" in target || target.file !== pathOf(document.uri)) return target;
    const offset = followOffset(text, now, new LineIndex(text).offsetOf(target.line, target.column) ?? 0);
    if (offset === undefined) {
      throw new UserError(`Nothing was changed. The code around '${subject}' was edited meanwhile. Try again.`);
    }
    return { file: target.file, ...new LineIndex(now).placeOf(offset) };
  };
  return {
    ...request,
    target: follow(request.target),
    ...("stopAt" in request && { stopAt: request.stopAt?.map(follow) }),
  };
}
