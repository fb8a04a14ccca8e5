const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const made = [];
process.on("exit", () => {
  for (const folder of made) fs.rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with the given files, spelt as the product spells paths. It goes when the tests end. */
function makeFolder(files = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "singleton-")));
  made.push(folder);
  writeFiles(folder, files);
  return folder.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

function writeFiles(folder, files) {
  for (const name of Object.keys(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, files[name]);
  }
}

function readFiles(folder, prefix = "") {
  const files = {};
  for (const entry of fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (entry.isDirectory()) Object.assign(files, readFiles(folder, `${name}/`));
    else if (entry.isFile()) files[name] = fs.readFileSync(path.join(folder, name), "utf8");
  }
  return files;
}

module.exports = { makeFolder, readFiles, writeFiles };
