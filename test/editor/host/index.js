// The entry point that VS Code calls, on the desktop and in the browser alike.
const fs = require("node:fs");
const path = require("node:path");
const { format } = require("node:util");
const Mocha = require("mocha");

exports.run = async () => {
  const mocha = new Mocha({ timeout: 90_000, color: false, failZero: true });
  // The bar tells the results from VS Code's own logging, which shares the console.
  Mocha.reporters.Base.consoleLog = (...args) => console.log(format(...args).replace(/^/gm, "│ "));
  for (const name of fs.readdirSync(__dirname)) {
    if (name.endsWith(".suite.js")) mocha.addFile(path.join(__dirname, name));
  }
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failed in the extension host.`);
};
