const assert = require("node:assert/strict");
const fs = require("node:fs");
const Ajv = require("ajv-draft-04");
const { makeFolder, readFiles, writeFiles } = require("../support/folder");
const { runCli, runCliForJson } = require("../support/processes");

const SETTINGS = ".singleton-refactor.json";
const BASELINE = ".singleton-refactor-baseline.json";
const LOG = `export class Log {
  private static instance: Log | undefined;

  static get(): Log {
    return (Log.instance ??= new Log());
  }
}
`;
const USER = `import { Log } from "./log";

export function one() {
  return Log.get();
}

console.log(one());
`;

const project = (more = {}) => makeFolder({ "log.ts": LOG, "user.ts": USER, ...more });
const found = async (root, ...flags) =>
  (await runCliForJson(root, "check", ...flags)).findings.map(({ file, rule }) => `${file} ${rule}`);

describe("check", () => {
  it("exits with 1 and names the place, or with 0 once it is fixed", async () => {
    const root = project();
    const { status, stdout } = await runCli(root, "check");
    assert.equal(status, 1);
    assert.match(stdout, /^log\.ts:1:14: info: Anyone can construct another Log.* \[open-constructor\]\n$/);
    const [{ fixable, line, column }] = (await runCliForJson(root, "check")).findings;
    assert.deepEqual([fixable, line, column], [true, 1, 14]);

    assert.equal((await runCliForJson(root, "check", "--fix")).status, "planned");
    assert.equal(readFiles(root)["log.ts"], LOG);
    assert.equal((await runCli(root, "check", "--fix", "--write")).status, 0);
    assert.equal((await runCli(root, "check")).status, 0);
    const again = await runCliForJson(root, "check", "--fix", "--write");
    assert.deepEqual([again.exit, again.files], [0, []]);
  });

  it("fixes what it can, and lists the rest at its place in the old text", async () => {
    const pool = "export class Pool {\n  static one = new Pool(1);\n  private constructor(size: number) {}\n}\n";
    const root = project({ "log.ts": `${LOG}${pool}Pool.one = Pool.one;\n` });
    const { files, roots } = await runCliForJson(root, "check", "--fix");
    assert.deepEqual(files, ["log.ts"]);
    assert.deepEqual(
      roots.map(({ code, line }) => `${line} ${code}`),
      ["9 exposed-instance", "12 slot-used-elsewhere"],
    );
  });

  it("takes severities and exclusions from the settings, and --rule over them", async () => {
    const rules = { "hidden-dependency": "error", "open-constructor": "off" };
    const root = project({ [SETTINGS]: `// Ours\n${JSON.stringify({ rules })}` });
    const { findings } = await runCliForJson(root, "check");
    assert.deepEqual(
      findings.map(({ rule, severity, line }) => [rule, severity, line]),
      [["hidden-dependency", "error", 4]],
    );
    assert.deepEqual(await found(root, "--rule", "open-constructor"), ["log.ts open-constructor"]);
    writeFiles(root, { [SETTINGS]: JSON.stringify({ rules, exclude: ["u*.ts"] }) });
    assert.deepEqual(await found(root), []);
  });

  for (const [files, flags, cause] of [
    [{ [SETTINGS]: '{\n"rules": {' }, [], /refactor\.json:2:11 is not valid JSON/],
    [{ [SETTINGS]: '{ "rules": { "copiable": "off" } }' }, [], /no rule "copiable".*copyable/],
    [{ [SETTINGS]: '{ "rules": { "copyable": 2 } }' }, [], /"copyable" must be one of: error/],
    [{ [SETTINGS]: '{ "exclude": "vendor" }' }, [], /"exclude" must be a list/],
    [{ [SETTINGS]: '{ "excludes": [] }' }, [], /no setting "excludes"/],
    [{ [BASELINE]: '{ "version": 1, "findings": [1] }' }, [], /is not a baseline/],
    [{ [BASELINE]: '{ "version": 9 }' }, [], /format 9/],
    [{}, ["--baseline", "absent.json"], /no baseline absent\.json/],
    [{}, ["--rule", "copiable"], /copiable.*copyable/],
    [{}, ["--write"], /need --fix/],
    [{}, ["--fix", "--sarif"], /cannot be used with/],
  ]) {
    it(`exits with 2: ${cause.source}`, async () => {
      const { exit, error } = await runCliForJson(project(files), "check", ...flags);
      assert.equal(exit, 2);
      assert.match(error, cause);
    });
  }

  it("passes over one finding for a comment that names its rule", async () => {
    const commented = (comment) => project({ "log.ts": `${comment}\n/** Writes. */\n${LOG}` });
    assert.deepEqual(await found(commented("// singleton-refactor-ignore copyable, open-constructor: ours")), []);
    assert.deepEqual(await found(commented("// singleton-refactor-ignore copyable")), ["log.ts open-constructor"]);
    assert.deepEqual(await found(commented("// singleton-refactor-ignore open-constructor\n")), [
      "log.ts open-constructor",
    ]);
  });

  it("keeps a baseline through moved lines, and reports a copy of an accepted one", async () => {
    const root = project({ [SETTINGS]: '{ "rules": { "hidden-dependency": "warning" } }' });
    assert.equal((await runCli(root, "check", "--write-baseline")).status, 0);
    writeFiles(root, { "user.ts": `// Moved\n\n${USER.replace("  return", "\t\treturn")}` });
    assert.equal((await runCli(root, "check")).status, 0);
    assert.equal((await found(root, "--no-baseline")).length, 2);

    fs.appendFileSync(`${root}/user.ts`, "function two() {\n  return Log.get();\n}\ntwo();\n");
    assert.deepEqual(await found(root), ["user.ts hidden-dependency"]);
    await runCli(root, "check", "--write-baseline");
    assert.deepEqual(await found(root), []);
  });

  it("reads a baseline of format 1", async () => {
    const findings = [{ file: "log.ts", rule: "open-constructor", subject: "Log", code: "export class Log {" }];
    assert.deepEqual(await found(project({ [BASELINE]: JSON.stringify({ version: 1, findings }) })), []);
  });

  it("writes SARIF that its schema accepts", async () => {
    const { status, stdout } = await runCli(makeFolder({ "a b/lög.ts": LOG }), "check", "--sarif");
    const sarif = JSON.parse(stdout);
    const ajv = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false });
    assert.ok(
      ajv.validate(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"), sarif),
      ajv.errorsText(),
    );
    const [{ results, tool }] = sarif.runs;
    assert.equal(status, 1);
    assert.equal(tool.driver.rules[results[0].ruleIndex].id, "open-constructor");
    assert.deepEqual(results[0].locations[0].physicalLocation, {
      artifactLocation: { uri: "a%20b/l%C3%B6g.ts", uriBaseId: "%SRCROOT%" },
      region: { startLine: 1, startColumn: 14, endColumn: 17 },
    });
  });
});
