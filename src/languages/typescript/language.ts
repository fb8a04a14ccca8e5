import * as ts from "typescript/ast";
import type { Injector } from "../../model/injection";
import type { Language, Subject } from "../../model/language";
import type { InjectOptions } from "../../model/request";
import type { Reason, Span, TextEdit } from "../../model/text";
import { newErrors } from "./compiler/verify";
import { TsConverter } from "./convert/converter";
import { TsExtractor } from "./extract/extractor";
import { TsInjector } from "./inject/injector";
import { TsInspector } from "./inspect/inspector";
import type { TsProject } from "./project";
import { TsResetter } from "./reset/resetter";
import type { TsSingleton, TsUse } from "./singletons/singleton";
import { declarationsNamed, subjectAt, type TsClass } from "./subjects";
import { ancestry, isClass } from "./syntax/nodes";
import { isReserved } from "./syntax/scopes";

/** TypeScript and JavaScript, which call each other and so are one language here. */
export class TsLanguage implements Language<TsSingleton, TsClass> {
  readonly converter: TsConverter;
  readonly inspector: TsInspector;

  constructor(private readonly project: TsProject) {
    this.converter = new TsConverter(project);
    this.inspector = new TsInspector(project);
  }

  singletons(file?: string): readonly TsSingleton[] {
    return file === undefined ? this.project.singletons.all() : this.project.singletons.inFile(file);
  }

  canRead(file: string): boolean {
    return this.project.source(file) !== undefined;
  }

  usesOf(singleton: TsSingleton): readonly TsUse[] {
    return this.project.singletons.usesOf(singleton);
  }

  singletonAround(at: Span): TsSingleton | undefined {
    const around = [...ancestry(this.project.nodeOf(at))];
    const classes = around.filter(isClass);
    const { singletons } = this.project;
    const byMachinery = singletons
      .inFile(at.file)
      .find(({ machinery }) => machinery.some((part) => around.includes(part)));
    return (
      byMachinery ??
      (classes.length > 0 ? singletons.all().find(({ type }) => type && classes.includes(type)) : undefined)
    );
  }

  subjectAt(file: string, offset: number): Subject<TsSingleton, TsClass> | undefined {
    return subjectAt(this.project, file, offset);
  }

  declarationsNamed(file: string, name: string): readonly Span[] {
    const source = this.project.source(file);
    return source ? declarationsNamed(source, name) : [];
  }

  isValidName(name: string): boolean {
    return ts.isIdentifierText(name) && !isReserved(name);
  }

  injector(singleton: TsSingleton, options: InjectOptions): Injector {
    return new TsInjector(this.project, singleton, options);
  }

  resetter(singleton: TsSingleton): TsResetter {
    return new TsResetter(this.project, singleton);
  }

  extractor(singleton: TsSingleton): TsExtractor {
    return new TsExtractor(this.project, singleton);
  }

  doubtsAbout(files: readonly string[]): Reason[] {
    return [...new Set(files.map(this.project.configs.of))].flatMap(({ file, fault }) => {
      const message = `This configuration cannot be read (${fault}), so its path aliases and options may have been missed. Fix it first, to be sure of every caller.`;
      return file && fault ? [{ code: "broken-configuration", message, at: { file, start: 0, end: 0 } }] : [];
    });
  }

  verify(edits: readonly TextEdit[], dependents: readonly string[]): readonly Reason[] {
    return newErrors(this.project, edits, dependents);
  }
}
