import { posix } from "node:path";
import * as ts from "typescript/ast";
import { EditList } from "../../../model/edit-list";
import { endsLine, indentAt, indentRest, lineEnd, lineStart, startsLine } from "../../../model/layout";
import type { Reason, Span, TextEdit } from "../../../model/text";
import type { TsProject } from "../project";
import { membersOf } from "../syntax/classes";
import { type ClassNode, fileOf, isFromJsDoc, spanOf } from "../syntax/nodes";
import type { FileStyle } from "./file-style";
import { ImportEdits } from "./import-edits";
import { Referrer } from "./referrer";

/** The node with the comments that stand directly above it. */
export function spanWithComments(node: ts.Node): Span {
  const { text } = node.getSourceFile();
  let start = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).toReversed()) {
    const isDetached = /\n\s*\n/.test(text.slice(comment.end, start));
    if (isDetached || !startsLine(text, comment.pos)) break;
    start = comment.pos;
  }
  return { file: fileOf(node), start, end: node.end };
}

/** Where a line may be added after the node: past a comment that trails it. */
export function endWithComment(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const end = lineEnd(text, node.end);
  return /^\s*(\/\/.*|\/\*.*\*\/\s*)?$/.test(text.slice(node.end, end)) ? end : node.end;
}

/** Edits in terms of nodes. Imports are added as `refer` needs them, and tidied in `finish`. */
export class CodeEdits extends EditList {
  readonly refer: Referrer;
  /** What `finish` found out about the changed imports. */
  readonly cautions: Reason[] = [];
  private readonly imports: ImportEdits;

  constructor(readonly project: TsProject) {
    super(project.workspace);
    this.imports = new ImportEdits(project, this);
    this.refer = new Referrer(project, this.imports, this);
  }

  styleAt(node: ts.Node): FileStyle {
    return this.project.styleOf(node.getSourceFile());
  }

  replaceNode(node: ts.Node, text: string): void {
    this.replace(spanOf(node), text);
  }

  /** Replaces an expression, keeping the key of a shorthand property. */
  replaceValue(node: ts.Node, text: string): void {
    const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.getText() !== text;
    this.replaceNode(node, isShorthand ? `${node.getText()}: ${text}` : text);
  }

  /** Comments above it stay, as they may be about what follows. */
  removeStatement(statement: ts.Node): void {
    this.removeLines(spanOf(statement));
  }

  /** Removes a member or declaration together with its comments. */
  removeDeclaration(declaration: ts.Node): void {
    const span = spanWithComments(declaration);
    const { text } = declaration.getSourceFile();
    this.removeLines(startsLine(text, span.start) ? { ...span, end: endWithComment(declaration) } : span);
  }

  removeVariable(variable: ts.VariableDeclaration): void {
    const { declarations, parent } = variable.parent as ts.VariableDeclarationList;
    if (declarations.length === 1) this.removeStatement(parent);
    else this.removeFromList(declarations.map(spanOf), (index) => declarations[index] === variable);
  }

  /** `owner` is the node that has the list. */
  insertItem(owner: ts.Node, list: ts.NodeArray<ts.Node>, index: number, item: string): void {
    const items = list.filter((each) => !isFromJsDoc(each)).map(spanWithComments);
    this.insertInList(items, index, item, { file: fileOf(owner), start: list.pos, end: list.pos });
  }

  /** Adds code on its own lines after a statement or member. `gap` puts a blank line between. */
  insertAfter(node: ts.Node, code: string, gap = false): void {
    const { text } = node.getSourceFile();
    const indent = indentAt(text, node.getStart());
    const sharesLine = !endsLine(text, endWithComment(node));
    const needsSemicolon = sharesLine && !/[;}]/.test(text[node.end - 1] ?? "");
    const lead = sharesLine && !code.includes("\n") ? " " : `\n${gap ? "\n" : ""}${indent}`;
    this.insert(fileOf(node), endWithComment(node), `${needsSemicolon ? ";" : ""}${lead}${indentRest(code, indent)}`);
  }

  /** Adds code on its own lines before a statement or member, and before its comments. */
  insertBefore(node: ts.Node, code: string, gap = false): void {
    const { text } = node.getSourceFile();
    const { start } = spanWithComments(node);
    const indent = indentAt(text, start);
    if (startsLine(text, start))
      this.insert(fileOf(node), lineStart(text, start), `${indent}${indentRest(code, indent)}\n${gap ? "\n" : ""}`);
    else this.insert(fileOf(node), start, `${indentRest(code, indent)}${/[;}]$/.test(code) ? "" : ";"} `);
  }

  /** Adds code as the first thing in a block or a class. */
  insertFirst(container: ts.Block | ClassNode, code: string, gap = false): void {
    const first = ts.isBlock(container)
      ? container.statements.find((each) => !isFromJsDoc(each) && !isDirective(each))
      : membersOf(container)[0];
    if (first) {
      this.insertBefore(first, code, gap);
      return;
    }
    const { text } = container.getSourceFile();
    const close = container.end - 1;
    const outer = indentAt(
      text,
      startsLine(text, close)
        ? close
        : container.parent && ts.isBlock(container)
          ? container.parent.getStart()
          : container.getStart(),
    );
    const inner = outer + this.styleAt(container).indent;
    this.replace(
      { file: fileOf(container), start: text.slice(0, close).trimEnd().length, end: close },
      `\n${inner}${indentRest(code, inner)}\n${outer}`,
    );
  }

  finish(): TextEdit[] {
    for (const { file, module } of this.imports.hastened()) {
      const message = `This file gains an import of ${posix.basename(module)}, which does something as it loads and was only loaded on demand. Check that it may load this early.`;
      const start = Math.max(0, this.textOf(file).search(/\bimport\s*\(/));
      this.cautions.push({ code: "load-order", message, at: { file, start, end: start } });
    }
    const undo = this.checkpoint();
    this.imports.write(false);
    if (!this.project.evaluationOrder.upsetBy(this.all())) return this.all();
    undo();
    this.imports.write(true);
    const name = this.project.evaluationOrder.upsetBy(this.all());
    if (name) {
      const message = `${name.getText()} is read here as modules load, inside an import cycle. With the new imports it may not be initialised yet. Break the cycle first.`;
      this.cautions.push({ code: "load-order", message, at: spanOf(name) });
    }
    return this.all();
  }
}

export function isDirective(statement: ts.Node): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}
