import type * as vscode from "vscode";
import type {
  FileState,
  FixRequest,
  ListedSingleton,
  Mention,
  Offer,
  Place,
  PlacedFinding,
  Plan,
  PlanRequest,
} from "../engine/protocol";
import { type CallOptions, WorkerClient } from "../engine/worker-client";
import type { FileStates } from "./file-states";

/** The engine as the editor sees it. Quick questions have a worker to themselves, so that they never wait for a plan. */
export class EngineService implements vscode.Disposable {
  private readonly quick: WorkerClient;
  private readonly thorough: WorkerClient;

  constructor(
    workerScript: string,
    readonly files: FileStates,
  ) {
    this.quick = new WorkerClient(workerScript);
    this.thorough = new WorkerClient(workerScript);
  }

  offers(root: string, place: Place, options?: CallOptions): Promise<Offer[]> {
    return this.quick.call("offers", () => [this.files.watched(root, this.quick), place], options);
  }

  plan(root: string, request: PlanRequest | FixRequest, options: CallOptions): Promise<Plan> {
    return this.thorough.call("plan", () => [this.files.thorough(root), request], options);
  }

  list(root: string, file: string | undefined, options?: CallOptions): Promise<ListedSingleton[]> {
    return this.thorough.call("list", () => [this.stateFor(root, file), file], options);
  }

  check(root: string, file: string | undefined, options?: CallOptions): Promise<PlacedFinding[]> {
    return this.thorough.call("check", () => [this.stateFor(root, file), { file }], options);
  }

  mentions(root: string, like: string, names: readonly string[], options: CallOptions): Promise<Mention[]> {
    return this.thorough.call("mentions", () => [this.files.thorough(root), like, names], options);
  }

  hasSingletons(root: string): Promise<boolean> {
    return this.thorough.call("hasSingletons", () => [root]);
  }

  dispose(): void {
    this.quick.dispose();
    this.thorough.dispose();
  }

  /** Questions about one file come with every pause in typing, too often to look at the whole disk. */
  private stateFor(root: string, file: string | undefined): FileState {
    return file === undefined ? this.files.thorough(root) : this.files.watched(root, this.thorough);
  }
}

export function signalOf(token: vscode.CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  else token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}
