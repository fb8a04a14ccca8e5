// A search of the workspace parses only the TypeScript and JavaScript files whose text seems to hold a singleton.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { loadSource } = require("../scripts/load-source");
const { readCases } = require("./support/case-file");
const { openEngine } = require("./support/engine");
const { makeFolder } = require("./support/folder");

describe("the text search for singletons", () => {
  const engine = openEngine();
  const { seemsToHoldSingleton } = loadSource("languages/typescript/singletons/outline");
  // Short files are always parsed.
  const padding = "// padding\n".repeat(200);

  it("misses none that the cases declare", async () => {
    const specs = readCases().filter(({ spec }) => ["ts", "js"].includes(spec.lang));
    const files = specs.flatMap(({ name, spec }) =>
      Object.entries(spec.project).map(([file, text]) => [`${name}/${file}`, text]),
    );
    const singletons = await engine.list({ root: makeFolder(Object.fromEntries(files)) });
    assert.ok(singletons.length > 100);
    const missed = singletons.filter(({ file }) => !seemsToHoldSingleton(fs.readFileSync(file, "utf8") + padding));
    assert.deepEqual(
      missed.map(({ file, name }) => `${file} ${name}`),
      [],
    );
  });
});
