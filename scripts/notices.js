// The licences of the packages whose code a build ships.
const fs = require("node:fs");
const path = require("node:path");

const NOTICE = /^(licen[cs]e|copying|notice)|\.legal\.txt$/i;
const RULE = "=".repeat(100);

/** The folder of the package that a bundled file came from, if any. */
function packageOf(file) {
  return /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  const files = fs.readdirSync(folder).filter((file) => NOTICE.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence text, so it cannot be shipped.`);
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
  return [`${RULE}\n${name} ${version} (${license})\n${RULE}`, ...texts].join("\n\n");
}

function noticesFor(folders) {
  const notices = [...new Set(folders)].sort().map(noticeOf);
  return `${["Singleton Refactor includes the following software.", ...notices].join("\n\n")}\n`;
}

module.exports = { noticesFor, packageOf };
