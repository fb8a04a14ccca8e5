import { indentAt, indentRest, startsLine } from "../../../model/layout";
import { lowerCamel } from "../../../model/naming";
import type { InjectOptions } from "../../../model/request";
import type { Reason } from "../../../model/text";
import { endWithComment } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, hasModifier, isStorage, type Member, withOuters } from "../code/declarations";
import { argumentsIn, operandsOf } from "../code/syntax";
import { ClassEdits } from "../edits";
import type { ClassProject } from "../project";
import type { ClassSingleton, ClassUse } from "../recognition/singleton";
import { isInherited } from "../recognition/uses";
import type { Spelling } from "./spelling";

/** The edits of one injection, and the pieces of code that all its parts write. */
export class Writer {
  readonly edits: ClassEdits;
  readonly cautions: Reason[] = [];

  constructor(
    readonly project: ClassProject,
    readonly spelling: Spelling,
    readonly singleton: ClassSingleton,
    readonly options: InjectOptions,
  ) {
    this.edits = new ClassEdits(project);
  }

  get usualName(): string {
    const { name } = this.singleton;
    return this.options.supplier ? this.spelling.supplierName(name) : lowerCamel(name);
  }

  /** The type of the new parameters and fields. */
  typeAt(site: SyntaxNode): string {
    const { edits } = this;
    const name = edits.typeName(this.singleton.instanceType, site);
    return this.options.supplier ? `${edits.libraryType(this.spelling.supplierType, site)}<${name}>` : name;
  }

  /** The accessor as `like` calls it, or a supplier that does. */
  fetch(like: ClassUse, site: SyntaxNode): string {
    const { edits, singleton } = this;
    const accessor = edits.memberName(
      like.accessor,
      site,
      isInherited(singleton) ? singleton.type : like.accessor.owner,
    );
    const given = argumentsIn(like.argumentList).map(
      ({ value, label }) => `${label ? `${label}: ` : ""}${edits.constant(value, site)}`,
    );
    const text = like.argumentList ? `${accessor}(${given.join(", ")})` : accessor;
    return this.options.supplier ? this.spelling.supplierOf(text) : text;
  }

  /** `this`, as code at the site must write it to mean the type's object. */
  thisOf(type: ClassType, site: SyntaxNode): string {
    const { types } = this.project;
    const around = withOuters(types.around(site));
    const holder = around.find((each) => each.kind !== "anonymous" && types.lineageOf(each).includes(type));
    return !holder || holder === around[0] ? "this" : `${holder.name}.this`;
  }

  /** A field by its bare name, unless something nearer has that name. */
  field(type: ClassType, name: string, site: SyntaxNode): string {
    const { names, types } = this.project;
    const around = withOuters(types.around(site));
    const nearer = around.slice(
      0,
      Math.max(
        0,
        around.findIndex((each) => each.kind !== "anonymous" && types.lineageOf(each).includes(type)),
      ),
    );
    const isHidden = nearer.some((each) => types.membersNamed(each, name).some(isStorage));
    return isHidden || names.variableAt(name, site) ? `${this.thisOf(type, site)}.${name}` : name;
  }

  /** Puts statements at the start of a member's code, or behind `after`. An `=>` body becomes a block. */
  addStatements(member: Member, statements: readonly string[], after?: SyntaxNode): void {
    const { edits } = this;
    const { body, node } = member;
    if (!body || statements.length === 0) return;
    const { text } = node.source;
    const isOnOneLine = body.parts.length > 0 && !body.text.includes("\n");
    const code = statements.join(isOnOneLine ? " " : "\n");
    const indent = indentAt(text, member.nameNode.start);
    if (body.is("arrow_expression_clause")) {
      const [expression = body] = operandsOf(body);
      const returned = member.type?.text ?? "void";
      const isVoid =
        returned === "void" ||
        (hasModifier(member, "async") && !returned.includes("<")) ||
        expression.is("throw_expression");
      const block = edits.block(node, "", [...statements, `${isVoid ? "" : "return "}${edits.lift(expression)};`]);
      edits.replace({ ...node.span, start: text.slice(0, body.start).trimEnd().length }, indentRest(block, indent));
    } else if (after) edits.insertAfter(after, code);
    else if (
      body.text.includes("\n") &&
      body.parts.length > 0 &&
      body.parts.every(({ start }) => startsLine(text, start))
    ) {
      // Straight after the brace, which keeps it out of an `#if` and away from the first statement's comment.
      const inner = edits.styleAt(body).indentInside(body);
      edits.insertFirstAt(node.file, endWithComment(body.children[0] ?? body), `\n${inner}${indentRest(code, inner)}`);
    } else if (body.parts.length > 0) edits.insertFirstAt(node.file, body.start + 1, ` ${statements.join(" ")}`);
    else if (/^\{\s*\}$/.test(body.text) && !body.text.includes("\n")) {
      const start = text.slice(0, body.start).trimEnd().length;
      const isAfterComment = body.root.covering(start - 1).type.endsWith("comment");
      if (isAfterComment) edits.insertFirst(body, code);
      else edits.replace({ ...body.span, start }, indentRest(edits.block(node, "", statements), indent));
    } else edits.insertFirst(body, code);
  }

  /** Adds members below the leading fields, or else first in the class. */
  addMembers(
    type: ClassType,
    fields: readonly string[],
    constructors: readonly string[],
    declaration = type.node,
  ): void {
    const { edits } = this;
    const body = declaration.field("body");
    const own = type.members.filter(({ node }) => body?.holds(node) && !node.parent?.type.startsWith("preproc"));
    const end = own.findIndex(({ kind }) => kind !== "field" && kind !== "constant");
    const leading = own.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind === "field");
    const instanceFields = own.filter(({ kind, isStatic }) => kind === "field" && !isStatic);
    const last = leading.at(-1) ?? instanceFields.at(-1);
    const code = [fields.join("\n"), ...constructors].filter(Boolean).join("\n\n");
    const semicolon = body?.child("enum_body_declarations")?.child(";");
    if (!code) return;
    if (last) edits.insertAfter(last.node, code, last.isStatic || fields.length === 0);
    else if (semicolon) edits.insertAfter(semicolon, code, true);
    else if (!body) {
      const block = edits.block(declaration, "", [code]);
      edits.replace(
        declaration.children.at(-1) ?? declaration,
        indentRest(block, indentAt(declaration.source.text, declaration.start)),
      );
    } else if (body.parts.length === 0 || !body.parts.every(({ start, source }) => startsLine(source.text, start)))
      edits.insertFirst(body, code, true);
    else {
      const inner = edits.styleAt(body).indentInside(body);
      const offset = endWithComment(body.children[0] ?? body);
      const hasGap = /^\r?\n[ \t]*\r?\n/.test(body.source.text.slice(offset, offset + 80));
      edits.insertFirstAt(
        body.file,
        offset,
        `\n${hasGap ? "\n" : ""}${inner}${indentRest(code, inner)}${hasGap ? "" : "\n"}`,
      );
    }
  }
}
