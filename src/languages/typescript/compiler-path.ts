import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, toNamespacedPath } from "node:path";
import { fileURLToPath } from "node:url";
import { UserError } from "../../model/workspace";

const EXECUTABLE = process.platform === "win32" ? "tsc.exe" : "tsc";
const PLATFORM_PACKAGE = `@typescript/typescript-${process.platform}-${process.arch}`;
/** Windows starts a program with a longer path than this only in the `\\?\` form. */
const LONGEST_PLAIN_PATH = 247;

/** The native compiler: beside the bundle in a VSIX, otherwise from our own `node_modules`. Never the workspace's. */
export function compilerPath(): string {
  const shipped = join(dirname(fileURLToPath(import.meta.url)), "compiler", EXECUTABLE);
  const path = existsSync(shipped) ? shipped : installedCompiler();
  return path.length > LONGEST_PLAIN_PATH ? toNamespacedPath(path) : path;
}

function installedCompiler(): string {
  try {
    const typescript = createRequire(import.meta.url).resolve("typescript/package.json");
    const manifest = createRequire(typescript).resolve(`${PLATFORM_PACKAGE}/package.json`);
    return join(dirname(manifest), "lib", EXECUTABLE);
  } catch (cause) {
    throw new UserError(
      `The TypeScript compiler for this platform (${PLATFORM_PACKAGE}) is missing. ` +
        "Install the VSIX built for this platform, or install the npm package with its optional dependencies.",
      { cause },
    );
  }
}
