// Runs inside the extension host. The thread is shared, so a profile tells our time on it from everybody else's.
const { Session } = require("node:inspector/promises");
const path = require("node:path");
const { setTimeout: pause } = require("node:timers/promises");
const threads = require("node:worker_threads");
const vscode = require("vscode");
const { projectRoot } = require("../npm");
const { median, singletonsIn } = require("./measure");

const DIST = path.join(projectRoot, "dist");
const BUNDLE = path.join(DIST, "extension.js");

// VS Code's own requests can cancel ours.
const executeCommand = (...args) =>
  vscode.commands.executeCommand(...args).then(undefined, (error) => {
    if (error.name !== "Canceled") throw error;
  });

/**
 * The lengths, in ms, of the unbroken runs of samples that have the bundle on their stack. Each sample counts as a usual
 * one, as a long gap means that the system was running another process.
 */
function blocksIn({ nodes, samples, timeDeltas }) {
  const ours = new Set();
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const visit = (node, isInside) => {
    const inside = isInside || path.normalize(node.callFrame.url).endsWith(BUNDLE);
    if (inside) ours.add(node.id);
    for (const child of node.children ?? []) visit(byId.get(child), inside);
  };
  visit(nodes[0], false);
  const blocks = [0];
  const sampleMs = median(timeDeltas) / 1000;
  for (const id of samples) {
    if (ours.has(id)) blocks[blocks.length - 1] += sampleMs;
    else if (byId.get(id).callFrame.functionName !== "(garbage collector)") blocks.push(0);
  }
  return blocks;
}

async function profiled(work) {
  const session = new Session();
  session.connect();
  await session.post("Profiler.enable");
  await session.post("Profiler.setSamplingInterval", { interval: 500 });
  await session.post("Profiler.start");
  await work();
  const { profile } = await session.post("Profiler.stop");
  session.disconnect();
  return blocksIn(profile);
}

/** Timed by the clock, as the profiler's signals make the system start a process over and over. */
async function workerStarts(root, { file, line, column }) {
  const { Worker } = threads;
  const blocks = [];
  threads.Worker = class extends Worker {
    constructor(script, options) {
      const started = performance.now();
      super(script, options);
      if (`${script}`.startsWith(DIST)) blocks.push(performance.now() - started);
    }
  };
  const { uri } = await vscode.workspace.openTextDocument(vscode.Uri.joinPath(root, file));
  const place = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
  await executeCommand("vscode.executeCodeActionProvider", uri, place, "refactor.rewrite.singleton");
  await executeCommand("vscode.executeCodeLensProvider", uri);
  threads.Worker = Worker;
  if (blocks.length === 0) throw new Error("No worker was started.");
  return blocks;
}

/** Opens a use, types, asks the lightbulb and the code lens, plans an injection, and opens the view. */
async function work(root, { file, line, column }) {
  const editor = await vscode.window.showTextDocument(vscode.Uri.joinPath(root, file));
  const { uri } = editor.document;
  const place = new vscode.Range(line - 1, column - 1, line - 1, column - 1);
  for (let key = 0; key < 10; key++) {
    await editor.edit((edit) => edit.insert(new vscode.Position(editor.document.lineCount, 0), " "));
    await executeCommand("vscode.executeCodeActionProvider", uri, place, "refactor.rewrite.singleton");
    await pause(400);
  }
  await executeCommand("vscode.executeCodeLensProvider", uri);
  await executeCommand("singletonRefactor.showSingletons");
  await executeCommand("vscode.executeCodeActionProvider", uri, place, "refactor.rewrite.singleton.inject", 1);
  await executeCommand("workbench.action.files.revert");
  await executeCommand("singletonRefactor.checkWorkspace");
}

exports.run = async () => {
  const root = vscode.workspace.workspaceFolders[0].uri;
  const name = vscode.workspace.getConfiguration().get("bench.singleton");
  const singletons = await singletonsIn(root.fsPath);
  const { uses } = singletons.find((each) => each.uses.length > 0 && (name ?? each.name) === each.name);

  const started = performance.now();
  await vscode.extensions.getExtension("singleton-refactor.singleton-refactor").activate();
  const activation = performance.now() - started;
  const workerStart = Math.max(...(await workerStarts(root, uses[0])));
  const blocks = await profiled(() => work(root, uses[0]));
  console.log(
    `figures ${JSON.stringify({ activation, workerStart, longestBlock: blocks.reduce((a, b) => Math.max(a, b)) })}`,
  );
};
