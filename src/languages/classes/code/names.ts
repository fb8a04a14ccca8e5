import { firstOf, isDefined } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { type ClassType, type ImportScope, type Variable, withOuters } from "./declarations";
import { IMPORTS, lastName, pathOf, typeArgumentsOf } from "./syntax";

const DOTTED = [
  ...["scoped_type_identifier", "scoped_identifier", "field_access"],
  ...["qualified_name", "alias_qualified_name", "member_access_expression"],
];

function joined(...parts: readonly string[]): string {
  return parts.filter(Boolean).join(".");
}

function sharedLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}

/** What the names of types and of locals mean at a place. */
export class Names {
  constructor(private readonly project: ClassProject) {}

  scopesAt(site: SyntaxNode): ImportScope[] {
    return this.project.dialect.scopesAt(site, () => this.project.sharedImportsFor(site.file));
  }

  namespaceAt(site: SyntaxNode): string {
    return this.project.dialect.scopesAt(site, () => [])[0]?.namespace ?? "";
  }

  /** The workspace's type that a type node, or a dotted expression, names. */
  readonly typeOf = memoizeRecursive(undefined, (node: SyntaxNode | undefined): ClassType | undefined => {
    const path = pathOf(node);
    return node && path ? this.typeAt(path, node, typeArgumentsOf(node).length) : undefined;
  });

  /** `arity` tells C#'s `Box` from `Box<T>`. */
  typeAt(path: string, site: SyntaxNode, arity = 0): ClassType | undefined {
    if (path.startsWith("global::") || (this.project.dialect.id === "java" && site.enclosing(...IMPORTS)))
      return this.qualified(path.replace("global::", ""), site, arity);
    const [head = "", ...rest] = path.split(/\.|::/);
    if (this.isTypeParameter(head, site)) return undefined;
    const first = this.inTypesAround(head, site) ?? this.inScopes(head, site, rest.length > 0 ? 0 : arity);
    if (first) return rest.reduce<ClassType | undefined>((outer, name) => outer && this.nestedIn(outer, name), first);
    if (rest.length === 0) return undefined;
    return this.inScopes([head, ...rest].join("."), site, arity) ?? this.qualified(path, site, arity);
  }

  isTypeParameter(name: string, site: SyntaxNode): boolean {
    return site.ancestry().some((each) => {
      const declared = each.child("type_parameters", "type_parameter_list")?.parts ?? [];
      return declared.some((one) => (one.field("name") ?? one.child("type_identifier"))?.text === name);
    });
  }

  /** The whole nodes that name the type, under its own name or an alias. Imports are among them. */
  readonly referencesToType = memoize((type: ClassType): SyntaxNode[] => {
    const { project } = this;
    const naming = (name: string): SyntaxNode[] =>
      project
        .tokensNamed(name)
        .filter((token) => token.is("identifier", "type_identifier"))
        .filter((token) => !(token.role === "name" && token.parent && project.dialect.typeSyntax(token.parent)))
        .map(wholeName)
        .filter((node) => this.typeOf(node) === type);
    const direct = type.kind === "anonymous" ? [] : naming(type.name);
    const aliases = direct.map(({ parent }) =>
      parent?.is("using_directive") ? parent.field("name")?.text : undefined,
    );
    return [...new Set([...direct, ...[...new Set(aliases)].filter(isDefined).flatMap(naming)])];
  });

  /** The types whose static members of this name the site's imports bring in. */
  staticallyImported(name: string, site: SyntaxNode): ClassType[] {
    const imports = this.scopesAt(site).flatMap((scope) => scope.imports.filter(({ isStatic }) => isStatic));
    const single = imports.filter((each) => each.name === name);
    return (single.length > 0 ? single : imports.filter((each) => !each.name))
      .map((each) => this.imported(each.name ? each.path.replace(/\.[^.]+$/, "") : each.path, each.node))
      .filter(isDefined);
  }

  /** The innermost local or parameter of that name that is in scope at the site. */
  variableAt(name: string, site: SyntaxNode): Variable | undefined {
    const isDeclared = ({ nameNode }: Variable): boolean =>
      nameNode.start <= site.start || this.project.dialect.id === "csharp";
    return this.variablesIn(site.root)(name)
      .filter((each) => each.scope.holds(site) && isDeclared(each))
      .sort((a, b) => a.scope.start - b.scope.start || b.scope.end - a.scope.end)
      .at(-1);
  }

  private readonly variablesIn = memoize((tree: SyntaxNode) =>
    memoize((name: string): Variable[] => {
      const tokens = this.project
        .tokensIn(tree, name.replace(/^@/, ""))
        .filter((token) => token.is("identifier", "implicit_parameter") && token.text === name);
      return tokens.map((token) => this.project.dialect.variableNamedBy(token)).filter(isDefined);
    }),
  );

  private nestedIn(type: ClassType, name: string): ClassType | undefined {
    const { types } = this.project;
    const nested = types.named(name).filter(({ outer, isLocal }) => outer && !isLocal);
    if (nested.length === 0) return undefined;
    const own = nested.find(({ outer }) => outer === type);
    return own ?? firstOf(types.lineageOf(type), (each) => nested.find(({ outer }) => outer === each));
  }

  private inTypesAround(name: string, site: SyntaxNode): ClassType | undefined {
    const { types } = this.project;
    const local = types.named(name).findLast(({ isLocal, node }) => isLocal && node.parent?.holds(site));
    const around = withOuters(types.around(site)).filter(({ baseNodes }) => !baseNodes.includes(site));
    return local ?? firstOf(around, (type) => this.nestedIn(type, name));
  }

  private inScopes(path: string, site: SyntaxNode, arity: number): ClassType | undefined {
    const [head, ...rest] = path.split(".");
    for (const { namespace, imports } of this.scopesAt(site)) {
      const single = imports.find(({ name }) => name === head);
      if (single) return this.imported(joined(single.path, ...rest), single.node, site);
      const found =
        this.qualified(joined(namespace, path), site, arity) ??
        firstOf(imports, (each) =>
          each.name ? undefined : this.imported(joined(each.path, path), each.node, site, arity),
        );
      if (found) return found;
    }
    return undefined;
  }

  /** A `using` inside a namespace may leave that namespace's name out. */
  private imported(path: string, directive: SyntaxNode, site = directive, arity = 0): ClassType | undefined {
    if (!this.project.types.filesByTypeName().has(lastName(path))) return undefined;
    const prefixes = this.project.dialect.scopesAt(directive, () => []).map(({ namespace }) => namespace);
    return (
      this.qualified(path, site, arity) ?? firstOf(prefixes, (each) => this.qualified(joined(each, path), site, arity))
    );
  }

  /** Where several modules declare one name, the nearest is meant. */
  private qualified(name: string, site: SyntaxNode, arity: number): ClassType | undefined {
    const rank = ({ node, typeParameters }: ClassType): number =>
      sharedLength(node.file, site.file) + (typeParameters.length === arity ? site.file.length + 1 : 0);
    return this.project.types
      .named(lastName(name))
      .filter(({ qualifiedName, isLocal }) => qualifiedName === name && !isLocal)
      .sort((a, b) => rank(b) - rank(a))[0];
  }
}

/** `a.b.C<D>` for the token `C`. */
function wholeName(node: SyntaxNode): SyntaxNode {
  const { parent } = node;
  const isLast = parent?.is(...DOTTED) && parent.children.at(-1) === node;
  return parent && (isLast || parent.is("generic_type", "generic_name")) ? wholeName(parent) : node;
}
