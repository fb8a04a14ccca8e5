import { groupBy } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import {
  bodyOf,
  type Declaration,
  declarationsBy,
  definedBy,
  hasSpecifier,
  isLocal,
  parametersOf,
  signatureOf,
} from "../syntax/declarations";
import { lastName, pathOf } from "../syntax/names";
import { isHeader } from "../syntax/source-text";
import type { CppClass, Visibility } from "./classes";

/** One overload, with every place that declares it. One object for each. */
export interface CppFunction {
  readonly name: string;
  readonly owner: CppClass | undefined;
  /** The one in the class or in a header, where there is one. It has the default arguments. */
  readonly first: Declaration;
  /** All of them, definitions included. */
  readonly declarations: readonly Declaration[];
  /** The `function_definition` nodes with a body; several where `#if` chooses between them. */
  readonly definitions: readonly SyntaxNode[];
  readonly kind: "free" | "static" | "method" | "constructor" | "destructor";
  readonly visibility: Visibility;
  readonly isDeleted: boolean;
  /** No other translation unit can call it. */
  readonly isFileLocal: boolean;
}

/** The parameters' types, in a form that is the same in a declaration and its definition. */
function signatureKey(declaration: Declaration): string {
  const types = parametersOf(declaration).map((parameter) => {
    const name = declarationsBy(parameter)[0]?.name;
    const words: string[] = [];
    parameter.walk((node) => {
      if (node === name || node.role === "default_value" || node.role === "scope" || node.is("comment")) return false;
      if (node.children.length === 0 && !/^(::|=|struct|class|typename|enum)$/.test(node.text)) words.push(node.text);
      return true;
    });
    const isConst = words.includes("const") && words.some((word) => /[*&]/.test(word));
    return (isConst ? "const " : "") + words.filter((word) => word !== "const").join("");
  });
  const signature = signatureOf(declaration);
  return `${types.join()}${signature && hasSpecifier(signature, "const") ? " const" : ""}`;
}

const isDefinition = ({ node }: Declaration): boolean => node.is("function_definition");

function hasInternalLinkage({ node }: Declaration): boolean {
  return (
    hasSpecifier(node, "static") ||
    node.ancestry().some((each) => each.is("namespace_definition") && !each.field("name"))
  );
}

/** Puts declarations and definitions together. */
export class Functions {
  constructor(private readonly project: CppProject) {}

  readonly of = memoize((declaration: Declaration): CppFunction => {
    const scope = this.project.names.scopeOf(declaration);
    const name = declaration.name.text;
    const overloads = typeof scope === "object" ? this.inClass(scope)(name) : this.free(name);
    return (
      overloads.find(({ declarations }) => declarations.includes(declaration)) ??
      this.create([declaration], typeof scope === "object" ? scope : undefined)
    );
  });

  /** The function whose definition holds the node. Lambdas do not count. */
  around(node: SyntaxNode): CppFunction | undefined {
    const defined = definedBy(node.is("function_definition") ? node : node.enclosing("function_definition"));
    return defined && this.of(defined);
  }

  /** The overloads that a name in the code may mean. */
  namedBy(name: SyntaxNode): CppFunction[] {
    return [
      ...new Set(
        this.project.names
          .resolve(name)
          .filter(({ kind }) => kind === "function")
          .map(this.of),
      ),
    ];
  }

  /** Whether it is a copy or move constructor, or the matching assignment. */
  copies({ first, owner }: CppFunction): boolean {
    const [only, ...others] = parametersOf(first);
    const isOwnType = only !== undefined && lastName(only.field("type"))?.text === owner?.name;
    return isOwnType && others.length === 0 && !only.field("declarator")?.type.includes("pointer");
  }

  /** Every function of this name outside classes. */
  readonly free = memoize((name: string): CppFunction[] => {
    const { names } = this.project;
    const inBlocks = this.project.tokensNamed(name).flatMap((token) => {
      const statement = token.parent?.is("function_declarator") ? token.enclosing("declaration") : undefined;
      return statement
        ? declarationsBy(statement).filter((each) => each.name === token && each.kind === "function" && isLocal(each))
        : [];
    });
    const all = [...this.outsideClasses(name), ...inBlocks].filter((each) => typeof names.scopeOf(each) === "string");
    const internal = new Set(all.filter(hasInternalLinkage).map(({ node }) => node.file));
    const groups = groupBy(
      all,
      (each) => `${names.scopeOf(each)} ${internal.has(each.node.file) ? each.node.file : ""}`,
    );
    return [...groups.values()]
      .flatMap(overloadsAmong)
      .flatMap(byProgram)
      .map((each) => this.create(each, undefined));
  });

  private readonly inClass = memoize((type: CppClass) =>
    memoize((name: string): CppFunction[] => {
      const { classes, names } = this.project;
      const inside = classes
        .members(type)
        .map(({ declaration }) => declaration)
        .filter((each) => each.kind === "function" && each.name.text === name);
      const candidates = inside.every(isDefinition) ? [] : this.outsideClasses(name, type.name);
      const outside = candidates.filter(
        (each) => pathOf(each.name).qualifiers.length > 0 && names.scopeOf(each) === type,
      );
      return overloadsAmong([...inside, ...outside]).map((each) => this.create(each, type));
    }),
  );

  private outsideClasses(name: string, owner = name): Declaration[] {
    const { project } = this;
    const word = /\w+/.exec(name)?.[0] ?? name;
    const files = project.filesMentioning(owner).filter((file) => project.mayDeclare(file, word));
    return files
      .flatMap((file) => project.names.declaredIn(file).get(name) ?? [])
      .filter(({ kind }) => kind === "function");
  }

  private create(declarations: readonly Declaration[], owner: CppClass | undefined): CppFunction {
    const member =
      owner && this.project.classes.members(owner).find(({ declaration }) => declarations.includes(declaration));
    const written = declarations.filter(({ node }) => !node.parent?.is("friend_declaration"));
    const first =
      member?.declaration ??
      written.find(({ node }) => isHeader(node.file)) ??
      written[0] ??
      (declarations[0] as Declaration);
    const name = first.name.text;
    const special = name === owner?.name ? "constructor" : name.startsWith("~") ? "destructor" : undefined;
    return {
      name,
      owner,
      first,
      declarations,
      definitions: declarations.flatMap(({ node }) => (node.is("function_definition") && bodyOf(node) ? [node] : [])),
      kind: owner ? (special ?? (member?.isStatic ? "static" : "method")) : "free",
      visibility: member?.visibility ?? "public",
      isDeleted: /=\s*delete\s*;$/.test(first.node.text),
      isFileLocal: !isHeader(first.node.file) && (owner !== undefined || declarations.some(hasInternalLinkage)),
    };
  }
}

/** A definition that spells a type differently, through an alias, still belongs to the one declaration that fits. */
function overloadsAmong(declarations: readonly Declaration[]): Declaration[][] {
  const groups = [...groupBy(declarations, signatureKey).values()];
  const arity = ([first]: Declaration[]): number => (first ? parametersOf(first).length : 0);
  const undefinedOnes = groups.filter((group) => !group.some(isDefinition));
  return groups.filter((group) => {
    const partners =
      group.every(isDefinition) && !group[0]?.node.enclosing("field_declaration_list")
        ? undefinedOnes.filter((other) => arity(other) === arity(group))
        : [];
    const [partner] = partners;
    if (!partner || partners.length > 1 || partner.some(isDefinition)) return true;
    partner.push(...group);
    return false;
  });
}

/** Source files that each define the function, with no header to declare it, are separate programs. */
function byProgram(declarations: Declaration[]): Declaration[][] {
  const defining = new Set(declarations.filter(isDefinition).map(({ node }) => node.file));
  const isShared = defining.size < 2 || declarations.some(({ node }) => !defining.has(node.file));
  return isShared ? [declarations] : [...groupBy(declarations, ({ node }) => node.file).values()];
}
