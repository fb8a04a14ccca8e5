const fs = require("node:fs");
const path = require("node:path");
const { projectRoot } = require("../../scripts/npm");

/** Saves what helps to understand a failure, and returns its path. */
function keepEvidence(name, contents) {
  const file = path.join(projectRoot, ".cache", "failures", name);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, contents);
  return file;
}

function keepScreenOnFailure(page) {
  afterEach(async function () {
    if (this.currentTest.state !== "failed") return;
    const name = `${this.currentTest.title.replace(/\W+/g, "-")}.png`;
    console.log(`      The screen at that moment: ${keepEvidence(name, await page().screenshot())}`);
  });
}

module.exports = { keepEvidence, keepScreenOnFailure };
