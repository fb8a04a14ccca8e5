// Takes the pictures in media/ from the packaged extension in a real VS Code: `npm run screenshots`.
const fs = require("node:fs");
const path = require("node:path");
const { projectRoot } = require("./npm");
const { copyExample, startSession } = require("./vscode/session");
const { Workbench } = require("./vscode/workbench");

const SETTINGS = { "workbench.colorTheme": "Default Dark Modern", "editor.cursorBlinking": "solid" };

/** Each brings the workbench to the state that its picture shows. */
const SCENES = {
  async lightbulb(code) {
    await code.goTo("src/order-service.ts", "getInstance");
    await code.pointAt(await code.codeAction("through the constructor"));
  },
  async preview(code) {
    await SCENES.lightbulb(code);
    await code.press("ControlOrMeta+Enter");
    await code.reportRow("guest").click();
    await code.page.locator(".tab.active", { hasText: "Refactor Preview" }).waitFor();
    await code.press("ControlOrMeta+J");
    await code.page.locator(".char-insert").first().waitFor();
  },
  async styles(code) {
    await code.goTo("src/tax-table.ts", "TaxTable");
    await code.runCommand("Singleton: Convert Class to Singleton");
    await code.pickRow("hot reload").waitFor();
    await code.page.mouse.move(800, 500);
  },
  async caution(code) {
    await code.goTo("src/basket.ts", "Basket");
    await code.chooseCodeAction("Convert 'Basket'");
    await code.dialogButton("Preview").waitFor();
  },
  async "call-chain"(code) {
    await code.goTo("src/shipping.ts", "instance");
    await code.chooseCodeAction("up the call chain");
    await code.pickRow("receipt").click();
  },
  async report(code) {
    await SCENES["call-chain"](code);
    await code.press("Enter");
    await code.reportRow("checkout.ts:").click();
    await code.page.locator(".tab.active", { hasText: "checkout.ts" }).waitFor();
  },
  async finding(code) {
    await code.goTo("shop/Catalog.java", "== null");
    await code.page.locator(".squiggly-warning").first().waitFor();
    await code.runCommand("View: Focus Problems");
    await code.goTo("shop/Catalog.java", "== null");
    await code.pointAt(await code.codeAction("safe under threads"));
  },
  async graph(code) {
    await code.page.locator(".pane-header").first().click();
    await code.runCommand("Singleton: Show Singletons");
    await code
      .singletonsRow(/^Logger/)
      .locator(".monaco-tl-twistie")
      .click();
    await code.singletonsRow("order-service.ts").click();
    await code.runCommand("Singleton: Show Dependency Graph");
    await code.graph().locator("svg").waitFor();
  },
};

/** The Marketplace takes no SVG. */
async function drawIcon(page) {
  await page.setContent(fs.readFileSync(path.join(projectRoot, "media", "icon.svg"), "utf8"));
  await page.locator("svg").screenshot({ path: path.join(projectRoot, "media", "icon.png"), omitBackground: true });
}

async function main() {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES);
  const unknown = names.find((name) => !Object.hasOwn(SCENES, name));
  if (unknown) throw new Error(`There is no picture "${unknown}". Choose from: ${Object.keys(SCENES).join(", ")}.`);
  const session = await startSession({ packaged: true, settings: SETTINGS });
  try {
    const code = new Workbench(session);
    await session.page.setViewportSize({ width: 1200, height: 640 });
    await drawIcon(session.page);
    for (const name of names) {
      await code.openFolder(copyExample(session.scratch, {}, name === "finding" ? "java" : "typescript"));
      await SCENES[name](code);
      await code
        .status(/Initializing|Analyzing|Activating/)
        .first()
        .waitFor({ state: "hidden" });
      await code.notification("").first().waitFor({ state: "hidden" });
      await session.page.screenshot({ path: path.join(projectRoot, "media", `${name}.png`), animations: "disabled" });
    }
  } finally {
    await session.stop();
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
