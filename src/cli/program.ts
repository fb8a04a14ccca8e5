import { Command, Option } from "commander";
import { version } from "../../package.json";
import { counted } from "../engine/counted";
import { createEngine } from "../engine/engine";
import { GRAPH_FORMATS, type GraphFormat } from "../engine/graph-text";
import type { Engine } from "../engine/protocol";
import type { RefactoringId } from "../model/request";
import { STYLES } from "../model/styles";
import { UserError } from "../model/workspace";
import { Journal } from "../workspace/journal";
import { type CheckFlags, runCheck, withCheckOptions } from "./check-command";
import { type Consent, carryOut } from "./edit-command";
import { reportList } from "./list-command";
import type { Report } from "./output";
import { parseTarget, resolveRoot } from "./target";

interface Flags extends Consent {
  readonly root: string;
  readonly style?: string;
  readonly accessor?: string;
  readonly up?: boolean;
  readonly stopAt?: readonly string[];
  readonly default?: boolean;
  readonly supplier?: boolean;
  readonly into?: "parameter" | "constructor";
  readonly name?: string;
  readonly graph?: GraphFormat;
}

const styleOptions = (): Option[] => [
  new Option("--style <style>", "one of the language's styles, listed below"),
  new Option("--accessor <name>", "the accessor's name (default: as in the project's other singletons)"),
];

const REFACTORINGS: Record<RefactoringId, { readonly does: string; readonly options: () => Option[] }> = {
  generate: { does: "add an instance slot and an accessor to a class", options: styleOptions },
  convert: { does: "make a class a singleton everywhere, or change a singleton's style", options: styleOptions },
  inject: {
    does: "make the code around a use receive the instance; on a singleton, do so for every use",
    options: () => [
      new Option("--up", "repeat through the callers, as far as the roots"),
      new Option("--stop-at <target>", "a caller that keeps using the accessor; may be repeated").argParser(
        (target: string, earlier: string[] | undefined) => [...(earlier ?? []), target],
      ),
      new Option("--default", "make the singleton the parameter's default, so that no caller changes"),
      new Option("--supplier", "pass a function that returns the instance"),
      new Option("--into <where>", "where an instance method receives it").choices(["parameter", "constructor"]),
      new Option("--name <name>", "the parameter's name"),
    ],
  },
  remove: {
    does: "inject a singleton everywhere, then delete its slot and accessor",
    options: () => [new Option("--name <name>", "the parameters' name")],
  },
  "add-reset": {
    does: "add hooks that let tests reset or replace the instance",
    options: () => [new Option("--name <name>", "the reset hook's name")],
  },
  "extract-interface": {
    does: "declare an interface of the members in use, and retype what carries the instance",
    options: () => [new Option("--name <name>", "the interface's name")],
  },
};

const GENERAL_HELP = `
A target is FILE:LINE:COLUMN, counted from 1, or FILE#Name.
A command that edits prints a diff, and changes nothing without --write.

Exit codes: 0 done; 1 check has findings; 2 wrong call, or a file that cannot
be read or written; 3 refused; 4 --write met a caution without --yes.

Example:
  singleton-refactor convert src/logger.ts#Logger --style getter --write`;

export function createProgram(answer: (report: Report) => void): Command {
  const program = new Command("singleton-refactor")
    .description("Generate singletons, convert classes to them, and replace them with dependency injection.")
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  program
    .addHelpText("after", GENERAL_HELP)
    .hook("preAction", (_, command) => afterInterruptedWrite(command.opts<Flags>()));

  for (const refactoring of Object.keys(REFACTORINGS) as RefactoringId[]) {
    const { does, options } = REFACTORINGS[refactoring];
    const command = program
      .command(refactoring)
      .description(does)
      .argument("<target>", "FILE:LINE:COLUMN or FILE#Name");
    for (const option of options()) command.addOption(option);
    if (options === styleOptions) command.addHelpText("after", stylesHelp);
    command.option("--write", "apply the edit").option("--yes", "accept the cautions");
    withCommonOptions(command).action(async (target: string, flags: Flags) => {
      answer(await refactor(refactoring, target, flags));
    });
  }

  const graph = new Option("--graph <format>", "print the dependency graph instead").choices(
    Object.keys(GRAPH_FORMATS),
  );
  withCommonOptions(program.command("list").description("show the singletons and their uses").addOption(graph)).action(
    async (flags: Flags) => {
      const root = resolveRoot(flags.root);
      answer(reportList(root, await withEngine((engine) => engine.list({ root })), flags.graph));
    },
  );
  withCommonOptions(withCheckOptions(program.command("check"))).action(async (flags: Flags & CheckFlags) => {
    const root = resolveRoot(flags.root);
    answer(await withEngine((engine) => runCheck(engine, root, flags)));
  });
  return program;
}

/** Half a refactoring is no ground to plan on, but only a command that may write undoes it. */
function afterInterruptedWrite(flags: Flags): void {
  const journal = new Journal(resolveRoot(flags.root));
  if (!journal.exists()) return;
  if (!flags.write)
    throw new UserError(
      "An earlier --write was cut off, and some files may hold half of its edit. Run it again with --write, which first undoes that.",
    );
  process.stderr.write(`An earlier --write was cut off. Restored ${counted(journal.undo(), "file")} first.\n`);
}

function withCommonOptions(command: Command): Command {
  return command.option("--root <dir>", "the project's folder", ".").option("--json", "print one JSON object");
}

async function refactor(refactoring: RefactoringId, target: string, flags: Flags): Promise<Report> {
  const root = resolveRoot(flags.root);
  const { style, up, supplier, into, name } = flags;
  const request = {
    refactoring,
    target: parseTarget(root, target),
    stopAt: flags.stopAt?.map((stop) => parseTarget(root, stop)),
    accessorName: flags.accessor,
    asDefault: flags.default,
    style,
    up,
    supplier,
    into,
    name,
  };
  return carryOut(root, await withEngine((engine) => engine.plan({ root }, request)), flags);
}

async function withEngine<Result>(work: (engine: Engine) => Promise<Result>): Promise<Result> {
  const engine = createEngine();
  try {
    return await work(engine);
  } finally {
    engine.dispose();
  }
}

function stylesHelp(): string {
  const languagesByTable = new Map<string, string[]>();
  for (const [language, styles] of Object.entries(STYLES)) {
    const width = Math.max(...styles.map(({ id }) => id.length));
    const table = styles.map(({ id, when }) => `  ${id.padEnd(width)}  ${when}`).join("\n");
    languagesByTable.set(table, [...(languagesByTable.get(table) ?? []), language]);
  }
  return [...languagesByTable]
    .map(([table, languages]) => `\nStyles for ${languages.join(" and ")}; the first is the default:\n${table}`)
    .join("\n");
}
