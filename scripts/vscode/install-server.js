// The npm package code-server holds the real VS Code workbench and extension host, so none has to be downloaded.
const fs = require("node:fs");
const path = require("node:path");
const { npm, projectRoot, unpack } = require("../npm");

/** By the VS Code that each holds: the oldest that the extension supports, and a recent one. */
const SERVERS = {
  "1.100": { version: "4.100.3", needsRipgrep: true },
  1.139: { version: "4.139.1", node: "24" },
};
const RIPGREP_VERSION = "1.18.0";
const INSTALL = ["install", "--omit=dev", "--ignore-scripts"];

/** The server's own ripgrep package would download its binary from outside the registry. */
function addRipgrep(server, scratch) {
  const name = `@vscode/ripgrep-${process.platform}-${process.arch}`;
  const bin = unpack(name, RIPGREP_VERSION, "package/bin", scratch);
  fs.cpSync(bin, path.join(server, "node_modules/@vscode/ripgrep/bin"), { recursive: true });
}

/** A server that needs a newer Node than the project does gets its own. */
function addNode(server, version, scratch) {
  const platform = { win32: "win" }[process.platform] ?? process.platform;
  fs.cpSync(
    unpack(`node-${platform}-${process.arch}`, version, "package/bin", scratch),
    path.join(server, "own-node"),
    {
      recursive: true,
    },
  );
}

/** Installs the server that `VSCODE_VERSION` names on first use, and returns the command that starts it. */
function installServer() {
  const wanted = process.env.VSCODE_VERSION ?? "1.100";
  if (!Object.hasOwn(SERVERS, wanted))
    throw new Error(`VSCODE_VERSION is ${wanted}. Choose from: ${Object.keys(SERVERS).join(", ")}.`);
  const { version, needsRipgrep, node } = SERVERS[wanted];
  const home = path.join(projectRoot, ".cache", `code-server-${version}`);
  if (!fs.existsSync(home)) {
    console.log(`Installing VS Code for the browser (code-server ${version}) into ${home}`);
    fs.mkdirSync(path.dirname(home), { recursive: true });
    const scratch = fs.mkdtempSync(`${home}-partial-`);
    try {
      const server = unpack("code-server", version, "package/lib/vscode", scratch);
      // It would call out.
      fs.rmSync(path.join(server, "extensions", "copilot"), { recursive: true, force: true });
      npm(INSTALL, server);
      npm(INSTALL, path.join(server, "extensions"));
      if (needsRipgrep) addRipgrep(server, scratch);
      if (node) addNode(server, node, scratch);
      fs.renameSync(server, home);
    } finally {
      fs.rmSync(scratch, { recursive: true, force: true });
    }
  }
  return [node ? path.join(home, "own-node", "node") : process.execPath, path.join(home, "out", "server-main.js")];
}

module.exports = { installServer };
