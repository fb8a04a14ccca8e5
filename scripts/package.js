// Builds VSIX files: `npm run package -- [TARGET...|all]`. Each carries the native TypeScript compiler of one platform.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { createVSIX } = require("@vscode/vsce");
const { build, compilerPackage } = require("../esbuild");
const { bin, scripts, dependencies, devDependencies, ...manifest } = require("../package.json");
const { projectRoot, unpack } = require("./npm");

const COPIED = ["README.md", "LICENSE", "media", "docs", "schemas"];
const TARGETS = ["win32", "darwin", "linux"].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);
const OWN_TARGET = `${process.platform}-${process.arch}`;
const MAX_BYTES = 20_000_000;

function compilerFor(target, scratch) {
  if (target === OWN_TARGET) return compilerPackage();
  return unpack(`@typescript/typescript-${target}`, dependencies.typescript, "package", scratch);
}

async function stage(folder, compiler) {
  const dist = path.join(folder, "dist");
  await build({
    only: ["extension", "worker", "relay", "graph-page"],
    outdir: dist,
    minify: true,
    alsoShipped: [compiler],
  });
  fs.cpSync(path.join(compiler, "lib"), path.join(dist, "compiler"), { recursive: true });
  for (const name of COPIED) fs.cpSync(path.join(projectRoot, name), path.join(folder, name), { recursive: true });
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ ...manifest, files: ["dist", ...COPIED] }));
}

/** Writes the VSIX into a folder and returns its path. */
async function packageExtension(destination, target = OWN_TARGET) {
  const packagePath = path.join(destination, `${manifest.name}-${target}-${manifest.version}.vsix`);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "singleton-refactor-vsix-"));
  const cwd = path.join(scratch, "extension");
  try {
    await stage(cwd, compilerFor(target, scratch));
    await createVSIX({
      cwd,
      packagePath,
      target,
      dependencies: false,
      allowMissingRepository: true,
      // The Marketplace shows a README's pictures only from a public address.
      rewriteRelativeLinks: "repository" in manifest,
    });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  const { size } = fs.statSync(packagePath);
  if (size > MAX_BYTES) throw new Error(`${packagePath} has ${size} bytes; the limit is ${MAX_BYTES}.`);
  return packagePath;
}

async function main(names) {
  const unknown = names.find((name) => name !== "all" && !TARGETS.includes(name));
  if (unknown) throw new Error(`There is no target "${unknown}". Choose from: all, ${TARGETS.join(", ")}.`);
  const targets = names.includes("all") ? TARGETS : names.length > 0 ? names : [OWN_TARGET];
  // A ZIP file made on Windows cannot mark the compiler as executable.
  if (process.platform === "win32" && targets.some((target) => !target.startsWith("win32")))
    throw new Error("Build the macOS and Linux packages on one of those systems.");
  for (const target of targets) await packageExtension(projectRoot, target);
}

if (require.main === module) {
  main(process.argv.slice(2)).catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}

module.exports = { packageExtension };
