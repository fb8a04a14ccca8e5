// The figures on one TypeScript project, each beside the compiler that it is compared with.
const fs = require("node:fs");
const path = require("node:path");
const { compilerPackage } = require("../../esbuild");
const { loadSource } = require("../load-source");
const { npm, projectRoot } = require("../npm");
const { median, medianOf, repeated, singletonsIn, timed, timedCli } = require("./measure");

const REFERENCE_VERSION = "6.0.3";
const REFUSED = 3;

/** Not a dependency, as its `tsc` would take the place of ours. */
function installReference() {
  const home = path.join(projectRoot, ".cache", "bench");
  const installed = path.join(home, "node_modules", "typescript");
  fs.mkdirSync(home, { recursive: true });
  if (!fs.existsSync(installed)) npm(["install", "--prefix", ".", "--silent", `typescript@${REFERENCE_VERSION}`], home);
  return installed;
}

const timedReference = (...args) =>
  timed(process.execPath, [
    "--max-old-space-size=8192",
    path.join(__dirname, "reference.js"),
    installReference(),
    ...args,
  ]);

const targetOf = ({ file, line, column }) => `${file}:${line}:${column}`;

async function chooseSingleton(root, name) {
  const singletons = await singletonsIn(root);
  const fitting = singletons.filter((each) => /script$/.test(each.language) && (name ?? each.name) === each.name);
  const [chosen] = fitting.sort((a, b) => b.uses.length - a.uses.length);
  if (!chosen) throw new Error(`${root} has no TypeScript singleton${name ? ` called ${name}` : ""}.`);
  return chosen;
}

/** Each run takes another use, spread evenly, and goes on to the next while that is refused. */
async function injectAtUse(root, uses, first) {
  for (const use of [...uses.slice(first), ...uses.slice(0, first)]) {
    const result = await timedCli(root, ["inject", targetOf(use)], [0, REFUSED]);
    if (result.status !== REFUSED) return { ...result, use: { ...use, file: path.join(root, use.file) } };
  }
  throw new Error("Every use is refused.");
}

async function warmInjection(root, { file, line, column }, runs) {
  const worker = new (loadSource("engine/worker-client").WorkerClient)(path.join(projectRoot, "dist", "worker.js"));
  const text = fs.readFileSync(file, "utf8");
  const times = await repeated(runs + 1, async (run) => {
    const state = { root, unsaved: { [file]: `${text}\n// ${run}` }, changed: "unknown" };
    const started = performance.now();
    await worker.call("plan", () => [state, { refactoring: "inject", target: { file, line, column } }]);
    return (performance.now() - started) / 1000;
  });
  worker.dispose();
  return median(times.slice(1));
}

async function measureInjection({ root, singleton: name, runs, report }) {
  if (!fs.existsSync(path.join(root, "tsconfig.json")))
    throw new Error(`The part "inject" needs a tsconfig.json in ${root}.`);
  const singleton = await chooseSingleton(root, name);
  const uses = singleton.uses.filter(({ inTest }) => !inTest);
  const ours = await repeated(runs, (run) => injectAtUse(root, uses, Math.floor(((run + 0.5) * uses.length) / runs)));
  const theirs = await repeated(runs, async (run) => {
    const cold = await timedReference("references", root, targetOf(ours[run].use), "0");
    const warm = await timedReference("references", root, targetOf(ours[run].use), "3");
    return { ...cold, warm: median(JSON.parse(warm.stdout)) };
  });
  report(
    `Cold inject at a use of ${singleton.name}; TypeScript 6 finding references`,
    "s",
    medianOf(ours, "seconds"),
    medianOf(theirs, "seconds"),
  );
  const warm = await repeated(runs, (run) => warmInjection(root, ours[run].use, 3));
  report("The same, both warm, after an edit", "s", median(warm), medianOf(theirs, "warm"));
  report(
    "Peak memory of the cold runs, all processes",
    "MB",
    medianOf(ours, "megabytes"),
    medianOf(theirs, "megabytes"),
  );

  const everywhere = await repeated(runs, () => timedCli(root, ["inject", targetOf(singleton)]));
  // The compiler stops before checking at an option that version 7 has dropped.
  const isOutdated = /"moduleResolution":\s*"(node|node10|classic)"/i.test(
    fs.readFileSync(path.join(root, "tsconfig.json"), "utf8"),
  );
  const flags = ["-p", root, "--noEmit", ...(isOutdated ? ["--moduleResolution", "bundler"] : [])];
  const compiled = await repeated(runs, () => timed(path.join(compilerPackage(), "lib", "tsc"), flags, [0, 1, 2]));
  report(
    `Cold inject of ${singleton.name} everywhere; tsc 7 --noEmit`,
    "s",
    medianOf(everywhere, "seconds"),
    medianOf(compiled, "seconds"),
  );
}

async function measureListing({ root, runs, report }) {
  const parsing = medianOf(await repeated(runs, () => timedReference("parse", root)), "seconds");
  for (const command of ["list", "check"]) {
    const ours = await repeated(runs, () => timedCli(root, [command], [0, 1]));
    report(`Cold ${command}; TypeScript 6 parsing the files`, "s", medianOf(ours, "seconds"), parsing);
  }
}

module.exports = { measureInjection, measureListing };
