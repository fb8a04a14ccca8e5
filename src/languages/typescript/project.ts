import * as ts from "typescript/ast";
import { memoize, once } from "../../model/memo";
import type { Span } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { isTestFile } from "../../workspace/paths";
import { Bodies } from "./analysis/bodies";
import { EvaluationOrder } from "./analysis/evaluation-order";
import { Hierarchy } from "./analysis/hierarchy";
import { Loading } from "./analysis/loading";
import { DECLARATION_FILE, Modules, SOURCE_FILE } from "./analysis/modules";
import { Names } from "./analysis/names";
import { Packages } from "./analysis/packages";
import { References } from "./analysis/references";
import type { Compiler } from "./compiler/compiler";
import { Configs } from "./compiler/configs";
import { Programs } from "./compiler/programs";
import { type FileStyle, styleOf } from "./edit/file-style";
import { Singletons } from "./singletons/singletons";
import { ancestry, fileOf, nodeAt } from "./syntax/nodes";

/** The workspace's TypeScript and JavaScript at one revision. Everything is worked out on first need. */
export class TsProject {
  readonly configs: Configs;
  readonly packages: Packages;
  readonly modules = new Modules(this);
  readonly names = new Names(this);
  readonly references = new References(this);
  readonly hierarchy = new Hierarchy(this);
  readonly bodies = new Bodies(this);
  readonly loading = new Loading(this);
  readonly evaluationOrder = new EvaluationOrder(this);
  readonly singletons = new Singletons(this);
  readonly programs = new Programs(this);

  constructor(
    readonly workspace: Workspace,
    readonly compiler: Compiler,
  ) {
    this.configs = new Configs(workspace, compiler);
    this.packages = new Packages(workspace);
  }

  readonly files = once(() => this.workspace.files().filter((file) => SOURCE_FILE.test(file)));

  private readonly fileSet = once(() => new Set(this.files()));

  readonly hasFile = (file: string): boolean => this.fileSet().has(file);

  /** Files that may be classic scripts, whose top-level names are global. */
  readonly scripts = once(() =>
    this.files().filter((file) => {
      const text = DECLARATION_FILE.test(file) ? undefined : this.workspace.read(file);
      return text !== undefined && !/^(import|export)\b|\brequire\s*\(|\bexports\b/m.test(text);
    }),
  );

  readonly source = memoize((file: string): ts.SourceFile | undefined => {
    const text = this.hasFile(file) ? this.workspace.read(file) : undefined;
    return text === undefined ? undefined : this.compiler.parse(file, text);
  });

  readonly styleOf = memoize((source: ts.SourceFile): FileStyle => styleOf(source));

  /** The innermost node that covers the span. */
  nodeOf({ file, start, end }: Span): ts.Node {
    const source = this.source(file);
    if (!source) throw new Error(`${file} is not a source file of the workspace`);
    for (const node of ancestry(nodeAt(source, start))) if (node.end >= end) return node;
    return source;
  }

  isTest(place: ts.Node | string): boolean {
    return this.isTestFile(typeof place === "string" ? place : fileOf(place));
  }

  private readonly isTestFile = memoize((file: string): boolean => isTestFile(this.workspace.root, file));

  /** Whether field initialisers, `#` names, `??=` and the like are left to the runtime, or compiled away. */
  targetOf(file: string): ts.ScriptTarget {
    return this.configs.of(file).options.target ?? ts.ScriptTarget.ESNext;
  }
}
