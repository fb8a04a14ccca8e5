import { posix } from "node:path";
import { groupBy } from "../../../model/collections";
import { indentRest, lineEnd, lineStart, nextLineStart, startsLine } from "../../../model/layout";
import { memoize } from "../../../model/memo";
import type { Span, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { endWithComment, spanWithComments, TreeEdits } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass, Visibility } from "../analysis/classes";
import type { CppProject } from "../project";
import { declarationsBy, statementOf } from "../syntax/declarations";
import { namespaceOf } from "../syntax/names";
import { directivesOf, isHeader } from "../syntax/source-text";
import { FileStyle } from "./file-style";

/** Edits of C++ files. Includes and forward declarations are collected, and written by `finish`. */
export class CppEdits extends TreeEdits {
  private readonly wanted: { site: Span; written: string; header: string | undefined }[] = [];
  private readonly announced: { site: SyntaxNode; type: CppClass }[] = [];

  constructor(private readonly project: CppProject) {
    super(project.workspace);
  }

  readonly styleOf = memoize((file: string): FileStyle => new FileStyle(this.project, file));

  /** Has `file` include a standard header, given as `<mutex>`, or a file of the workspace, unless it does already. */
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

  /** Makes sure that what is declared at `declaration` can be used at `site`. Throws `Unspellable` where no include would do. */
  reach(declaration: SyntaxNode, name: string, site: SyntaxNode): void {
    const { includes } = this.project;
    const home = declaration.file;
    const refuse = (code: string, problem: string): never => {
      throw new Unspellable(code, site, `${name} is needed here, but ${problem}`);
    };
    if (home === site.file) {
      const isInside =
        site.ancestry().some((each) => each.is("field_declaration_list") && each.holds(declaration)) ||
        declaration.holds(site);
      if (declaration.start > site.start && !isInside)
        refuse("declared-later", "is declared further down. Move this code below it first.");
    } else if (!isHeader(home)) {
      if (!includes.visibleFrom(site.file).has(home))
        refuse(
          "not-visible",
          `is declared in ${posix.basename(home)}, which cannot be included. Move it to a header first.`,
        );
    } else if (includes.visibleFrom(home).has(site.file)) {
      refuse(
        "include-cycle",
        `${posix.basename(home)} includes this file, so this file cannot include it. Move this code to a source file first.`,
      );
    } else this.include(site.file, home, site);
  }

  /** The class's name as code at `site` must write it, with an include or, if `name` is all it needs, a forward declaration. */
  refer(type: CppClass, site: SyntaxNode, needs: "name" | "definition"): string {
    const canAnnounce =
      !type.isTemplate &&
      !this.project.classes.outer(type) &&
      !type.node
        .ancestry()
        .some((each) => each.is("namespace_definition") && (!each.field("name") || each.child("inline")));
    const prefersInclude = !isHeader(site.file) && isHeader(type.node.file);
    if (needs === "definition" || !canAnnounce || prefersInclude) this.reach(type.node, type.name, site);
    else if (!this.isDeclaredAt(type, site)) this.announced.push({ site, type });
    return this.spell(type, site);
  }

  /** The shortest name that means the class at `site`. */
  spell(type: CppClass, site: SyntaxNode): string {
    const { names, classes, types, includes } = this.project;
    const files = new Set([...includes.visibleFrom(site.file), type.node.file]);
    const path = classes.pathOf(type).split("::");
    const [found] = names.lookup(type.name, site, files);
    if (found && types.classNamedBy(found.name) === type) return type.name;
    const here = namespaceOf(site).split("::");
    const shared = path.findIndex((part, index) => part !== here[index] || index === path.length - 1);
    const rest = found && shared === path.length - 1 ? path : path.slice(shared);
    return (found && rest.length === 1 ? "::" : "") + rest.join("::");
  }

  /** Adds members at the end of the class's last section of that visibility, or in a new section. */
  addMembers(type: CppClass, visibility: Visibility, code: string): void {
    const last = this.project.classes
      .members(type)
      .findLast(
        (each) => each.visibility === visibility && this.project.isCompiledWith(each.declaration.node, type.node),
      );
    if (last) {
      this.insertAfter(
        statementOf(last.declaration.node),
        code,
        last.declaration.kind !== "variable" || code.includes("("),
      );
    } else this.addSection(type, visibility, code);
  }

  /** Adds a section at the end of the class. */
  addSection(type: CppClass, visibility: Visibility, code: string): void {
    const { text } = type.node.source;
    const { member, label } = this.styleOf(type.node.file).indentsOf(type);
    const close = type.body.end - 1;
    const gap = type.body.parts.length > 0 ? "\n" : "";
    const section = `${label}${visibility}:\n${member}${indentRest(code, member)}\n`;
    if (startsLine(text, close)) this.insert(type.node.file, lineStart(text, close), gap + section);
    else this.insert(type.node.file, close, `${visibility}: ${code} `);
  }

  /** Removes a declaration with its `template` line, its comments and its semicolon. */
  removeWhole(node: SyntaxNode): void {
    const statement = statementOf(node);
    const semicolon = /^[ \t]*;/.exec(statement.source.text.slice(statement.end, statement.end + 20))?.[0].length;
    if (semicolon) this.removeLines({ ...spanWithComments(statement), end: statement.end + semicolon });
    else this.removeDeclaration(statement);
  }

  /** All edits, with the includes and forward declarations that they need. */
  finish(): TextEdit[] {
    const undo = this.checkpoint();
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
    const edits = this.all();
    undo();
    return edits;
  }

  private gainsThroughOwnHeader(file: string, header: string): boolean {
    return this.wanted.some(
      (each) => each.header === header && this.project.includes.sourceOf(each.site.file) === file,
    );
  }

  private firstCodeIn(file: string): Span {
    const start =
      this.project.tree(file)?.parts.find((part) => !part.is("preproc_include"))?.start ?? this.textOf(file).length;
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
    const text = this.textOf(file);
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
    if (next) this.insert(file, next.at.start, `${line}\n`);
    else if (quoted) this.insert(file, quoted.at.start, `${line}\n${isLastOfKind ? "\n" : ""}`);
    else if (previous)
      this.insert(file, lineEnd(text, previous.at.end), `\n${alike.length === 0 && isFirstOfKind ? "\n" : ""}${line}`);
    else {
      const top = this.topOf(file);
      const endsGroup = !this.wanted.some((each) => each.site.file === file && each.written > written);
      this.insertFirstAfterIncludes(file, top, `${line}\n${endsGroup ? "\n" : ""}`);
    }
  }

  /** Includes go ahead of code that is inserted at the same place, and keep their own order. */
  private insertFirstAfterIncludes(file: string, offset: number, text: string): void {
    const earlier = this.take({ file, start: offset, end: offset });
    const includes = /^(#include.*\n+)*/.exec(earlier)?.[0] ?? "";
    this.insert(file, offset, includes + text + earlier.slice(includes.length));
  }

  /** The start of the first line after the opening comment, `#pragma once` and the include guard. */
  private topOf(file: string): number {
    const { project } = this;
    const text = this.textOf(file);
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
      this.insert(
        site.file,
        lineEnd(site.source.text, endWithComment(forward)),
        `\n${site.source.text.slice(lineStart(site.source.text, forward.start), forward.start).replace(/\S.*/, "")}${line}`,
      );
    else if (first) this.insertBefore(first, line, true);
    else
      this.insertFirstAfterIncludes(
        site.file,
        this.topOf(site.file),
        `${missing.length === home.split("::").filter(Boolean).length ? line : home.split("::").reduceRight((inner, name) => `namespace ${name} { ${inner} }`, `${type.node.children[0]?.text} ${type.name};`)}\n\n`,
      );
  }
}
