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

module.exports = { keepEvidence };
