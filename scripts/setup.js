// Installs the dependencies where the lock file asks for something that is not there. Needs nothing but Node.
const fs = require("node:fs");
const path = require("node:path");
const { npm, projectRoot } = require("./npm");

function isInstalled(location, { version }) {
  const manifest = path.join(projectRoot, location, "package.json");
  return fs.existsSync(manifest) && JSON.parse(fs.readFileSync(manifest, "utf8")).version === version;
}

const required = Object.entries(require("../package-lock.json").packages).filter(
  ([location, entry]) => location !== "" && !entry.optional,
);
if (!required.every(([location, entry]) => isInstalled(location, entry))) {
  // As part of `npm install --global` or `npm pack --dry-run`, it would inherit those flags.
  npm(["ci", "--include=dev", "--ignore-scripts", "--global=false", "--dry-run=false"], projectRoot);
}
