import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { endGroup } from "./process-group";
import { UnsavedTexts } from "./unsaved-texts";
import type { Call, RelayData, Relayed, Reply } from "./worker-messages";

/** One run of the worker. It is a process, because a thread that waits on the compiler's pipe cannot be stopped. */
export class WorkerProcess {
  private readonly pid = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private readonly relay: Worker;
  private readonly texts = new UnsavedTexts();
  private deliver: ((reply: Reply) => void) | undefined;
  private ended = false;

  constructor(script: string) {
    const workerData: RelayData = { script, pid: this.pid };
    this.relay = new Worker(join(dirname(script), "relay.js"), { workerData, execArgv: [] });
    this.relay.on("message", (message: Relayed) =>
      message.kind === "ended" ? this.end(message.message, message.stack) : this.deliver?.(message),
    );
    this.relay.on("error", (error) => this.end(`The worker could not be reached: ${error.message}`));
  }

  get running(): boolean {
    return !this.ended;
  }

  call(call: Call): Promise<Reply> {
    return new Promise((resolve) => {
      this.deliver = resolve;
      this.relay.postMessage(this.texts.pack(call));
    });
  }

  stop(): void {
    this.end("The worker was stopped.");
  }

  private end(message: string, stack = ""): void {
    if (this.ended) return;
    this.ended = true;
    this.deliver?.({ kind: "crash", message, stack });
    // At once, as the editor may be closing; and through the relay, which may not have started it yet.
    endGroup(this.pid);
    this.relay.postMessage("stop");
  }
}
