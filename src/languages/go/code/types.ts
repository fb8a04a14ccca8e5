import { firstOf } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import type { GoProject } from "../project";
import {
  argumentsOf,
  baseType,
  fieldName,
  fieldsOf,
  isCallOf,
  listed,
  nameOf,
  operatorOf,
  receiverOf,
  resultsOf,
  unwrap,
  valueGivenTo,
} from "./syntax";

/** As much of Go's types as declarations spell out. A type is the node that spells it, give or take a pointer. */
export class Types {
  constructor(private readonly project: GoProject) {}

  /** The name of the workspace's type that `T` or `*T` refers to, through aliases. */
  readonly named = memoizeRecursive(undefined, (type: SyntaxNode | undefined): SyntaxNode | undefined => {
    const name = type && this.project.names.resolve(baseType(type));
    if (name?.parent?.is("type_alias")) return this.named(name.parent.field("type"));
    return name?.parent?.is("type_spec") ? name : undefined;
  });

  /** The struct, map, slice or the like behind a type, where the workspace declares it. */
  readonly underlying = memoizeRecursive(undefined, (type: SyntaxNode | undefined): SyntaxNode | undefined => {
    const declaration = type && this.project.names.resolve(baseType(type))?.parent;
    if (declaration?.is("type_spec", "type_alias")) return this.underlying(declaration.field("type"));
    return type && baseType(type);
  });

  /** The type of a `{…}`, which an outer literal may imply. */
  ofLiteral(braces: SyntaxNode): SyntaxNode | undefined {
    if (braces.parent?.is("composite_literal")) return braces.parent.field("type");
    const outer = braces.enclosing("literal_value");
    const container = this.underlying(outer && this.ofLiteral(outer));
    const isKey = braces.parent?.role === "key";
    return container?.field(isKey ? "key" : "value") ?? container?.field("element");
  }

  namedTypeOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
    return this.named(this.of(expression));
  }

  readonly of = memoizeRecursive(undefined, (expression: SyntaxNode | undefined): SyntaxNode | undefined => {
    const node = expression && unwrap(expression);
    if (!node) return undefined;
    if (node.is("composite_literal", "type_assertion_expression", "type_conversion_expression"))
      return node.field("type");
    if (node.is("call_expression")) return this.resultOf(node, 0);
    if (node.is("func_literal")) return node;
    const declaration = this.project.names.resolve(node) ?? this.memberSelected(node);
    if (declaration) return this.ofDeclared(declaration);
    const operand = this.of(node.field("operand"));
    if (node.is("index_expression") || operatorOf(node) === "<-") return this.elementOf(operand);
    return node.is("unary_expression", "slice_expression") ? operand : undefined;
  });

  /** The name of the function or method that a call runs. */
  calleeOf(call: SyntaxNode): SyntaxNode | undefined {
    const written = call.field("function") ?? call.field("type");
    const callee = written?.is("index_expression", "generic_type") ? written.parts[0] : written;
    return callee && (this.project.names.resolve(callee) ?? this.memberSelected(callee));
  }

  /** The name of the field or method that `x.name` selects. */
  memberSelected(node: SyntaxNode): SyntaxNode | undefined {
    if (!node.is("selector_expression")) return undefined;
    const name = node.field("field")?.text;
    return this.membersOf(this.of(node.field("operand"))).find((member) => member.text === name);
  }

  /** The names of a type's fields and methods, promoted ones last. */
  readonly membersOf = memoizeRecursive([], (type: SyntaxNode | undefined): SyntaxNode[] => {
    const name = this.named(type);
    const shape = this.underlying(type);
    const fields = fieldsOf(shape);
    return [
      ...(name ? this.methodsOf(name).map(nameOf) : []),
      ...(shape?.parts.filter((part) => part.is("method_elem")).map(nameOf) ?? []),
      ...fields.map((field) => field.name ?? nameOf(baseType(field.type))),
      ...fields.flatMap((field) => (field.name ? [] : this.membersOf(field.type))),
    ];
  });

  readonly methodsOf = memoize((typeName: SyntaxNode): SyntaxNode[] =>
    this.project
      .treesOf(this.project.packageOf(typeName), typeName.text)
      .flatMap((tree) => tree.parts.filter((part) => this.ownerOfMethod(part) === this.named(typeName))),
  );

  ownerOfMethod(method: SyntaxNode | undefined): SyntaxNode | undefined {
    return this.named(receiverOf(method)?.type);
  }

  /** What a struct's literal gives a field. */
  valueInLiteral(braces: SyntaxNode, field: string): SyntaxNode | undefined {
    const elements = braces.parts;
    if (elements.some((each) => each.is("keyed_element")))
      return firstOf(elements, (each) => (each.field("key")?.text === field ? each.field("value") : undefined));
    return elements[fieldsOf(this.underlying(this.ofLiteral(braces))).findIndex((each) => fieldName(each) === field)];
  }

  private ofDeclared(name: SyntaxNode): SyntaxNode | undefined {
    const { parent } = name;
    if (parent?.is("function_declaration", "method_declaration", "method_elem")) return parent;
    if (parent?.is("type_spec", "type_alias")) return name;
    if (parent?.is("qualified_type")) return parent;
    const clause = parent?.parent;
    if (clause?.is("range_clause"))
      return listed(clause, "left")[1] === name ? this.elementOf(this.of(clause.field("right"))) : undefined;
    const given = valueGivenTo(name);
    if (parent?.field("type") || !given) return parent?.field("type");
    return given.index === 0 ? this.of(given.value) : this.resultOf(given.value, given.index);
  }

  private resultOf(call: SyntaxNode, index: number): SyntaxNode | undefined {
    const [first] = argumentsOf(call);
    if (isCallOf(call, "new") || isCallOf(call, "make")) return first;
    const callee = this.calleeOf(call);
    if (callee?.parent?.is("type_spec", "type_alias")) return callee;
    const isOnce = /^sync\.OnceValues?$/.test(this.project.names.qualifiedName(call.field("function")) ?? "");
    if (isOnce) return this.of(first);
    return resultsOf(this.underlying(callee ? this.ofDeclared(callee) : this.of(call.field("function"))))[index];
  }

  private elementOf(container: SyntaxNode | undefined): SyntaxNode | undefined {
    const shape = this.underlying(container);
    return shape?.field("element") ?? shape?.field("value");
  }
}
