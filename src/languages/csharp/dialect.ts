import { memoize } from "../../model/memo";
import { SOURCE_FILES } from "../../model/source-files";
import type { Import, ImportScope, Mention, Variable } from "../classes/code/declarations";
import { CLOSURES, CREATIONS, initialValueOf, pathOf } from "../classes/code/syntax";
import type { Dialect } from "../classes/dialect";
import type { SyntaxNode } from "../tree/node";
import { membersIn, partsInEveryBranch, typeSyntax } from "./members";

const KEYWORDS = `abstract as base bool break byte case catch char checked class const continue decimal default delegate
  do double else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface
  internal is lock long namespace new null object operator out override params private protected public readonly ref
  return sbyte sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong
  unchecked unsafe ushort using virtual void volatile while`;

const SCOPES = [
  ...CLOSURES,
  ...["block", "switch_body", "switch_expression_arm", "catch_clause", "query_expression", "compilation_unit"],
  ...["for_statement", "foreach_statement", "using_statement", "fixed_statement"],
];

const DECLARES_NAME =
  /^(variable_declarator|parameter|(bracketed_)?parameter_list|declaration_expression|catch_declaration|from_clause|\w+_pattern|parenthesized_variable_designation)$/;

const NOT_EXPRESSIONS = [
  ...["qualified_name", "alias_qualified_name", "type_argument_list", "base_list", "using_directive"],
  ...["type_parameter_constraints_clause", "explicit_interface_specifier", "labeled_statement", "goto_statement"],
];

function variableNamedBy(nameNode: SyntaxNode): Variable | undefined {
  const { parent, role } = nameNode;
  if (!parent) return undefined;
  const declares =
    nameNode.is("implicit_parameter") ||
    (role === "name" && (DECLARES_NAME.test(parent.type) || parent.is("local_function_statement"))) ||
    (role === "left" && parent.is("foreach_statement")) ||
    (parent.is("let_clause") && parent.parts[0] === nameNode);
  const declaration = parent.is("variable_declarator") ? parent.parent : parent;
  if (!declares || declaration?.parent?.is("field_declaration", "event_field_declaration")) return undefined;
  const isScope = (each: SyntaxNode): boolean =>
    each.is(...SCOPES) || /(?<!variable|catch)_declaration$/.test(each.type);
  const around = nameNode.ancestry().slice(parent.is("local_function_statement") ? 2 : 1);
  const value = parent.is("variable_declarator") ? initialValueOf(parent) : undefined;
  return { nameNode, type: declaration?.field("type"), value, scope: around.find(isScope) ?? nameNode.root };
}

function mentionOf(token: SyntaxNode): Mention | undefined {
  const name = token.parent?.is("generic_name") ? token.parent : token;
  const { parent, role } = name;
  if (!parent || !token.is("identifier")) return undefined;
  const mention = (qualifier: SyntaxNode | undefined, whole: SyntaxNode): Mention => {
    const call = whole.role === "function" ? whole.parent : undefined;
    return { token, qualifier, node: call ?? whole, argumentList: call?.field("arguments") };
  };
  if (role === "name" && parent.is("member_access_expression")) return mention(parent.field("expression"), parent);
  if (parent.is("member_binding_expression"))
    return mention(parent.parent?.field("condition") ?? parent, parent.parent ?? parent);
  const initialised = role === "left" && parent.parent?.is("initializer_expression") ? parent.parent.parent : undefined;
  if (initialised?.is(...CREATIONS, "assignment_expression")) return mention(initialised, name);
  const isLabel =
    parent.is("anonymous_object_creation_expression") && parent.children[parent.children.indexOf(name) + 1]?.is("=");
  const isType =
    /^(name|type|returns)$/.test(role ?? "") || (role === "right" && parent.is("as_expression", "is_expression"));
  return isLabel || isType || parent.is(...NOT_EXPRESSIONS) || variableNamedBy(token)
    ? undefined
    : mention(undefined, name);
}

function usingsIn(container: SyntaxNode): Import[] {
  return partsInEveryBranch(container)
    .filter((node) => node.is("using_directive"))
    .map((node) => ({
      node,
      path: pathOf(node.parts.at(-1))?.replace("global::", "") ?? "",
      name: node.child("=") ? node.field("name")?.text : undefined,
      isStatic: node.child("static") !== undefined,
    }));
}

export function csharpDialect(): Dialect {
  const usingsOf = memoize(usingsIn);
  const scopesAt = (site: SyntaxNode, shared: () => readonly SyntaxNode[]): ImportScope[] => {
    const { root } = site;
    const fileScoped = root.child("file_scoped_namespace_declaration");
    const isBelow = ({ node }: Import): boolean => fileScoped !== undefined && node.start > fileScoped.start;
    const globals = shared().flatMap((tree) => (tree === root ? [] : usingsOf(tree)));
    const outermost = [
      ...usingsOf(root).filter((each) => !isBelow(each)),
      ...globals.filter(({ node }) => node.child("global")),
    ];
    const scopes: ImportScope[] = [{ namespace: "", imports: outermost }];
    const blocks = site.ancestry().filter((each) => each.is("namespace_declaration"));
    for (const declaration of fileScoped ? [fileScoped] : blocks.reverse()) {
      const body = declaration.field("body");
      const names = (pathOf(declaration.field("name")) ?? "").split(".");
      for (const [index, name] of names.entries()) {
        const imports = index < names.length - 1 ? [] : body ? usingsOf(body) : usingsOf(root).filter(isBelow);
        scopes.unshift({ namespace: [scopes[0]?.namespace, name].filter(Boolean).join("."), imports });
      }
    }
    return scopes;
  };
  return {
    id: "csharp",
    files: SOURCE_FILES.csharp,
    buildFiles: /\.(csproj|asmdef)$/,
    keywords: new Set(KEYWORDS.split(/\s+/)),
    typeSyntax,
    membersIn,
    variableNamedBy,
    mentionOf,
    scopesAt,
    importOf: (namespace) => `using ${namespace};`,
    implicitNamespaces: [],
    libraryNames: {
      System: /^(Random|Console|Environment|Buffer|Version|AppContext|TimeProvider)$/,
      "System.Threading": /^(Timer|Monitor|ThreadPool)$/,
      "System.Diagnostics": /^(Debug|Trace|Stopwatch|Process|EventLog)$/,
      "System.Windows": /^(Application|Clipboard)$/,
      "System.Windows.Forms": /^(Application|Clipboard|Timer|Screen)$/,
      UnityEngine: /^(Logger|Random|Time|Input|Camera|Debug|Application|Resources|Screen|Cache|Grid)$/,
    },
    bracesOnOwnLine: true,
  };
}
