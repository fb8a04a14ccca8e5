import { posix } from "node:path";
import { groupBy, reachable } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import type { Span } from "../../../model/text";
import type { CppProject } from "../project";
import { directivesOf, isHeader } from "../syntax/source-text";

export interface Include {
  /** With its quotes or angle brackets. */
  readonly written: string;
  /** Undefined for a header from outside the workspace. */
  readonly target: string | undefined;
  /** The whole line, without its line break. */
  readonly at: Span;
}

const stemOf = (file: string): string => posix.parse(file).name;

function sharedFolders(a: string, b: string): number {
  const others = b.split("/");
  return a.split("/").findIndex((part, index) => part !== others[index]);
}

/** Which file sees which. No build files are read, so an include means the nearest file whose path ends that way. */
export class Includes {
  private readonly byStem = once(() => groupBy(this.project.files(), stemOf));

  constructor(private readonly project: CppProject) {}

  readonly of = memoize((file: string): Include[] => {
    const text = this.project.workspace.read(file) ?? "";
    return directivesOf(this.project.code(file)).flatMap(({ keyword, start, end, rest }) => {
      const written = keyword === "include" ? /^\s*("[^"]+"|<[^>]+>)/.exec(text.slice(rest, end))?.[1] : undefined;
      return written ? [{ written, target: this.resolve(file, written), at: { file, start, end } }] : [];
    });
  });

  /** The file itself and everything that it may include, nearest first. */
  readonly visibleFrom = memoize(
    (file: string): ReadonlySet<string> =>
      reachable([file], (each) => this.of(each).flatMap(({ target }) => target ?? [])),
  );

  /** The includes that have certainly been read by the time the compiler is at this place. */
  before(at: Span): Include[] {
    const { project } = this;
    const own = this.of(at.file).filter((each) => each.at.end <= at.start && project.isCompiledWith(each.at, at));
    return [...reachable(own, ({ target }) => (target ? this.unconditional(target) : []))];
  }

  /** The source file that goes with a header. */
  sourceOf(header: string): string | undefined {
    const sources = this.nearest(header).filter((file) => !isHeader(file) && !file.endsWith(".c"));
    return isHeader(header) ? sources.find((file) => this.visibleFrom(file).has(header)) : undefined;
  }

  /** How `file` should write an include of `header`: as its neighbours would, or else by a relative path. */
  spell(file: string, header: string): string {
    const folder = posix.dirname(file);
    const siblings = this.project.files().filter((each) => posix.dirname(each) === folder);
    const examples = [file, ...siblings].flatMap(this.of);
    const same = examples.find(({ target }) => target === header);
    if (same) return same.written;
    for (const { written, target } of posix.dirname(header) === folder ? [] : examples) {
      const path = written.slice(1, -1);
      const root = target?.endsWith(`/${path}`) ? target.slice(0, -path.length) : undefined;
      if (root && header.startsWith(root)) return `${written[0]}${header.slice(root.length)}${written.at(-1)}`;
    }
    return `"${posix.relative(folder, header)}"`;
  }

  private readonly unconditional = memoize((file: string): Include[] =>
    this.of(file).filter(({ at }) => this.project.branchesAround(at).length === 0),
  );

  private nearest(file: string, stem = stemOf(file)): string[] {
    return (this.byStem().get(stem) ?? []).toSorted((a, b) => sharedFolders(b, file) - sharedFolders(a, file));
  }

  private resolve(file: string, written: string): string | undefined {
    const path = written.slice(1, -1).replaceAll("\\", "/");
    const candidates = this.nearest(file, stemOf(path)).filter((each) => each !== file);
    const beside = posix.join(posix.dirname(file), path);
    if (written.startsWith('"') && candidates.includes(beside)) return beside;
    return candidates.find((each) => each.endsWith(`/${path.replace(/^(\.\.?\/)+/, "")}`));
  }
}
