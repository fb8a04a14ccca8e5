const path = require("node:path");
const { buildSync } = require("esbuild");
const { REPOSITORY } = require("./processes");

/** The exports of a TypeScript module, named from `src/`. */
function loadSource(name) {
  const entryPoints = [path.join(REPOSITORY, "src", name)];
  const { outputFiles } = buildSync({
    entryPoints,
    bundle: true,
    platform: "node",
    packages: "external",
    write: false,
  });
  const loaded = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(loaded, require);
  return loaded.exports;
}

module.exports = { loadSource };
