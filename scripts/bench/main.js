// Measures the figures in docs/performance.md: `npm run bench -- [FOLDER] [--singleton NAME] [--only PART]... [--runs N]`
const os = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { measureEditor } = require("./editor");
const { generateProject } = require("./generate");
const { measureLightbulb } = require("./lightbulb");
const { measureInjection, measureListing } = require("./project");
const { measureScaling } = require("./scaling");

const PARTS = {
  inject: measureInjection,
  list: measureListing,
  lightbulb: measureLightbulb,
  editor: measureEditor,
  scaling: measureScaling,
};

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      singleton: { type: "string" },
      only: { type: "string", multiple: true, default: Object.keys(PARTS) },
      runs: { type: "string", default: "3" },
    },
  });
  const unknown = values.only.find((part) => !Object.hasOwn(PARTS, part));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
  const runs = Number(values.runs);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs must be a whole number from 1.");
  const given = positionals[0] && path.resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  const root = given ?? generateProject("typescript", { files: 1000, uses: 70 }).root;

  console.log(
    `${given ?? "A generated project"}; ${os.availableParallelism()} × ${os.cpus()[0].model}; Node ${process.version}\n`,
  );
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  row("Figure", "Ours", "Reference", "Ratio");
  row("---", "---", "---", "---");
  /** Without a reference, the figure stands alone. */
  const report = (figure, unit, ours, reference) => {
    const shown = (value) => `${Number(value.toPrecision(3))} ${unit}`;
    row(figure, shown(ours), reference ? shown(reference) : "", reference ? `${(ours / reference).toFixed(2)}×` : "");
  };
  for (const part of values.only) await PARTS[part]({ root, singleton: values.singleton, runs, report });
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
