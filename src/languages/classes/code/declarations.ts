/** What Java and C# declare, as plain data. There is one object for each declaration, so identity compares. */
import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { TreeType } from "../../tree/singleton";

/** `package` is Java's default, and C#'s `internal`. */
export type Visibility = "public" | "protected" | "package" | "private";

export interface Modified {
  /** The keywords, in source order. */
  readonly modifiers: readonly SyntaxNode[];
  /** Annotations or attributes. Each has a `name` field. */
  readonly annotations: readonly SyntaxNode[];
}

/** One declaration of a type, as a dialect reads it. */
export interface TypeSyntax extends Modified {
  readonly kind: "class" | "interface" | "enum" | "record" | "struct" | "anonymous";
  /** For an anonymous class, the name of what it extends. */
  readonly nameNode: SyntaxNode;
  readonly body: SyntaxNode | undefined;
  /** The base class and the interfaces, as written. */
  readonly baseNodes: readonly SyntaxNode[];
  readonly typeParameters: readonly string[];
}

export interface ClassType extends TreeType, TypeSyntax {
  /** Several for a partial class. `node` is the first. */
  readonly declarations: readonly SyntaxNode[];
  readonly outer: ClassType | undefined;
  /** Declared inside a member's code, from which it captures. */
  readonly isLocal: boolean;
  /** The package or namespace. */
  readonly namespace: string;
  readonly qualifiedName: string;
  readonly visibility: Visibility;
  /** Without nested types. */
  readonly members: readonly Member[];
}

export interface Parameter {
  readonly span: Span;
  readonly nameNode: SyntaxNode;
  /** For a variadic one, Java gives the element's type and C# the array's. */
  readonly type: SyntaxNode | undefined;
  readonly isOptional: boolean;
  readonly isVariadic: boolean;
  /** C#'s `ref`, `out`, `in` or `this`. */
  readonly mode: string | undefined;
}

export interface MemberSyntax extends Modified {
  /** `constant` is an enum's. `other` is an operator, indexer, finaliser or event with accessors. */
  readonly kind: "field" | "property" | "method" | "constructor" | "initialiser" | "constant" | "other";
  /** The whole declaration, which fields may share. For a primary constructor, its parameter list. */
  readonly node: SyntaxNode;
  readonly nameNode: SyntaxNode;
  /** Of a field or property, or what a method returns. */
  readonly type: SyntaxNode | undefined;
  readonly parameterList: SyntaxNode | undefined;
  readonly parameters: readonly Parameter[];
  /** A block or an `=>` clause. For a property, its getter's. */
  readonly body: SyntaxNode | undefined;
  /** A field's or property's initialiser. */
  readonly value: SyntaxNode | undefined;
  /** A constructor's `this(...)` or `super(...)`. */
  readonly chain: Chain | undefined;
}

export interface Chain {
  readonly to: "this" | "base";
  readonly node: SyntaxNode;
  readonly argumentList: SyntaxNode;
}

export interface Member extends MemberSyntax {
  readonly name: string;
  readonly owner: ClassType;
  readonly isStatic: boolean;
  /** A `final`, `readonly` or `const` field, an enum's constant, or a property without a setter. */
  readonly isReadOnly: boolean;
  readonly visibility: Visibility;
}

/** A local or a parameter. */
export interface Variable {
  readonly nameNode: SyntaxNode;
  readonly type: SyntaxNode | undefined;
  readonly value: SyntaxNode | undefined;
  readonly scope: SyntaxNode;
}

/** A name in an expression: of a variable, a member, or a type that qualifies one. */
export interface Mention {
  readonly token: SyntaxNode;
  /** What stands before the dot. In an object initialiser, the construction. */
  readonly qualifier: SyntaxNode | undefined;
  /** The whole expression, with the qualifier and the arguments. */
  readonly node: SyntaxNode;
  /** Defined where it is called. */
  readonly argumentList: SyntaxNode | undefined;
}

export interface Argument {
  readonly node: SyntaxNode;
  readonly value: SyntaxNode;
  /** The name of a named argument. */
  readonly label: string | undefined;
}

export interface Import {
  readonly node: SyntaxNode;
  /** Dotted, without `.*`. */
  readonly path: string;
  /** The one name that it brings in. Undefined where it brings in all that a namespace or type holds. */
  readonly name: string | undefined;
  readonly isStatic: boolean;
}

/** A level at which names are looked up: a Java file, or one of the namespaces around a place in C#. */
export interface ImportScope {
  readonly namespace: string;
  readonly imports: readonly Import[];
}

export function hasModifier({ modifiers }: Modified, ...words: readonly string[]): boolean {
  return modifiers.some(({ text }) => words.includes(text));
}

/** Without its package, and without C#'s `Attribute` suffix. */
export function annotationName(annotation: SyntaxNode): string {
  return (annotation.field("name")?.text ?? "").replace(/^.*\.|(?<=\w)Attribute$/g, "");
}

export function annotationLike({ annotations }: Modified, names: RegExp): SyntaxNode | undefined {
  return annotations.find((each) => names.test(annotationName(each)));
}

/** The instance constructors that are written out, a primary one included. */
export function constructorsOf(type: ClassType): Member[] {
  return type.members.filter(({ kind }) => kind === "constructor");
}

export function isPrimary(member: Member): boolean {
  return member.kind === "constructor" && member.node === member.parameterList;
}

/** A field, or a property that only stores. */
export function isStorage({ kind, body }: Member): boolean {
  return kind === "field" || kind === "constant" || (kind === "property" && !body);
}

/** Whether it runs as a part of every construction, ahead of the constructor's own statements. */
export function isInstanceInitialiser(member: Member): boolean {
  return !member.isStatic && (member.kind === "initialiser" || member.value !== undefined);
}

/** The type and those that it is nested in, innermost first. */
export function withOuters(type: ClassType | undefined): ClassType[] {
  return type ? [type, ...withOuters(type.outer)] : [];
}

export function typeHolds({ declarations }: ClassType, at: Span): boolean {
  return declarations.some((each) => each.holds(at));
}
