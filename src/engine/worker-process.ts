import { type ChildProcess, fork } from "node:child_process";
import { dirname } from "node:path";
import type { Call, Reply } from "./worker-messages";

const GROUPED = process.platform !== "win32";
const KEPT_OUTPUT = 4000;

/** One run of the worker. It is a process, because a thread that waits on the compiler's pipe cannot be stopped. */
export class WorkerProcess {
  private readonly child: ChildProcess;
  private errorOutput = "";
  private deliver: ((reply: Reply) => void) | undefined;
  private ended = false;

  constructor(script: string) {
    this.child = fork(script, {
      // Not the workspace, which Windows could then not delete or rename.
      cwd: dirname(script),
      env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
      // Each keystroke makes a new tree. With room to die young, it costs the collector nothing.
      execArgv: ["--max-semi-space-size=32"],
      detached: GROUPED,
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.child.stderr?.on("data", (chunk) => {
      this.errorOutput = (this.errorOutput + chunk).slice(-KEPT_OUTPUT);
    });
    this.child.on("message", (reply: Reply) => this.deliver?.(reply));
    this.child.on("error", (error) => this.end(`The worker could not be reached: ${error.message}`));
    this.child.on("exit", (code, signal) => this.end(`The worker ended with ${signal ?? `exit code ${code}`}.`));
  }

  get running(): boolean {
    return !this.ended;
  }

  call(call: Call): Promise<Reply> {
    return new Promise((resolve) => {
      this.deliver = resolve;
      this.child.send(call);
    });
  }

  stop(): void {
    this.end("The worker was stopped.");
  }

  private end(message: string): void {
    if (this.ended) return;
    this.ended = true;
    this.deliver?.({ kind: "crash", message, stack: this.errorOutput });
    const { pid } = this.child;
    if (pid === undefined) return;
    try {
      // The group includes the compiler.
      if (GROUPED) process.kill(-pid, "SIGKILL");
      else this.child.kill();
    } catch {
      // Every member had already gone.
    }
  }
}
