const assert = require("node:assert/strict");
const path = require("node:path");
const vm = require("node:vm");
const { buildSync } = require("esbuild");
const fc = require("fast-check");
const { makeFolder, readFiles } = require("./support/folder");
const { filesOf, programs } = require("./support/generated-program");
const { REPOSITORY, run, runCliForJson } = require("./support/processes");

const SEED = Number(process.env.PROGRAM_SEED ?? 20_260_101);
const RUNS = Number(process.env.PROGRAM_RUNS ?? 6);
const TSC = path.join(REPOSITORY, "node_modules", "typescript", "bin", "tsc");

const AT_A_USE = Symbol("a use in units.ts");
const COMMANDS = [
  ["inject", AT_A_USE],
  ["inject", AT_A_USE, "--up"],
  ["inject", AT_A_USE, "--default"],
  ["inject", AT_A_USE, "--up", "--supplier"],
  ["inject", AT_A_USE, "--up", "--into", "parameter"],
  ["inject", "counter.ts#Counter"],
  ["remove", "counter.ts#Counter"],
  ["add-reset", "counter.ts#Counter"],
  ["extract-interface", "counter.ts#Counter"],
  ["convert", "counter.ts#Counter", "--style", "eager"],
  ["convert", "formatter.ts#Formatter"],
  ["generate", "formatter.ts#Formatter"],
];

function outputOf(folder) {
  const entryPoints = [path.join(folder, "main.ts")];
  const [bundle] = buildSync({ entryPoints, bundle: true, write: false }).outputFiles;
  const lines = [];
  vm.runInNewContext(bundle.text, { console: { log: (...values) => lines.push(values.join(" ")) } });
  return lines;
}

function placesOfUses(text, fetch) {
  return text.split("\n").flatMap((line, index) => {
    const column = line.startsWith("import") ? -1 : line.indexOf(fetch);
    return column < 0 ? [] : [`units.ts:${index + 1}:${column + 1}`];
  });
}

describe("generated programs behave as before, unless the user was told", function () {
  this.timeout(RUNS * 60_000);

  for (const [index, command] of COMMANDS.entries()) {
    it(command.map((word) => word.description ?? word).join(" "), async () => {
      let silentEdits = 0;
      const behavesAsBefore = fc.asyncProperty(programs, fc.nat(), async (program, choice) => {
        const { files, fetch } = filesOf(program);
        const places = placesOfUses(files["units.ts"], fetch);
        fc.pre(places.length > 0);
        const folder = makeFolder(files);
        const before = outputOf(folder);
        const args = command.map((word) => (word === AT_A_USE ? places[choice % places.length] : word));

        const result = await runCliForJson(folder, ...args, "--write", "--yes");

        assert.ok([0, 3].includes(result.exit), result.stderr);
        if (result.exit === 3) {
          assert.deepEqual(readFiles(folder), files);
          assert.deepEqual(
            result.refusals.filter(({ code }) => code === "would-not-compile"),
            [],
          );
          return;
        }
        const compiled = await run(process.execPath, [TSC, "--noEmit"], folder);
        assert.equal(compiled.stdout, "");
        if (result.cautions.length > 0) return;
        assert.deepEqual(outputOf(folder), before);
        silentEdits++;
      });
      await fc.assert(behavesAsBefore, { seed: SEED + index, numRuns: RUNS, endOnFailure: true });
      assert.ok(silentEdits > 0, "no program got an edit without a caution, so nothing was compared");
    });
  }
});
