import * as fs from "node:fs";
import * as path from "node:path";
import type { Target } from "../engine/protocol";
import { UserError } from "../model/workspace";
import { isInside, normalisePath } from "../workspace/paths";

/** The real path, because the compiler reports files by theirs. */
export function resolveRoot(folder: string): string {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) {
    throw new UserError(`--root ${folder} is not a folder.`);
  }
  return normalisePath(fs.realpathSync(folder));
}

export function parseTarget(root: string, text: string): Target {
  const [, file, line, column] = /^(.+):(\d+):(\d+)$/.exec(text) ?? [];
  if (file) {
    if (Number(line) < 1 || Number(column) < 1) throw new UserError(`${text}: lines and columns count from 1.`);
    return { file: resolveFile(root, file), line: Number(line), column: Number(column) };
  }
  // The name may hold a `#` of its own, as in `Cart.#total`.
  const [, namedFile, name] = /^(.*[^.#])#([^/\\:]+)$/.exec(text) ?? [];
  if (namedFile && name) return { file: resolveFile(root, namedFile), name };
  throw new UserError(`"${text}" is not a target. Write FILE:LINE:COLUMN or FILE#Name.`);
}

/** From the root, like the paths that are printed; failing that, from the current folder, like a shell's completion. */
function resolveFile(root: string, file: string): string {
  const found = [path.resolve(root, file), path.resolve(file)].find((candidate) => fs.existsSync(candidate));
  if (!found) throw new UserError(`There is no file ${file} in ${root}.`);
  if (!fs.statSync(found).isFile()) throw new UserError(`${file} is not a file.`);
  const real = normalisePath(fs.realpathSync(found));
  if (!isInside(root, real)) throw new UserError(`${file} is outside the root ${root}. Name the project with --root.`);
  return real;
}
