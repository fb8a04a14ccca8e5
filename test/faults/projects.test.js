// Projects that are broken, odd or past the limits.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const { GENERATED_LANGUAGES, generateProject } = require("../../scripts/bench/generate");
const { makeFolder, readFiles, writeFiles } = require("../support/folder");
const { runCliForJson } = require("../support/processes");

const small = (language = "typescript") => generateProject(language, { files: 2, uses: 2, functions: 2 });
const inject = ({ root, singleton }) => runCliForJson(root, "inject", singleton, "--write", "--yes");

describe("odd projects", () => {
  it("refactors past a broken tsconfig.json, and says so", async () => {
    const project = small();
    writeFiles(project.root, { "tsconfig.json": '{ "compilerOptions": { "strict": tru' });
    const { status, cautions, files } = await inject(project);
    assert.deepEqual([status, files], ["applied", ["Part0.ts", "Part1.ts"]]);
    assert.deepEqual(
      cautions.map(({ file, code }) => `${file} ${code}`),
      ["tsconfig.json broken-configuration"],
    );
  });

  it("ends in a loop of links, and writes through none", async () => {
    const project = small();
    const outside = makeFolder({ "Other.ts": readFiles(project.root)["Part0.ts"] });
    const before = readFiles(outside);
    fs.symlinkSync(project.root, `${project.root}/loop`, "junction");
    fs.symlinkSync(outside, `${project.root}/out`, "junction");
    assert.deepEqual((await inject(project)).files, ["Part0.ts", "Part1.ts"]);
    assert.deepEqual(readFiles(outside), before);
    const aimed = await runCliForJson(project.root, "inject", "out/Other.ts#step0x0", "--write");
    assert.deepEqual([aimed.exit, /outside the root/.test(aimed.error)], [2, true]);
  });

  for (const language of GENERATED_LANGUAGES) {
    describe(language, () => {
      /** Puts a sum of that many terms into a function that uses the singleton. */
      function withSum(terms) {
        const project = small(language);
        const text = readFiles(project.root)[project.firstFile];
        writeFiles(project.root, {
          [project.firstFile]: text.replace(project.use, project.use + " + n".repeat(terms)),
        });
        return project;
      }

      it("works under a path with spaces and other scripts", async () => {
        const { root, singleton } = small(language);
        const moved = `${makeFolder()}/мой 项目 #1 (copy)`;
        fs.cpSync(root, moved, { recursive: true });
        assert.equal((await inject({ root: moved, singleton })).files.length, 2);
      });

      it("refactors code that nests just within the limit", async () => {
        assert.equal((await inject(withSum(1950))).files.length, 2);
      });

      it("names a file that nests past it, and does not remove the singleton", async () => {
        const { root, singleton, firstFile } = withSum(20_000);
        const aimed = await runCliForJson(root, "inject", `${firstFile}:1:1`);
        assert.deepEqual([aimed.exit, /nested over 2000 levels/.test(aimed.error)], [2, true]);
        const { refusals } = await runCliForJson(root, "remove", singleton);
        assert.ok(
          refusals.some(({ file, code }) => file === firstFile && code === "unreadable-reference"),
          JSON.stringify(refusals),
        );
      });

      it("names a file whose lines end with CR alone, and does not remove the singleton", async () => {
        const { root, singleton, firstFile } = small(language);
        writeFiles(root, { [firstFile]: readFiles(root)[firstFile].replaceAll("\n", "\r") });
        const { refusals } = await runCliForJson(root, "remove", singleton);
        assert.ok(refusals.some(({ file, message }) => file === firstFile && /CR alone/.test(message)));
      });

      it("names a file that is too large, and does not remove the singleton", async () => {
        const { root, singleton, firstFile } = small(language);
        fs.appendFileSync(`${root}/${firstFile}`, "\n".repeat(17 * 1024 * 1024));
        const { refusals } = await runCliForJson(root, "remove", singleton);
        assert.ok(
          refusals.some(({ file, message }) => file === firstFile && /16 MB/.test(message)),
          JSON.stringify(refusals),
        );
      });
    });
  }
});
