const assert = require("node:assert/strict");
const fs = require("node:fs");
const { makeFolder, writeFiles } = require("../support/folder");
const { loadSource } = require("../../scripts/load-source");

const { DiskWorkspace } = loadSource("workspace/disk-workspace");
const { MAX_FILE_BYTES } = loadSource("workspace/disk-file");

function open(files) {
  const root = makeFolder(files);
  const workspace = new DiskWorkspace(root);
  const short = (paths) => paths.map((file) => file.slice(root.length + 1));
  const bumps = (unsaved, changed) => {
    const { revision } = workspace;
    workspace.update(unsaved, changed);
    return workspace.revision > revision;
  };
  return { root, workspace, short, bumps };
}

describe("DiskWorkspace", () => {
  it("honours nested ignore files, and `has` agrees with `files`", () => {
    const names = ["a.ts", "a.gen.ts", "out/b.ts", "p/c.gen.ts", "p/local.ts", "p/q/local.ts", "p/node_modules/d.ts"];
    const { root, workspace, short } = open({
      ...Object.fromEntries(names.map((name) => [name, ""])),
      ".gitignore": "\uFEFF*.gen.ts\r\nout/\r\n",
      "p/.gitignore": "!c.gen.ts\n/local.ts\n",
    });
    const expected = ["a.ts", "p/c.gen.ts", "p/q/local.ts"];
    assert.deepEqual(
      names.filter((name) => workspace.has(`${root}/${name}`)),
      expected,
    );
    assert.deepEqual(
      short(workspace.files()).filter((name) => name.endsWith(".ts")),
      expected,
    );
  });

  it("follows no symbolic link", () => {
    const { root, workspace, short } = open({ "a.ts": "" });
    fs.symlinkSync(root, `${root}/loop`, "junction");
    fs.symlinkSync(makeFolder({ "b.ts": "" }), `${root}/away`, "junction");
    assert.deepEqual(short(workspace.files()), ["a.ts"]);
    assert.equal(workspace.has(`${root}/away/b.ts`), false);
  });

  it("searches unsaved text, other encodings, and files that it will not read", () => {
    const { root, workspace, short } = open({
      "typed.ts": "",
      "erased.ts": "Logger",
      "wide.ts": Buffer.from("\uFEFFLogger", "utf16le"),
      "huge.ts": `${" ".repeat(MAX_FILE_BYTES)}Logger`,
      "notes.md": "Logger",
    });
    workspace.update({ [`${root}/typed.ts`]: "Logger", [`${root}/erased.ts`]: "" }, []);
    assert.deepEqual(short(workspace.search("Logger", /\.ts$/g)), ["huge.ts", "typed.ts", "wide.ts"]);
    assert.equal(workspace.read(`${root}/huge.ts`), undefined);
    assert.deepEqual(short([...workspace.overlay().keys()]).sort(), ["erased.ts", "typed.ts", "wide.ts"]);
  });

  it("keeps its revision while no text changes", () => {
    const { root, workspace, bumps } = open({ "a.ts": "one", ".gitignore": "out\n" });
    workspace.search("one", /./);
    writeFiles(root, { "a.ts": "one", "out/b.js": "" });
    assert.equal(bumps({}, [`${root}/a.ts`, `${root}/out/b.js`]), false);
    assert.equal(bumps({ [`${root}/a.ts`]: "one" }, "unknown"), false);
    assert.equal(bumps({ [`${root}/a.ts`]: "two" }, []), true);
    writeFiles(root, { "a.ts": "two" });
    assert.equal(bumps({}, [`${root}/a.ts`]), false);
  });

  for (const named of [true, false]) {
    it(`sees edits, new files, deleted folders and new ignore rules, ${named ? "named" : "unnamed"}`, () => {
      const { root, workspace, short, bumps } = open({ "a.ts": "old", "p/b.ts": "x" });
      const hitsAfter = (name) => {
        assert.ok(bumps({}, named ? [`${root}/${name}`] : "unknown"), name);
        return short(workspace.search("x", /\.ts$/));
      };
      assert.deepEqual(short(workspace.search("x", /\.ts$/)), ["p/b.ts"]);
      writeFiles(root, { "a.ts": "x" });
      assert.deepEqual(hitsAfter("a.ts"), ["a.ts", "p/b.ts"]);
      writeFiles(root, { "c.ts": "x" });
      assert.deepEqual(hitsAfter("c.ts"), ["a.ts", "c.ts", "p/b.ts"]);
      fs.rmSync(`${root}/p`, { recursive: true });
      assert.deepEqual(hitsAfter("p"), ["a.ts", "c.ts"]);
      assert.equal(workspace.read(`${root}/p/b.ts`), undefined);
      writeFiles(root, { ".gitignore": "a.ts" });
      assert.deepEqual(hitsAfter(".gitignore"), ["c.ts"]);
    });
  }

  it("names a root that is not a folder", () => {
    assert.throws(() => new DiskWorkspace(`${makeFolder()}/absent`), /absent is not a folder/);
  });
});
