// The real worker and compiler, watched through the system's list of processes.
const assert = require("node:assert/strict");
const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { loadSource } = require("../../scripts/load-source");
const { projectRoot } = require("../../scripts/npm");
const { eventually } = require("../../scripts/vscode/workbench");
const { processes } = require("./processes");

const { Cancelled, WorkerClient } = loadSource("engine/worker-client");
const script = path.join(projectRoot, "dist", "worker.js");
const root = path.join(projectRoot, "examples", "typescript");
const state = { root, changed: "unknown" };

const workersOf = (editor) => processes().filter((p) => p.parent === editor && p.args.endsWith(script));
const workerOf = (editor) => workersOf(editor)[0]?.pid;
const groupOf = (worker) => processes().filter(({ group }) => group === worker);
const compilerOf = (worker) => groupOf(worker).find(({ pid }) => pid !== worker).pid;
const ended = (worker) => eventually(() => assert.deepEqual(groupOf(worker), []));

describe("the worker", () => {
  let client;
  const list = (options) => client.call("list", () => [state], options);
  const assertAnswers = async () => assert.ok((await list()).some(({ name }) => name === "Logger"));

  async function warmWorker() {
    await assertAnswers();
    const worker = workerOf(process.pid);
    assert.ok(groupOf(worker).length > 1, "the worker and its compiler run");
    return worker;
  }

  before(function () {
    // These tests need `ps` and signals.
    if (process.platform === "win32") this.skip();
  });
  beforeEach(() => {
    client = new WorkerClient(script);
  });
  afterEach(async () => {
    client.dispose();
    await eventually(() => assert.equal(workerOf(process.pid), undefined));
  });

  it("starts on first need, and ends with its compiler when disposed", async () => {
    assert.equal(workerOf(process.pid), undefined);
    const worker = await warmWorker();
    client.dispose();
    await ended(worker);
  });

  it("leaves no process when it is disposed as it starts", async () => {
    const first = list();
    await new Promise(setImmediate);
    client.dispose();
    await assert.rejects(first, Cancelled);
    client = new WorkerClient(script);
    await warmWorker();
    await eventually(() => assert.equal(workersOf(process.pid).length, 1));
  });

  it("sees the same unsaved text again, also after a restart, and then another", async () => {
    const file = `${root}/src/money.ts`;
    const namesIn = async (name) => {
      const unsaved = { [file]: `export class ${name} { static readonly one = new ${name}(); }` };
      return (await client.call("list", () => [{ ...state, unsaved }, file])).map((each) => each.name);
    };
    assert.deepEqual([await namesIn("Mint"), await namesIn("Mint")], [["Mint"], ["Mint"]]);
    process.kill(workerOf(process.pid), "SIGKILL");
    assert.deepEqual([await namesIn("Mint"), await namesIn("Bank")], [["Mint"], ["Bank"]]);
  });

  it("passes on a wrong call as a plain message, and keeps running", async () => {
    const worker = await warmWorker();
    const request = { refactoring: "generate", target: { file: `${root}/missing.ts`, name: "A" } };
    await assert.rejects(
      client.call("plan", () => [state, request]),
      (error) => error.constructor.name.endsWith("UserError") && error.message.includes("missing.ts"),
    );
    assert.equal(workerOf(process.pid), worker);
  });

  it("answers again after it is killed", async () => {
    const worker = await warmWorker();
    process.kill(worker, "SIGKILL");
    await assertAnswers();
    await ended(worker);
  });

  it("answers again after its compiler is killed", async () => {
    process.kill(compilerOf(await warmWorker()), "SIGKILL");
    const request = { refactoring: "generate", target: { file: `${root}/src/basket.ts`, name: "Basket" } };
    assert.equal((await client.call("plan", () => [state, request])).changes.length, 1);
  });

  it("cancels work that would never end, and answers the next call", async () => {
    const worker = await warmWorker();
    process.kill(worker, "SIGSTOP");
    const controller = new AbortController();
    const stuck = list({ signal: controller.signal, interrupt: true });
    setImmediate(() => controller.abort());
    await assert.rejects(stuck, Cancelled);
    await ended(worker);
    await assertAnswers();
  });

  it("drops a cancelled call that has not begun, without disturbing the one before", async () => {
    const worker = await warmWorker();
    const controller = new AbortController();
    const first = assertAnswers();
    const second = client.call("list", () => assert.fail("it began"), { signal: controller.signal, interrupt: true });
    controller.abort();
    await assert.rejects(second, Cancelled);
    await first;
    assert.equal(workerOf(process.pid), worker);
  });

  it("stops when idle, and starts again", async () => {
    client = new WorkerClient(script, 10);
    await ended(await warmWorker());
    await assertAnswers();
  });

  it("names the cause when it cannot start", async () => {
    client = new WorkerClient(path.join(projectRoot, "dist", "missing.js"));
    await assert.rejects(list(), /The worker (ended with exit code 1|could not be reached)/);
  });

  it("does not outlive an editor that is killed while the compiler hangs", async () => {
    const editorCode = `
      const { WorkerClient } = require("./scripts/load-source").loadSource("engine/worker-client");
      const client = new WorkerClient(${JSON.stringify(script)});
      process.on("message", (state) => {
        client.call("list", () => [state]).then(() => process.send("answered"));
        if (state.unsaved) setImmediate(() => process.send("asked"));
      });`;
    const editor = spawn(process.execPath, ["-e", editorCode], { cwd: projectRoot, stdio: [0, 1, 2, "ipc"] });
    let worker;
    try {
      editor.send(state);
      await once(editor, "message");
      worker = workerOf(editor.pid);
      process.kill(compilerOf(worker), "SIGSTOP");
      const file = `${root}/src/logger.ts`;
      editor.send({ ...state, unsaved: { [file]: `\n${fs.readFileSync(file, "utf8")}` } });
      await once(editor, "message");
    } finally {
      editor.kill("SIGKILL");
    }
    await ended(worker);
  });
});
