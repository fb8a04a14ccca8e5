const assert = require("node:assert/strict");
const { loadSource } = require("../../scripts/load-source");

const { appliedReport } = loadSource("editor/report");
const { literal } = loadSource("editor/text");
const { followOffset } = loadSource("editor/text-drift");

describe("users' text in notifications and pickers", () => {
  it("cannot form a link or an icon, and looks the same", () => {
    const text = "handlers[name](command:run) and $(bug)";
    assert.doesNotMatch(literal(text), /\]\(|\$\(/);
    assert.equal(literal(text).replaceAll("\u200b", ""), text);
  });
});

describe("following the cursor through typing", () => {
  it("moves with text typed before it, and stays for text typed after", () => {
    assert.equal(followOffset("a; use();", "xyz; a; use();", 3), 8);
    assert.equal(followOffset("a; use();", "a; use(); b", 3), 3);
  });

  it("gives up where its own text changed or was doubled", () => {
    assert.equal(followOffset("a; use();", "a; other();", 3), undefined);
    assert.equal(followOffset("use();", "use();use();", 1), undefined);
  });
});

describe("the report of an applied plan", () => {
  it("links into the text as it is after the edits", () => {
    const edits = [
      { start: 0, end: 0, text: "import;\n" },
      { start: 2, end: 5, text: "x" },
    ];
    const change = { file: "/p/a.ts", before: "f(old, g)", after: "import;\nf(x, g)", edits };
    const root = (column) => ({ file: "/p/a.ts", line: 1, column, code: "top-level", message: "left" });
    const plan = { changes: [change], roots: [root(4), root(8)], cautions: [], refusals: [], signatures: [] };
    const { headline, groups } = appliedReport("Inject", plan);
    assert.equal(headline, "Inject. Changed 1 file; 2 roots left.");
    assert.deepEqual(
      groups[0].rows.map(({ place }) => [place.line, place.column]),
      [
        [2, 3],
        [2, 6],
      ],
    );
  });
});
