import { firstOf } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import type { GoPackage } from "./packages";
import { declaredOnLeft, localNamed } from "./scopes";
import { isExported, namesDeclaredBy, topLevelOf, unwrap } from "./syntax";

export interface Import {
  readonly node: SyntaxNode;
  readonly path: string;
  /** What the file calls it; `.` and `_` as they are written. */
  readonly name: string;
  readonly target: GoPackage | undefined;
}

/** The name that a package outside the workspace has by convention. */
export function conventionalName(path: string): string {
  const last = path.replace(/[/.]v\d+$/, "").replace(/^.*\//, "");
  return last.replace(/^go-|[-.]go$/, "").replace(/\W/g, "");
}

/** What a name means. A declaration is always given as the node of its name. */
export class Names {
  constructor(private readonly project: GoProject) {}

  readonly importsIn = memoize((tree: SyntaxNode): Import[] =>
    tree.parts
      .flatMap((each) => (each.is("import_declaration") ? each.descendants("import_spec") : []))
      .map((node) => {
        const path = node.field("path")?.text.slice(1, -1) ?? "";
        const target = this.project.packages.imported(path, tree.file);
        return { node, path, target, name: node.field("name")?.text ?? target?.name ?? conventionalName(path) };
      }),
  );

  readonly declaredIn = memoize((tree: SyntaxNode): SyntaxNode[] => tree.parts.flatMap(namesDeclaredBy));

  private readonly tableOf = memoize((owner: GoPackage) =>
    memoize((name: string): SyntaxNode[] =>
      this.project.treesOf(owner, name).flatMap((tree) => this.declaredIn(tree).filter((each) => each.text === name)),
    ),
  );

  /** Several where build tags choose between files. The first stands for all. */
  inPackage(owner: GoPackage, name: string): SyntaxNode[] {
    return this.tableOf(owner)(name);
  }

  variantsOf(declaration: SyntaxNode): SyntaxNode[] {
    return this.inPackage(this.project.packageOf(declaration), declaration.text);
  }

  isPackageLevel(declaration: SyntaxNode): boolean {
    return this.declaredIn(declaration.root).includes(declaration);
  }

  /** What a new package-level name would collide with: a declaration, or an import of any file. */
  holderOf(owner: GoPackage, name: string): SyntaxNode | undefined {
    const asImport = (tree: SyntaxNode): SyntaxNode | undefined =>
      this.importsIn(tree).find((each) => each.name === name)?.node;
    return this.inPackage(owner, name)[0] ?? firstOf(this.project.treesOf(owner, name), asImport);
  }

  /** The import that the `fmt` of `fmt.Println` stands for. */
  importMeantBy(token: SyntaxNode | undefined): Import | undefined {
    if (!token?.is("identifier", "package_identifier")) return undefined;
    const found = this.importsIn(token.root).find(({ name }) => name === token.text);
    return found && !localNamed(token.text, token) ? found : undefined;
  }

  /** `sync.Once` for that name, whatever the file calls the package. */
  qualifiedName(node: SyntaxNode | undefined): string | undefined {
    const base = node?.is("generic_type", "index_expression") ? node.parts[0] : node;
    const [qualifier, name] = base?.is("selector_expression", "qualified_type") ? base.parts : [];
    const path = this.importMeantBy(qualifier)?.path;
    return path && `${path}.${name?.text}`;
  }

  /** The workspace's declaration that a name, with or without a package, refers to. Not for fields and methods. */
  readonly resolve = memoize((reference: SyntaxNode | undefined): SyntaxNode | undefined => {
    const node = reference && unwrap(reference);
    if (node?.is("selector_expression", "qualified_type")) {
      const [qualifier, name] = node.parts;
      const target = this.importMeantBy(qualifier)?.target;
      return target && name && this.inPackage(target, name.text)[0];
    }
    if (!node?.is("identifier", "type_identifier") || node.parent?.is("qualified_type")) return undefined;
    if (node.role === "name") return this.isPackageLevel(node) ? this.variantsOf(node)[0] : node;
    if (this.isFieldKey(node)) return undefined;
    return declaredOnLeft(node) ?? localNamed(node.text, node) ?? this.globalNamed(node.text, node);
  });

  /** Every expression or type that refers to the declaration, with its package's name where it has one. */
  readonly referencesTo = memoize((declaration: SyntaxNode): SyntaxNode[] => {
    const { project } = this;
    const name = declaration.text;
    const meant = this.resolve(declaration);
    const isGlobal = this.isPackageLevel(declaration);
    const scopes = (): SyntaxNode[] =>
      isGlobal ? project.treesOf(project.packageOf(declaration), name) : [topLevelOf(declaration)];
    const tokens =
      isGlobal && isExported(name)
        ? project.tokensNamed(name)
        : scopes().flatMap((each) => project.tokensIn(each, name));
    return tokens.flatMap((token) => {
      const { parent, role } = token;
      const isQualified = role === "field" || (role === "name" && parent?.is("qualified_type"));
      const node = isQualified && parent ? parent : token;
      return node.role !== "name" && node !== declaration && this.resolve(node) === meant ? [node] : [];
    });
  });

  private globalNamed(name: string, site: SyntaxNode): SyntaxNode | undefined {
    const dotted = isExported(name) ? this.importsIn(site.root).filter((each) => each.name === ".") : [];
    const owners = [this.project.packageOf(site), ...dotted.flatMap(({ target }) => target ?? [])];
    return firstOf(owners, (owner) => this.inPackage(owner, name)[0]);
  }

  private isFieldKey(token: SyntaxNode): boolean {
    const literal =
      token.parent?.role === "key" && token.parent.is("literal_element") && token.enclosing("literal_value");
    if (!literal) return false;
    const { types } = this.project;
    return !types
      .underlying(types.ofLiteral(literal))
      ?.is("map_type", "slice_type", "array_type", "implicit_length_array_type");
  }
}
