/** A thread that starts the worker and passes its messages on. Starting a process holds up the thread that does it. */
import { fork } from "node:child_process";
import { dirname } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { endGroup, GROUPED } from "./process-group";
import type { Call, RelayData, Relayed, Reply } from "./worker-messages";

const KEPT_OUTPUT = 4000;
const { script, pid }: RelayData = workerData;
const tell = (message: Relayed): void => parentPort?.postMessage(message);
let errorOutput = "";

const child = fork(script, {
  // Not the workspace, which Windows could then not delete or rename.
  cwd: dirname(script),
  env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
  // Each keystroke makes a new tree. With room to die young, it costs the collector nothing.
  execArgv: ["--max-semi-space-size=32"],
  detached: GROUPED,
  serialization: "advanced",
  stdio: ["ignore", "ignore", "pipe", "ipc"],
});
Atomics.store(pid, 0, child.pid ?? 0);

function end(message: string): void {
  // The compiler may have outlived it.
  endGroup(pid);
  tell({ kind: "ended", message, stack: errorOutput });
  parentPort?.close();
}

child.stderr?.on("data", (chunk) => {
  errorOutput = (errorOutput + chunk).slice(-KEPT_OUTPUT);
});
child.on("message", (reply: Reply) => tell(reply));
child.on("error", (error) => end(`The worker could not be reached: ${error.message}`));
child.on("exit", (code, signal) => end(`The worker ended with ${signal ?? `exit code ${code}`}.`));
parentPort?.on("message", (call: Call | "stop") => (call === "stop" ? endGroup(pid) : child.send(call)));
