// Files as people save them get the edit that plain ones get, and keep every other byte.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const iconv = require("iconv-lite");
const { GENERATED_LANGUAGES, generateProject } = require("../../scripts/bench/generate");
const { makeFolder, readFiles, writeFiles } = require("../support/folder");
const { runCliForJson } = require("../support/processes");

const encoded = (name, words, addBOM = false) => ({ words, save: (text) => iconv.encode(text, name, { addBOM }) });
const changed = (change) => ({ words: "plain", save: (text) => Buffer.from(change(text)) });

const WAYS = {
  "UTF-8 with a BOM": encoded("utf8", "größer 😀", true),
  "UTF-16": encoded("utf16le", "größer 😀", true),
  "UTF-16 big-endian": encoded("utf16be", "größer", true),
  "Windows-1252": encoded("windows1252", "größer – 5 €"),
  // The second byte of 表 and ソ is a backslash.
  "Shift JIS": encoded("shiftjis", "ログのソース表"),
  CRLF: changed((text) => text.replaceAll("\n", "\r\n")),
  "mixed line ends": changed((text) => text.replace(/\* 2(;?)\n/g, "* 2$1\r\n")),
  "no final newline": changed((text) => text.trimEnd()),
  tabs: changed((text) => text.replace(/^(?: {2})+/gm, (indent) => "\t".repeat(indent.length / 2))),
};

for (const language of GENERATED_LANGUAGES) {
  describe(`${language} saved as`, () => {
    let project;
    let before;
    let after;
    const inject = (root) => runCliForJson(root, "inject", project.singleton, "--write", "--yes");

    beforeEach(async () => {
      if (project) return;
      project = generateProject(language, { files: 2, uses: 3, functions: 2 });
      before = readFiles(project.root);
      assert.equal((await inject(project.root)).files.length, 2);
      after = readFiles(project.root);
    });

    for (const [way, { words, save }] of Object.entries(WAYS)) {
      // gofmt leaves Go one way to indent.
      if (language === "go" && way === "tabs") continue;
      it(way, async () => {
        const comment = `${language === "python" ? "#" : "//"} ${words}\n\n`;
        const saved = (name, text) => (/\.(json|mod)$/.test(name) ? Buffer.from(text) : save(comment + text));
        const root = makeFolder();
        for (const [name, text] of Object.entries(before)) writeFiles(root, { [name]: saved(name, text) });
        assert.equal((await inject(root)).status, "applied");
        for (const [name, text] of Object.entries(after))
          assert.equal(fs.readFileSync(`${root}/${name}`, "latin1"), saved(name, text).toString("latin1"), name);
      });
    }
  });
}
