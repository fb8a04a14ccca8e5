// Truncates and garbles the cases' programs. GARBLE_RUNS and GARBLE_SEED try more, or others.
const assert = require("node:assert/strict");
const path = require("node:path");
const fc = require("fast-check");
const { Language, Parser } = require("web-tree-sitter");
const { loadSource } = require("../../scripts/load-source");
const { readCases } = require("../support/case-file");
const { makeFolder } = require("../support/folder");
const { REPOSITORY } = require("../support/processes");
const { TOOLCHAINS } = require("../support/toolchains");

const GRAMMARS = { cpp: "cpp", h: "cpp", go: "go", java: "java", cs: "c_sharp", py: "python" };
const SOURCE = /\.([cm]?[jt]sx?|cpp|h|go|java|cs|py)$/;
const JUNK = [
  "(",
  ")",
  "{",
  "}",
  '"',
  "`",
  "/*",
  ".",
  ",",
  ";",
  "<",
  "=",
  "\n",
  "\\",
  "class ",
  "new ",
  "static ",
  "😀",
];
const HANG_MS = 60_000;

const specs = readCases().flatMap(({ name, spec }) => (spec.run ? { name, ...spec } : []));

const damages = fc.record({
  spec: fc.nat(specs.length - 1),
  file: fc.nat(20),
  at: fc.nat(9973),
  kind: fc.constantFrom("truncate", "delete", "insert", "repeat"),
  length: fc.integer({ min: 1, max: 40 }),
  junk: fc.constantFrom(...JUNK),
});

function damaged(text, { at, kind, length, junk }) {
  const cut = at % (text.length + 1);
  const rest = { truncate: "", delete: text.slice(cut + length), insert: junk + text.slice(cut) }[kind];
  return (text.slice(0, cut) + (rest ?? text.slice(cut, cut + length) + text.slice(cut))).toWellFormed();
}

/** The case's command as the editor would ask for it. */
function callOf({ run, cursor }, root) {
  const [refactoring, target, ...flags] = run.split(" ");
  if (refactoring === "check") return ["fixAll", {}];
  const [file, line, column] = (target === "@" ? cursor : target).split(/[:#]/);
  const place = column ? { line: Number(line), column: Number(column) } : { name: line };
  const options = {
    up: flags.includes("--up"),
    asDefault: flags.includes("--default"),
    supplier: flags.includes("--supplier"),
  };
  const style = flags.includes("--style") ? flags[flags.indexOf("--style") + 1] : undefined;
  return ["plan", { refactoring, target: { file: `${root}/${file}`, ...place }, style, ...options }];
}

describe("garbled code", () => {
  const { WorkerClient } = loadSource("engine/worker-client");
  const parsers = {};
  let worker;
  let compiler;

  before(async () => {
    await Parser.init();
    for (const [extension, grammar] of Object.entries(GRAMMARS))
      parsers[extension] = new Parser().setLanguage(
        await Language.load(path.join(REPOSITORY, `dist/grammars/tree-sitter-${grammar}.wasm`)),
      );
    compiler = new (await import("typescript/sync")).API({ cwd: REPOSITORY });
  });
  after(() => {
    worker?.dispose();
    compiler.close();
  });

  function syntaxErrors(file, text) {
    const extension = path.extname(file).slice(1);
    if (!parsers[extension])
      return (
        compiler.transpileModule(text, { fileName: path.basename(file), reportDiagnostics: true }).diagnostics
          ?.length ?? 0
      );
    const tree = parsers[extension].parse(text);
    const count = tree.rootNode.toString().match(/\((ERROR|MISSING)\b/g)?.length ?? 0;
    tree.delete();
    // The grammar stumbles over macros in ways that any edit nearby can shift.
    return GRAMMARS[extension] === "cpp" ? Math.min(count, 1) : count;
  }

  it("never crashes or hangs, and gets no edit that parses worse", async function () {
    const numRuns = Number(process.env.GARBLE_RUNS ?? 300);
    this.timeout(numRuns * 2000);
    const failures = [];
    let edits = 0;
    for (const [index, damage] of fc
      .sample(damages, { numRuns, seed: Number(process.env.GARBLE_SEED ?? 1), unbiased: true })
      .entries()) {
      // A worker keeps a compiler for each root.
      if (index % 25 === 0) {
        worker?.dispose();
        worker = new WorkerClient(path.join(REPOSITORY, "dist", "worker.js"));
      }
      const spec = specs[damage.spec];
      const sources = Object.keys(spec.project).filter((name) => SOURCE.test(name));
      const victim = sources[damage.file % sources.length];
      const text = damaged(spec.project[victim], damage);
      const root = makeFolder({ ...TOOLCHAINS[spec.lang].defaults, ...spec.project, [victim]: text });
      const ask = (method, request) =>
        worker.call(method, () => [{ root }, request], { signal: AbortSignal.timeout(HANG_MS), interrupt: true });
      try {
        await ask("list");
        await ask("check", {});
        for (const { file, before, after } of (await ask(...callOf(spec, root))).changes.filter(({ file }) =>
          SOURCE.test(file),
        )) {
          edits++;
          assert.ok(syntaxErrors(file, after) <= syntaxErrors(file, before), `${path.basename(file)} parses worse`);
        }
      } catch (error) {
        if (error.constructor.name !== "UserError")
          failures.push(
            `${spec.name} ${victim} ${JSON.stringify(damage)}: ${(error.cause ?? error.message ?? "").split("\n", 4).join(" ") || "hangs"}`,
          );
      }
    }
    assert.deepEqual(failures, []);
    assert.ok(edits > numRuns / 10, `only ${edits} edits were made, so little was tested`);
  });
});
