// The lightbulb's question, from the call to the worker until its answer is back.
const fs = require("node:fs");
const path = require("node:path");
const { loadSource } = require("../load-source");
const { projectRoot } = require("../npm");
const { GENERATED_LANGUAGES, generateProject } = require("./generate");
const { percentile, repeated, singletonsIn } = require("./measure");

const LINES = 3000;
const MOVES = 1000;
const EDITS = 200;

/** Every fifth question is on a use; the others are spread over the file. */
async function measure(label, root, file, text, uses, report) {
  const lines = text.split("\n");
  const placeOf = (index) => {
    const line = (index * 997) % lines.length;
    const spread = { line: line + 1, column: Math.ceil((lines[line].length + 1) / 2) };
    return { ...(index % 5 === 0 ? uses[(index / 5) % uses.length] : spread), file };
  };
  const worker = new (loadSource("engine/worker-client").WorkerClient)(path.join(projectRoot, "dist", "worker.js"));
  const ask = async (index, unsaved) => {
    const started = performance.now();
    await worker.call("offers", () => [{ root, unsaved: { [file]: unsaved }, changed: [] }, placeOf(index)]);
    return performance.now() - started;
  };
  await ask(0, text);
  report(
    `Lightbulb, ${label}, unchanged text`,
    "ms",
    percentile(await repeated(MOVES, (index) => ask(index, text)), 0.95),
  );
  const edited = await repeated(EDITS, (index) => ask(index, text + " ".repeat(index + 1)));
  report(`Lightbulb, ${label}, just edited`, "ms", percentile(edited, 0.95));
  worker.dispose();
}

async function usesIn(root) {
  const singletons = await singletonsIn(root);
  return singletons.flatMap(({ uses }) => uses.filter(({ inTest }) => !inTest));
}

async function measureLightbulb({ root, report }) {
  const uses = await usesIn(root);
  const size = (file) => fs.statSync(path.join(root, file)).size;
  const [largest, ...others] = [...new Set(uses.map(({ file }) => file))].sort((a, b) => size(b) - size(a));
  if (!largest) throw new Error(`${root} has no use of a singleton.`);
  const read = (file) => fs.readFileSync(path.join(root, file), "utf8");
  // A shorter file is filled up with others, so that there is real code to parse.
  const fillers = [...others.filter((file) => path.extname(file) === path.extname(largest)).reverse(), largest];
  let text = read(largest);
  while (text.split("\n").length < LINES) text += `\n${read(fillers.shift() ?? largest)}`;
  const inLargest = uses.filter(({ file }) => file === largest);
  await measure(path.basename(largest), root, path.join(root, largest), text, inLargest, report);
  for (const language of GENERATED_LANGUAGES) {
    const project = generateProject(language, { files: 1, uses: 30, functions: LINES / 5 });
    const file = path.join(project.root, project.firstFile);
    await measure(
      `generated ${language}`,
      project.root,
      file,
      fs.readFileSync(file, "utf8"),
      await usesIn(project.root),
      report,
    );
  }
}

module.exports = { measureLightbulb };
