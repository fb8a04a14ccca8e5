// Finds the desktop VS Code and the browser that are installed.
const fs = require("node:fs");
const path = require("node:path");

function onPath(...names) {
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)));
}

function under(variable, ...parts) {
  return process.env[variable] ? [path.join(process.env[variable], ...parts)] : [];
}

function find(variable, candidates) {
  const named = process.env[variable];
  if (named && !fs.existsSync(named)) throw new Error(`${variable} names ${named}, which does not exist.`);
  return named || candidates.find((file) => fs.existsSync(file));
}

/** The application itself: the `code` on the PATH is a script that returns at once, with no test results. */
function findDesktop() {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  const besideLauncher = onPath("code")
    .filter((launcher) => fs.existsSync(launcher))
    .map((launcher) => path.dirname(path.dirname(fs.realpathSync(launcher))))
    .filter((home) => fs.existsSync(path.join(home, "resources.pak")))
    .map((home) => path.join(home, process.platform === "win32" ? "Code.exe" : "code"));
  return find("VSCODE_PATH", [
    ...besideLauncher,
    "/Applications/Visual Studio Code.app/Contents/MacOS/Code",
    "/Applications/Visual Studio Code.app/Contents/MacOS/Electron",
    ...under("LOCALAPPDATA", "Programs", "Microsoft VS Code", "Code.exe"),
    ...under("ProgramFiles", "Microsoft VS Code", "Code.exe"),
    "/usr/share/code/code",
    "/snap/code/current/usr/share/code/code",
  ]);
}

function findChromium() {
  return find("CHROMIUM_PATH", [
    ...onPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    ...under("ProgramFiles", "Google", "Chrome", "Application", "chrome.exe"),
    ...under("ProgramFiles(x86)", "Microsoft", "Edge", "Application", "msedge.exe"),
  ]);
}

module.exports = { findChromium, findDesktop };
