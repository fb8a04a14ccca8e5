// The comment that the quick fix inserts must silence its finding, and leave the program as it was.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { parseCase } = require("./support/case-file");
const { openEngine } = require("./support/engine");
const { makeFolder } = require("./support/folder");

const LOG = "export class Log { private constructor() {} static readonly one = new Log(); }\n";
const rules = ["hidden-dependency"];

describe("suppressing a finding", () => {
  const engine = openEngine();

  async function suppressFirst(files, request = {}) {
    const root = makeFolder(files);
    const all = await engine.check({ root }, request);
    const [{ file, rule, suppression }] = all;
    const lines = fs.readFileSync(file, "utf8").split(/(?<=\n)/);
    const text = lines.toSpliced(suppression.line - 1, 0, suppression.text).join("");
    const count = (findings) => findings.filter((each) => each.rule === rule).length;
    assert.equal(count(await engine.check({ root, unsaved: { [file]: text } }, request)), count(all) - 1);
    return text;
  }

  for (const name of [
    "unsafe-lazy-init",
    "broken-double-check",
    "async-race",
    "never-stored",
    "reinitialised",
    "copyable",
  ]) {
    it(`works for the example of ${name}`, async () => {
      const { project, lang } = parseCase(fs.readFileSync(path.join(__dirname, `cases/manual/${name}.case`), "utf8"));
      const text = await suppressFirst(project, { rules: [name] });
      assert.match(text, new RegExp(`^\\s*${lang === "python" ? "#" : "//"} singleton-refactor-ignore ${name}$`, "m"));
    });
  }

  it("writes a JSX comment between tags", async () => {
    const view = `${LOG}function View() {\n  return (\n    <p>\n      {String(Log.one)}\n    </p>\n  );\n}\n`;
    assert.match(await suppressFirst({ "a.tsx": view }, { rules }), /<p>\n {6}\{\/\* singleton.* \*\/\}\n {6}\{String/);
  });

  it("stays out of a template", async () => {
    const code = `${LOG}function text() {\n  return \`a\n    \${Log.one}\`;\n}\n`;
    assert.match(await suppressFirst({ "a.ts": code }, { rules }), /\{\n {2}\/\/ singleton.*\n {2}return `a\n/);
  });

  it("stays out of a continued line, and keeps CRLF", async () => {
    const code = "from log import log\n\n\ndef text():\n    return 1 + \\\n        log.size()\n\n\ntext()\n";
    const log = "class Log:\n    def size(self):\n        return 1\n\n\nlog = Log()\n";
    const files = { "log.py": log, "main.py": code.replaceAll("\n", "\r\n") };
    assert.match(await suppressFirst(files, { rules }), /:\r\n {4}# singleton.*\r\n {4}return 1 \+ \\\r\n/);
  });
});
