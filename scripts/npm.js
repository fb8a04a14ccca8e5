const { execFileSync, execSync } = require("node:child_process");
const path = require("node:path");

const projectRoot = path.dirname(__dirname);

/** Runs npm in a folder, and throws if it fails. Arguments must need no quoting. */
function npm(args, cwd) {
  const options = { cwd, stdio: ["ignore", "inherit", "inherit"] };
  const all = [...args, "--no-audit", "--no-fund", "--loglevel=error"];
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform === "win32") execSync(`npm ${all.join(" ")}`, options);
  else execFileSync("npm", all, options);
}

module.exports = { npm, projectRoot };
