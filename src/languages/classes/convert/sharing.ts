/** What could be noticed once all users have the same object. */
import { firstOf } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, isStorage, type Member, type Mention } from "../code/declarations";
import { callTaking, lastName, nameIn, operandsOf, pathOf, TYPE_ARGUMENTS, writeTo } from "../code/syntax";
import type { ClassProject } from "../project";

const IMMUTABLE =
  /^([sS]tring|[oO]bject|byte|short|u?int|u?long|float|double|decimal|char|bool(ean)?|Integer|Long|Double|Boolean|Big\w+|Pattern|Regex|Duration|Instant|Local\w+|TimeSpan|DateTime|Guid|UUID|Path|File|Uri|UR[IL]|Class|Type|I?Logger|Immutable\w+|IReadOnly\w+|Optional|Color|Font|DateTimeFormatter)$/;
const ONLY_READS =
  /^(get(?!And|OrAdd)\w*|is[A-Z]\w*|has[A-Z]\w*|contains\w*|size|length|count|indexOf|stream|forEach|toString|toArray|toList|equals|hashCode|keySet|values|entrySet|tryGetValue|any|all|where|select|first\w*|sum|apply|test|invoke|peek)$/i;
const READS_ITS_ARGUMENT =
  /^(join|copyOf\w*|unmodifiable\w+|format|print\w*|write(Line)?|append|valueOf|max|min|hash|nameof)$/i;
const ENDS_LIFE = /^(close|dispose(Async)?|destroy|shutdown(Now)?|release|terminate)$/i;

/** The member that is selected on the expression, as in `expression.member`. */
export function selectionOn({ values }: ClassProject, expression: SyntaxNode): Mention | undefined {
  const mention = values.mentionIn(expression.parent);
  return mention?.qualifier === expression ? mention : undefined;
}

/** A place that changes an instance after its construction. */
export function mutationOf(
  project: ClassProject,
  type: ClassType,
  seen: readonly ClassType[] = [],
): SyntaxNode | undefined {
  const { types, values, names, dialect } = project;
  if (seen.includes(type)) return undefined;
  const classes = types.lineageOf(type).filter(({ kind }) => kind !== "interface");
  const isSetUp = (node: SyntaxNode, through: readonly Member[] = []): boolean => {
    const member = types.memberAround(node);
    if (member?.kind === "method" && member.visibility === "private" && !through.includes(member)) {
      const isDirect = project.execution.unitOf(node) === member.node;
      const calls = values.mentionsOf(member);
      return isDirect && calls.every((call) => call.argumentList && isSetUp(call.node, [...through, member]));
    }
    const isOwn = member && classes.includes(member.owner) && member.kind !== "method" && !member.isStatic;
    const isLater = project.execution.unitOf(node).is("lambda_expression", "property_declaration");
    return (isOwn === true && member.kind !== "other" && !isLater) || isInInitialiser(node);
  };
  const changes = (field: Member, node: SyntaxNode): boolean => {
    if (writeTo(node)) return true;
    const held = values.typeWritten(field.type);
    if (IMMUTABLE.test(held?.name ?? "") || held?.declared?.kind === "enum") return false;
    const element = node.parent?.is("array_access", "element_access_expression") ? node.parent : undefined;
    if (element?.parts[0] === node) return changes(field, element);
    const selection = selectionOn(project, node);
    if (selection && writeTo(selection.node)) return true;
    if (held?.declared) return mutationOf(project, held.declared, [...seen, type]) !== undefined;
    if (selection) return selection.argumentList !== undefined && !ONLY_READS.test(selection.token.text);
    // Whoever is handed a collection can fill it.
    const taker = nameIn(callTaking(node))?.text;
    if (taker) return !ONLY_READS.test(taker) && !READS_ITS_ARGUMENT.test(taker);
    return node.parent?.is("return_statement", "arrow_expression_clause", "variable_declarator") ?? false;
  };
  const mentionsOf = (field: Member): Mention[] => {
    const unclear = field.visibility === "private" ? [] : values.mentionsAmong(project.tokensNamed(field.name));
    return [...values.mentionsOf(field), ...unclear.filter(({ token }) => values.meaningOf(token).isUnknown)];
  };
  const fields = classes.flatMap(({ members }) => members.filter((each) => isStorage(each) && !each.isStatic));
  const isLibraryClass = (base: SyntaxNode): boolean =>
    !names.typeOf(base) &&
    (dialect.id === "java" ? base.parent?.is("superclass") === true : !/^I[A-Z]/.test(lastName(pathOf(base) ?? "")));
  return (
    firstOf(fields, (field) => mentionsOf(field).find(({ node }) => !isSetUp(node) && changes(field, node)))?.node ??
    classes.flatMap(({ baseNodes }) => baseNodes).find(isLibraryClass)
  );
}

/** Constants in an object initialiser are the same for every construction, or the conversion is refused. */
function isInInitialiser({ parent }: SyntaxNode): boolean {
  return (parent?.parent?.is("initializer_expression") && /_literal$/.test(parent.field("right")?.type ?? "")) ?? false;
}

function filesNaming(project: ClassProject, type: ClassType): SyntaxNode[] {
  return [...new Set([type.node, ...project.names.referencesToType(type)].map(({ root }) => root))];
}

/** A place that tells instances apart by identity. */
export function identityTestOf(project: ClassProject, type: ClassType): SyntaxNode | undefined {
  const { values, names, types } = project;
  const isInstance = (node: SyntaxNode | undefined): boolean => values.typeOf(node)?.declared === type;
  const hasEquality = type.kind === "record" || ["equals", "Equals"].some((name) => types.membersNamed(type, name)[0]);
  const isInEquals = (node: SyntaxNode): boolean => /^equals$/i.test(types.memberAround(node)?.name ?? "");
  const compares = (node: SyntaxNode): boolean => {
    if (node.is("binary_expression"))
      return /^[=!]=$/.test(node.field("operator")?.text ?? "") && operandsOf(node).every(isInstance);
    const { token, qualifier, argumentList } = values.mentionIn(node) ?? {};
    const asks = token?.text === "ReferenceEquals" || (!hasEquality && /^equals$/i.test(token?.text ?? ""));
    const given = operandsOf(argumentList).map((each) => (each.is("argument") ? operandsOf(each)[0] : each));
    return asks && [qualifier, ...given].filter(isInstance).length > 1;
  };
  const isKey = (reference: SyntaxNode): boolean =>
    !hasEquality &&
    reference.parent?.is(...TYPE_ARGUMENTS) === true &&
    reference.parent.parts[0] === reference &&
    /(Set|Map|Dictionary)$/.test(pathOf(reference.parent.parent) ?? "");
  const candidates = filesNaming(project, type).flatMap((tree) =>
    tree.descendants("binary_expression", "method_invocation", "invocation_expression"),
  );
  return candidates.find((each) => compares(each) && !isInEquals(each)) ?? names.referencesToType(type).find(isKey);
}

/** Where an instance is closed or disposed, by a call or as a resource. */
export function disposalsOf(project: ClassProject, type: ClassType, built: readonly SyntaxNode[]): SyntaxNode[] {
  const { values, types, names } = project;
  const lineage = types.lineageOf(type);
  const enders = lineage.flatMap(({ members }) =>
    members.filter(({ name, isStatic }) => !isStatic && ENDS_LIFE.test(name)),
  );
  if (enders.length === 0 && lineage.every(({ baseNodes }) => baseNodes.every(names.typeOf))) return [];
  // A variable of a base type hides the class, so each construction is followed into the variable that holds it.
  const held = built.flatMap((node) => {
    const { parent } = node;
    const target = parent?.is("assignment_expression") ? parent.field("left") : undefined;
    const name = parent?.is("variable_declarator") ? parent.field("name") : undefined;
    const variable = name ? project.dialect.variableNamedBy(name) : values.meaningOf(target).variable;
    const field = variable ? undefined : name ? types.memberAround(name) : values.memberOf(target);
    const mentions = variable ? values.mentionsOfVariable(variable) : field ? values.mentionsOf(field) : [];
    return [node, ...mentions.map((each) => each.node)];
  });
  const endings = new Set(["close", "Close", "dispose", "Dispose", ...enders.map(({ name }) => name)]);
  const receivers = [...endings]
    .flatMap((name) => values.mentionsAmong(project.tokensNamed(name)))
    .flatMap(({ qualifier }) => (qualifier && !qualifier.is("this", "super", "base") ? [qualifier] : []));
  const resources = filesNaming(project, type)
    .flatMap((tree) => tree.descendants("resource", "using_statement", "local_declaration_statement"))
    .flatMap((each) => {
      if (each.is("resource")) return each.field("value") ?? each.parts;
      const declarators = each.child("using") ? each.child("variable_declaration")?.parts.slice(1) : [];
      return declarators?.flatMap((one) => one.parts.slice(1)) ?? each.parts.slice(0, 1);
    });
  const isEnded = (node: SyntaxNode): boolean => {
    const selection = selectionOn(project, node);
    if (selection) return selection.argumentList !== undefined && ENDS_LIFE.test(selection.token.text);
    // A stream that wraps it closes it too.
    const wrapper = callTaking(node);
    if (wrapper?.is("object_creation_expression")) return enders.length > 0 && isEnded(wrapper);
    return resources.includes(node) || /^(closeQuietly|Destroy)$/.test(nameIn(wrapper)?.text ?? "");
  };
  const typed = [...receivers, ...resources].filter((node) => values.typeOf(node)?.declared === type);
  return [...new Set([...held, ...typed])].filter(isEnded);
}
