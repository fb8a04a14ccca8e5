const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const path = require("node:path");
const { text } = require("node:stream/consumers");

const REPOSITORY = path.join(__dirname, "..", "..");
const CLI = path.resolve(process.env.SINGLETON_CLI ?? path.join(REPOSITORY, "dist", "cli.js"));
const SEARCH_PATH = [path.join(REPOSITORY, "node_modules", ".bin"), process.env.PATH].join(path.delimiter);

async function run(program, args, cwd, variables = {}) {
  const env = { ...process.env, PATH: SEARCH_PATH, ...variables };
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: 100_000 });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

const runCli = (cwd, ...args) => run(process.execPath, [CLI, ...args], cwd);

async function runCliForJson(cwd, ...args) {
  const { status, stdout, stderr } = await runCli(cwd, ...args, "--json");
  assert.match(stdout, /^\{/, `exit ${status} without JSON: ${stderr}`);
  return { exit: status, stderr, ...JSON.parse(stdout) };
}

module.exports = { CLI, REPOSITORY, SEARCH_PATH, run, runCli, runCliForJson };
