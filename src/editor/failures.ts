import * as vscode from "vscode";
import { Cancelled } from "../engine/worker-client";
import { UserError } from "../model/workspace";
import { literal } from "./text";

let channel: vscode.LogOutputChannel | undefined;

function log(): vscode.LogOutputChannel {
  channel ??= vscode.window.createOutputChannel("Singleton Refactor", { log: true });
  return channel;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For work that the user did not ask for, and so should not be interrupted about. */
export function logFailure(error: unknown): void {
  if (error instanceof Cancelled) return;
  log().error(error instanceof Error ? `${error.message}\n${error.cause ?? error.stack}` : String(error));
}

/** For work that the user asked for. */
export function showFailure(error: unknown): void {
  if (error instanceof Cancelled) return;
  if (error instanceof UserError) {
    // Without a button, VS Code cuts the message off after one line.
    void vscode.window.showWarningMessage(literal(error.message), "OK");
    return;
  }
  logFailure(error);
  void vscode.window
    .showErrorMessage(literal(`Singleton Refactor failed: ${messageOf(error)}`), "Show Log")
    .then((choice) => choice && log().show());
}

/** Registers a command whose failures are explained to the user. */
export function registerCommand<Args extends unknown[]>(
  id: string,
  run: (...args: Args) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (...args: Args) => {
    try {
      await run(...args);
    } catch (error) {
      showFailure(error);
    }
  });
}
