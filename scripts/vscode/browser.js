const { chromium } = require("playwright-core");
const { findChromium } = require("./programs");
const { HOST } = require("./server");

/** Opens a blank page in a headless Chromium that can reach nothing but the loopback address. */
async function openBrowser() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-proxy-server",
      // Unlike intercepting requests, this also covers service workers and the browser's own traffic.
      `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${HOST}`,
    ],
  });
  const page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(60_000);
  return { browser, page };
}

module.exports = { openBrowser };
