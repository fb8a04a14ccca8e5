import { reachable } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { TreeType } from "../../tree/singleton";
import type { CppProject } from "../project";
import { CLASSES, type Declaration, declarationsBy, definedBy, hasSpecifier } from "../syntax/declarations";
import { joinPath, lastName, namespaceOf } from "../syntax/names";
import type { CppFunction } from "./functions";

export type Visibility = "public" | "protected" | "private";

/** A class, struct or union with a body. One object for each. */
export interface CppClass extends TreeType {
  readonly body: SyntaxNode;
  readonly isTemplate: boolean;
}

export interface Member {
  readonly declaration: Declaration;
  readonly visibility: Visibility;
  readonly isStatic: boolean;
}

export interface Base {
  /** As written in the list of bases. */
  readonly node: SyntaxNode;
  /** Undefined where it is not the workspace's own. */
  readonly type: CppClass | undefined;
  readonly isVirtual: boolean;
}

export class Classes {
  constructor(private readonly project: CppProject) {}

  /** Undefined for anything but a named class with a body. */
  readonly of = memoize((node: SyntaxNode): CppClass | undefined => {
    const typedefName = node.parent?.is("type_definition") ? node.parent.field("declarator") : undefined;
    const name = node.is(...CLASSES) ? lastName(node.field("name") ?? typedefName) : undefined;
    const body = node.field("body");
    const isTemplate = node.parent?.is("template_declaration") ?? false;
    return name && body && { name: name.text, language: "cpp", at: name.span, node, body, isTemplate };
  });

  /** The class of which the code at this node is a member, even if it is defined outside the class's body. */
  around(node: SyntaxNode): CppClass | undefined {
    for (const each of node.ancestry().slice(1)) {
      if (each.is("field_declaration_list") && each.parent) return this.of(each.parent);
      const isOutside =
        each.is("function_definition", "declaration") &&
        !each.enclosing("compound_statement", "field_declaration_list");
      const declared = isOutside ? (definedBy(each) ?? declarationsBy(each).at(-1)) : undefined;
      const scope = declared && this.project.names.scopeOf(declared);
      if (typeof scope === "object") return scope;
    }
    return undefined;
  }

  /** The class that this one is nested in. */
  outer(type: CppClass): CppClass | undefined {
    const [declaration] = declarationsBy(type.node);
    const scope = declaration && this.project.names.scopeOf(declaration);
    return typeof scope === "object" ? scope : undefined;
  }

  /** `a::Outer::Name`. */
  pathOf(type: CppClass): string {
    const outer = this.outer(type);
    return joinPath(outer ? this.pathOf(outer) : namespaceOf(type.node), type.name);
  }

  /** In source order, with those that macro calls declare, and without friends. */
  readonly members = memoize((type: CppClass): Member[] => {
    let visibility: Visibility = type.node.is("class_specifier") ? "private" : "public";
    return this.project.statementsIn(type.body).flatMap((statement) => {
      if (statement.is("access_specifier")) visibility = statement.text as Visibility;
      const declarations = statement.is("friend_declaration") ? [] : declarationsBy(statement);
      return declarations.map((declaration) => ({
        declaration,
        visibility,
        isStatic: hasSpecifier(declaration.node, "static"),
      }));
    });
  });

  /** The non-static data members. */
  fields(type: CppClass): Declaration[] {
    return this.members(type).flatMap(({ declaration, isStatic }) =>
      declaration.kind === "variable" && !isStatic ? [declaration] : [],
    );
  }

  /** Member functions of every kind, constructors and the destructor included. */
  methods(type: CppClass, name?: string): CppFunction[] {
    const declared = this.members(type).flatMap(({ declaration }) =>
      declaration.kind === "function" && (name === undefined || declaration.name.text === name) ? [declaration] : [],
    );
    return [...new Set(declared.map(this.project.functions.of))];
  }

  /** The declared ones, copying, moving and deleted ones included. */
  constructors(type: CppClass): CppFunction[] {
    return this.methods(type, type.name);
  }

  destructor(type: CppClass): CppFunction | undefined {
    return this.methods(type, `~${type.name}`)[0];
  }

  readonly bases: (type: CppClass) => readonly Base[] = memoizeRecursive<CppClass, readonly Base[]>([], (type) => {
    const children = type.node.child("base_class_clause")?.children ?? [];
    return children.flatMap((node, index) => {
      if (!node.isNamed || !lastName(node)) return [];
      const base = this.project.types.classNamedBy(node);
      const isVirtual = children.slice(Math.max(0, index - 2), index).some(({ text }) => text === "virtual");
      return [{ node, type: base === type ? undefined : base, isVirtual }];
    });
  });

  /** The class and its bases in the workspace, nearest first. */
  lineage(type: CppClass): CppClass[] {
    return [...reachable([type], (each) => this.bases(each).flatMap((base) => base.type ?? []))];
  }

  /** The direct ones. */
  readonly subclasses = memoize((type: CppClass): CppClass[] => {
    const heirs = this.project.types.mentionsOf(type).flatMap((token) => {
      const node = token.enclosing("base_class_clause")?.parent;
      return (node && this.of(node)) ?? [];
    });
    return [...new Set(heirs)].filter((heir) => this.bases(heir).some((base) => base.type === type));
  });

  /** The class and everything derived from it. */
  family(type: CppClass): CppClass[] {
    return [...reachable([type], this.subclasses)];
  }
}
