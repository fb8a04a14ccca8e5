const assert = require("node:assert/strict");
const fs = require("node:fs");
const { mock } = require("node:test");
const fc = require("fast-check");
const iconv = require("iconv-lite");
const { makeFolder, readFiles } = require("../support/folder");
const { loadSource } = require("../../scripts/load-source");

const { decode, encode } = loadSource("workspace/encoding");
const { writeAll } = loadSource("workspace/write");

describe("encodings", () => {
  const samples = [
    ["utf8", "größe 😀", true],
    ["utf8", "größe 😀", false],
    ["utf16le", "größe 😀", true],
    ["utf16be", "größe 😀", true],
    ["utf16le", "größe", false],
    ["windows1252", "größe – 5 €", false],
    ["shiftjis", "ソフトの表", false],
    ["gbk", "获取单例对象", false],
  ];
  for (const [name, words, addBOM] of samples) {
    it(`reads and rewrites ${name}${addBOM ? " with a BOM" : ""}`, () => {
      const before = `const a = "${words}";\r\nlet b\n`;
      const root = makeFolder({ "a.ts": iconv.encode(before, name, { addBOM }) });
      writeAll(root, [{ file: `${root}/a.ts`, before, after: `// new\n${before}` }]);
      assert.deepEqual(fs.readFileSync(`${root}/a.ts`), iconv.encode(`// new\n${before}`, name, { addBOM }));
    });
  }

  it("gives back any bytes that it accepts", () => {
    const bytes = fc.uint8Array({ min: 1 }).map((body) => Buffer.from([0x2f, ...body]));
    const survives = (original) => {
      const { text, encoding } = decode(original);
      assert.deepEqual(encode(`${text}\n;`, encoding), Buffer.concat([original, Buffer.from("\n;")]));
    };
    fc.assert(fc.property(bytes, survives), { seed: 1, numRuns: 2000 });
  });

  it("takes an image for binary", () => {
    assert.equal(decode(Buffer.from("89504e470d0a1a0a0000000d", "hex")), undefined);
  });
});

describe("writeAll", () => {
  const FILES = { "a.ts": "a", "b.ts": "b" };
  const both = (root) => ["a", "b"].map((name) => ({ file: `${root}/${name}.ts`, before: name, after: `${name}!` }));
  afterEach(() => mock.restoreAll());

  it("keeps the mode and leaves nothing else behind", () => {
    const root = makeFolder(FILES);
    fs.chmodSync(`${root}/a.ts`, 0o775);
    const { mode } = fs.statSync(`${root}/a.ts`);
    writeAll(root, both(root));
    assert.deepEqual(readFiles(root), { "a.ts": "a!", "b.ts": "b!" });
    assert.equal(fs.statSync(`${root}/a.ts`).mode, mode);
  });

  const failSecondCall = (method, message) =>
    mock.method(fs, method).mock.mockImplementationOnce(() => assert.fail(message), 1);
  const faults = {
    "changed while": (root) => fs.writeFileSync(`${root}/b.ts`, "typed"),
    "read-only": (root) => fs.chmodSync(`${root}/b.ts`, 0o444),
    ENOENT: (root) => fs.rmSync(`${root}/b.ts`),
    ENOSPC: () => failSecondCall("copyFileSync", "ENOSPC"),
    EBUSY: () => failSecondCall("renameSync", "EBUSY"),
  };
  for (const [cause, provoke] of Object.entries(faults)) {
    it(`changes nothing when the second file fails: ${cause}`, () => {
      const root = makeFolder(FILES);
      provoke(root);
      const before = readFiles(root);
      assert.throws(() => writeAll(root, both(root)), new RegExp(`Cannot write b.ts: .*${cause}`));
      assert.deepEqual(readFiles(root), before);
    });
  }

  it("does not write through a link out of the root", () => {
    const [root, outside] = [makeFolder(), makeFolder(FILES)];
    fs.symlinkSync(outside, `${root}/link`, "junction");
    assert.throws(() => writeAll(root, both(`${root}/link`)), /outside the root/);
    assert.deepEqual(readFiles(outside), FILES);
  });

  it("refuses a character that the file's encoding lacks", () => {
    const root = makeFolder({ "a.ts": Buffer.from([0xe9]) });
    assert.throws(() => writeAll(root, [{ file: `${root}/a.ts`, before: "é", after: "éλ" }]), /windows1252/);
  });
});

describe("writing a new file", () => {
  const changesIn = (root) => [
    { file: `${root}/A.java`, before: "class A {}", after: "class A implements B {}" },
    { file: `${root}/B.java`, isNew: true, before: "", after: "interface B {}" },
    { file: `${root}/C.java`, isNew: true, before: "", after: "interface C {}" },
  ];

  it("creates it along with the other changes", () => {
    const root = makeFolder({ "A.java": "class A {}" });
    writeAll(root, changesIn(root));
    assert.deepEqual(readFiles(root), {
      "A.java": "class A implements B {}",
      "B.java": "interface B {}",
      "C.java": "interface C {}",
    });
  });

  it("changes nothing where one is in the way", () => {
    const files = { "A.java": "class A {}", "C.java": "ignored by git" };
    const root = makeFolder(files);
    assert.throws(() => writeAll(root, changesIn(root)), /Cannot write C\.java/);
    assert.deepEqual(readFiles(root), files);
  });
});
