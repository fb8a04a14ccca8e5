import { groupBy } from "../../model/collections";
import { indentAt, lineStart } from "../../model/layout";
import { memoize } from "../../model/memo";
import type { TextEdit } from "../../model/text";
import { Unspellable } from "../../model/unspellable";
import { TreeEdits } from "../tree/edits";
import type { SyntaxNode } from "../tree/node";
import { constantKey, constantReadBy } from "./code/constants";
import { type ClassType, type Import, isPrimary, type Member, type Modified, withOuters } from "./code/declarations";
import { FileStyle } from "./code/style";
import { isInString, isLiteral, lastName, operandsOf } from "./code/syntax";
import { addImports, byImportOrder, importsLeftUnused } from "./imports";
import type { ClassProject } from "./project";

const ACCESS = /^(public|protected|private|internal)$/;

/** Edits of Java or C#. `finish` adds the imports that new code needs, and drops those that the edits left unused. */
export class ClassEdits extends TreeEdits {
  private readonly wanted: { readonly site: SyntaxNode; readonly line: string; readonly name: string }[] = [];

  constructor(readonly project: ClassProject) {
    super(project.workspace);
  }

  private readonly styleOfTree = memoize((tree: SyntaxNode) => new FileStyle(this.project, tree));

  styleAt(site: SyntaxNode): FileStyle {
    return this.styleOfTree(site.root);
  }

  /** A header and its braces as the file at the site writes them, without that place's indentation. */
  block(site: SyntaxNode, header: string, lines: readonly string[]): string {
    return this.styleAt(site).block(header, lines);
  }

  /** How code at the site names the type, imported if need be. `inExpression` also minds variables that hide it. */
  typeName(type: ClassType, site: SyntaxNode, inExpression = false): string {
    const { names, types, dialect } = this.project;
    if (!types.isAccessible(type, site)) throw outOfReach(type.name, site);
    const isHidden = (inExpression && this.isValueName(type, site)) || this.hasNamesake(type, site);
    if (!isHidden && names.typeAt(type.name, site) === type && !this.isContested(type, site)) return type.name;
    const aliases = names.scopesAt(site).flatMap(({ imports }) => imports.flatMap(({ name }) => name ?? []));
    const alias = aliases.find((name) => name !== type.name && names.typeAt(name, site) === type);
    if (alias) return alias;
    if (type.outer) return `${this.typeName(type.outer, site, inExpression)}.${type.name}`;
    if (!type.namespace && dialect.id === "java") throw outOfReach(type.name, site);
    if (!type.namespace) return `global::${type.name}`;
    return isHidden ? type.qualifiedName : this.imported(type.namespace, type.name, site);
  }

  /** The same for a library's type, given as `java.util.function.Supplier` or `System.Lazy`. */
  libraryType(qualifiedName: string, site: SyntaxNode): string {
    const { names, dialect } = this.project;
    const name = lastName(qualifiedName);
    const namespace = qualifiedName.slice(0, -name.length - 1);
    const imports = names.scopesAt(site).flatMap((scope) => scope.imports);
    if (names.typeAt(name, site) || imports.some((each) => each.name === name && each.path !== qualifiedName))
      return qualifiedName;
    const isThere = imports.some(({ path, name: one }) => path === (one ? qualifiedName : namespace));
    return isThere || dialect.implicitNamespaces.includes(namespace) ? name : this.imported(namespace, name, site);
  }

  /** `Type.member`, for a static member. */
  memberName(member: Member, site: SyntaxNode, through = member.owner): string {
    if (!this.project.types.isAccessible(member, site)) throw outOfReach(`${through.name}.${member.name}`, site);
    return `${this.typeName(through, site, true)}.${member.name}`;
  }

  /** An expression that has a `constantKey`, as code at the site must write it. */
  constant(node: SyntaxNode, site: SyntaxNode): string {
    const { project } = this;
    const member = constantReadBy(project, node);
    if (member) {
      const { value } = member;
      if (project.types.isAccessible(member, site) || !value || constantKey(project, value) === undefined)
        return this.memberName(member, site);
      return isLiteral(value) ? value.text : `(${this.constant(value, site)})`;
    }
    let text = node.text;
    for (const part of isLiteral(node) ? [] : operandsOf(node).reverse())
      text = text.slice(0, part.start - node.start) + this.constant(part, site) + text.slice(part.end - node.start);
    return text;
  }

  /** Gives a member or type this access keyword, or none for `""`. */
  setAccess(declared: Modified & { readonly node: SyntaxNode }, keyword: string): void {
    const { node } = declared;
    const written = declared.modifiers.filter(({ text, file }) => ACCESS.test(text) && file === node.file);
    const [first, last] = [written[0], written.at(-1)];
    const end =
      last && (keyword ? last.end : last.end + (/^\s*/.exec(node.source.text.slice(last.end))?.[0].length ?? 0));
    if (first && end) this.replace({ ...first.span, end }, keyword);
    else if (keyword) this.insert(node.file, headerStart(declared), `${keyword} `);
  }

  /** Removes a member with its comments; a field that shares its declaration leaves the others. */
  removeMember(member: Member): void {
    const declarators = member.owner.members.filter(({ node }) => node === member.node);
    if (declarators.length === 1 && !isPrimary(member)) this.removeDeclaration(member.node);
    else
      this.removeFromList(
        declarators.map(({ nameNode }) => nameNode.parent ?? nameNode),
        (index) => declarators[index] === member,
      );
  }

  finish(): TextEdit[] {
    const wanted = groupBy(this.wanted.splice(0), ({ site }) => site.root);
    const edits = this.all();
    for (const file of new Set(edits.map((edit) => edit.file))) {
      const tree = this.project.tree(file);
      if (!tree) continue;
      const unused = importsLeftUnused(this.project, tree, edits);
      const lines = [...new Set(wanted.get(tree)?.map(({ line }) => line))].sort(byImportOrder);
      const anchor = wanted.get(tree)?.[0]?.site ?? tree;
      const directives = this.importsOf(anchor).filter(({ node }) => node.root === tree);
      const kept = directives.filter(({ node }) => !unused.includes(node));
      const reused = kept.length === 0 && lines.length > 0 ? unused.shift() : undefined;
      if (reused) this.replace(reused, lines.join(`\n${indentAt(tree.source.text, reused.start)}`));
      else addImports(this, tree, kept, lines);
      for (const node of unused) this.removeStatement(node);
    }
    return this.all();
  }

  private importsOf(site: SyntaxNode): Import[] {
    return this.project.names.scopesAt(site).flatMap(({ imports }) => imports);
  }

  /** A property that has its type's name may stand for either in C#. */
  private isValueName(type: ClassType, site: SyntaxNode): boolean {
    const { names, types, dialect } = this.project;
    const members = withOuters(types.around(site)).flatMap((each) => types.membersNamed(each, type.name));
    const hides = ({ kind, type: written }: Member): boolean =>
      dialect.id === "java" ? kind !== "method" : kind === "method" || names.typeOf(written) !== type;
    return names.variableAt(type.name, site) !== undefined || members.some(hides);
  }

  /** Whether a library's type that is imported wholesale, or a C# namespace, has the name too. */
  private hasNamesake({ name, namespace, outer }: ClassType, site: SyntaxNode): boolean {
    const { names, dialect } = this.project;
    const imports = this.importsOf(site);
    if (
      outer ||
      names.scopesAt(site).some((scope) => scope.namespace === namespace) ||
      imports.some((each) => each.name === name)
    )
      return false;
    return (
      namespace.split(".").includes(name) ||
      imports.some((each) => !each.name && dialect.libraryNames[each.path]?.test(name))
    );
  }

  /** Whether two wildcard imports would both offer the name. */
  private isContested(type: ClassType, site: SyntaxNode): boolean {
    const imports = this.importsOf(site);
    const isOffered = ({ namespace }: ClassType): boolean =>
      imports.some(({ name, path }) => !name && path === namespace);
    const isSettled =
      imports.some(({ name }) => name === type.name) || type.namespace === this.project.names.namespaceAt(site);
    return (
      !isSettled && this.project.types.named(type.name).filter((each) => !each.outer && isOffered(each)).length > 1
    );
  }

  private imported(namespace: string, name: string, site: SyntaxNode): string {
    const { project } = this;
    const line = project.dialect.importOf(namespace, name);
    const isBare = (token: SyntaxNode): boolean =>
      !isInString(token) &&
      !/\.\s*$/.test(token.source.text.slice(lineStart(token.source.text, token.start), token.start));
    const isTaken =
      project.names.typeAt(name, site) !== undefined ||
      this.importsOf(site).some((each) => each.name === name) ||
      this.wanted.some((each) => each.site.file === site.file && each.name === name && each.line !== line) ||
      (project.dialect.id === "java"
        ? project.tokensIn(site.root, name).some(isBare)
        : this.wouldConfuse(namespace, site));
    if (isTaken) return `${namespace}.${name}`;
    this.wanted.push({ site, line, name });
    return name;
  }

  /** A `using` brings in a whole namespace, which may hold a second type of a name that the file uses. */
  private wouldConfuse(namespace: string, site: SyntaxNode): boolean {
    const { types, values } = this.project;
    return site.root.descendants("identifier").some((token) => {
      const rival = types.named(token.text).find((each) => each.namespace === namespace && !each.outer);
      if (!rival || token.role === "name") return false;
      const { variable, members } = values.meaningOf(token);
      return !variable && members.length === 0;
    });
  }
}

/** Where a declaration starts once its annotations are left out. */
export function headerStart({ node, modifiers }: Modified & { readonly node: SyntaxNode }): number {
  const first = modifiers.find((each) => node.holds(each));
  return (first ?? node.children.find((each) => !/^(modifiers|attribute_list)$|comment$/.test(each.type)) ?? node)
    .start;
}

function outOfReach(name: string, site: SyntaxNode): Unspellable {
  const message = `This code would have to name ${name}, which is not visible from here. Make it public, or move it into a named package, first.`;
  return new Unspellable("out-of-reach", site, message);
}
