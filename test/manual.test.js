const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { pages, withExamples } = require("../scripts/examples");
const { REPOSITORY } = require("./support/processes");
const { loadSource } = require("../scripts/load-source");

const read = (page) => fs.readFileSync(path.join(REPOSITORY, page), "utf8");

describe("the manual", () => {
  for (const page of pages) {
    it(`${page} shows what its cases produce, and links to files that exist`, async () => {
      assert.equal(read(page), await withExamples(read(page)), "Run `npm run examples`.");
      const links = [...read(page).matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, target]) => target);
      const dead = links.filter((target) => !fs.existsSync(path.join(REPOSITORY, path.dirname(page), target)));
      assert.deepEqual(dead, []);
    });
  }

  it("lists every style in the README", () => {
    for (const styles of Object.values(loadSource("model/styles").STYLES))
      assert.match(read("README.md"), new RegExp(`\\| ${styles.map(({ id }) => `\`${id}\``).join(", ")} +\\|`));
  });

  it("has a section with an example for each rule", () => {
    const sections = [
      ...read("docs/rules.md").matchAll(/^## (\S+)\n(?:(?!^## )[\s\S])*<!-- example: manual\/\1 -->/gm),
    ];
    assert.deepEqual(sections.map(([, rule]) => rule).sort(), [...loadSource("model/rules").RULE_IDS].sort());
  });
});
