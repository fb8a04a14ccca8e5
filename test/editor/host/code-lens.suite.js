const assert = require("node:assert/strict");
const vscode = require("vscode");
const { eventually } = require("../../../scripts/vscode/workbench");
const { configure, cursorOn, insert, uriOf, useCleanWorkspace } = require("./editing");

async function lensesIn(file) {
  await cursorOn(file, "class");
  const lenses = await vscode.commands.executeCommand("vscode.executeCodeLensProvider", uriOf(file));
  return lenses.map(({ range, command }) => `${range.start.line + 1}: ${command.title}`);
}

describe("the code lens", () => {
  useCleanWorkspace();

  it("counts a singleton's uses, unsaved ones too", async () => {
    assert.deepEqual(await lensesIn("src/logger.ts"), ["3: lazy singleton · 2 uses"]);
    await insert("src/order-service.ts", 3, 'Logger.getInstance().info("loaded");\n');
    await eventually(async () => assert.deepEqual(await lensesIn("src/logger.ts"), ["3: lazy singleton · 3 uses"]));
  });

  it("leaves an ordinary class alone", async () => {
    assert.deepEqual(await lensesIn("src/basket.ts"), []);
  });

  it("can be turned off", async () => {
    await configure("singletonRefactor.codeLens.enabled", false);
    try {
      assert.deepEqual(await lensesIn("src/logger.ts"), []);
    } finally {
      await configure("singletonRefactor.codeLens.enabled", undefined);
    }
  });
});
