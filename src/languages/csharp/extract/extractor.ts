import { hasModifier } from "../../classes/code/declarations";
import { borrowImports } from "../../classes/convert/borrowed-imports";
import { mainPartOf } from "../../classes/convert/main-part";
import { movedText, type Replacement } from "../../classes/convert/text";
import type { ClassEdits } from "../../classes/edits";
import { ClassExtractor } from "../../classes/extract/extractor";
import { type InterfaceMember, signatureOf } from "../../classes/extract/members";
import type { SyntaxNode } from "../../tree/node";

export class CSharpExtractor extends ClassExtractor {
  usualName(): string {
    return `I${this.type.name}`;
  }

  /** In the class's own file, as a project file may list its sources one by one. */
  protected declare(edits: ClassEdits, name: string, header: string, members: readonly InterfaceMember[]): void {
    const node = mainPartOf(this.type);
    const lines = members.flatMap((each, index) => [...(index > 0 ? [""] : []), this.signature(edits, each)]);
    borrowImports(
      edits,
      members.flatMap(({ member }) => signatureOf(member)),
      node,
    );
    edits.insertBefore(node, edits.block(node, header, lines), true);
    const bases = node.child("base_list");
    edits.insert(
      node.file,
      (bases ?? node.child("parameter_list") ?? node.field("name") ?? node).end,
      bases ? `, ${name}` : ` : ${name}`,
    );
  }

  private signature(edits: ClassEdits, { member, isAssigned }: InterfaceMember): string {
    const { node, type, name, parameterList } = member;
    const replacements = signatureOf(member).flatMap((part) =>
      part.descendants("identifier").flatMap((token) => this.qualified(edits, token)),
    );
    const text = (part: SyntaxNode | undefined): string => (part ? movedText(part, replacements) : "");
    const start = `${hasModifier(member, "unsafe") ? "unsafe " : ""}${text(type)} ${name}`;
    if (node.type.startsWith("event")) return `event ${start};`;
    if (member.kind === "method") {
      const constraints = node.children.filter((each) => each.is("type_parameter_constraints_clause")).map(text);
      return `${[start + text(node.field("type_parameters")) + text(parameterList), ...constraints].join(" ")};`;
    }
    const accessors = node.field("accessors")?.parts;
    const isOpen = (keyword: string): boolean =>
      accessors?.some((each) => each.child(keyword) && !each.child("modifier")) ?? keyword === "get";
    const offered = [...(isOpen("get") ? ["get;"] : []), ...(isOpen("set") && isAssigned() ? ["set;"] : [])];
    return `${start}${text(parameterList)} { ${offered.join(" ")} }`;
  }

  /** A nested type or a constant needs its class's name outside the class. */
  private qualified(edits: ClassEdits, token: SyntaxNode): Replacement[] {
    const { project, type } = this;
    if (token.role === "name") return [];
    const constant = project.values.memberOf(token);
    const declared = project.names.typeOf(token);
    if (constant && hasModifier(constant, "const")) return [[token, edits.constant(token, mainPartOf(type))]];
    if (declared?.outer && project.types.lineageOf(type).includes(declared.outer))
      return [[token, `${edits.typeName(declared.outer, mainPartOf(type))}.${token.text}`]];
    return declared && !mainPartOf(type).holds(token) ? [[token, edits.typeName(declared, mainPartOf(type))]] : [];
  }
}
