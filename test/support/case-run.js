const assert = require("node:assert/strict");
const { splitOnce } = require("./case-file");
const { makeFolder, readFiles, writeFiles } = require("./folder");
const { run, runCliForJson } = require("./processes");
const { TOOLCHAINS } = require("./toolchains");

const BOM = "\uFEFF";
const STATUSES = {
  clean: ["applied"],
  edit: ["applied", "needs-consent"],
  caution: ["needs-consent"],
  refusal: ["refused"],
  safe: ["applied", "needs-consent", "refused"],
};
const EXIT_OF = { applied: 0, refused: 3, "needs-consent": 4 };

function asSavedOnWindows(name, text) {
  if (!/\.([cm]?[jt]sx?|cpp|hpp|h|go|java|cs|py)$/.test(name) || text.startsWith("#!")) return text;
  // javac does not accept a BOM.
  return (name.endsWith(".java") ? "" : BOM) + text.replaceAll("\n", "\r\n");
}

/** One case in a folder of its own. */
class CaseRun {
  constructor(spec, windows) {
    this.spec = spec;
    this.windows = windows;
    this.folder = makeFolder();
  }

  async verify() {
    const { spec } = this;
    this.save({ ...TOOLCHAINS[spec.lang].defaults, ...spec.project });
    this.original = readFiles(this.folder);
    const outputBefore = await this.output("before the edit");
    await this.verifyReports();
    if (!spec.run) return;

    const status = await this.refactor();
    if (status === "refused") return;
    this.verifyTexts(readFiles(this.folder));
    // The caution has announced that the program may now do something else.
    if (spec.expect === "safe" && status === "needs-consent") return;
    assert.equal(await this.output("after the edit"), spec.outputAfter ?? outputBefore);
    for (const rule of spec.clears) assert.ok(!(await this.rulesFound()).includes(rule), `${rule} is still found`);
    if (Object.keys(spec.probe).length === 0) return;
    this.save(spec.probe);
    assert.equal(await this.output("with the probe"), spec.outputOfProbe);
  }

  save(files) {
    for (const [name, text] of Object.entries(files)) {
      writeFiles(this.folder, { [name]: this.windows ? asSavedOnWindows(name, text) : text });
    }
  }

  async output(moment) {
    const { exec, lang } = this.spec;
    const shell = exec ? ["-c", exec] : ["-e", "-c", TOOLCHAINS[lang].script];
    const result = await run("bash", ["-o", "pipefail", ...shell], this.folder, { OUT: makeFolder() });
    assert.equal(result.status, 0, `The program fails ${moment}:\n${result.stdout}${result.stderr}`);
    return result.stdout;
  }

  async rulesFound() {
    return (await runCliForJson(this.folder, "check")).findings.map(({ rule }) => rule);
  }

  async verifyReports() {
    const { lists, finds } = this.spec;
    if (lists.length > 0) {
      const { singletons } = await runCliForJson(this.folder, "list");
      const expected = lists.filter((entry) => entry !== "nothing");
      assert.deepEqual(singletons.map(({ name, uses }) => `${name} ${uses.length}`).sort(), expected.sort());
    }
    for (const rule of finds) {
      const found = await this.rulesFound();
      if (rule === "nothing") assert.deepEqual(found, []);
      else assert.ok(found.includes(rule), `${rule} is not among: ${found}`);
    }
  }

  /** Gives the status of the first try, and consents if asked. */
  async refactor() {
    const { run: command, cursor, expect, flagged, code } = this.spec;
    const args = command.split(" ").map((word) => (word === "@" ? cursor : word));
    const answer = await runCliForJson(this.folder, ...args, "--write");
    const reasons = [answer.refusals ?? [], answer.cautions ?? []].flat();
    const story = reasons.map((r) => `\n${r.file}:${r.line} [${r.code}] ${r.message}`).join("") + answer.stderr;
    assert.ok(STATUSES[expect].includes(answer.status), `Expected ${expect}, but: ${answer.status} ${story}`);
    assert.equal(answer.exit, EXIT_OF[answer.status]);
    for (const wanted of code) assert.ok(story.includes(`[${wanted}]`), `No reason has the code ${wanted}: ${story}`);
    if (answer.status === "applied") return answer.status;

    assert.deepEqual(readFiles(this.folder), this.original, "Files changed without consent");
    assert.notEqual(reasons.length, 0);
    for (const reason of reasons) for (const key of ["code", "message", "file", "line"]) assert.ok(reason[key], story);
    const pointed = flagged.length === 0 || reasons.some(({ file, line }) => flagged.includes(`${file}:${line}`));
    assert.ok(pointed, `No reason is at ${flagged.join(", ")}: ${story}`);

    const consented = await runCliForJson(this.folder, ...args, "--write", "--yes");
    assert.equal(consented.status, answer.status === "refused" ? "refused" : "applied");
    if (answer.status === "refused") assert.deepEqual(readFiles(this.folder), this.original);
    return answer.status;
  }

  verifyTexts(edited) {
    const { spec, original } = this;
    assert.notDeepEqual(edited, original, "No file changed");
    for (const name of spec.same) assert.equal(edited[name], original[name] ?? assert.fail(`No file ${name}`));
    const expectations = [
      ...spec.has.map((line) => [line, "match"]),
      ...spec.lacks.map((line) => [line, "doesNotMatch"]),
    ];
    for (const [line, assertion] of expectations) {
      const [name, pattern] = splitOnce(line, " ");
      assert[assertion](edited[name].replace(BOM, "").replaceAll("\r", ""), new RegExp(pattern, "m"));
    }
    const conventions = (text) => ({ bom: text[0] === BOM, lineEnds: new Set(text.match(/\r\n?|\n/g)) });
    for (const name of Object.keys(original))
      assert.deepEqual(conventions(edited[name]), conventions(original[name]), name);
  }
}

module.exports = { CaseRun };
