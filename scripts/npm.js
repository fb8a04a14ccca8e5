const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const projectRoot = path.dirname(__dirname);

/** Runs npm in a folder, and throws if it fails. Arguments must need no quoting. */
function npm(args, cwd) {
  const options = { cwd, stdio: ["ignore", process.stderr, "inherit"] };
  const all = [...args, "--no-audit", "--no-fund", "--loglevel=error"];
  // On Windows npm is a batch file, which only a shell can start.
  if (process.platform === "win32") execSync(`npm ${all.join(" ")}`, options);
  else execFileSync("npm", all, options);
}

/** Fetches a package without installing it, and gives the path of one of its members, somewhere under `folder`. */
function unpack(name, version, member, folder) {
  const own = fs.mkdtempSync(path.join(folder, "package-"));
  npm(["pack", `${name}@${version}`, "--silent"], own);
  execFileSync("tar", ["-xzf", fs.readdirSync(own)[0], member], { cwd: own, stdio: "inherit" });
  return path.join(own, member);
}

module.exports = { npm, projectRoot, unpack };
