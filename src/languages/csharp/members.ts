import type { Chain, MemberSyntax, Modified, Parameter, TypeSyntax } from "../classes/code/declarations";
import { initialValueOf } from "../classes/code/syntax";
import type { SyntaxNode } from "../tree/node";

const TYPE_KINDS: Readonly<Record<string, TypeSyntax["kind"]>> = {
  class_declaration: "class",
  interface_declaration: "interface",
  enum_declaration: "enum",
  record_declaration: "record",
  struct_declaration: "struct",
};

const MEMBER_KINDS: Readonly<Record<string, MemberSyntax["kind"]>> = {
  method_declaration: "method",
  constructor_declaration: "constructor",
  property_declaration: "property",
  enum_member_declaration: "constant",
  indexer_declaration: "other",
  operator_declaration: "other",
  conversion_operator_declaration: "other",
  destructor_declaration: "other",
  event_declaration: "other",
};

/** The parts of a node, with those of every branch of an `#if` in its place. */
export function partsInEveryBranch(node: SyntaxNode | undefined): SyntaxNode[] {
  return (node?.parts ?? []).flatMap((each) =>
    each.is("preproc_if", "preproc_elif", "preproc_else") ? partsInEveryBranch(each) : [each],
  );
}

function modifiedOf({ children }: SyntaxNode): Modified {
  return {
    modifiers: children.filter((each) => each.is("modifier")),
    annotations: children
      .flatMap((each) => (each.is("attribute_list") ? each.parts : []))
      .filter((each) => each.is("attribute")),
  };
}

export function typeSyntax(node: SyntaxNode): TypeSyntax | undefined {
  const kind = TYPE_KINDS[node.type];
  const nameNode = kind && node.field("name");
  if (!nameNode) return undefined;
  return {
    ...modifiedOf(node),
    kind: node.child("struct") ? "struct" : kind,
    nameNode,
    body: node.field("body"),
    baseNodes: (node.child("base_list")?.parts ?? [])
      .filter((each) => !each.is("argument_list"))
      .map((each) => (each.is("primary_constructor_base_type") ? (each.parts[0] ?? each) : each)),
    typeParameters: (node.child("type_parameter_list")?.parts ?? []).map((each) => each.field("name")?.text ?? ""),
  };
}

function parametersIn(list: SyntaxNode | undefined): Parameter[] {
  const plain = (list?.parts ?? []).flatMap((node): Parameter[] => {
    const nameNode = node.is("parameter") ? node.field("name") : undefined;
    const mode = node.children.find((each) => each.is("modifier") && each.text !== "scoped")?.text;
    const isOptional = node.child("=") !== undefined;
    return nameNode
      ? [{ span: node.span, nameNode, type: node.field("type"), isOptional, isVariadic: false, mode }]
      : [];
  });
  // The grammar gives a `params` parameter no node of its own.
  const [keyword, nameNode] = [list?.child("params"), list?.field("name")];
  if (!keyword || !nameNode) return plain;
  const span = { ...keyword.span, end: nameNode.end };
  return [
    ...plain,
    { span, nameNode, type: list?.field("type"), isOptional: false, isVariadic: true, mode: undefined },
  ];
}

function chainIn(node: SyntaxNode | undefined): Chain | undefined {
  const argumentList = (node?.child("primary_constructor_base_type") ?? node)?.child("argument_list");
  return node && argumentList && { to: node.child("this") ? "this" : "base", node, argumentList };
}

function codeOf(node: SyntaxNode | undefined): SyntaxNode | undefined {
  return node?.child("block", "arrow_expression_clause");
}

function membersDeclaredBy(node: SyntaxNode): MemberSyntax[] {
  const { modifiers, annotations } = modifiedOf(node);
  const parameterList = node.field("parameters");
  const variables = node.is("field_declaration", "event_field_declaration")
    ? node.child("variable_declaration")
    : undefined;
  const common = {
    modifiers,
    annotations,
    node,
    type: node.field("returns") ?? (variables ?? node).field("type"),
    parameterList,
    parameters: parametersIn(parameterList),
    body: codeOf(node) ?? codeOf(node.field("accessors")?.parts.find((each) => each.child("get"))),
    chain: chainIn(node.child("constructor_initializer")),
  };
  const kind = MEMBER_KINDS[node.type];
  if (kind) {
    const isStaticConstructor = kind === "constructor" && modifiers.some(({ text }) => text === "static");
    const nameNode = node.field("name") ?? node.child("this", "operator") ?? node;
    return [{ kind: isStaticConstructor ? "initialiser" : kind, nameNode, value: initialValueOf(node), ...common }];
  }
  return (variables?.parts ?? [])
    .filter((each) => each.is("variable_declarator"))
    .map((each) => ({ ...common, kind: "field", nameNode: each.field("name") ?? each, value: initialValueOf(each) }));
}

export function membersIn(declaration: SyntaxNode): MemberSyntax[] {
  const members = partsInEveryBranch(declaration.field("body")).flatMap(membersDeclaredBy);
  const [list, nameNode] = [declaration.child("parameter_list"), declaration.field("name")];
  if (!list || !nameNode) return members;
  const primary: MemberSyntax = {
    kind: "constructor",
    modifiers: [],
    annotations: [],
    node: list,
    nameNode,
    type: undefined,
    parameterList: list,
    parameters: parametersIn(list),
    body: undefined,
    value: undefined,
    chain: chainIn(declaration.child("base_list")),
  };
  return [primary, ...members];
}
