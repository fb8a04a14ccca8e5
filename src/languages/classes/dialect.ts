import type { SyntaxNode } from "../tree/node";
import type { ImportScope, MemberSyntax, Mention, TypeSyntax, Variable } from "./code/declarations";

/** How one of the two grammars writes what both languages have. It reads single nodes, and resolves nothing. */
export interface Dialect {
  readonly id: "java" | "csharp";
  readonly files: RegExp;
  /** The files whose folder is compiled as one unit. */
  readonly buildFiles: RegExp;
  readonly keywords: ReadonlySet<string>;
  /** Undefined for a node that declares no type. */
  typeSyntax(node: SyntaxNode): TypeSyntax | undefined;
  membersIn(declaration: SyntaxNode): MemberSyntax[];
  /** The local or parameter that this name declares. */
  variableNamedBy(token: SyntaxNode): Variable | undefined;
  /** Undefined for a name that declares, labels, imports, or stands where only a type can. */
  mentionOf(token: SyntaxNode): Mention | undefined;
  /** Innermost first. `shared` gives the files whose imports may hold for the whole project. */
  scopesAt(site: SyntaxNode, shared: () => readonly SyntaxNode[]): ImportScope[];
  /** The text that imports a type, or the namespace that it is in. */
  importOf(namespace: string, name: string): string;
  /** Namespaces that need no import. */
  readonly implicitNamespaces: readonly string[];
  /** Types of the standard libraries whose names a workspace is likely to use too, by namespace. */
  readonly libraryNames: Readonly<Record<string, RegExp>>;
  /** Whether an opening brace has a line of its own, in a file that gives no example. */
  readonly bracesOnOwnLine: boolean;
}
