// What goes wrong around --write. Each fault is planted at an exact moment, by code that the process loads first.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { makeFolder, readFiles, writeFiles } = require("../support/folder");
const { CLI, run, runCli } = require("../support/processes");

const PROJECT = {
  "a.ts": "export class Clock {\n  now(): number {\n    return 1;\n  }\n}\n",
  "b.ts": `import { Clock } from "./a";\n\nconsole.log(new Clock().now());\n${"// padding\n".repeat(500)}`,
};
const CONVERT = ["convert", "a.ts#Clock", "--write"];

/** Runs `action` ahead of the nth call of a function of Node's. */
function runWithFault(root, name, nth, action, args = CONVERT) {
  const [module, member] = name.split(".");
  const fault = `const fs = require("fs"), owner = require("${module}"), real = owner.${member}; let calls = 0;
    owner.${member} = (...args) => { if (++calls === ${nth}) { ${action} } return real(...args); };`;
  return run(process.execPath, ["--require", `${makeFolder({ "fault.js": fault })}/fault.js`, CLI, ...args], root);
}

describe("faults around --write", () => {
  let converted;
  before(async () => {
    const root = makeFolder(PROJECT);
    await runCli(root, ...CONVERT);
    converted = readFiles(root);
    assert.notEqual(converted["b.ts"], PROJECT["b.ts"]);
  });

  // The first `accessSync` is the write looking at its first file.
  for (const [fault, action, cause, left] of [
    ["changes", 'fs.appendFileSync("b.ts", "// typed")', /b\.ts: it changed/, { "b.ts": `${PROJECT["b.ts"]}// typed` }],
    ["becomes read-only", 'fs.chmodSync("b.ts", 0o444)', /b\.ts: it is read-only/, { "b.ts": PROJECT["b.ts"] }],
    ["is deleted", 'fs.rmSync("b.ts")', /b\.ts: ENOENT: no such file/, {}],
  ]) {
    it(`writes nothing when a file ${fault} after the plan`, async () => {
      const root = makeFolder(PROJECT);
      const { status, stderr } = await runWithFault(root, "fs.accessSync", 1, action);
      assert.equal(status, 2);
      assert.match(stderr, cause);
      assert.deepEqual(readFiles(root), { "a.ts": PROJECT["a.ts"], ...left });
    });
  }

  it("writes nothing when the disk fills", async () => {
    const root = makeFolder(PROJECT);
    const full = 'throw Object.assign(new Error("ENOSPC: no space left on device"), { code: "ENOSPC" })';
    const { status, stderr } = await runWithFault(root, "fs.copyFileSync", 2, full);
    assert.equal(status, 2);
    assert.match(stderr, /b\.ts: ENOSPC: no space left on device\. Nothing was changed/);
    assert.deepEqual(readFiles(root), PROJECT);
  });

  describe("with signals", () => {
    before(function () {
      if (process.platform === "win32") this.skip();
    });

    const killed = async () => {
      const root = makeFolder(PROJECT);
      await runWithFault(root, "fs.renameSync", 2, 'process.kill(process.pid, "SIGKILL")');
      assert.deepEqual([readFiles(root)["a.ts"], readFiles(root)["b.ts"]], [converted["a.ts"], PROJECT["b.ts"]]);
      return root;
    };

    it("finishes the write when it is interrupted", async () => {
      const root = makeFolder(PROJECT);
      await runWithFault(root, "fs.renameSync", 2, 'process.kill(process.pid, "SIGINT")');
      assert.deepEqual(readFiles(root), converted);
    });

    it("undoes a write that was killed, on the next --write only", async () => {
      const root = await killed();
      const listed = await runCli(root, "list");
      assert.equal(listed.status, 2);
      assert.match(listed.stderr, /earlier --write was cut off/);
      assert.match((await runCli(root, ...CONVERT)).stderr, /Restored 1 file first/);
      assert.deepEqual(readFiles(root), converted);
    });

    it("does not undo over what has been typed since", async () => {
      const root = await killed();
      writeFiles(root, { "a.ts": "// mine" });
      const before = readFiles(root);
      const { status, stderr } = await runCli(root, ...CONVERT);
      assert.equal(status, 2);
      assert.equal(fs.readFileSync(`${root}/${/before is in (\S+)\. /.exec(stderr)[1]}`, "utf8"), PROJECT["a.ts"]);
      assert.deepEqual(readFiles(root), before);
    });

    it("names the compiler when that is killed", async () => {
      const root = makeFolder(PROJECT);
      const kill = 'const child = real(...args); child.kill("SIGKILL"); return child;';
      const { status, stderr } = await runWithFault(root, "child_process.spawn", 1, kill);
      assert.equal(status, 2);
      assert.match(stderr, /compiler's process ended/);
      assert.deepEqual(readFiles(root), PROJECT);
    });
  });
});
