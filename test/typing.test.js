// An engine that has followed the typing must answer as a fresh one does.
const assert = require("node:assert/strict");
const { GENERATED_LANGUAGES, generateProject } = require("../scripts/bench/generate");
const { loadEngine, openEngine } = require("./support/engine");
const { readFiles, writeFiles } = require("./support/folder");

describe("an engine that has seen earlier texts", () => {
  const engine = openEngine();

  for (const language of GENERATED_LANGUAGES) {
    it(`plans ${language} as a fresh one does`, async () => {
      const { root, singleton, firstFile, use } = generateProject(language, { files: 2, uses: 4, functions: 4 });
      const [home, name] = singleton.split("#");
      const request = { refactoring: "inject", target: { file: `${root}/${home}`, name } };
      const steps = [
        (text) => text,
        (text) => text.replace("n + 1", `n + ${use}`),
        (text) => text.replace("* 2", "* (2 +"),
        (text) => text.replace("* (2 +", "* (2 + n)"),
        (text) => `${language === "python" ? "#" : "//"} é😀\n\n${text}`,
        (text) => text.replace(use, "7"),
        (text) => text.replaceAll("step0x1", "renamed"),
      ];
      let text = readFiles(root)[firstFile];
      for (const [index, step] of steps.entries()) {
        text = step(text);
        const isSaved = index % 3 === 2;
        if (isSaved) writeFiles(root, { [firstFile]: text });
        const state = { root, unsaved: isSaved ? {} : { [`${root}/${firstFile}`]: text }, changed: "unknown" };
        const fresh = loadEngine().createEngine();
        const expected = await fresh.plan(state, request).finally(() => fresh.dispose());
        assert.deepEqual(await engine.plan(state, request), expected, `step ${index}`);
      }
    });
  }

  it("verifies TypeScript against the text as it is now", async () => {
    const { root } = generateProject("typescript", { files: 1, uses: 1, functions: 1 });
    const request = { refactoring: "convert", target: { file: `${root}/clock.ts`, name: "Clock" } };
    // Only the type checker sees that this needs a public constructor.
    const needy = "type Maker = new () => unknown;\nexport type Made<M extends Maker = typeof Clock> = M;\n";
    const user = 'import type { Clock } from "./clock";\n\nexport type Kept = Clock;\n';
    writeFiles(root, { "clock.ts": "export class Clock {}\n", "user.ts": user });
    const refusals = async (unsaved) =>
      (await engine.plan({ root, unsaved, changed: "unknown" }, request)).refusals.length;
    assert.equal(await refusals({}), 0);
    assert.notEqual(await refusals({ [`${root}/user.ts`]: user + needy }), 0);
    assert.equal(await refusals({}), 0);
  });
});
