import { posix } from "node:path";
import { indentRest, lineStart, startsLine } from "../../../model/layout";
import { memoize } from "../../../model/memo";
import type { Span, TextEdit } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { spanWithComments, TreeEdits } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass, Visibility } from "../analysis/classes";
import type { CppProject } from "../project";
import { statementOf } from "../syntax/declarations";
import { namespaceOf } from "../syntax/names";
import { isHeader } from "../syntax/source-text";
import { FileStyle } from "./file-style";
import { Preambles } from "./preambles";

/** Edits of C++ files. Includes and forward declarations are collected, and written by `finish`. */
export class CppEdits extends TreeEdits {
  private readonly preambles: Preambles;

  constructor(private readonly project: CppProject) {
    super(project.workspace);
    this.preambles = new Preambles(project, this);
  }

  readonly styleOf = memoize((file: string): FileStyle => new FileStyle(this.project, file));

  /** Has `file` include a standard header, given as `<mutex>`, or a file of the workspace, unless it does already. */
  include(file: string, header: string, site?: Span): void {
    this.preambles.include(file, header, site);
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
    else this.preambles.announce(type, site);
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
    this.preambles.write();
    const edits = this.all();
    undo();
    return edits;
  }
}
