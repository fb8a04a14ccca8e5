import { LANGUAGES, type LanguageHost, type LanguageSupport } from "../languages/registry";
import type { Language } from "../model/language";
import type { Span } from "../model/text";
import type { Places } from "../refactorings/context";
import { DiskWorkspace } from "../workspace/disk-workspace";
import { isTestFile, relativePath } from "../workspace/paths";
import { LineIndex } from "../workspace/positions";
import type { Place } from "./protocol";

/** One root folder: its files, and the languages that have been needed so far. */
export class Session implements Places {
  readonly workspace: DiskWorkspace;
  private readonly hosts = new Map<LanguageSupport, LanguageHost>();
  private readonly lines = new Map<string, { text: string; index: LineIndex }>();

  constructor(root: string) {
    this.workspace = new DiskWorkspace(root);
  }

  async languageOf(file: string): Promise<Language | undefined> {
    const support = LANGUAGES.find(({ files }) => files.test(file));
    return support && this.load(support);
  }

  async languagesPresent(): Promise<Language[]> {
    const languages: Language[] = [];
    for (const support of LANGUAGES) {
      if (this.workspace.files().some((file) => support.files.test(file))) languages.push(await this.load(support));
    }
    return languages;
  }

  /** The file's language, or without a file all that the workspace has. */
  async languagesFor(file: string | undefined): Promise<Language[]> {
    return file === undefined ? this.languagesPresent() : [(await this.languageOf(file)) ?? []].flat();
  }

  placeOf({ file, start }: Span): Place {
    return { file, ...this.linesOf(file).placeOf(start) };
  }

  offsetOf({ file, line, column }: Place): number | undefined {
    return this.linesOf(file).offsetOf(line, column);
  }

  relative(file: string): string {
    return relativePath(this.workspace.root, file);
  }

  readonly describe = (at: Span): string => `${this.relative(at.file)}:${this.placeOf(at).line}`;

  readonly isTest = (file: string): boolean => isTestFile(this.workspace.root, file);

  textOf(file: string): string {
    return this.workspace.read(file) ?? "";
  }

  dispose(): void {
    for (const host of this.hosts.values()) host.dispose();
    this.hosts.clear();
  }

  private async load(support: LanguageSupport): Promise<Language> {
    const host = this.hosts.get(support) ?? (await support.start(this.workspace));
    this.hosts.set(support, host);
    return host.current();
  }

  private linesOf(file: string): LineIndex {
    const text = this.textOf(file);
    let known = this.lines.get(file);
    if (known?.text !== text) {
      known = { text, index: new LineIndex(text) };
      this.lines.set(file, known);
    }
    return known.index;
  }
}
