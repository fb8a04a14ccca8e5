const os = require("node:os");
const { readCases } = require("./support/case-file");
const { verifyCase } = require("./support/case-run");
const { missingTool } = require("./support/toolchains");

const cases = readCases(new RegExp(process.env.CASES ?? ""));
const announced = new Set();

/** Mocha runs one test at a time, so the cases are worked through beside it, on every core. */
function startAll() {
  const waiting = cases.filter(({ spec }) => !missingTool(spec.lang));
  const settle = new Map();
  for (const each of waiting) each.failure = new Promise((resolve) => settle.set(each, resolve));
  return Array.from({ length: os.availableParallelism() }, async () => {
    for (let next = waiting.shift(); next; next = waiting.shift())
      settle.get(next)(await verifyCase(next.spec).catch((error) => error));
  });
}

describe("cases", function () {
  this.timeout(300_000);
  before(() => void startAll());

  for (const each of cases) {
    it(each.name, async function () {
      const missing = missingTool(each.spec.lang);
      if (missing) {
        if (process.env.CI === "true") throw new Error(missing);
        if (!announced.has(missing)) console.log(`    Skipping the ${each.spec.lang} cases: ${missing}`);
        announced.add(missing);
        this.skip();
      }
      const failure = await each.failure;
      if (failure) throw failure;
    });
  }
});
