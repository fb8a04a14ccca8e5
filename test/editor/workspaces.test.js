// The installed VSIX in Restricted Mode, in a workspace of two folders.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { copyExample, startSession } = require("../../scripts/vscode/session");
const { Workbench, eventually } = require("../../scripts/vscode/workbench");
const { keepScreenOnFailure } = require("./evidence");
const { needChromium } = require("./needs");

describe("an untrusted workspace of two folders", () => {
  let session;
  let code;
  let shop;
  let tools;

  before(async function () {
    needChromium(this);
    session = await startSession({ packaged: true, restricted: true });
    code = new Workbench(session);
    shop = copyExample(session.scratch);
    tools = path.join(shop, "..", "tools");
    fs.renameSync(copyExample(session.scratch, {}, "javascript"), tools);
    fs.writeFileSync(path.join(tools, "quote.js"), 'require("../corner shop/src/shipping").shippingCost(3);\n');
    const workspace = path.join(shop, "..", "both.code-workspace");
    fs.writeFileSync(workspace, JSON.stringify({ folders: [{ path: shop }, { path: tools }] }));
    await code.openFolder(workspace);
    await code.stayInRestrictedMode();
  });
  beforeEach(() => {
    code.folder = shop;
  });
  keepScreenOnFailure(() => session.page);
  after(() => session?.stop());

  it("lists the singletons of both", async () => {
    await code.goTo("src/tax-table.ts", "TaxTable");
    await code.singletonsHeader().click();
    for (const name of [/^Logger/, /^Settings/]) await code.singletonsRow(name).waitFor();
  });

  it("refactors in the second folder", async () => {
    code.folder = tools;
    await code.goTo("greet.js", "getInstance");
    await code.chooseCodeAction("Inject 'Settings' as a parameter");
    await eventually(() => assert.match(code.read("main.js"), /greet\(.*Settings\.getInstance\(\)\)/));
  });

  it("cautions that the other folder calls what would change", async () => {
    await code.goTo("src/shipping.ts", "instance");
    await code.chooseCodeAction("Inject 'Config' as a parameter");
    assert.match(await code.page.locator(".dialog-message-detail").innerText(), /quote\.js:1\s.*shippingCost.*'tools'/);
    await code.dialogButton("Cancel").click();
  });

  it("changes nothing if one of the files is read-only", async () => {
    const before = code.read("src/order-service.ts");
    fs.chmodSync(path.join(shop, "src/main.ts"), 0o444);
    await code.goTo("src/order-service.ts", "getInstance");
    await code.runCommand("Singleton: Inject Singleton Here");
    await code.notification(/Nothing was changed\..*main\.ts is read-only/).waitFor();
    assert.equal(await code.page.locator(".tab.dirty").count(), 0);
    assert.equal(code.read("src/order-service.ts"), before);
  });

  it("asks for an untitled file to be saved", async () => {
    await code.runCommand("File: New Untitled Text File");
    await code.page.locator(".tab.active", { hasText: "Untitled" }).waitFor();
    await code.runCommand("Change Language Mode");
    await code.quickInput().fill("python");
    await code.pickRow("Python").click();
    await code.runCommand("Singleton: Convert Class to Singleton");
    await code.notification("Save this file in a folder of the workspace first.").waitFor();
  });

  it("has a walkthrough", async () => {
    await code.runCommand("Welcome: Open Walkthrough");
    await code.quickInput().fill("Singleton");
    await code.pickRow("Singleton Refactor").click();
    await code.page.getByText("Inject one use").first().waitFor();
    await eventually(async () => {
      const picture = code.page.locator(".getting-started-media img");
      assert.ok(await picture.evaluate((image) => image.naturalWidth > 0));
    });
  });
});
