const assert = require("node:assert/strict");
const fs = require("node:fs");
const { mock } = require("node:test");
const { openEngine } = require("./support/engine");
const { makeFolder } = require("./support/folder");

describe("a file without a class or a singleton", () => {
  const engine = openEngine();
  afterEach(() => mock.restoreAll());

  /** The compiler's client writes each request to a pipe, with the method's name in plain text. */
  async function sentToCompiler(work) {
    const { writeSync } = fs;
    let sent = "";
    const writes = mock.method(fs, "writeSync", (descriptor, bytes, offset, length) => {
      sent += bytes.toString("latin1", offset, offset + length);
      return writeSync(descriptor, bytes, offset, length);
    });
    await work();
    writes.mock.restore();
    return sent;
  }

  it("is opened without loading the project, which only a plan does", async () => {
    const root = makeFolder({
      "tsconfig.json": "{}",
      "half.ts": "export const half = (n: number): number => n / 2;\n",
      "plain.ts": 'import { half } from "./half";\nconsole.log(half(4));\n',
      "log.ts": "export class Log {}\n",
    });
    const file = `${root}/plain.ts`;
    const opening = await sentToCompiler(async () => {
      assert.deepEqual(await engine.offers({ root }, { file, line: 2, column: 14 }), []);
      assert.deepEqual(await engine.list({ root }, file), []);
      assert.deepEqual(await engine.check({ root }, { file }), []);
    });
    assert.doesNotMatch(opening, /createSnapshot|class Log/);

    const target = { file: `${root}/log.ts`, name: "Log" };
    assert.match(
      await sentToCompiler(() => engine.plan({ root }, { refactoring: "generate", target })),
      /createSnapshot/,
    );
  });
});
