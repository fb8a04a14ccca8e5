const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { projectRoot } = require("../npm");
const { openBrowser } = require("./browser");
const { installExtension, startServer, writeSettings } = require("./server");

/** Keeps VS Code from calling out, from needless work, and from showing or saving anything by itself. */
const QUIET_SETTINGS = {
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.disableAIFeatures": true,
  "typescript.disableAutomaticTypeAcquisition": true,
  "typescript.tsserver.useSyntaxServer": "never",
  "typescript.validate.enable": false,
  "extensions.ignoreRecommendations": true,
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
};

function makeScratch() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "singleton-refactor-")));
}

/** A copy of one language's example, with some more files, in a new folder under `scratch`. */
function copyExample(scratch, files = {}, language = "typescript") {
  const folder = path.join(fs.mkdtempSync(path.join(scratch, "workspace-")), "corner shop");
  fs.cpSync(path.join(projectRoot, "examples", language), folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** A throwaway VS Code server and a browser page for it. With `packaged`, the VSIX is built and installed first. */
async function startSession({ packaged = false, restricted = false, settings = {} } = {}) {
  const scratch = makeScratch();
  const dataDir = path.join(scratch, "server");
  let server;
  let browser;
  let page;
  async function stop() {
    await browser?.close();
    await server?.stop();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
  try {
    writeSettings(dataDir, { ...QUIET_SETTINGS, ...settings });
    if (packaged) installExtension(dataDir, await require("../package").packageExtension(scratch));
    // It stops by itself if this process is killed outright.
    const flags = ["--enable-remote-auto-shutdown"];
    if (!restricted) flags.push("--disable-workspace-trust");
    // The test driver also turns dialogs off, and a packaged run must see what a user sees.
    if (!packaged) flags.push("--enable-smoke-test-driver");
    server = await startServer({ dataDir, flags });
    ({ browser, page } = await openBrowser());
  } catch (error) {
    await stop();
    throw error;
  }
  return { scratch, server, page, stop };
}

module.exports = { QUIET_SETTINGS, copyExample, makeScratch, startSession };
