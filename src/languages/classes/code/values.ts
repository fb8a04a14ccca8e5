import { firstOf, isDefined } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { type ClassType, type Member, type Mention, typeHolds, type Variable, withOuters } from "./declarations";
import { overloadsFor } from "./overloads";
import { CONDITIONALS, isInNameof, lastName, nameIn, operandsOf, pathOf, typeArgumentsOf, writeTo } from "./syntax";

/** An expression's type. `declared` is missing for one that the workspace does not declare. */
export interface ValueType {
  /** The simple name, or `[]` for any array. */
  readonly name: string;
  readonly declared?: ClassType;
  readonly node?: SyntaxNode;
}

/** What a name means. With neither a variable nor members, it is a type, a package or a library's member. */
export interface Meaning {
  readonly variable?: Variable;
  /** Several where the overload cannot be told. */
  readonly members: readonly Member[];
  /** It is a member of a value whose type is not known. */
  readonly isUnknown?: boolean;
}

const NOTHING: Meaning = { members: [] };
const COMPARISON = /^([=!<>]=|[<>]|&&|\|\|)$/;

/** What the names in expressions mean, and as much of their types as declarations tell. */
export class Values {
  constructor(private readonly project: ClassProject) {}

  /** The mention that is the whole of this expression. */
  mentionIn(expression: SyntaxNode | undefined): Mention | undefined {
    const token = nameIn(expression);
    return token && this.project.dialect.mentionOf(token);
  }

  meaningOf(expression: SyntaxNode | undefined): Meaning {
    const token = nameIn(expression);
    return token ? this.meaningOfToken(token) : NOTHING;
  }

  /** The one member that the expression reads or calls. */
  memberOf(expression: SyntaxNode | undefined): Member | undefined {
    const { members } = this.meaningOf(expression);
    return members.length === 1 ? members[0] : undefined;
  }

  /** Every mention that means the member or, where overloads cannot be told apart, may mean it. */
  readonly mentionsOf = memoize((member: Member): Mention[] => {
    const { project } = this;
    const tokens =
      member.visibility === "private"
        ? (withOuters(member.owner).at(-1)?.declarations ?? []).flatMap((each) => project.tokensIn(each, member.name))
        : project.tokensNamed(member.name);
    return this.mentionsAmong(tokens).filter(({ token }) => this.meaningOfToken(token).members.includes(member));
  });

  mentionsOfVariable({ nameNode, scope }: Variable): Mention[] {
    return this.mentionsAmong(this.project.tokensIn(scope, nameNode.text)).filter(
      ({ token }) => this.meaningOfToken(token).variable?.nameNode === nameNode,
    );
  }

  mentionsAmong(tokens: readonly SyntaxNode[]): Mention[] {
    return tokens.map((token) => this.project.dialect.mentionOf(token)).filter(isDefined);
  }

  /** Whether anything but its initialiser ever writes to it. */
  isReassigned(target: Member | Variable): boolean {
    const mentions = "owner" in target ? this.mentionsOf(target) : this.mentionsOfVariable(target);
    return mentions.some(({ node }) => writeTo(node) && !isInNameof(node));
  }

  /** The type that a qualifier names, unless a variable or member hides it. */
  typeNamedBy(qualifier: SyntaxNode): ClassType | undefined {
    const { variable, members } = this.meaningOf(qualifier);
    return variable || members.length > 0 ? undefined : this.project.names.typeOf(qualifier);
  }

  typeWritten(node: SyntaxNode | undefined): ValueType | undefined {
    if (node?.is("array_type")) return { name: "[]", node };
    const { names } = this.project;
    const path = pathOf(node);
    if (!node || !path || /^(var|dynamic)$/.test(path) || names.isTypeParameter(path, node)) return undefined;
    const declared = names.typeOf(node);
    return { name: declared?.name ?? lastName(path), declared, node };
  }

  readonly typeOf = memoizeRecursive(undefined, (node: SyntaxNode | undefined): ValueType | undefined => {
    if (!node) return undefined;
    const { types } = this.project;
    const of = (declared: ClassType | undefined): ValueType | undefined =>
      declared && { name: declared.name, declared };
    if (node.is("this")) return of(types.around(node));
    if (node.is("super", "base")) {
      const own = types.around(node);
      return of(own && types.baseClassOf(own)) ?? { name: "Object" };
    }
    if (node.field("field")?.is("this")) return this.typeWritten(node.field("object"));
    if (node.is("object_creation_expression", "cast_expression")) return this.typeWritten(node.field("type"));
    if (node.is("as_expression")) return this.typeWritten(node.field("right"));
    if (/array_creation/.test(node.type)) return { name: "[]" };
    if (node.is("binary_expression")) return this.typeOfOperation(node);
    if (node.is(...CONDITIONALS)) return this.common(node.field("consequence"), node.field("alternative"));
    if (/^(parenthesized|update|assignment|(pre|post)fix_unary|unary)_expression$/.test(node.type))
      return this.typeOf(operandsOf(node)[0]);
    if (node.is("array_access", "element_access_expression")) return this.elementOf(node.parts[0]);
    const literal = literalType(node);
    return literal ? { name: literal } : this.typeOfName(node);
  });

  private typeOfName(node: SyntaxNode): ValueType | undefined {
    const { variable, members } = this.meaningOf(node);
    if (variable) {
      const loop = variable.nameNode.parent?.is("foreach_statement", "enhanced_for_statement") && variable.scope;
      const inferred = (): ValueType | undefined =>
        loop ? this.elementOf(loop.field("right") ?? loop.field("value")) : this.typeOf(variable.value);
      return this.typeWritten(variable.type) ?? inferred();
    }
    const [first] = members;
    if (!first) return /^[tT]oString$/.test(nameIn(node)?.text ?? "") ? { name: "String" } : undefined;
    if (first.kind === "constant") return { name: first.owner.name, declared: first.owner };
    const isValue = first.kind !== "method" || this.mentionIn(node)?.argumentList;
    if (!isValue || members.some(({ type }) => type?.text !== first.type?.text)) return undefined;
    // What a generic base hands out has the type that its subclass gave it.
    const qualifier = first.isStatic ? this.mentionIn(node)?.qualifier : undefined;
    const isOwn = qualifier && first.owner.typeParameters.join() === first.type?.text;
    return this.typeWritten(isOwn ? (typeArgumentsOf(qualifier)[0] ?? qualifier) : first.type);
  }

  private elementOf(collection: SyntaxNode | undefined): ValueType | undefined {
    const { node, name = "" } = this.typeOf(collection) ?? {};
    if (name === "[]") return this.typeWritten(node?.parts[0]);
    return /List$|Set$|^I?(Enumerable|Collection)$/.test(name) ? this.typeWritten(typeArgumentsOf(node)[0]) : undefined;
  }

  private typeOfOperation(node: SyntaxNode): ValueType | undefined {
    const operator = node.field("operator")?.text ?? "";
    if (COMPARISON.test(operator)) return { name: "boolean" };
    const sides = [node.field("left"), node.field("right")];
    const isText = operator === "+" && sides.some((side) => /^string$/i.test(this.typeOf(side)?.name ?? ""));
    return isText ? { name: "String" } : this.common(sides[0], sides[1]);
  }

  private common(a: SyntaxNode | undefined, b: SyntaxNode | undefined): ValueType | undefined {
    const type = this.typeOf(a);
    return type?.name === this.typeOf(b)?.name ? type : undefined;
  }

  private readonly meaningOfToken = memoizeRecursive(NOTHING, (token: SyntaxNode): Meaning => {
    const mention = this.project.dialect.mentionOf(token);
    if (!mention) return NOTHING;
    const meaning = mention.qualifier ? this.selected(mention, mention.qualifier) : this.unqualified(mention);
    const { members } = meaning;
    if (members[0]?.kind !== "method") return { ...meaning, members: members.slice(0, 1) };
    const methods = members.filter(({ kind }) => kind === "method");
    return { members: mention.argumentList ? overloadsFor(this.project, methods, mention.argumentList) : methods };
  });

  /** Java keeps methods and variables apart; C# has one kind of name. */
  private membersFor({ token, node, argumentList }: Mention, type: ClassType): Member[] {
    const members = this.project.types.membersNamed(type, token.text);
    if (this.project.dialect.id === "csharp") return members;
    const wantsMethod = argumentList !== undefined || node.is("method_reference");
    return members.filter(({ kind }) => (kind === "method") === wantsMethod);
  }

  private selected(mention: Mention, qualifier: SyntaxNode): Meaning {
    const { names, dialect } = this.project;
    const named = this.typeNamedBy(qualifier);
    if (named) return { members: this.membersFor(mention, named) };
    const type = this.typeOf(qualifier);
    if (type) return { members: type.declared ? this.membersFor(mention, type.declared) : [] };
    const { variable, members } = this.meaningOf(qualifier);
    const isStaticPath = pathOf(qualifier) !== undefined && !variable && members.length === 0;
    // In C#, a property may share its type's name, and the name then means either.
    const twin = dialect.id === "csharp" ? names.typeOf(qualifier) : undefined;
    return twin ? { members: this.membersFor(mention, twin) } : { members: [], isUnknown: !isStaticPath };
  }

  private unqualified(mention: Mention): Meaning {
    const { names, types, dialect } = this.project;
    const { token } = mention;
    const variable = dialect.id === "java" && mention.argumentList ? undefined : names.variableAt(token.text, token);
    const found = firstOf(withOuters(types.around(token)), (type): Meaning | undefined => {
      if (variable && typeHolds(type, variable.nameNode)) return { variable, members: [] };
      const members = this.membersFor(mention, type);
      return members.length > 0 ? { members } : undefined;
    });
    if (found || variable) return found ?? { variable, members: [] };
    const imported = names.staticallyImported(token.text, token).flatMap((type) => this.membersFor(mention, type));
    return { members: imported.filter(({ isStatic }) => isStatic) };
  }
}

function literalType({ type, text }: SyntaxNode): string | undefined {
  if (/string_(literal|expression)$/.test(type)) return "String";
  if (/integer_literal$/.test(type)) return /l$/i.test(text) ? "long" : "int";
  if (/(floating_point|real)_literal$/.test(type))
    return /f$/i.test(text) ? "float" : /m$/i.test(text) ? "decimal" : "double";
  if (/^(true|false|boolean_literal|instanceof_expression|is_(pattern_)?expression)$/.test(type)) return "boolean";
  if (type === "character_literal") return "char";
  if (/^(lambda_expression|anonymous_method_expression|method_reference)$/.test(type)) return "=>";
  return type === "null_literal" ? "null" : undefined;
}
