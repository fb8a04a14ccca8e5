import * as vscode from "vscode";
import type { CallOptions } from "../engine/worker-client";
import { literal } from "./text";

/** Work that ends sooner would only make the notification flicker. */
const QUIET_MS = 400;

/** Runs a call to the engine, with a notification that can cancel it once it has taken a moment. */
export async function withProgress<T>(title: string, start: (options: CallOptions) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const work = start({ signal: controller.signal, interrupt: true });
  const timer = setTimeout(() => {
    const options = { location: vscode.ProgressLocation.Notification, title: literal(title), cancellable: true };
    void vscode.window.withProgress(options, (_progress, token) => {
      token.onCancellationRequested(() => controller.abort());
      return Promise.allSettled([work]);
    });
  }, QUIET_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
  }
}
