const fs = require("node:fs");
const path = require("node:path");
const { buildSync } = require("esbuild");
const { NODE_OPTIONS, copyGrammars } = require("../../esbuild");
const { REPOSITORY } = require("./processes");

let bundled;

/** The engine's module, for calls within this process. It is built inside the project, where it finds the compiler. */
function loadEngine() {
  if (!bundled) {
    const outfile = path.join(REPOSITORY, ".cache", "engine", "engine.js");
    fs.mkdirSync(path.dirname(outfile), { recursive: true });
    buildSync({ ...NODE_OPTIONS, entryPoints: [path.join(REPOSITORY, "src/engine/engine.ts")], bundle: true, outfile });
    copyGrammars(path.dirname(outfile));
    bundled = require(outfile);
  }
  return bundled;
}

/** An engine for one suite, which lets go of its workspaces after each test. */
function openEngine() {
  const engine = loadEngine().createEngine();
  afterEach(() => engine.dispose());
  return engine;
}

module.exports = { loadEngine, openEngine };
