import { UserError } from "../model/workspace";
import type { Call, Method, Reply, Result, WorkerApi } from "./worker-messages";
import { WorkerProcess } from "./worker-process";

const IDLE_MS = 5 * 60_000;

export class Cancelled extends Error {}

export interface CallOptions {
  /** Rejects the call with `Cancelled` at once. */
  readonly signal?: AbortSignal;
  /** Whether cancelling also stops work that has begun, at the price of what the worker has loaded. */
  readonly interrupt?: boolean;
}

/** Queues calls for a worker that starts on first need, starts again after a crash, and stops when idle. */
export class WorkerClient {
  private worker: WorkerProcess | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private idleTimer: NodeJS.Timeout | undefined;
  private disposed = false;

  constructor(
    private readonly script: string,
    private readonly idleMs = IDLE_MS,
  ) {}

  /** `args` is evaluated when the call's turn comes, so that it describes the files as they are then. */
  call<M extends Method>(
    method: M,
    args: () => Parameters<WorkerApi[M]>,
    options: CallOptions = {},
  ): Promise<Result<M>> {
    const turn = this.queue.then(() => this.run(() => ({ method, args: args() }), options));
    this.queue = turn.catch(() => undefined);
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new Cancelled());
      options.signal?.addEventListener("abort", cancel);
      turn
        .then((value) => resolve(value as Result<M>), reject)
        .finally(() => options.signal?.removeEventListener("abort", cancel));
    });
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.idleTimer);
    this.worker?.stop();
  }

  private async run(describe: () => Call, options: CallOptions): Promise<unknown> {
    const wasRunning = this.worker?.running;
    let reply = await this.attempt(describe, options);
    // Calls change nothing, so one that met a dead compiler or worker can safely go to a new one.
    if (reply.kind === "crash" && wasRunning) reply = await this.attempt(describe, options);
    if (options.signal?.aborted || this.disposed) throw new Cancelled();
    if (reply.kind === "result") return reply.value;
    if (reply.kind === "user-error") throw new UserError(reply.message);
    throw new Error(reply.message, { cause: reply.stack });
  }

  private async attempt(describe: () => Call, { signal, interrupt }: CallOptions): Promise<Reply> {
    if (signal?.aborted || this.disposed) throw new Cancelled();
    const call = describe();
    clearTimeout(this.idleTimer);
    const worker = this.worker?.running ? this.worker : new WorkerProcess(this.script);
    this.worker = worker;
    const stop = (): void => worker.stop();
    if (interrupt) signal?.addEventListener("abort", stop);
    const reply = await worker.call(call);
    signal?.removeEventListener("abort", stop);
    if (reply.kind === "crash") stop();
    else this.idleTimer = setTimeout(stop, this.idleMs).unref();
    return reply;
  }
}
