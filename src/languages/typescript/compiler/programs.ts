import * as ts from "typescript/ast";
import {
  type Checker,
  type CompilerOptions,
  type CreateSnapshotProgramParams,
  type Diagnostic,
  DiagnosticCategory,
  ModuleKind,
  ModuleResolutionKind,
  type ProjectId,
  type Snapshot,
} from "typescript/sync";
import { groupBy } from "../../../model/collections";
import { memoize, once } from "../../../model/memo";
import { DECLARATION_FILE } from "../analysis/modules";
import type { Layout } from "../layout";
import { ancestry, fileOf, nodeAt } from "../syntax/nodes";
import type { Config } from "./configs";

/** Files that are checked together. Those that a configuration leaves out get its options but a program of their own. */
interface Unit {
  readonly config: Config;
  readonly included: boolean;
}

const PRESERVE_JSX = 1;
const LAYOUT_OPTIONS = [
  "baseUrl",
  "outDir",
  "outFile",
  "rootDir",
  "declarationDir",
  "composite",
  "incremental",
  "tsBuildInfoFile",
  "emitDeclarationOnly",
];

/** The type checker, loaded only for the configurations that a question touches. */
export class Programs {
  private snapshot: Snapshot | undefined;
  private readonly loaded = new Map<Unit, ProjectId>();
  private readonly edited = new Set<string>();

  constructor(private readonly layout: Layout) {}

  /** The checker for a node's file, and the same node in the checker's own tree. */
  checking(node: ts.Node): { checker: Checker; node: ts.Node } | undefined {
    const file = fileOf(node);
    const loaded = this.projectIn(this.load([file]), file);
    const source = loaded?.program.getSourceFile(file);
    const twin = source && twinOf(node, source);
    return loaded && twin ? { checker: loaded.checker, node: twin } : undefined;
  }

  /** The declarations, in the workspace or outside it, of the member or name at this node. Empty where it is `any`. */
  declarationsAt(name: ts.Node): ts.Node[] {
    const twin = this.checking(name);
    const declarations = twin?.checker.getSymbolAtLocation(twin.node)?.declarations ?? [];
    return declarations.flatMap((handle) => {
      const declaration = handle.resolve();
      const source = declaration && this.layout.source(fileOf(declaration));
      return declaration ? [(source && twinOf(declaration, source)) ?? declaration] : [];
    });
  }

  /** The errors in these files, as they are or with some texts replaced. */
  errorsIn(files: readonly string[], replaced?: ReadonlyMap<string, string>): Diagnostic[] {
    if (files.length === 0) return [];
    const current = this.load(files);
    const snapshot = replaced
      ? current.update({ fileSystem: { kind: "layer", files: Object.fromEntries(replaced) }, ensurePrograms: true })
      : current;
    try {
      return [...groupBy(files, (file) => this.projectIn(snapshot, file)?.program)]
        .flatMap(([program, group]) =>
          program ? [...program.getSyntacticDiagnostics(group), ...program.getSemanticDiagnostics(group)] : [],
        )
        .filter(({ category }) => category === DiagnosticCategory.Error);
    } finally {
      if (replaced) snapshot.dispose();
    }
  }

  /** Has these files read again before the next question. */
  refresh(files: readonly string[]): void {
    for (const file of this.snapshot ? files : []) this.edited.add(file);
  }

  dispose(): void {
    this.snapshot?.dispose();
  }

  private projectIn(snapshot: Snapshot, file: string): ReturnType<Snapshot["getProject"]> {
    const id = this.loaded.get(this.unitOf(file));
    return id === undefined ? undefined : snapshot.getProject(id);
  }

  private load(files: readonly string[]): Snapshot {
    const missing = [...new Set(files.map((file) => this.unitOf(file)))].filter((unit) => !this.loaded.has(unit));
    if (this.snapshot && missing.length === 0 && this.edited.size === 0) return this.snapshot;
    const createPrograms = missing.map((unit) => this.programFor(unit));
    const { workspace } = this.layout;
    const texts = [...workspace.overlay(), ...[...this.edited].map((file) => [file, workspace.read(file) ?? ""])];
    const fileSystem = { kind: "layer", files: Object.fromEntries(texts) } as const;
    this.edited.clear();
    const previous = this.snapshot;
    const next = previous
      ? previous.update({ createPrograms, fileSystem, ensurePrograms: true })
      : this.layout.compiler.api.createSnapshot({
          createPrograms,
          fileSystem,
          fileNotifications: { invalidateAll: true },
        });
    previous?.dispose();
    for (const [index, program] of (next.operation.createdPrograms ?? []).entries()) {
      const unit = missing[index];
      if (unit) this.loaded.set(unit, program.id);
    }
    this.snapshot = next;
    return next;
  }

  private unitOf(file: string): Unit {
    const config = this.layout.configs.of(file);
    return this.unitsOf(config)[config.files.has(file) ? 0 : 1];
  }

  private readonly unitsOf = memoize((config: Config): [Unit, Unit] => [
    { config, included: true },
    { config, included: false },
  ]);

  private readonly filesByUnit = once(() => groupBy(this.layout.files(), (file) => this.unitOf(file)));

  private programFor(unit: Unit): CreateSnapshotProgramParams {
    const { config, included } = unit;
    const ambient = [...config.files].filter((file) => DECLARATION_FILE.test(file));
    const rootFiles = included ? [...config.files] : [...ambient, ...(this.filesByUnit().get(unit) ?? [])];
    return { rootFiles, compilerOptions: this.optionsFor(unit, rootFiles) };
  }

  private optionsFor({ config, included }: Unit, files: readonly string[]): CompilerOptions {
    const options: CompilerOptions = Object.fromEntries(
      Object.entries(config.options).filter(([key]) => !LAYOUT_OPTIONS.includes(key)),
    );
    const isModernNode = (options.module ?? 0) >= ModuleKind.Node16 && (options.module ?? 0) <= ModuleKind.NodeNext;
    return {
      // What older compilers assumed where a configuration is silent.
      strict: false,
      types: ["*"],
      jsx: PRESERVE_JSX,
      ...options,
      ...(isModernNode ? {} : { moduleResolution: ModuleResolutionKind.Bundler }),
      ...(config.file ? {} : { module: ModuleKind.Preserve, experimentalDecorators: true }),
      allowJs: options.allowJs || !included,
      paths: { ...structuredClone(config.paths as Record<string, string[]>), ...this.sourcePaths(files) },
      noCheck: false,
      noEmit: true,
    };
  }

  /** Leads the checker to the sources that `Modules` finds, so that an edit in one package shows in the others. */
  private sourcePaths(files: readonly string[]): Record<string, string[]> {
    const { modules } = this.layout;
    const targets = new Map<string, Set<string>>();
    const visited = new Set(files);
    for (const file of visited) {
      for (const specifier of modules.specifiersIn(file)) {
        const target = modules.resolve(specifier, file);
        if (!target) continue;
        visited.add(target);
        if (!specifier.startsWith(".")) targets.set(specifier, (targets.get(specifier) ?? new Set()).add(target));
      }
    }
    return Object.fromEntries(
      [...targets].filter(([, each]) => each.size === 1).map(([specifier, each]) => [specifier, [...each]]),
    );
  }
}

function twinOf(node: ts.Node, source: ts.SourceFile): ts.Node | undefined {
  if (node.getSourceFile() === source) return node;
  if (ts.isSourceFile(node)) return source;
  for (const each of ancestry(nodeAt(source, node.end - 1))) {
    if (each.kind === node.kind && each.pos === node.pos) return each;
  }
  return undefined;
}
