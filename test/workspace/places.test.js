const assert = require("node:assert/strict");
const { loadSource } = require("../../scripts/load-source");

const { LineIndex } = loadSource("workspace/positions");
const { isTestFile } = loadSource("workspace/paths");

describe("LineIndex", () => {
  const index = new LineIndex("a\r\nb\rc\u2028😀d\n");

  it("ends lines at CRLF, CR and LF only, and counts UTF-16 units", () => {
    for (const [offset, line, column] of [
      [0, 1, 1],
      [1, 1, 2],
      [3, 2, 1],
      [9, 3, 5],
      [11, 4, 1],
    ]) {
      assert.deepEqual(index.placeOf(offset), { line, column });
      assert.equal(index.offsetOf(line, column), offset);
    }
  });

  it("has no offset for a place outside the text", () => {
    for (const place of [
      [0, 1],
      [1, 0],
      [1, 3],
      [5, 1],
    ])
      assert.equal(index.offsetOf(...place), undefined);
  });
});

describe("isTestFile", () => {
  const judged = (names) => names.split(" ").filter((name) => isTestFile("/home/test/app", `/home/test/app/${name}`));

  it("knows each language's conventions", () => {
    const names =
      "a.test.ts a.spec.jsx a-test.tsx src/__mocks__/a.js __tests__/a.ts a_test.go a_unittest.cc test_a.py conftest.py src/test/java/A.java ATest.java App.Tests/A.cs";
    assert.deepEqual(judged(names), names.split(" "));
  });

  it("is not misled by the root or by similar words", () => {
    assert.deepEqual(judged("a.ts latest.ts contest/a.go Contest.java testimony.py special/a.cs AUDIT.java"), []);
  });
});
