// Installs the VSIX into a real VS Code, and uses it with keys and clicks.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { projectRoot } = require("../../scripts/npm");
const { copyExample, startSession } = require("../../scripts/vscode/session");
const { Workbench, eventually } = require("../../scripts/vscode/workbench");
const { keepScreenOnFailure } = require("./evidence");
const { needChromium } = require("./needs");
const { processes } = require("./processes");

describe("the packaged extension", () => {
  let session;
  let code;

  before(async function () {
    needChromium(this);
    session = await startSession({ packaged: true });
    code = new Workbench(session);
  });

  keepScreenOnFailure(() => session.page);
  after(() => session?.stop());

  const openExample = (language, files) => code.openFolder(copyExample(session.scratch, files, language));
  const sources = () => fs.readdirSync(path.join(code.folder, "src")).map((name) => code.read(`src/${name}`));
  const saved = (file, pattern) => eventually(() => assert.match(code.read(file), pattern));
  const compile = () =>
    execFileSync(process.execPath, [path.join(projectRoot, "node_modules/typescript/bin/tsc"), "-p", code.folder]);

  describe("refactoring", () => {
    beforeEach(() => openExample("typescript"));

    it("injects from the lightbulb, and one undo reverts both files", async () => {
      const before = sources();
      await code.goTo("src/order-service.ts", "getInstance");
      await code.chooseCodeAction("Inject 'Logger' through the constructor");
      await saved("src/order-service.ts", /this\.logger\.info/);
      await saved("src/main.ts", /new OrderService\("guest", Logger\.getInstance\(\)\)/);
      await code.status("Changed 2 files").waitFor();
      compile();

      await code.press("ControlOrMeta+Z");
      for (const name of ["order-service.ts", "main.ts"]) {
        const tab = code.page.locator(".tab.dirty", { hasText: name });
        await tab.click();
        await code.page.locator(".tab.active", { hasText: name }).waitFor();
        await code.press("ControlOrMeta+S");
        await tab.waitFor({ state: "hidden" });
      }
      await eventually(() => assert.deepEqual(sources(), before));
    });

    it("converts from the palette, in the style picked", async () => {
      await code.goTo("src/tax-table.ts", "TaxTable");
      await code.runCommand("Singleton: Convert Class to Singleton");
      await code.pickRow("read like a property").click();
      await saved("src/tax-table.ts", /static get \w+\(\)/);
      await saved("src/checkout.ts", /= TaxTable\.\w+\.withTax/);
      compile();
    });

    it("injects under a typed name from the right-click menu", async () => {
      await code.goTo("src/shipping.ts", "instance");
      await code.rightClickAtCursor();
      await code.menuItem("Singleton").hover();
      await code.chooseMenuItem("Inject with Name…");
      await code.quickInput().fill("two words");
      await code.page.getByText("A name must be an identifier.").first().waitFor();
      await code.quickInput().fill("rates");
      await code.page.locator(".quick-input-message", { hasText: "Type a name" }).waitFor();
      await code.press("Enter");
      await saved("src/shipping.ts", /shippingCost\(kilos: number, rates: Config\)/);
      await saved("src/checkout.ts", /length, Config\.instance\)/);
      compile();
    });

    it("previews from the Refactor menu, and changes nothing until Apply", async () => {
      const before = sources();
      await code.goTo("src/shipping.ts", "instance");
      await code.pointAt(await code.codeAction("Inject 'Config' as a parameter", "Control+Shift+R"));
      await code.press("ControlOrMeta+Enter");
      await code.reportRow("checkout.ts").waitFor();
      assert.deepEqual(sources(), before);
      await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
      await saved("src/shipping.ts", /config: Config/);
      await saved("src/checkout.ts", /length, Config\.instance\)/);
      compile();
    });

    it("explains a refusal at its place", async () => {
      const before = sources();
      await code.goTo("src/money.ts", "Money");
      await code.chooseCodeAction("Convert 'Money' to a singleton");
      await code.notification(/Nothing was changed\..*Money.*argument/).waitFor();
      await code.page.locator(".tab.active", { hasText: /checkout\.ts|main\.ts/ }).waitFor();
      assert.equal(await code.page.locator(".tab.dirty").count(), 0);
      assert.deepEqual(sources(), before);
    });

    it("lets a caution be cancelled, then previewed and applied whole", async () => {
      const before = sources();
      await code.goTo("src/basket.ts", "Basket");
      await code.chooseCodeAction("Convert 'Basket' to a singleton");
      assert.match(await code.page.locator(".dialog-message-detail").innerText(), /src\/\w+\.ts:\d+\s.*Basket/);
      await code.dialogButton("Cancel").click();

      await code.chooseCodeAction("Convert 'Basket' to a singleton");
      await code.dialogButton("Preview").click();
      await code.page.locator(".bulk-edit-panel .codicon-warning").first().waitFor();
      assert.deepEqual(sources(), before);
      await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
      await saved("src/basket.ts", /private constructor/);
      await saved("src/main.ts", /today = Basket\.getInstance\(\);\s+const later = Basket\.getInstance\(\)/);
      compile();
    });

    it("plans again if a file changes while a caution is shown", async () => {
      await code.goTo("src/main.ts", "today");
      await code.page.locator(".tab.active").dblclick();
      await code.goTo("src/basket.ts", "Basket");
      await code.chooseCodeAction("Convert 'Basket' to a singleton");
      await code.dialogButton("Apply").waitFor();
      fs.writeFileSync(path.join(code.folder, "src/main.ts"), `// Added meanwhile\n${code.read("src/main.ts")}`);
      await eventually(async () => {
        if (await code.dialogButton("Apply").isVisible()) await code.dialogButton("Apply").click();
        assert.match(code.read("src/main.ts"), /^\/\/ Added meanwhile\n[\s\S]*today = Basket\.getInstance\(\)/);
      });
      await saved("src/basket.ts", /private constructor/);
      compile();
    });

    it("shows progress for long work, cancels it, and works afterwards", async function () {
      // The workers are held still with a signal, which Windows lacks.
      if (process.platform === "win32") this.skip();
      const signalWorkers = (signal) => {
        const workers = processes().filter(({ args }) => args.includes(session.scratch) && args.endsWith("worker.js"));
        assert.notDeepEqual(workers, []);
        for (const { pid } of workers) process.kill(pid, signal);
      };
      const before = sources();
      await code.goTo("src/shipping.ts", "instance");
      await code.singletonsHeader().waitFor();
      const action = await code.codeAction("Inject 'Config' as a parameter");
      signalWorkers("SIGSTOP");
      await code.pointAt(action);
      await action.click();
      const progress = code.notification("Inject 'Config' as a parameter");
      await progress.getByRole("button", { name: "Cancel" }).click();
      await progress.waitFor({ state: "hidden" });
      signalWorkers("SIGCONT");
      assert.deepEqual(sources(), before);

      await code.goTo("src/shipping.ts", "instance");
      await code.chooseCodeAction("Inject 'Config' with a default");
      await code.status("Changed 1 file").waitFor();
      await code.press("ControlOrMeta+S");
      await saved("src/shipping.ts", /= Config\.instance\)/);
    });

    it("says where the cursor belongs when nothing applies", async () => {
      await code.goTo("src/tax-table.ts", "Math");
      await code.runCommand("Singleton: Inject Singleton Here");
      await code.notification("put the cursor on a use of a singleton").waitFor();
    });

    it("injects up the chain as far as the ticked caller, and links to what is left", async () => {
      await code.goTo("src/shipping.ts", "instance");
      await code.chooseCodeAction("Inject 'Config' up the call chain");
      await code.pickRow("total").waitFor();
      await code.pickRow("receipt").click();
      await code.press("Enter");
      await saved("src/checkout.ts", /function total\(basket: Basket, config: Config\)/);
      assert.match(code.read("src/checkout.ts"), /function receipt\(basket: Basket\)/);
      compile();

      await code.reportRow("Roots").waitFor();
      await code.reportRow("receipt").click();
      const lines = code.read("src/checkout.ts").split("\n");
      await code.cursorIsAt("checkout.ts", lines.findIndex((line) => line.includes("Config.instance")) + 1);
    });
  });

  describe("the other languages, from the lightbulb", () => {
    it("injects into a C++ class, header and source alike", async () => {
      await openExample("cpp");
      await code.goTo("orders.cpp", "getInstance().write(item");
      await code.chooseCodeAction("Inject 'Logger' through the constructor");
      await saved("orders.cpp", /logger_?\.write\(item/);
      await saved("orders.h", /Logger& logger/);
      await saved("main.cpp", /, Logger::getInstance\(\)\)|\(Logger::getInstance\(\)\)/);
    });

    it("injects into a Go struct", async () => {
      await openExample("go");
      await code.goTo("orders/service.go", "GetLogger");
      await code.chooseCodeAction("Inject 'Logger' through the constructor");
      await saved("orders/service.go", /s\.logger\.Write/);
      await saved("main.go", /NewService\(.*logs\.GetLogger\(\)\)/);
    });
  });

  describe("findings", () => {
    const squiggle = () => code.page.locator(".monaco-editor .squiggly-warning").first();

    beforeEach(() => openExample("java"));

    it("draws a squiggle, links to the rule, and clears it with the quick fix", async () => {
      await code.goTo("shop/Catalog.java", "== null");
      await squiggle().waitFor();
      await code.runCommand("Show or Focus Hover");
      await code.page.locator(".monaco-hover a", { hasText: "unsafe-lazy-init" }).click();
      await code.graph().getByRole("heading", { name: "unsafe-lazy-init" }).waitFor();

      await code.runCommand("View: Close All Editors");
      await code.goTo("shop/Catalog.java", "== null");
      await code.chooseCodeAction("Make the creation of 'Catalog' safe under threads");
      await squiggle().waitFor({ state: "detached" });
      await code.press("ControlOrMeta+S");
      await saved("shop/Catalog.java", /return Holder\.INSTANCE/);
    });

    it("suppresses one, follows the settings, and checks the workspace", async () => {
      await code.goTo("shop/Catalog.java", "== null");
      await code.chooseCodeAction("Suppress unsafe-lazy-init here");
      await squiggle().waitFor({ state: "detached" });
      await code.press("ControlOrMeta+Z");
      await squiggle().waitFor();

      const rules = { "unsafe-lazy-init": "off", "hidden-dependency": "info" };
      fs.writeFileSync(path.join(code.folder, ".singleton-refactor.json"), JSON.stringify({ rules }));
      await code.runCommand("Singleton: Check Workspace");
      await code.reportRow("surcharge fetches Logger itself").waitFor();
      await squiggle().waitFor({ state: "detached" });
    });
  });

  describe("the Singletons view", () => {
    beforeEach(() => openExample("typescript"));

    it("lists singletons and uses, follows edits, and refactors on right-click", async () => {
      await code.goTo("src/shipping.ts", "import");
      await code.singletonsHeader().click();
      await code.singletonsRow(/Logger.*lazy · 2 uses/).waitFor();
      await code
        .singletonsRow(/Config.*getter · 2 uses/)
        .locator(".monaco-tl-twistie")
        .click();
      await code.singletonsRow("shipping.ts").click();
      await code.singletonsRow("return kilos").click();
      await code.cursorIsAt("shipping.ts", 4);

      await code.goTo("src/shipping.ts", "import");
      await code.page.keyboard.insertText("Config.instance; ");
      await code.singletonsRow(/Config.*3 uses/).waitFor();

      await code.singletonsRow(/^Logger/).click({ button: "right" });
      await code.chooseMenuItem("Inject Singleton Everywhere");
      await saved("src/order-service.ts", /this\.logger\.info/);
      await code.reportRow("Signatures").waitFor();
    });
  });

  describe("the dependency graph", () => {
    beforeEach(() => openExample("typescript"));

    const labels = (selector) => code.graph().locator(`${selector} .name`).allTextContents();

    it("marks cycles, orders the removal, and goes to the code", async () => {
      await code.runCommand("Singleton: Show Dependency Graph");
      await code.graph().locator("svg").waitFor();
      assert.deepEqual(await labels("nav li"), ["Supplier", "Stock", "Logger", "Config"]);
      assert.deepEqual((await labels(".node.cycle")).sort(), ["Stock", "Supplier"]);
      assert.deepEqual((await labels(".node.module")).sort(), ["src/order-service.ts", "src/shipping.ts"]);

      await code.graph().locator("nav li", { hasText: "Config" }).click();
      assert.deepEqual((await labels(".node")).sort(), ["Config", "Logger", "src/shipping.ts"]);
      await code.graph().getByRole("link", { name: "Logger" }).click();
      await code.cursorIsAt("logger.ts", 3);
    });

    it("shows a file's name as text after a refresh", async () => {
      await code.runCommand("Singleton: Show Dependency Graph");
      await code.graph().locator("svg").waitFor();
      const name = process.platform === "win32" ? "src/a &amp; b.ts" : "src/<b>&amp;.ts";
      fs.copyFileSync(path.join(code.folder, "src/shipping.ts"), path.join(code.folder, name));
      await code.graph().getByRole("button", { name: "Refresh" }).click();
      await eventually(async () => assert.ok((await labels(".node.module")).includes(name)));
    });
  });
});
