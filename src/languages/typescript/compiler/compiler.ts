import type * as ts from "typescript/ast";
import { API, type RetainedSourceFile } from "typescript/sync";
import { compilerPath } from "../compiler-path";

/** The native compiler process and the syntax trees it has made. It outlives the analyses, which last one revision. */
export class Compiler {
  private started: API | undefined;
  private readonly trees = new Map<string, { text: string; lease: RetainedSourceFile }>();

  constructor(private readonly root: string) {}

  get api(): API {
    this.started ??= new API({ cwd: this.root, tsserverPath: compilerPath() });
    return this.started;
  }

  /** The same text gives the same tree, so that nodes compare by identity. */
  parse(file: string, text: string): ts.SourceFile {
    let tree = this.trees.get(file);
    if (tree?.text !== text) {
      tree?.lease.dispose();
      tree = { text, lease: this.lease(file, text) };
      this.trees.set(file, tree);
    }
    return tree.lease.sourceFile;
  }

  /** Looks at a text that the file does not hold yet. */
  withDraft<T>(file: string, text: string, look: (draft: ts.SourceFile) => T): T {
    const lease = this.lease(file, text);
    try {
      return look(lease.sourceFile);
    } finally {
      lease.dispose();
    }
  }

  /** The tree would otherwise decode its own copy of the text, and its name at every read. */
  private lease(file: string, text: string): RetainedSourceFile {
    const lease = this.api.createSourceFile(file, text);
    const { sourceFile } = lease;
    Object.defineProperties(sourceFile, {
      text: { value: text, configurable: true },
      fileName: { value: sourceFile.fileName, configurable: true },
    });
    return lease;
  }

  dispose(): void {
    const api = this.started;
    this.started = undefined;
    this.trees.clear();
    api?.close();
  }
}
