// Builds the VSIX for this platform. It carries the native TypeScript compiler, so each platform has its own.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { createVSIX } = require("@vscode/vsce");
const { build, compilerPackage } = require("../esbuild");
const { projectRoot } = require("./npm");

const COPIED = ["README.md", "LICENSE", "media", "docs", "schemas"];
const target = `${process.platform}-${process.arch}`;

async function stage(folder) {
  const dist = path.join(folder, "dist");
  await build({ only: ["extension", "worker", "graph-page"], outdir: dist, minify: true });
  fs.cpSync(path.join(compilerPackage(), "lib"), path.join(dist, "compiler"), { recursive: true });
  for (const notice of ["LICENSE", "NOTICE.txt"]) {
    fs.copyFileSync(path.join(compilerPackage(), notice), path.join(dist, "compiler", notice));
  }
  for (const name of COPIED) fs.cpSync(path.join(projectRoot, name), path.join(folder, name), { recursive: true });
  const { bin, scripts, dependencies, devDependencies, ...manifest } = require("../package.json");
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ ...manifest, files: ["dist", ...COPIED] }));
}

/** Writes the VSIX into a folder and returns its path. */
async function packageExtension(destination) {
  const { name, version } = require("../package.json");
  const packagePath = path.join(destination, `${name}-${target}-${version}.vsix`);
  const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "singleton-refactor-vsix-"));
  try {
    await stage(cwd);
    await createVSIX({
      cwd,
      packagePath,
      target,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    fs.rmSync(cwd, { recursive: true, force: true });
  }
  return packagePath;
}

if (require.main === module) {
  packageExtension(projectRoot).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}

module.exports = { packageExtension };
