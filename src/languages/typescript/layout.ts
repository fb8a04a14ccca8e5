import type * as ts from "typescript/ast";
import { memoize, memoizeWeakly, once } from "../../model/memo";
import { nestsTooDeeply } from "../../model/nesting";
import type { Workspace } from "../../model/workspace";
import { isTestFile } from "../../workspace/paths";
import { Modules, SOURCE_FILE } from "./analysis/modules";
import { Packages } from "./analysis/packages";
import type { Compiler } from "./compiler/compiler";
import { Configs } from "./compiler/configs";
import { Programs } from "./compiler/programs";

const isTooDeep = memoizeWeakly((source: ts.SourceFile): boolean =>
  nestsTooDeeply<ts.Node>(source.text, source, (node) => {
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    return children;
  }),
);

/** Which files there are, how they are configured and which imports which. It outlives edits that change none of that. */
export class Layout {
  readonly configs: Configs;
  readonly packages: Packages;
  readonly modules = new Modules(this);
  readonly programs = new Programs(this);

  constructor(
    readonly workspace: Workspace,
    readonly compiler: Compiler,
  ) {
    this.configs = new Configs(workspace, compiler);
    this.packages = new Packages(workspace);
  }

  readonly files = once(() => this.workspace.files().filter((file) => SOURCE_FILE.test(file)));

  readonly hasFile = memoize((file: string): boolean => SOURCE_FILE.test(file) && this.workspace.has(file));

  readonly isTest = memoize((file: string): boolean => isTestFile(this.workspace.root, file));

  source(file: string): ts.SourceFile | undefined {
    const text = this.hasFile(file) ? this.workspace.read(file) : undefined;
    const source = text === undefined ? undefined : this.compiler.parse(file, text);
    if (!source || !isTooDeep(source)) return source;
    this.workspace.setAside(file);
    return undefined;
  }

  /** Takes in edits of these files. False if it no longer holds, and must be made anew. */
  absorb(changed: readonly string[]): boolean {
    const sources = changed.filter(this.hasFile);
    if (changed.some((file) => /\.json$|\.lock$/.test(file)) || sources.some((file) => this.modules.isOutdatedBy(file)))
      return false;
    this.programs.refresh(sources);
    return true;
  }
}
