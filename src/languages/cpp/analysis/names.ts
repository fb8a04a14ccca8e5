import { firstOf, groupBy, reachable } from "../../../model/collections";
import { memoize, memoizeRecursive, once } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { type Declaration, declarationNamedBy, declarationsBy, localsOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { joinPath, lastName, namespaceOf, namespacesAround, operatorOf, type Path, pathOf } from "../syntax/names";
import type { CppClass } from "./classes";

/** A class, or a namespace by its path. */
export type Scope = CppClass | string;

type Found = readonly Declaration[];

const TYPE_KINDS: readonly Declaration["kind"][] = ["class", "enum", "alias", "type-parameter", "namespace", "using"];
const some = (found: Found): Found | undefined => (found.length > 0 ? found : undefined);
const isDirective = (node: SyntaxNode): boolean =>
  node.is("using_declaration") && node.child("namespace") !== undefined;

/** Name lookup, over what a file includes. What it cannot find is not the workspace's own, or depends on a template. */
export class Names {
  constructor(private readonly project: CppProject) {}

  /** What a name in the code refers to: several for overloads and for things declared more than once. */
  readonly resolve: (name: SyntaxNode) => Found = memoizeRecursive<SyntaxNode, Found>([], (name) =>
    this.resolveIn(name, this.project.includes.visibleFrom(name.file)),
  );

  /** As `resolve`, but as if everything were included: for code that relies on its includer or on a precompiled header. */
  resolveAnywhere(name: SyntaxNode): Found {
    return some(this.resolve(name)) ?? this.resolveIn(name, this.project.filesMentioning(name.text));
  }

  /** What a plain name would mean if it were written at `site`. */
  lookup(
    name: string,
    site: SyntaxNode,
    files: Iterable<string> = this.project.includes.visibleFrom(site.file),
    typesOnly = false,
  ): Found {
    const fits = (each: Declaration): boolean =>
      each.name.text === name && (!typesOnly || TYPE_KINDS.includes(each.kind));
    for (const scope of site.ancestry()) {
      const local = localsOf(scope).findLast(
        (each) => fits(each) && each.name.start <= site.start && !isOwnCapture(each, site),
      );
      if (local) return this.followUsing([local]);
    }
    const levels = this.scopesAround(site).map((scope) => this.withDirectives(scope, site));
    return (
      firstOf(levels, (scopes) => some(scopes.flatMap((scope) => this.inScope(scope, name, files).filter(fits)))) ?? []
    );
  }

  /** The variable, parameter or field that a name or a member access reads. A static member gives its declaration in the class. */
  variableOf(expression: SyntaxNode): Declaration | undefined {
    const name = lastName(expression);
    const variables = name ? this.resolve(name).filter(({ kind }) => kind === "variable") : [];
    return variables[0];
  }

  /** The class or namespace that a declaration belongs to, wherever it is written. */
  readonly scopeOf: (declaration: Declaration) => Scope = memoizeRecursive<Declaration, Scope>("", ({ name, node }) => {
    const path = pathOf(name);
    if (path.qualifiers.length > 0) {
      const scopes = this.scopesNamedBy(path, name);
      const files = this.project.includes.visibleFrom(name.file);
      return (
        scopes.find((scope) => typeof scope === "object" || this.inScope(scope, name.text, files).length > 0) ??
        scopes[0] ??
        "?"
      );
    }
    const holder = node.enclosing("field_declaration_list", "compound_statement", "friend_declaration");
    return (
      (holder?.is("field_declaration_list") && holder.parent && this.project.classes.of(holder.parent)) ||
      namespaceOf(node)
    );
  });

  /** A class's members of that name, or else those of its bases. */
  inClass(type: CppClass, name: string): Found {
    const { classes } = this.project;
    const own = (each: CppClass): Found | undefined =>
      each.name === name
        ? some(declarationsBy(each.node))
        : some(
            classes.members(each).flatMap(({ declaration }) => (declaration.name.text === name ? [declaration] : [])),
          );
    return this.followUsing(own(type) ?? firstOf(classes.lineage(type), own) ?? []);
  }

  /** What the file declares outside classes and functions, and its classes' friends, by name. */
  readonly declaredIn = memoize((file: string): ReadonlyMap<string, Declaration[]> => {
    const declarations = this.topLevel(file).flatMap(declarationsBy);
    const friends = (declaration: Declaration): Found => {
      const type = declaration.kind === "class" ? this.project.classes.of(declaration.node) : undefined;
      return (type?.body.parts ?? []).flatMap((part) =>
        part.is("friend_declaration")
          ? declarationsBy(part).filter(({ kind }) => kind === "function")
          : declarationsBy(part).flatMap(friends),
      );
    };
    return groupBy([...declarations, ...declarations.flatMap(friends)], ({ name }) => name.text);
  });

  /** What the file declares outside functions, members included. */
  everythingIn(file: string): Declaration[] {
    const { classes } = this.project;
    const withMembers = (declaration: Declaration): Declaration[] => {
      const type = declaration.kind === "class" ? classes.of(declaration.node) : undefined;
      return [declaration, ...(type ? classes.members(type).flatMap((member) => withMembers(member.declaration)) : [])];
    };
    return [...this.declaredIn(file).values()].flat().flatMap(withMembers);
  }

  /** The classes or namespaces that the qualifiers of a path may mean, likeliest first. */
  scopesNamedBy({ qualifiers, isGlobal }: Path, site: SyntaxNode): Scope[] {
    const name = lastName(qualifiers.at(-1));
    if (!name) return isGlobal && qualifiers.length === 0 ? [""] : [];
    if (qualifiers[0]?.text === "std") return [];
    const [found] = this.resolve(name);
    if (found?.kind === "namespace") return this.namespacesCalled(found.node.parts.at(-1)?.text ?? "", found.node);
    if (found) return [this.project.types.classNamedBy(name) ?? []].flat();
    if (qualifiers.length === 1 && !isGlobal) return this.namespacesCalled(name.text, site);
    return this.scopesNamedBy(pathOf(name), site).flatMap((outer) =>
      typeof outer === "string" ? [joinPath(outer, name.text)] : [],
    );
  }

  /** The files that define a class of this name, found without parsing any. */
  filesDefiningClass(name: string): readonly string[] {
    return (
      this.classFiles()
        .get(name)
        ?.map(({ file }) => file) ?? []
    );
  }

  private readonly classFiles = once(() => {
    const header = /\b(?:class|struct|union)\s+(?:[A-Z_\d]+\s+)?(?:\w+::)*(\w+)\s*(?:final\s*)?(?:\{|:(?!:))/g;
    const all = this.project
      .files()
      .flatMap((file) => [...this.project.code(file).matchAll(header)].map((match) => ({ file, name: match[1] })));
    return groupBy(all, ({ name }) => name);
  });

  private resolveIn(name: SyntaxNode, files: Iterable<string>): Found {
    const own = declarationNamedBy(name);
    const path = pathOf(name);
    if (own && own.kind !== "using" && path.qualifiers.length === 0) return [own];
    if (path.object && path.qualifiers.length === 0) {
      const { type } = this.project.types.objectOf(path.object, operatorOf(path.object.parent) === "->") ?? {};
      return type ? this.inClass(type, name.text) : [];
    }
    if (name.parent?.is("field_designator")) return [];
    const isInitialised = path.whole.parent?.is("field_initializer") && path.qualifiers.length === 0;
    const constructed = isInitialised ? this.project.classes.around(name) : undefined;
    const member = constructed && some(this.inClass(constructed, name.text));
    if (member) return member;
    const isType = path.whole.role === "scope" || name.is("type_identifier");
    const search = (within: Iterable<string>): Found | undefined =>
      path.qualifiers.length > 0 || path.isGlobal
        ? firstOf(this.scopesNamedBy(path, name), (scope) =>
            some(this.withDirectives(scope, name).flatMap((each) => this.inScope(each, name.text, within))),
          )
        : some(this.lookup(name.text, name, within, path.whole.role === "scope"));
    return (
      search(files) ??
      (isType ? search(this.filesDefiningClass(name.text).filter(this.project.isHeader)) : undefined) ??
      []
    );
  }

  private inScope(scope: Scope, name: string, files: Iterable<string>): Found {
    if (typeof scope === "object") return this.inClass(scope, name);
    const named = [...files].flatMap(
      (file) => (this.project.mayDeclare(file, name) && this.declaredIn(file).get(name)) || [],
    );
    return this.followUsing(
      named.filter(
        (each) =>
          (each.kind === "using" || pathOf(each.name).qualifiers.length === 0) && namespaceOf(each.node) === scope,
      ),
    );
  }

  private followUsing(found: Found): Found {
    return found.flatMap((each) => (each.kind === "using" ? this.resolve(each.name) : [each]));
  }

  /** Innermost first. */
  private scopesAround(site: SyntaxNode): Scope[] {
    const { classes } = this.project;
    const scopes: CppClass[] = [];
    const outside = site
      .ancestry()
      .findLast((each) => each.is("function_definition", "declaration") && !each.enclosing("field_declaration_list"));
    const defined = outside && declarationsBy(outside).at(-1);
    // What stands ahead of the name in `Result Class::name(…)` is not yet inside the class.
    const isAhead =
      defined &&
      (macroCallOf(site) ? !site.enclosing("compound_statement", "parameter_list") : site.start < defined.name.end);
    const isInClassBody = site.enclosing("field_declaration_list") !== undefined;
    for (let type = isAhead && !isInClassBody ? undefined : classes.around(site); type && !scopes.includes(type); ) {
      scopes.push(type);
      type = classes.outer(type) ?? classes.around(type.node);
    }
    const home = defined && !isAhead ? this.scopeOf(defined) : undefined;
    const outermost = scopes.at(-1);
    const namespace = outermost ? namespaceOf(outermost.node) : typeof home === "string" ? home : namespaceOf(site);
    return [
      ...scopes,
      ...new Set([...namespacesAround(namespace).slice(0, -1), ...namespacesAround(namespaceOf(site))]),
    ];
  }

  /** The scope, and the namespaces that `using namespace` opens in it. */
  private withDirectives(scope: Scope, site: SyntaxNode): Scope[] {
    if (typeof scope === "object") return [scope];
    const blocks = scope === "" ? site.ancestry().filter((each) => each.is("compound_statement")) : [];
    const local = blocks.flatMap((block) => block.parts.filter(isDirective)).flatMap(namespacesOpenedBy);
    const opened = this.directivesSeenBy(site.file);
    return [...reachable([scope, ...local], (each) => opened.get(each)?.flatMap(namespacesOpenedBy) ?? [])];
  }

  private namespacesCalled(name: string, site: SyntaxNode): string[] {
    const around = namespacesAround(namespaceOf(site)).flatMap((each) => this.withDirectives(each, site));
    return around.flatMap((each) => (typeof each === "string" ? [joinPath(each, name.replace(/^::|\s/g, ""))] : []));
  }

  private readonly directivesSeenBy = memoize((file: string) => {
    const files = [...this.project.includes.visibleFrom(file)].filter((each) =>
      /\busing\s+namespace\b/.test(this.project.code(each)),
    );
    return groupBy(files.flatMap(this.topLevel).filter(isDirective), namespaceOf);
  });

  private readonly topLevel = memoize((file: string): SyntaxNode[] => {
    const flatten = (node: SyntaxNode): SyntaxNode[] =>
      node.is("translation_unit", "namespace_definition", "linkage_specification", "declaration_list", "ERROR")
        ? this.project.statementsIn(node).flatMap(flatten)
        : [node];
    const tree = this.project.tree(file);
    return tree ? flatten(tree) : [];
  });
}

function namespacesOpenedBy(directive: SyntaxNode): string[] {
  const name = directive.parts[0]?.text.replace(/^::|\s/g, "") ?? "";
  return namespacesAround(namespaceOf(directive)).map((outer) => joinPath(outer, name));
}

/** In `[a = a]`, the second `a` is the one outside. */
function isOwnCapture({ node }: Declaration, site: SyntaxNode): boolean {
  return node.is("lambda_capture_initializer") && node.holds(site);
}
