import { memoize } from "../../model/memo";
import { SOURCE_FILES } from "../../model/source-files";
import type {
  Chain,
  Import,
  ImportScope,
  MemberSyntax,
  Mention,
  Modified,
  Parameter,
  TypeSyntax,
  Variable,
} from "../classes/code/declarations";
import { BLOCKS, pathOf } from "../classes/code/syntax";
import type { Dialect } from "../classes/dialect";
import type { SyntaxNode } from "../tree/node";

const KEYWORDS = `_ abstract assert boolean break byte case catch char class const continue default do double else enum
  extends false final finally float for goto if implements import instanceof int interface long native new null package
  private protected public return short static strictfp super switch synchronized this throw throws transient true try
  void volatile while`;

const TYPE_KINDS: Readonly<Record<string, TypeSyntax["kind"]>> = {
  class_declaration: "class",
  interface_declaration: "interface",
  annotation_type_declaration: "interface",
  enum_declaration: "enum",
  record_declaration: "record",
};

const MEMBER_KINDS: Readonly<Record<string, MemberSyntax["kind"]>> = {
  method_declaration: "method",
  constructor_declaration: "constructor",
  compact_constructor_declaration: "constructor",
  static_initializer: "initialiser",
  block: "initialiser",
  enum_constant: "constant",
  formal_parameter: "field",
};

const SCOPES = [
  ...BLOCKS,
  ...["method_declaration", "constructor_declaration", "lambda_expression", "catch_clause", "switch_block"],
  ...["for_statement", "enhanced_for_statement", "try_with_resources_statement", "class_body"],
];

const NOT_EXPRESSIONS = [
  ...["scoped_identifier", "import_declaration", "package_declaration", "switch_label"],
  ...["labeled_statement", "break_statement", "continue_statement"],
];

function modifiedOf(node: SyntaxNode): Modified {
  const all = node.is("static_initializer") ? node.children.slice(0, 1) : (node.child("modifiers")?.children ?? []);
  return {
    modifiers: all.filter((each) => !each.isNamed),
    annotations: all.filter((each) => each.is("annotation", "marker_annotation")),
  };
}

function typeSyntax(node: SyntaxNode): TypeSyntax | undefined {
  if (node.is("class_body") && node.parent?.is("object_creation_expression", "enum_constant")) {
    const base = node.parent.field("type") ?? node.enclosing("enum_declaration")?.field("name");
    const header = { modifiers: [], annotations: [], typeParameters: [] };
    return base && { ...header, kind: "anonymous", nameNode: base, body: node, baseNodes: [base] };
  }
  const kind = TYPE_KINDS[node.type];
  const nameNode = kind && node.field("name");
  if (!nameNode) return undefined;
  const interfaces = node.child("super_interfaces", "extends_interfaces")?.child("type_list");
  return {
    ...modifiedOf(node),
    kind,
    nameNode,
    body: node.field("body"),
    baseNodes: [...(node.field("superclass")?.parts ?? []), ...(interfaces?.parts ?? [])],
    typeParameters: (node.field("type_parameters")?.parts ?? []).map(
      (each) => each.child("type_identifier")?.text ?? "",
    ),
  };
}

function parametersIn(list: SyntaxNode | undefined): Parameter[] {
  return (list?.parts ?? []).flatMap((node) => {
    const isVariadic = node.is("spread_parameter");
    const nameNode = (node.child("variable_declarator") ?? node).field("name");
    const type = isVariadic ? node.parts.find((each) => !each.is("modifiers")) : node.field("type");
    const written = node.field("dimensions") ? undefined : type;
    return nameNode
      ? [{ span: node.span, nameNode, type: written, isVariadic, isOptional: false, mode: undefined }]
      : [];
  });
}

function chainIn(body: SyntaxNode | undefined): Chain | undefined {
  const node = body?.child("explicit_constructor_invocation");
  const argumentList = node?.field("arguments");
  return node && argumentList && { to: node.field("constructor")?.is("this") ? "this" : "base", node, argumentList };
}

function membersDeclaredBy(node: SyntaxNode): MemberSyntax[] {
  if (node.is("enum_body_declarations")) return node.parts.flatMap(membersDeclaredBy);
  const parameterList = node.field("parameters");
  const code = node.is("block") ? node : node.child(...BLOCKS);
  const { modifiers, annotations } = modifiedOf(node);
  const common = {
    modifiers,
    annotations,
    node,
    type: node.field("type"),
    parameterList,
    parameters: parametersIn(parameterList),
    body: code,
    chain: chainIn(code),
  };
  const kind = MEMBER_KINDS[node.type];
  if (kind) return [{ kind, nameNode: node.field("name") ?? node.children[0] ?? node, value: undefined, ...common }];
  return node
    .fields("declarator")
    .map((each) => ({ ...common, kind: "field", nameNode: each.field("name") ?? each, value: each.field("value") }));
}

function variableNamedBy(nameNode: SyntaxNode): Variable | undefined {
  const { parent, role } = nameNode;
  if (!parent) return undefined;
  const declaration = parent.is("variable_declarator") ? parent.parent : parent;
  const declares =
    role === "parameters" ||
    parent.is("inferred_parameters", "type_pattern", "record_pattern_component") ||
    (role === "name" &&
      /^(local_variable_declaration|\w+_parameter|resource|enhanced_for_statement|instanceof_expression)$/.test(
        declaration?.type ?? "",
      ));
  const scope = declares ? nameNode.enclosing(...SCOPES) : undefined;
  if (!scope || declaration?.parent?.parent?.is("record_declaration")) return undefined;
  return {
    nameNode,
    type: parent.field("dimensions") ? undefined : (declaration?.field("type") ?? declaration?.field("right")),
    value: parent.is("enhanced_for_statement") ? undefined : parent.field("value"),
    scope,
  };
}

function mentionOf(token: SyntaxNode): Mention | undefined {
  const { parent, role } = token;
  if (!parent || !token.is("identifier")) return undefined;
  if ((role === "name" && parent.is("method_invocation")) || role === "field")
    return { token, qualifier: parent.field("object"), node: parent, argumentList: parent.field("arguments") };
  if (parent.is("method_reference") && token !== parent.children[0])
    return { token, qualifier: parent.children[0], node: parent, argumentList: undefined };
  if (role === "name" || role === "key" || parent.is(...NOT_EXPRESSIONS) || variableNamedBy(token)) return undefined;
  return { token, qualifier: undefined, node: token, argumentList: undefined };
}

const scopesIn = (tree: SyntaxNode): ImportScope[] => {
  const pathIn = (node: SyntaxNode | undefined): string => pathOf(node?.child("scoped_identifier", "identifier")) ?? "";
  const imports = tree.parts
    .filter((node) => node.is("import_declaration"))
    .map((node): Import => {
      const path = pathIn(node);
      const name = node.child("asterisk") ? undefined : path.split(".").at(-1);
      return { node, path, name, isStatic: node.child("static") !== undefined };
    });
  return [{ namespace: pathIn(tree.child("package_declaration")), imports }];
};

export function javaDialect(): Dialect {
  const scopesOf = memoize(scopesIn);
  return {
    id: "java",
    files: SOURCE_FILES.java,
    buildFiles: /\/(pom\.xml|build\.gradle(\.kts)?)$/,
    keywords: new Set(KEYWORDS.split(/\s+/)),
    typeSyntax,
    membersIn: (declaration) =>
      [...(declaration.field("parameters")?.parts ?? []), ...(typeSyntax(declaration)?.body?.parts ?? [])].flatMap(
        membersDeclaredBy,
      ),
    variableNamedBy,
    mentionOf,
    scopesAt: (site) => scopesOf(site.root),
    importOf: (namespace, name) => `import ${namespace}.${name};`,
    implicitNamespaces: ["java.lang"],
    libraryNames: {
      "java.util": /^(Timer|Random|Calendar|Currency|Dictionary|Locale|Properties|Scanner|Formatter|Queue|Stack)$/,
      "java.util.logging": /^(Logger|LogManager|Handler|Formatter)$/,
      "java.util.concurrent": /^(Executor|Flow)$/,
      "java.time": /^Clock$/,
      "java.io": /^Console$/,
      "java.awt": /^(Window|Toolkit|Desktop|Menu|Robot)$/,
      "java.sql": /^(Connection|Driver|DriverManager)$/,
      "javax.swing": /^(Timer|UIManager)$/,
    },
    bracesOnOwnLine: false,
  };
}
