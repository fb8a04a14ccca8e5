// Drives VS Code in a browser page with keys and clicks, for the tests and the screenshots.
const fs = require("node:fs");
const path = require("node:path");
const { setTimeout: pause } = require("node:timers/promises");

const PATIENCE_MS = 60_000;

/** Tries until `attempt` stops throwing, and gives its result. */
async function eventually(attempt) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

class Workbench {
  constructor({ page, server }) {
    this.page = page;
    this.server = server;
    page.on("dialog", (leavePage) => leavePage.accept());
  }

  async openFolder(folder) {
    this.folder = folder;
    await this.page.goto(this.server.url(folder));
    await this.page.locator(".explorer-folders-view .monaco-list-row").first().waitFor();
  }

  /** Some versions ask about trust at the start, and others begin without it. */
  async stayInRestrictedMode() {
    await eventually(async () => {
      const decline = this.dialogButton(/don't trust/);
      if (await decline.isVisible()) await decline.click();
      await this.page.locator(".part.banner", { hasText: "Restricted Mode" }).waitFor({ timeout: 1000 });
    });
  }

  read(file) {
    return fs.readFileSync(path.join(this.folder, file), "utf8");
  }

  press(keys) {
    return this.page.keyboard.press(keys);
  }

  /** Opens a file with the cursor on the first character of `text`, as it is on disk. */
  async goTo(file, text) {
    const offset = this.read(file).indexOf(text);
    if (offset < 0) throw new Error(`${file} does not hold ${text}`);
    const lines = this.read(file).slice(0, offset).split("\n");
    const [line, column] = [lines.length, lines.at(-1).length + 1];
    await this.press("ControlOrMeta+P");
    await this.quickInput().fill(`${file}:${line}:${column}`);
    await this.pickRow(path.basename(file)).click();
    // The status bar counts a tab by its width.
    await this.cursorIsAt(path.basename(file), line, lines.at(-1).replaceAll("\t", "    ").length + 1);
  }

  async cursorIsAt(name, line, column = "") {
    await this.page.locator(".editor-group-container.active .tab.active", { hasText: name }).waitFor();
    await this.page.locator(".statusbar-item", { hasText: `Ln ${line}, Col ${column}` }).waitFor();
  }

  quickInput() {
    return this.page.locator(".quick-input-widget .quick-input-box input");
  }

  pickRow(text) {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first();
  }

  /** The palette lists the commands known when it opens, so it is opened again until the extensions have loaded. */
  async runCommand(title) {
    await eventually(async () => {
      await this.press("Escape");
      await this.press("F1");
      await this.quickInput().fill(`>${title}`, { timeout: 5000 });
      await this.pickRow(title).waitFor({ timeout: 5000 });
    });
    await this.pickRow(title).click();
  }

  /** Opens the lightbulb's menu, again if the extension had not yet started, and gives the row of an action. */
  codeAction(title, keys = "ControlOrMeta+.") {
    const row = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    return eventually(async () => {
      await this.press("Escape");
      await this.press(keys);
      await row.waitFor({ timeout: 5000 });
      return row;
    });
  }

  /** The menu ignores the mouse until it has moved. */
  async pointAt(row) {
    const { x, y, height } = await row.boundingBox();
    await this.page.mouse.move(x + 60, y + height / 2, { steps: 4 });
    await this.page.mouse.move(x + 70, y + height / 2, { steps: 2 });
  }

  async chooseCodeAction(title) {
    const row = await this.codeAction(title);
    await this.pointAt(row);
    await row.click();
  }

  menuItem(title) {
    return this.page.getByRole("menuitem", { name: title, exact: true });
  }

  async rightClickAtCursor() {
    const { x, y, height } = await this.page.locator(".monaco-editor.focused .cursor").first().boundingBox();
    await this.page.mouse.click(x + 12, y + height / 2, { button: "right" });
  }

  /** A menu takes no clicks in its first moments, so that the button's release does not choose from it. */
  async chooseMenuItem(title) {
    await this.menuItem(title).click({ delay: 250 });
  }

  notification(text) {
    return this.page.locator(".notification-list-item", { hasText: text });
  }

  dialogButton(name) {
    return this.page.locator(".monaco-dialog-box").getByRole("button", { name });
  }

  status(text) {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  reportRow(text) {
    return this.page.locator(".part.panel .monaco-list-row", { hasText: text }).first();
  }

  singletonsHeader() {
    return this.page.locator(".pane-header", { hasText: "Singletons" });
  }

  singletonsRow(text) {
    return this.page.locator(".pane", { has: this.singletonsHeader() }).locator(".monaco-list-row", { hasText: text });
  }

  graph() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }
}

module.exports = { Workbench, eventually };
