import { dirname } from "node:path/posix";
import { lineBreakAt } from "../../../model/layout";
import type { Rendering } from "../../../model/outcome";
import type { Span } from "../../../model/text";
import { type ClassType, type Member, withOuters } from "../../classes/code/declarations";
import { importsAt } from "../../classes/convert/borrowed-imports";
import { movedText, type Replacement } from "../../classes/convert/text";
import type { ClassEdits } from "../../classes/edits";
import type { ClassCarrier } from "../../classes/extract/carriers";
import { ClassExtractor } from "../../classes/extract/extractor";
import { type InterfaceMember, signatureOf } from "../../classes/extract/members";
import type { SyntaxNode } from "../../tree/node";

const IN_JAVA_LANG =
  /^(String\w*|Object|Integer|Long|Short|Byte|Double|Float|Boolean|Character|CharSequence|Number|Void|Class|Enum|Iterable|Comparable|Runnable|Thread|Throwable|AutoCloseable|(Runtime|Interrupted|Illegal\w+)?Exception)$/;

export class JavaExtractor extends ClassExtractor {
  usualName(): string {
    const interfaces = this.project
      .files()
      .flatMap((file) => /\binterface\s+(\w+)/.exec(this.project.workspace.read(file) ?? "")?.[1] ?? []);
    const prefixed = interfaces.filter((name) => /^I[A-Z][a-z]/.test(name));
    return prefixed.length * 2 > interfaces.length ? `I${this.type.name}` : `${this.type.name}Like`;
  }

  override clash(name: string): Span | undefined {
    const file = this.fileFor(name);
    return super.clash(name) ?? (this.project.workspace.has(file) ? { file, start: 0, end: 0 } : undefined);
  }

  /** The new file gets the line ends of the class's. */
  override render(name: string, members: readonly InterfaceMember[], retyped: readonly ClassCarrier[]): Rendering {
    const rendering = super.render(name, members, retyped);
    const lineBreak = lineBreakAt(this.type.node.source.text, 0);
    const edits = rendering.edits.map((edit) =>
      edit.file === this.fileFor(name) ? { ...edit, text: edit.text.replaceAll("\n", lineBreak) } : edit,
    );
    return { ...rendering, edits };
  }

  protected declare(edits: ClassEdits, name: string, header: string, members: readonly InterfaceMember[]): void {
    const { node, outer, namespace, body = node } = this.type;
    const imports = new Set<string>();
    const methods = members.map(({ member }) => this.signature(edits, member, imports));
    const code = edits.block(
      node,
      header,
      methods.flatMap((each, index) => (index > 0 ? ["", each] : [each])),
    );
    const last = node.child("super_interfaces")?.child("type_list");
    if (last) edits.insert(node.file, last.end, `, ${name}`);
    else
      edits.insert(
        node.file,
        node.parts.findLast((each) => each.end <= body.start && !each.is("permits"))?.end ?? body.start,
        ` implements ${name}`,
      );
    if (outer) {
      edits.insertBefore(node, code, true);
      return;
    }
    const sections = [namespace && `package ${namespace};`, [...imports].sort().join("\n"), code].filter(Boolean);
    edits.insert(this.fileFor(name), 0, `${sections.join("\n\n")}\n`);
  }

  private fileFor(name: string): string {
    return `${dirname(this.type.node.file)}/${name}.java`;
  }

  /** The method's header as the interface writes it. Adds what a file of its own must import for that. */
  private signature(edits: ClassEdits, member: Member, imports: Set<string>): string {
    const parts = signatureOf(member);
    const isHead = (token: SyntaxNode): boolean =>
      !token.parent?.is("scoped_type_identifier") || token.parent.parts[0] === token;
    const tokens = parts.flatMap((part) => part.descendants("type_identifier")).filter(isHead);
    const dropped = (member.parameterList?.descendants("modifiers") ?? []).map(
      (each): Replacement => [{ ...each.span, end: each.parent?.parts[1]?.start ?? each.end }, ""],
    );
    const replacements = [
      ...dropped,
      ...tokens
        .filter((token) => !token.enclosing("modifiers"))
        .map((token): Replacement => [token, this.typeText(edits, token, imports)]),
    ];
    const text = (part: SyntaxNode | undefined): string => (part ? movedText(part, replacements) : "");
    const { node, type, name, parameterList } = member;
    const words = [
      text(node.field("type_parameters")),
      text(type) + (node.field("dimensions")?.text ?? ""),
      name + text(parameterList),
      text(node.child("throws")),
    ];
    return `${words.filter(Boolean).join(" ")};`;
  }

  private typeText(edits: ClassEdits, token: SyntaxNode, imports: Set<string>): string {
    const { project, type } = this;
    const declared = project.names.typeOf(token);
    if (declared) return this.workspaceType(declared, edits, imports);
    if (project.names.isTypeParameter(token.text, token) || /^[a-z]/.test(token.text)) return token.text;
    const visible = importsAt(project, token);
    const single = visible.find(({ name }) => name === token.text);
    if (type.outer) return single ? edits.libraryType(single.path, type.node) : token.text;
    const isOwnPackage = (path: string): boolean =>
      project.files().some((file) => dirname(file).endsWith(`/${path.replaceAll(".", "/")}`));
    const wildcards = IN_JAVA_LANG.test(token.text)
      ? []
      : visible.filter(({ name, path, isStatic }) => !name && !isStatic && !isOwnPackage(path));
    for (const { node } of single ? [single] : wildcards) imports.add(node.text);
    return token.text;
  }

  private workspaceType(declared: ClassType, edits: ClassEdits, imports: Set<string>): string {
    const { type } = this;
    const path = withOuters(declared).reverse();
    const top = path[0] ?? declared;
    if (type.outer)
      return declared.outer === type ? `${type.name}.${declared.name}` : edits.typeName(declared, type.node);
    if (top.namespace !== type.namespace) imports.add(`import ${top.qualifiedName};`);
    return path.map(({ name }) => name).join(".");
  }
}
