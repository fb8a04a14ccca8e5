import { groupBy } from "../../../model/collections";
import { lineEnd, lineStart, nextLineStart } from "../../../model/layout";
import type { Span } from "../../../model/text";
import { endWithComment, spanWithComments, type TreeEdits } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";
import { declarationsBy } from "../syntax/declarations";
import { namespaceOf } from "../syntax/names";
import { directivesOf } from "../syntax/source-text";

/** The includes and forward declarations that files must gain, and where they go. */
export class Preambles {
  private readonly wanted: { site: Span; written: string; header: string | undefined }[] = [];
  private readonly announced: { site: SyntaxNode; type: CppClass }[] = [];

  constructor(
    private readonly project: CppProject,
    private readonly edits: TreeEdits,
  ) {}

  include(file: string, header: string, site: Span = this.firstCodeIn(file)): void {
    const { includes } = this.project;
    const isStandard = header.startsWith("<");
    const has = includes.before(site).some((each) => (isStandard ? each.written : each.target) === header);
    if (header !== file && !has)
      this.wanted.push({
        site,
        written: isStandard ? header : includes.spell(file, header),
        header: isStandard ? undefined : header,
      });
  }

  announce(type: CppClass, site: SyntaxNode): void {
    if (!this.isDeclaredAt(type, site)) this.announced.push({ site, type });
  }

  write(): void {
    for (const [file, wanted] of groupBy(this.wanted, ({ site }) => site.file)) {
      const needed = wanted.filter(({ header }) => !header || !this.gainsThroughOwnHeader(file, header));
      const first = Math.min(...needed.map(({ site }) => site.start));
      for (const written of new Set(needed.map((each) => each.written).sort()))
        this.writeInclude(
          file,
          written,
          first,
          needed.map(({ site }) => site),
        );
    }
    for (const [file, announced] of groupBy(this.announced, ({ site }) => site.file)) {
      for (const [type, sites] of groupBy(announced, (each) => each.type)) {
        const isIncluded = this.wanted.some(({ site, header }) => site.file === file && header === type.node.file);
        if (!isIncluded)
          this.writeForwardDeclaration(
            type,
            sites.map(({ site }) => site).sort((a, b) => a.start - b.start),
          );
      }
    }
  }

  private gainsThroughOwnHeader(file: string, header: string): boolean {
    return this.wanted.some(
      (each) => each.header === header && this.project.includes.sourceOf(each.site.file) === file,
    );
  }

  private firstCodeIn(file: string): Span {
    const start =
      this.project.tree(file)?.parts.find((part) => !part.is("preproc_include"))?.start ??
      this.edits.textOf(file).length;
    return { file, start, end: start };
  }

  private isDeclaredAt(type: CppClass, site: SyntaxNode): boolean {
    const { names, types, includes } = this.project;
    const files = new Set([site.file, ...includes.before(site).flatMap(({ target }) => target ?? [])]);
    // In a cycle of includes, which file is read first depends on who includes them.
    const certain = [...files].filter((file) => file === site.file || !includes.visibleFrom(file).has(site.file));
    return certain.some((file) =>
      (names.declaredIn(file).get(type.name) ?? []).some(
        (each) =>
          each.kind === "class" &&
          (file !== site.file || each.name.start < site.start) &&
          types.classNamedBy(each.name) === type,
      ),
    );
  }

  private writeInclude(file: string, written: string, before: number, sites: readonly Span[]): void {
    const { project } = this;
    const text = this.edits.textOf(file);
    const limit = Math.min(before, this.firstCodeIn(file).start);
    const usable = project.includes
      .of(file)
      .filter(({ at }) => at.end <= limit && sites.every((site) => project.isCompiledWith(at, site)));
    const isOwn = (target: string | undefined): boolean =>
      target !== undefined && project.includes.sourceOf(target) === file;
    const alike = usable.filter((each) => each.written[0] === written[0] && !isOwn(each.target));
    const isSorted = alike.every((each, index) => index === 0 || (alike[index - 1]?.written ?? "") <= each.written);
    const next = isSorted
      ? alike.find((each) => each.written > written && !/pch|stdafx|precomp|config/i.test(each.written))
      : undefined;
    const line = `#include ${written}`;
    const previous = alike.at(-1) ?? usable.at(-1);
    const quoted =
      written.startsWith("<") && alike.length === 0 ? usable.find((each) => !isOwn(each.target)) : undefined;
    const isFirstOfKind = !this.wanted.some(
      (each) => each.site.file === file && each.written[0] === written[0] && each.written < written,
    );
    const isLastOfKind = !this.wanted.some(
      (each) => each.site.file === file && each.written[0] === written[0] && each.written > written,
    );
    if (next) this.edits.insert(file, next.at.start, `${line}\n`);
    else if (quoted) this.edits.insert(file, quoted.at.start, `${line}\n${isLastOfKind ? "\n" : ""}`);
    else if (previous)
      this.edits.insert(
        file,
        lineEnd(text, previous.at.end),
        `\n${alike.length === 0 && isFirstOfKind ? "\n" : ""}${line}`,
      );
    else {
      const top = this.topOf(file);
      const endsGroup = !this.wanted.some((each) => each.site.file === file && each.written > written);
      this.insertFirstAfterIncludes(file, top, `${line}\n${endsGroup ? "\n" : ""}`);
    }
  }

  /** Includes go ahead of code that is inserted at the same place, and keep their own order. */
  private insertFirstAfterIncludes(file: string, offset: number, text: string): void {
    const earlier = this.edits.take({ file, start: offset, end: offset });
    const includes = /^(#include.*\n+)*/.exec(earlier)?.[0] ?? "";
    this.edits.insert(file, offset, includes + text + earlier.slice(includes.length));
  }

  /** The start of the first line after the opening comment, `#pragma once` and the include guard. */
  private topOf(file: string): number {
    const { project } = this;
    const text = this.edits.textOf(file);
    const code = this.firstCodeIn(file);
    const first = project.tree(file)?.parts.find((part) => part.start === code.start);
    const opening = directivesOf(project.code(file)).filter(
      ({ start, end, keyword }) =>
        end <= code.start &&
        /^(pragma|define)$/.test(keyword) &&
        project.branchesAround({ file, start, end }).length === 0,
    )[0];
    const firstDirective = directivesOf(project.code(file))[0]?.start ?? text.length;
    let offset = opening
      ? nextLineStart(text, opening.end)
      : lineStart(text, Math.min(firstDirective, first ? spanWithComments(first).start : text.length));
    while (offset < text.length && !text.slice(offset, lineEnd(text, offset)).trim())
      offset = nextLineStart(text, offset);
    return offset;
  }

  private writeForwardDeclaration(type: CppClass, sites: readonly SyntaxNode[]): void {
    const [site] = sites as [SyntaxNode];
    const home = namespaceOf(type.node);
    const scopes = site
      .ancestry()
      .filter((each) => !each.parent || (each.is("declaration_list") && each.parent.field("name")));
    const pathIn = (scope: SyntaxNode): string => (scope.parent ? namespaceOf(scope) : "");
    const scope =
      scopes.find((each) => `${home}::`.startsWith(`${pathIn(each)}::`) && !each.enclosing("linkage_specification")) ??
      site.root;
    const missing = home.slice(pathIn(scope).length).split("::").filter(Boolean);
    const line = missing.reduceRight(
      (inner, name) => `namespace ${name} { ${inner} }`,
      `${type.node.children[0]?.text} ${type.name};`,
    );
    const usable = scope.parts.filter(
      (part) =>
        !part.is("preproc_include") &&
        part.start <= site.start &&
        sites.every((each) => this.project.isCompiledWith(part, each)),
    );
    const isForward = (part: SyntaxNode): boolean =>
      declarationsBy(part).some(({ kind, node }) => kind === "class" && !node.field("body"));
    const [first] = usable;
    const forward = usable.findLast(isForward);
    if (forward)
      this.edits.insert(
        site.file,
        lineEnd(site.source.text, endWithComment(forward)),
        `\n${site.source.text.slice(lineStart(site.source.text, forward.start), forward.start).replace(/\S.*/, "")}${line}`,
      );
    else if (first) this.edits.insertBefore(first, line, true);
    else
      this.insertFirstAfterIncludes(
        site.file,
        this.topOf(site.file),
        `${missing.length === home.split("::").filter(Boolean).length ? line : home.split("::").reduceRight((inner, name) => `namespace ${name} { ${inner} }`, `${type.node.children[0]?.text} ${type.name};`)}\n\n`,
      );
  }
}
