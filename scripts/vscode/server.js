const { execFileSync, spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { installServer } = require("./install-server");

const HOST = "127.0.0.1";
const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };

function serverCommand(dataDir) {
  return [
    ...installServer(),
    "--server-data-dir",
    dataDir,
    "--accept-server-license-terms",
    "--telemetry-level",
    "off",
  ];
}

function installExtension(dataDir, vsix) {
  const [node, ...args] = serverCommand(dataDir);
  execFileSync(node, [...args, "--install-extension", vsix], { env, stdio: "pipe" });
}

function writeSettings(dataDir, settings) {
  const file = path.join(dataDir, "data", "Machine", "settings.json");
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(settings));
}

function announcedPort(child) {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk) => {
      output = (output + chunk).slice(-8000);
      const port = /Extension host agent listening on (\d+)\s/.exec(output)?.[1];
      if (port) resolve(port);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("error", reject);
    child.once("exit", () => reject(new Error(`The VS Code server stopped before it was ready:\n${output}`)));
  });
}

/** Starts VS Code for the browser on the loopback address. Only tests go without a `tokenFile`. */
async function startServer({ dataDir, tokenFile, flags = [] }) {
  const access = tokenFile ? ["--connection-token-file", tokenFile] : ["--without-connection-token"];
  const grouped = process.platform !== "win32";
  const [node, ...args] = serverCommand(dataDir);
  const child = spawn(node, [...args, "--host", HOST, "--port", "0", ...access, ...flags], {
    env,
    stdio: ["ignore", "pipe", "pipe"],
    detached: grouped,
  });
  const exited = once(child, "exit");
  // The whole group, because the server leaves its extension hosts running for a client that may come back.
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(grouped ? -child.pid : child.pid, "SIGKILL");
  };
  process.once("exit", kill);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(130));

  const authority = `${HOST}:${await announcedPort(child)}`;
  return {
    pid: child.pid,
    exited,
    /** `paths` gives `extensionDevelopmentPath` and `extensionTestsPath`. */
    url(folder, paths = {}) {
      const remote = (file) => `vscode-remote://${authority}${pathToFileURL(file).pathname}`;
      const query = new URLSearchParams({
        [folder.endsWith(".code-workspace") ? "workspace" : "folder"]: decodeURIComponent(
          pathToFileURL(folder).pathname,
        ),
        payload: JSON.stringify([["skipWelcome", "true"], ...Object.entries(paths).map(([k, v]) => [k, remote(v)])]),
      });
      if (tokenFile) query.set("tkn", fs.readFileSync(tokenFile, "utf8"));
      return `http://${authority}/?${query}`;
    },
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}

module.exports = { HOST, installExtension, startServer, writeSettings };
