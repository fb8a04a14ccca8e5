// Opens VS Code with the extension on examples/. `npm start -- FOLDER` opens another; `--browser` skips the desktop.
const { spawn } = require("node:child_process");
const { randomUUID } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { projectRoot } = require("./npm");
const { findDesktop } = require("./vscode/programs");
const { startServer } = require("./vscode/server");

function openDesktop(application, folder) {
  // Set in VS Code's own terminal and tasks, where it would make the application start as plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const args = [`--extensionDevelopmentPath=${projectRoot}`, folder];
  spawn(application, args, { env, detached: true, stdio: "ignore" }).unref();
  console.log(`Opened ${folder} in ${application}`);
}

async function serve(folder) {
  const dataDir = path.join(projectRoot, ".cache", "start");
  const tokenFile = path.join(dataDir, "token");
  fs.mkdirSync(dataDir, { recursive: true });
  fs.writeFileSync(tokenFile, randomUUID(), { mode: 0o600 });
  const server = await startServer({ dataDir, tokenFile });
  const url = server.url(folder, { extensionDevelopmentPath: projectRoot });
  console.log(`\nOpen this in a browser. Ctrl+C stops the server.\n\n  ${url}\n`);
  await server.exited;
  throw new Error(`The VS Code server stopped. Its logs are under ${dataDir}.`);
}

async function main() {
  const { values, positionals } = parseArgs({ options: { browser: { type: "boolean" } }, allowPositionals: true });
  const [named] = positionals;
  const folder = named ? path.resolve(process.env.INIT_CWD ?? ".", named) : path.join(projectRoot, "examples");
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder.`);
  const desktop = values.browser ? undefined : findDesktop();
  if (desktop) openDesktop(desktop, folder);
  else await serve(folder);
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
