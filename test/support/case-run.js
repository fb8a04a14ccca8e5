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
/** `generate` leaves the constructor, copying and other constructions as they are. */
const LEFT_BY = { convert: [], generate: ["open-constructor", "bypassed-accessor", "copyable"] };

const asSavedPlainly = (text) => text.replace(BOM, "").replaceAll("\r\n", "\n");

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

  /** Runs the command on the saved program, and gives its status and the files that it leaves. */
  async edit() {
    const { spec } = this;
    this.save({ ...TOOLCHAINS[spec.lang].defaults, ...spec.project });
    this.original = readFiles(this.folder);
    await this.verifyReports();
    const status = spec.run && (await this.refactor());
    const edited = readFiles(this.folder);
    if (spec.run && status !== "refused") this.verifyTexts(edited);
    return { status, files: Object.entries(edited).map(([name, text]) => [name, asSavedPlainly(text)]) };
  }

  async verifyBehaviour(status) {
    const { spec } = this;
    const before = makeFolder();
    writeFiles(before, this.original);
    const outputBefore = await this.output("before the edit", before);
    // A caution has announced that the program may now do something else.
    if (!spec.run || status === "refused" || (spec.expect === "safe" && status === "needs-consent")) return;
    assert.equal(await this.output("after the edit"), spec.outputAfter ?? outputBefore);
    await this.verifyFindings();
    if (Object.keys(spec.probe).length === 0) return;
    this.save(spec.probe);
    assert.equal(await this.output("with the probe"), spec.outputOfProbe);
  }

  /** Beside what the case names: a singleton that we write must break no rule. */
  async verifyFindings() {
    const { run: command, clears, leaves } = this.spec;
    const [verb] = command.split(" ");
    if (clears.length === 0 && !(verb in LEFT_BY)) return;
    const found = await this.rulesFound();
    for (const rule of clears) assert.ok(!found.includes(rule), `${rule} is still found`);
    if (verb in LEFT_BY) assert.deepEqual([...new Set(found.filter((rule) => !LEFT_BY[verb].includes(rule)))], leaves);
  }

  save(files) {
    for (const [name, text] of Object.entries(files)) {
      writeFiles(this.folder, { [name]: this.windows ? asSavedOnWindows(name, text) : text });
    }
  }

  async output(moment, folder = this.folder) {
    const { exec, lang } = this.spec;
    const shell = exec ? ["-c", exec] : ["-e", "-c", TOOLCHAINS[lang].script];
    const result = await run("bash", ["-o", "pipefail", ...shell], folder, { OUT: makeFolder() });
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
    const found = finds.length > 0 ? await this.rulesFound() : [];
    for (const rule of finds) {
      if (rule === "nothing") assert.deepEqual(found, []);
      else if (rule.startsWith("no ")) assert.ok(!found.includes(rule.slice(3)), `Expected ${rule}, but: ${found}`);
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
      assert[assertion](asSavedPlainly(edited[name]), new RegExp(pattern, "m"));
    }
    const conventions = (text) => ({ bom: text[0] === BOM, lineEnds: new Set(text.match(/\r\n?|\n/g)) });
    for (const name of Object.keys(original))
      assert.deepEqual(conventions(edited[name]), conventions(original[name]), name);
  }
}

/** With CRLF and a BOM the edit must be the same but for those, so the program need only be built once. */
async function verifyCase(spec) {
  const plain = new CaseRun(spec, false);
  const result = await plain.edit();
  await plain.verifyBehaviour(result.status);
  try {
    assert.deepEqual(await new CaseRun(spec, true).edit(), result);
  } catch (error) {
    error.message = `Only with CRLF and a BOM: ${error.message}`;
    throw error;
  }
}

module.exports = { verifyCase };
