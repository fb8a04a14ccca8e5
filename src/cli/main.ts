import { CommanderError } from "commander";
import { UserError } from "../model/workspace";
import { EXIT, emit, type Report } from "./output";
import { createProgram } from "./program";

/** How the compiler's client says that the other end has gone. */
const COMPILER_GONE = /^Unexpected EOF while reading from child process|^EPIPE/;

function reportOf(thrown: unknown): Report {
  const isGone = thrown instanceof Error && COMPILER_GONE.test(thrown.message);
  const error = isGone
    ? new UserError(
        "The TypeScript compiler's process ended unexpectedly, perhaps for want of memory. Nothing was changed.",
      )
    : thrown;
  const wrongCall = error instanceof UserError || error instanceof CommanderError;
  const message = (error instanceof Error ? error.message : String(error)).replace(/^error: /, "");
  const detail = !wrongCall && error instanceof Error ? `internal error: ${error.stack}` : `error: ${message}`;
  return { exit: wrongCall ? EXIT.wrongCall : EXIT.internalError, json: { error: message }, out: "", notes: [detail] };
}

async function main(args: readonly string[]): Promise<void> {
  // Read by hand, so that a call that cannot be parsed is answered in JSON too.
  const json = args.includes("--json");
  try {
    await createProgram((report) => emit(report, json)).parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    const helpShown = error instanceof CommanderError && error.code === "commander.help";
    emit(reportOf(helpShown ? new UserError("Name a command.") : error), json);
  }
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may stop early.
  if (error.code !== "EPIPE") throw error;
});

void main(process.argv.slice(2));
