// TypeScript 6's side of the comparison, in a process of its own.
// Usage: reference.js TYPESCRIPT parse ROOT  |  reference.js TYPESCRIPT references ROOT FILE:LINE:COLUMN EDITS
const path = require("node:path");

const [library, job, root, target, edits] = process.argv.slice(2);
const ts = require(library);

function parse() {
  const extensions = [".ts", ".tsx", ".mts", ".cts", ".js", ".jsx", ".mjs", ".cjs"];
  for (const file of ts.sys.readDirectory(root, extensions, ["**/node_modules"]))
    ts.createSourceFile(file, ts.sys.readFile(file), ts.ScriptTarget.Latest);
}

/** Prints the seconds that each search after an edit took. */
function references() {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(target);
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  let version = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getProjectVersion: () => `${version}`,
    getScriptFileNames: () => fileNames,
    getScriptVersion: (name) => (name === file ? `${version}` : "0"),
    getScriptSnapshot: (name) => {
      const text = ts.sys.readFile(name);
      return text === undefined
        ? undefined
        : ts.ScriptSnapshot.fromString(name === file ? `${text}\n// ${version}` : text);
    },
  });
  const times = [];
  for (; version <= Number(edits); version++) {
    const started = performance.now();
    const offset = service
      .getProgram()
      .getSourceFile(file)
      .getPositionOfLineAndCharacter(line - 1, column - 1);
    if (!service.findReferences(file, offset)?.length) throw new Error(`TypeScript 6 finds no reference at ${target}.`);
    times.push((performance.now() - started) / 1000);
  }
  console.log(JSON.stringify(times.slice(1)));
}

({ parse, references })[job]();
