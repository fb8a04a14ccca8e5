/** A refactoring stays within one folder of the workspace, so what the others say of the changed code is a caution. */
import { posix } from "node:path";
import type { PlacedReason, Plan } from "../engine/protocol";
import type { CallOptions } from "../engine/worker-client";
import { isInside } from "../workspace/paths";
import type { EngineService } from "./engine-service";
import type { Job } from "./job";
import { foldersOnDisk, pathOf } from "./places";

export async function withOtherFolders(
  engine: EngineService,
  job: Job,
  plan: Plan,
  options: CallOptions,
): Promise<Plan> {
  const names = plan.changes.length > 0 ? namesChanged(job, plan) : [];
  const others = foldersOnDisk().filter(({ uri }) => names.length > 0 && pathOf(uri) !== job.root);
  const cautions: PlacedReason[] = [];
  for (const folder of others) {
    const mentions = await engine.mentions(pathOf(folder.uri), job.request.target.file, names, options);
    for (const { name, ...place } of mentions.filter(({ file }) => !isInside(job.root, file))) {
      const message = `${name} is mentioned in the folder '${folder.name}', but only '${posix.basename(job.root)}' is refactored. To change both, open a folder that holds them.`;
      cautions.push({ ...place, code: "other-folder", message });
    }
  }
  return { ...plan, cautions: [...plan.cautions, ...cautions] };
}

/** The names whose users would have to change too. */
function namesChanged({ request, subject }: Job, { signatures }: Plan): string[] {
  if ("rule" in request) return [subject];
  const changed = request.asDefault ? [] : signatures.map(({ name }) => name.split(/\.|::/).at(-1) ?? name);
  return [...new Set(["convert", "remove"].includes(request.refactoring) ? [subject, ...changed] : changed)];
}
