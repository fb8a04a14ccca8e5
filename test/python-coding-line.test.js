const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const iconv = require("iconv-lite");
const { makeFolder, writeFiles } = require("./support/folder");
const { runCliForJson } = require("./support/processes");

const config = "class Settings:\n    rate = 2\n\n\nsettings = Settings()\n";
const tax = "from config import settings\n\n\ndef tax(word):\n    return word * settings.rate\n";

describe("a Python file with a coding line", () => {
  for (const [coding, word] of [
    ["latin-1", "déjà"],
    ["koi8-r", "налог"],
    ["shift_jis", "表のソース"],
    ["euc-kr", "세금"],
  ]) {
    it(`keeps its bytes in ${coding}`, async () => {
      const folder = makeFolder();
      const main = path.join(folder, "main.py");
      const bytes = (imports, argument) =>
        iconv.encode(
          `# coding: ${coding}\n${imports}from tax import tax\n\ntax("${word}"${argument})  # ${word}\n`,
          coding,
        );
      writeFiles(folder, { "config.py": config, "tax.py": tax });
      fs.writeFileSync(main, bytes("", ""));
      assert.equal((await runCliForJson(folder, "inject", "tax.py:5:19", "--write")).status, "applied");
      assert.deepEqual(fs.readFileSync(main), bytes("from config import settings\n", ", settings"));
    });
  }
});
