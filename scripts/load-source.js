const { createRequire } = require("node:module");
const path = require("node:path");
const { compileFunction } = require("node:vm");
const { buildSync } = require("esbuild");
const { NODE_OPTIONS } = require("../esbuild");
const { projectRoot } = require("./npm");

/** Loads a module of src/, given as "engine/graph", for a script or a test. It must not import `vscode`. */
function loadSource(name) {
  const file = path.join(projectRoot, "src", `${name}.ts`);
  const { outputFiles } = buildSync({ ...NODE_OPTIONS, entryPoints: [file], bundle: true, write: false });
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0].text, ["module", "require", "__filename"], { filename: file });
  run(module, createRequire(file), file);
  return module.exports;
}

module.exports = { loadSource };
