import { posix } from "node:path";
import type { CompilerOptions } from "typescript/sync";
import { firstOf, groupBy } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { Workspace } from "../../../model/workspace";
import { parseJson } from "../../../workspace/json";
import type { Compiler } from "./compiler";

export interface Config {
  /** Undefined where no `tsconfig.json` or `jsconfig.json` applies. */
  readonly file: string | undefined;
  readonly options: CompilerOptions;
  readonly files: ReadonlySet<string>;
  /** `paths` with absolute targets, and `baseUrl`, which the compiler no longer honours, as its last entry. */
  readonly paths: Readonly<Record<string, readonly string[]>>;
  /** What is wrong with the file, if it could not be understood. */
  readonly fault: string | undefined;
}

/** Options that the compiler parses but leaves out of its types. */
interface LegacyOptions {
  readonly baseUrl?: string;
  readonly pathsBasePath?: string;
}

const NO_CONFIG: Config = { file: undefined, options: {}, files: new Set(), paths: {}, fault: undefined };
const CONFIG_NAME = /\/[jt]sconfig([.-][^/]*)?\.json$/;
const MAIN_CONFIG_NAME = /\/[jt]sconfig\.json$/;

/** The folders from the file's own up to the root. */
export function foldersAbove(file: string, root: string): string[] {
  const folders: string[] = [];
  for (let folder = posix.dirname(file); folder.length >= root.length; folder = posix.dirname(folder)) {
    folders.push(folder);
    if (folder === posix.dirname(folder) || folder === root) break;
  }
  return folders;
}

/** Which compiler options apply to which file. */
export class Configs {
  constructor(
    private readonly workspace: Workspace,
    private readonly compiler: Compiler,
  ) {}

  /** The nearest configuration that includes the file; failing that, the nearest that includes anything. */
  readonly of = memoize((file: string): Config => {
    const candidates = foldersAbove(file, this.workspace.root).flatMap((folder) => this.byFolder().get(folder) ?? []);
    const first = (fits: (config: Config) => boolean): Config | undefined =>
      firstOf(candidates, (name) => (fits(this.load(name)) ? this.load(name) : undefined));
    return (
      first((config) => config.files.has(file)) ??
      first((config) => config.files.size > 0) ??
      first(() => true) ??
      NO_CONFIG
    );
  });

  private readonly byFolder = once(() => {
    const names = this.workspace.files().filter((file) => CONFIG_NAME.test(file));
    names.sort((a, b) => Number(MAIN_CONFIG_NAME.test(b)) - Number(MAIN_CONFIG_NAME.test(a)));
    return groupBy(names, posix.dirname);
  });

  private readonly load = memoize((file: string): Config => {
    const { options, fileNames } = this.compiler.api.parseConfigFile(file);
    const { baseUrl, pathsBasePath } = options as LegacyOptions;
    const base = baseUrl ?? pathsBasePath ?? posix.dirname(file);
    const absolute = (target: string): string => (/^(\/|\w:)/.test(target) ? target : posix.join(base, target));
    const paths = Object.fromEntries(
      Object.entries(options.paths ?? {}).map(([pattern, targets]) => [pattern, (targets ?? []).map(absolute)]),
    );
    if (baseUrl) paths["*"] = [...(paths["*"] ?? []), `${baseUrl}/*`];
    return { file, options, files: new Set(fileNames), paths, fault: faultIn(this.workspace.read(file) ?? "") };
  });
}

/** The compiler reads what it can of a broken file, and does not say so. */
function faultIn(text: string): string | undefined {
  const { fault } = parseJson(text);
  return fault && `${fault.cause} on line ${fault.line}`;
}
