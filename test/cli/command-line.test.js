const assert = require("node:assert/strict");
const fs = require("node:fs");
const { applyPatch, parsePatch } = require("diff");
const { makeFolder, readFiles } = require("../support/folder");
const { runCli, runCliForJson } = require("../support/processes");

const PROJECT = {
  "src/clock.ts": "\uFEFFexport class Clock {\r\n  now(): number {\r\n    return 1;\r\n  }\r\n}\r\n",
  "src/mäin file.ts": 'import { Clock } from "./clock";\n\nconsole.log(new Clock().now());',
};

describe("command line", function () {
  this.timeout(60_000);

  it("lists the commands and the styles in its help", async () => {
    const general = await runCli(".", "--help");
    assert.equal(general.status, 0);
    for (const command of ["generate", "convert", "inject", "remove", "add-reset", "extract-interface", "list"]) {
      assert.match(general.stdout, new RegExp(`^  ${command} `, "m"));
    }
    assert.match((await runCli(".", "convert", "--help")).stdout, /^ {2}explicit /m);
  });

  it("prints, without writing, a diff that gives what --write gives", async () => {
    const root = makeFolder(PROJECT);
    const { status, stdout } = await runCli(".", "convert", "src/clock.ts#Clock", "--root", root);
    assert.equal(status, 0);
    assert.deepEqual(readFiles(root), PROJECT);

    const written = await runCliForJson(root, "convert", "src/clock.ts:1:14", "--write");
    assert.deepEqual([written.status, written.files], ["applied", Object.keys(PROJECT)]);
    const patched = parsePatch(stdout).map((patch, index) => applyPatch(Object.values(PROJECT)[index], patch));
    assert.deepEqual(patched, Object.values(readFiles(root)));
  });

  const wrongCalls = [
    [[], /Name a command|unknown option/],
    [["konvert"], /unknown command/],
    [["convert"], /missing required argument/],
    [["convert", "src/clock.ts"], /FILE:LINE:COLUMN or FILE#Name/],
    [["convert", "src/clock.ts:0:1"], /count from 1/],
    [["convert", "src/absent.ts#Clock"], /no file src\/absent.ts/],
    [["convert", "src#Clock"], /not a file/],
    [["convert", `${__filename}#Clock`], /outside the root/],
    [["convert", "src/clock.ts#Clock", "--style", "meyers"], /meyers.*lazy, getter/],
    [["generate", "src/clock.ts#Clock", "--accessor", "get it"], /get it/],
    [["inject", "src/clock.ts:1:1", "--into", "field"], /parameter, constructor/],
    [["list", "--root", "absent"], /absent is not a folder/],
  ];
  for (const [args, cause] of wrongCalls) {
    it(`answers a wrong call with exit 2 and its cause: ${cause.source}`, async () => {
      const { exit, error } = await runCliForJson(makeFolder(PROJECT), ...args);
      assert.equal(exit, 2);
      assert.match(error, cause);
    });
  }

  it("writes no file when one is read-only", async () => {
    const root = makeFolder(PROJECT);
    fs.chmodSync(`${root}/src/mäin file.ts`, 0o444);
    const { status, stderr } = await runCli(root, "convert", "src/clock.ts#Clock", "--write");
    assert.equal(status, 2);
    assert.match(stderr, /src\/mäin file.ts: it is read-only/);
    assert.deepEqual(readFiles(root), PROJECT);
  });

  it("sends a long list through a pipe whole", async () => {
    const singleton = "class Log {\n  static readonly instance = new Log();\n  write() {}\n}\n";
    const root = makeFolder({ "log.ts": singleton + "Log.instance.write();\n".repeat(5000) });
    const [{ uses, ...found }] = (await runCliForJson(root, "list")).singletons;
    assert.deepEqual([found.name, found.file, uses.length], ["Log", "log.ts", 5000]);
  });
});
