import { firstOf, groupBy, isDefined, reachable } from "../../../model/collections";
import { memoize, memoizeRecursive, once } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import {
  type ClassType,
  hasModifier,
  type Member,
  type MemberSyntax,
  type Modified,
  type TypeSyntax,
  type Visibility,
  withOuters,
} from "./declarations";
import { BLOCKS } from "./syntax";

const DECLARATION = /\b(?:class|interface|enum|record|struct)\s+(?=([\p{ID_Continue}$]+))/gu;

/** The workspace's types, their members and their hierarchy. */
export class Types {
  constructor(private readonly project: ClassProject) {}

  /** By text, so that only the files that are asked about get parsed. */
  readonly filesByTypeName = once((): Map<string, { file: string }[]> => {
    const { project } = this;
    const found = project.files().flatMap((file) => {
      const matches = [...(project.workspace.read(file) ?? "").matchAll(DECLARATION)];
      return [...new Set(matches.map((match) => match[1] ?? ""))].map((name) => ({ name, file }));
    });
    return groupBy(found, ({ name }) => name);
  });

  /** Nested, local and anonymous ones too. */
  inFile(file: string): ClassType[] {
    return [...new Set(this.declarationsIn(file).map(this.declaredBy))].filter(isDefined);
  }

  readonly named = memoize((name: string): ClassType[] => [
    ...new Set(this.declarationsNamed(name).map(this.declaredBy).filter(isDefined)),
  ]);

  readonly declaredBy = memoize((node: SyntaxNode): ClassType | undefined => {
    const syntax = this.project.dialect.typeSyntax(node);
    if (!syntax) return undefined;
    const declarations = hasModifier(syntax, "partial") ? this.partsOfPartial(node, syntax) : [node];
    const [first = node] = declarations;
    return first === node ? this.build(node, syntax, declarations) : this.declaredBy(first);
  });

  /** The innermost type whose declaration holds the node. */
  around(node: SyntaxNode): ClassType | undefined {
    return firstOf(node.ancestry().slice(1), this.declaredBy);
  }

  /** The member of `type`, by default the innermost type, that holds the node. */
  memberAround(node: SyntaxNode, type = this.around(node)): Member | undefined {
    const members = type?.members.filter((each) => each.node.holds(node) || each.chain?.node.holds(node)) ?? [];
    return members.findLast(({ nameNode }) => nameNode.start <= node.start) ?? members[0];
  }

  /** The direct bases that the workspace declares. */
  readonly basesOf = memoizeRecursive([], (type: ClassType): ClassType[] =>
    type.baseNodes.map(this.project.names.typeOf).filter(isDefined),
  );

  baseClassOf(type: ClassType): ClassType | undefined {
    return this.basesOf(type).find((base) => base.kind !== "interface" && base !== type);
  }

  /** The type itself and all that it extends or implements, nearest first. */
  lineageOf(type: ClassType): ClassType[] {
    return [...reachable([type], this.basesOf)];
  }

  /** The direct ones, anonymous classes included. */
  readonly subtypesOf = memoize((type: ClassType): ClassType[] => {
    const found = this.project.names.referencesToType(type).flatMap((node) => {
      const body = node.role === "type" ? node.parent?.child("class_body") : undefined;
      const subtype = body ? this.declaredBy(body) : this.around(node);
      return subtype?.baseNodes.includes(node) ? [subtype] : [];
    });
    return [...new Set(found)];
  });

  /** Direct or not, without the type itself. */
  descendantsOf(type: ClassType): ClassType[] {
    return [...reachable([type], this.subtypesOf)].slice(1);
  }

  /** Own and inherited members of a name, nearest first. Private ones of a base are not inherited. */
  membersNamed(type: ClassType, name: string): Member[] {
    return this.lineageOf(type).flatMap((each) =>
      each.members.filter(
        (member) =>
          member.name === name &&
          !/^(constructor|initialiser|other)$/.test(member.kind) &&
          (each === type || member.visibility !== "private"),
      ),
    );
  }

  /** Whether code at the site may name the member or type. */
  isAccessible(target: Member | ClassType, site: SyntaxNode): boolean {
    const { project } = this;
    const owner = "owner" in target ? target.owner : target.outer;
    if (owner && !this.isAccessible(owner, site)) return false;
    const around = withOuters(this.around(site));
    const isJava = project.dialect.id === "java";
    const isInside = around.some((each) => each === (isJava ? withOuters(owner).at(-1) : owner));
    if (target.visibility === "public" || isInside) return true;
    if (target.visibility === "private") return false;
    const isNear = isJava
      ? project.names.namespaceAt(site) === project.names.namespaceAt(target.node)
      : project.seesInternalsOf(site.file, target.node.file);
    if (target.visibility === "package") return isNear;
    const isHeir = around.some((each) => owner && this.lineageOf(each).includes(owner));
    return isHeir || (isNear && (isJava || hasModifier(target, "internal")));
  }

  private readonly declarationsIn = memoize((file: string): SyntaxNode[] => {
    const found: SyntaxNode[] = [];
    this.project.tree(file)?.walk((node) => void (this.project.dialect.typeSyntax(node) && found.push(node)));
    return found;
  });

  private declarationsNamed(name: string): SyntaxNode[] {
    return (this.filesByTypeName().get(name) ?? [])
      .flatMap(({ file }) => this.declarationsIn(file))
      .filter((node) => node.field("name")?.text === name);
  }

  private partsOfPartial(node: SyntaxNode, { nameNode }: TypeSyntax): SyntaxNode[] {
    const { project } = this;
    const identity = (part: SyntaxNode): string =>
      [
        project.moduleOf(part.file),
        this.around(part)?.qualifiedName ?? project.names.namespaceAt(part),
        project.dialect.typeSyntax(part)?.typeParameters.length,
      ].join(" ");
    const around = node.ancestry().slice(1);
    return this.declarationsNamed(nameNode.text).filter(
      (part) => !around.includes(part) && identity(part) === identity(node),
    );
  }

  private build(node: SyntaxNode, syntax: TypeSyntax, declarations: readonly SyntaxNode[]): ClassType {
    const { dialect, names } = this.project;
    const parts = declarations.map((each) => dialect.typeSyntax(each)).filter(isDefined);
    const modifiers = parts.flatMap((part) => part.modifiers);
    const outer = this.around(node);
    const namespace = names.namespaceAt(node);
    const name = syntax.nameNode.text;
    const members: Member[] = [];
    const type: ClassType = {
      ...syntax,
      name,
      language: dialect.id,
      at: syntax.nameNode.span,
      node,
      declarations,
      modifiers,
      annotations: parts.flatMap((part) => part.annotations),
      baseNodes: parts.flatMap((part) => part.baseNodes),
      outer,
      isLocal: syntax.kind === "anonymous" || (node.parent?.is(...BLOCKS, "switch_block_statement_group") ?? false),
      namespace,
      qualifiedName: [outer?.qualifiedName ?? namespace, name].filter(Boolean).join("."),
      visibility: this.visibilityOf({ modifiers, annotations: [] }, outer),
      members,
    };
    for (const each of declarations.flatMap((part) => dialect.membersIn(part))) members.push(this.member(each, type));
    return type;
  }

  private member(syntax: MemberSyntax, owner: ClassType): Member {
    const { kind, node } = syntax;
    const isConstant = kind === "constant" || node.is("constant_declaration") || hasModifier(syntax, "const");
    const hasSetter = node.field("accessors")?.parts.some((each) => each.child("set"));
    const isOpen = kind === "constant" || node === syntax.parameterList;
    return {
      name: syntax.nameNode.text,
      owner,
      isStatic: isConstant || hasModifier(syntax, "static"),
      isReadOnly: kind === "property" ? !hasSetter : isConstant || hasModifier(syntax, "final", "readonly"),
      visibility: isOpen ? "public" : this.visibilityOf(syntax, owner),
      ...syntax,
    };
  }

  private visibilityOf(declared: Modified, owner: ClassType | undefined): Visibility {
    const written = (["public", "protected", "private"] as const).find((word) => hasModifier(declared, word));
    if (written) return written;
    if (!owner || hasModifier(declared, "internal")) return "package";
    if (owner.kind === "interface") return "public";
    return this.project.dialect.id === "java" ? "package" : "private";
  }
}
