const fs = require("node:fs");
const path = require("node:path");
const { parseCase } = require("./support/case-file");
const { CaseRun } = require("./support/case-run");
const { missingTool } = require("./support/toolchains");

const CASES = path.join(__dirname, "cases");
const names = fs.readdirSync(CASES, { recursive: true }).filter((name) => name.endsWith(".case"));
const announced = new Set();

describe("cases", function () {
  this.timeout(300_000);

  for (const name of names.sort()) {
    it(name.replaceAll(path.sep, "/"), async function () {
      const spec = parseCase(fs.readFileSync(path.join(CASES, name), "utf8"));
      const missing = missingTool(spec.lang);
      if (missing) {
        if (process.env.CI === "true") throw new Error(missing);
        if (!announced.has(missing)) console.log(`    Skipping the ${spec.lang} cases: ${missing}`);
        announced.add(missing);
        this.skip();
      }
      const [plain, windows] = await Promise.allSettled([false, true].map((crlf) => new CaseRun(spec, crlf).verify()));
      if (plain.reason) throw plain.reason;
      if (windows.reason)
        throw new Error(`Only with CRLF and a BOM: ${windows.reason.message}`, { cause: windows.reason });
    });
  }
});
