// Runs the suites in host/ inside a real extension host.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { format } = require("node:util");
const { runTests } = require("@vscode/test-electron");
const { projectRoot } = require("../../scripts/npm");
const { findDesktop } = require("../../scripts/vscode/programs");
const { QUIET_SETTINGS, copyExample, makeScratch, startSession } = require("../../scripts/vscode/session");
const { keepEvidence } = require("./evidence");
const { needChromium } = require("./needs");

const paths = { extensionDevelopmentPath: projectRoot, extensionTestsPath: path.join(__dirname, "host", "index.js") };

async function runOnDesktop(which) {
  const scratch = makeScratch();
  try {
    fs.mkdirSync(path.join(scratch, "User"));
    fs.writeFileSync(path.join(scratch, "User", "settings.json"), JSON.stringify(QUIET_SETTINGS));
    const flags = ["--disable-extensions", "--disable-telemetry", `--user-data-dir=${scratch}`];
    const extensionTestsEnv = { ELECTRON_RUN_AS_NODE: undefined };
    return await runTests({ ...paths, ...which, extensionTestsEnv, launchArgs: [copyExample(scratch), ...flags] });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function runInBrowser() {
  const { scratch, server, page, stop } = await startSession();
  try {
    const log = [];
    let finish;
    const exitCode = new Promise((resolve) => {
      finish = resolve;
    });
    await page.exposeFunction("codeAutomationLog", (_type, args) => {
      const text = format(...args);
      if (text.startsWith("│")) console.log(text.replace(/^/gm, "    "));
      else log.push(text);
    });
    await page.exposeFunction("codeAutomationExit", finish);
    await page.goto(server.url(copyExample(scratch), paths));
    if ((await exitCode) !== 0) console.log(`    VS Code's own log: ${keepEvidence("host.log", log.join("\n"))}`);
    return await exitCode;
  } finally {
    await stop();
  }
}

describe("the extension, through VS Code's API", () => {
  it("passes its suites", async function () {
    const version = process.env.VSCODE_DOWNLOAD;
    const vscodeExecutablePath = findDesktop();
    const desktop = version ? { version } : vscodeExecutablePath && { vscodeExecutablePath };
    if (!desktop) needChromium(this);
    assert.equal(await (desktop ? runOnDesktop(desktop) : runInBrowser()), 0);
  });
});
