import * as ts from "typescript/ast";
import { memoize } from "../../model/memo";
import type { Span } from "../../model/text";
import type { Workspace } from "../../model/workspace";
import { Bodies } from "./analysis/bodies";
import { EvaluationOrder } from "./analysis/evaluation-order";
import { Hierarchy } from "./analysis/hierarchy";
import { Loading } from "./analysis/loading";
import type { Modules } from "./analysis/modules";
import { Names } from "./analysis/names";
import type { Packages } from "./analysis/packages";
import { References } from "./analysis/references";
import type { Compiler } from "./compiler/compiler";
import type { Configs } from "./compiler/configs";
import type { Programs } from "./compiler/programs";
import { type FileStyle, styleOf } from "./edit/file-style";
import type { Layout } from "./layout";
import { Singletons } from "./singletons/singletons";
import { ancestry, fileOf, nodeAt } from "./syntax/nodes";

/** The workspace's TypeScript and JavaScript at one revision. Everything is worked out on first need. */
export class TsProject {
  readonly workspace: Workspace;
  readonly compiler: Compiler;
  readonly configs: Configs;
  readonly packages: Packages;
  readonly modules: Modules;
  readonly programs: Programs;
  readonly files: Layout["files"];
  readonly hasFile: Layout["hasFile"];
  readonly names = new Names(this);
  readonly references = new References(this);
  readonly hierarchy = new Hierarchy(this);
  readonly bodies = new Bodies(this);
  readonly loading = new Loading(this);
  readonly evaluationOrder = new EvaluationOrder(this);
  readonly singletons = new Singletons(this);

  constructor(private readonly layout: Layout) {
    this.workspace = layout.workspace;
    this.compiler = layout.compiler;
    this.configs = layout.configs;
    this.packages = layout.packages;
    this.modules = layout.modules;
    this.programs = layout.programs;
    this.files = layout.files;
    this.hasFile = layout.hasFile;
  }

  readonly source = memoize((file: string): ts.SourceFile | undefined => this.layout.source(file));

  readonly styleOf = memoize((source: ts.SourceFile): FileStyle => styleOf(source));

  /** The innermost node that covers the span. */
  nodeOf({ file, start, end }: Span): ts.Node {
    const source = this.source(file);
    if (!source) throw new Error(`${file} is not a source file of the workspace`);
    for (const node of ancestry(nodeAt(source, start))) if (node.end >= end) return node;
    return source;
  }

  isTest(place: ts.Node | string): boolean {
    return this.layout.isTest(typeof place === "string" ? place : fileOf(place));
  }

  /** Whether field initialisers, `#` names, `??=` and the like are left to the runtime, or compiled away. */
  targetOf(file: string): ts.ScriptTarget {
    return this.configs.of(file).options.target ?? ts.ScriptTarget.ESNext;
  }
}
