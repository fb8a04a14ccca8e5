// Usage: node esbuild.js [--only cli|extension|worker|relay|graph-page]... [--outdir DIR] [--minify]
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const esbuild = require("esbuild");
const { noticesFor, packageOf } = require("./scripts/notices");

const ENTRIES = {
  cli: { source: "src/cli/main.ts", executable: true },
  extension: { source: "src/extension.ts" },
  worker: { source: "src/engine/worker.ts" },
  relay: { source: "src/engine/relay.ts" },
  "graph-page": { source: "src/editor/graph-page/main.ts", browser: true },
};

const NODE_OPTIONS = {
  platform: "node",
  target: "node20",
  format: "cjs",
  // The UMD build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  external: ["vscode"],
  define: { "import.meta.url": "importMetaUrl" },
  banner: { js: '"use strict";\nconst importMetaUrl = require("node:url").pathToFileURL(__filename).href;' },
};

/** A program that starts during a build sees the old file or the new one, never half of each. */
function writeAtomically(file, contents, mode) {
  const temporary = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(temporary, contents, { mode });
  fs.renameSync(temporary, file);
}

/** Returns the folders of the packages that went into it. */
async function bundle(name, outdir, minify) {
  const entry = ENTRIES[name];
  if (!entry) throw new Error(`There is no entry "${name}". Choose from: ${Object.keys(ENTRIES).join(", ")}.`);
  const result = await esbuild.build({
    absWorkingDir: __dirname,
    entryPoints: [entry.source],
    outfile: path.join(outdir, `${name}.js`),
    bundle: true,
    ...(entry.browser ? { platform: "browser", target: "es2023", format: "iife" } : NODE_OPTIONS),
    ...(entry.executable && { banner: { js: `#!/usr/bin/env node\n${NODE_OPTIONS.banner.js}` } }),
    minify,
    sourcemap: !minify,
    write: false,
    metafile: true,
    logLevel: "warning",
  });
  if (result.warnings.length > 0) throw new Error(`Bundling ${entry.source} gave warnings.`);
  for (const output of result.outputFiles) {
    writeAtomically(output.path, output.contents, entry.executable && output.path.endsWith(".js") ? 0o755 : 0o644);
  }
  return Object.keys(result.metafile.inputs).flatMap((file) =>
    packageOf(file) ? path.join(__dirname, packageOf(file)) : [],
  );
}

/** The parser's runtime, and the grammar of each language. */
const GRAMMAR_PACKAGES = Object.keys(require("./package.json").devDependencies)
  .filter((name) => name.includes("tree-sitter"))
  .map((name) => path.join(__dirname, "node_modules", name));

function copyGrammars(outdir) {
  for (const folder of GRAMMAR_PACKAGES) {
    const [file] = fs.readdirSync(folder).filter((each) => each.endsWith(".wasm"));
    writeAtomically(path.join(outdir, "grammars", file), fs.readFileSync(path.join(folder, file)), 0o644);
  }
}

/** `alsoShipped` names the folders of further packages, for the notices. */
async function build({
  only = Object.keys(ENTRIES),
  outdir = path.join(__dirname, "dist"),
  minify = false,
  alsoShipped = [],
} = {}) {
  const results = await Promise.allSettled(only.map((name) => bundle(name, path.resolve(outdir), minify)));
  copyGrammars(path.resolve(outdir));
  const failures = results.filter((result) => result.status === "rejected");
  if (failures.length > 0) throw new Error(failures.map(({ reason }) => reason.message).join("\n"));
  const shipped = [...results.flatMap(({ value }) => value), ...GRAMMAR_PACKAGES, ...alsoShipped];
  writeAtomically(path.resolve(outdir, "THIRD-PARTY-NOTICES.txt"), noticesFor(shipped), 0o644);
}

function compilerPackage() {
  return path.dirname(require.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`));
}

/** A bundle outside the project cannot find the compiler in `node_modules`. */
function linkCompiler(outdir) {
  const link = path.resolve(outdir, "compiler");
  if (link.startsWith(__dirname + path.sep) || fs.existsSync(link)) return;
  fs.symlinkSync(path.join(compilerPackage(), "lib"), link, "junction");
}

async function main() {
  const { values } = parseArgs({
    options: { only: { type: "string", multiple: true }, outdir: { type: "string" }, minify: { type: "boolean" } },
  });
  await build(values);
  if (values.outdir) linkCompiler(values.outdir);
}

if (require.main === module) {
  main().catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}

module.exports = { build, compilerPackage, copyGrammars, NODE_OPTIONS };
