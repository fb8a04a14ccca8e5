// What the extension costs the extension host's thread, in a real VS Code.
const path = require("node:path");
const { projectRoot } = require("../npm");
const { startSession } = require("../vscode/session");
const { medianOf, repeated } = require("./measure");

const paths = { extensionDevelopmentPath: projectRoot, extensionTestsPath: path.join(__dirname, "in-host.js") };

async function oneRun(root, singleton) {
  const { server, page, stop } = await startSession({ settings: { "bench.singleton": singleton } });
  try {
    const log = [];
    await page.exposeFunction("codeAutomationLog", (_, args) => log.push(args.join(" ")));
    const exited = new Promise((resolve) =>
      page.exposeFunction("codeAutomationExit", resolve).then(() => page.goto(server.url(root, paths))),
    );
    await exited;
    const figures = log.map((line) => /^figures (.*)/.exec(line)?.[1]).find(Boolean);
    if (!figures) throw new Error(`The extension host gave no figures:\n${log.at(-1)}`);
    return JSON.parse(figures);
  } finally {
    await stop();
  }
}

async function measureEditor({ root, singleton, runs, report }) {
  const results = await repeated(runs, () => oneRun(root, singleton));
  report("Activation, with loading the bundle", "ms", medianOf(results, "activation"));
  report("Block of the extension host's thread as a worker starts", "ms", medianOf(results, "workerStart"));
  report("Longest other block of that thread", "ms", medianOf(results, "longestBlock"));
}

module.exports = { measureEditor };
