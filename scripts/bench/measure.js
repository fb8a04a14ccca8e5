const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { text } = require("node:stream/consumers");
const { projectRoot } = require("../npm");

const CLI = path.join(projectRoot, "dist", "cli.js");
const SAMPLE_MS = 50;

function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

const median = (values) => percentile(values, 0.5);

/** Of a process and its descendants, in MB. It needs Linux's /proc, and is NaN elsewhere. */
function residentMemory(pid) {
  if (process.platform !== "linux") return Number.NaN;
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
    const children = fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
    return children.reduce((sum, child) => sum + residentMemory(child), own);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** Runs a program from start to exit. `exits` are the codes with which it has done its work. */
async function timed(program, args, exits = [0]) {
  const started = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"] });
  let megabytes = 0;
  const sampler = setInterval(() => {
    megabytes = Math.max(megabytes, residentMemory(child.pid));
  }, SAMPLE_MS);
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  clearInterval(sampler);
  if (!exits.includes(status)) throw new Error(`${args.join(" ")} ended with ${status}:\n${stderr || stdout}`);
  return { seconds: (performance.now() - started) / 1000, megabytes, stdout, status };
}

const timedCli = (root, args, exits) => timed(process.execPath, [CLI, ...args, "--root", root, "--json"], exits);

const singletonsIn = async (root) => JSON.parse((await timedCli(root, ["list"])).stdout).singletons;

async function repeated(runs, attempt) {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await attempt(run));
  return results;
}

const medianOf = (results, key) => median(results.map((each) => each[key]));

module.exports = { median, medianOf, percentile, repeated, singletonsIn, timed, timedCli };
