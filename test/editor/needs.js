const { findChromium } = require("../../scripts/vscode/programs");

/** Skips the running test or suite where there is no browser; fails it in CI. */
function needChromium(context) {
  if (findChromium()) return;
  const advice = "Chromium was not found. Install it (Debian: apt install chromium), or set CHROMIUM_PATH.";
  if (process.env.CI === "true") throw new Error(advice);
  console.log(`    Skipped: ${advice}`);
  context.skip();
}

module.exports = { needChromium };
