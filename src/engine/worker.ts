/** The process that hosts the engine for the editor. The relay starts it, as the leader of a process group. */

import { Worker } from "node:worker_threads";
import { UserError } from "../model/workspace";
import { createEngine } from "./engine";
import { hasSingletons } from "./presence";
import { GROUPED } from "./process-group";
import { UnsavedTexts } from "./unsaved-texts";
import type { Call, Reply, WorkerApi } from "./worker-messages";

const engine = createEngine();
const texts = new UnsavedTexts();
const api: WorkerApi = { ...engine, hasSingletons };

async function answer({ method, args }: Call): Promise<Reply> {
  try {
    return { kind: "result", value: await Reflect.apply(api[method], api, args) };
  } catch (thrown) {
    if (thrown instanceof UserError) return { kind: "user-error", message: thrown.message };
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    return { kind: "crash", message: error.message, stack: error.stack ?? "" };
  }
}

/** A busy main thread would not hear that the editor was killed. */
function endWithTheEditor(): void {
  if (!GROUPED) return;
  const watch = `setInterval(() => process.ppid === ${process.ppid} || process.kill(-process.pid, "SIGKILL"), 1000)`;
  new Worker(watch, { eval: true }).unref();
}

endWithTheEditor();
process.on("message", async (call: Call) => process.send?.(await answer(texts.unpack(call))));
process.on("disconnect", () => {
  engine.dispose();
  process.exit();
});
