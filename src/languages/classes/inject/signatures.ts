import { indentAt, indentRest, lineStart } from "../../../model/layout";
import { Unspellable } from "../../../model/unspellable";
import { spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import { hasModifier, isPrimary, type Member, withOuters } from "../code/declarations";
import { headerStart } from "../edits";
import type { ClassUse } from "../recognition/singleton";
import { indexFor, isPublished } from "./calls";
import type { Writer } from "./writer";

/** The parameter that a method or the constructors of a class gain. */
export interface NewParameter {
  readonly name: string;
  readonly like: ClassUse;
  /** It goes last, as an optional one that is null for the default. */
  readonly isOptional: boolean;
  /** An anonymous class reads it, which Java 7 allows only if it is final. */
  readonly isCaptured: boolean;
}

/** With `--default`, C# must use an optional parameter to go behind other optional ones. */
export function takesOptional({ options, project }: Writer, member: Member): boolean {
  const { parameters, body, kind } = member;
  const isValue = kind === "method" && project.values.mentionsOf(member).some(({ argumentList }) => !argumentList);
  return options.asDefault === true && body !== undefined && !isValue && parameters.at(-1)?.isOptional === true;
}

/**
 * Gives the member the parameter. With `--default` the present header stays and hands over to a new one.
 * Returns the statements that must come first in its body.
 */
export function addParameter(writer: Writer, member: Member, parameter: NewParameter): string[] {
  const { edits, options } = writer;
  const { parameters, parameterList: list, nameNode } = member;
  const { name, like, isOptional } = parameter;
  if (!list)
    throw new Unspellable(
      "no-constructor",
      nameNode,
      `${member.name} has no parameter list to add to. Write it out first.`,
    );
  const isFinal =
    (parameter.isCaptured && !list.source.text.includes("->")) ||
    (parameters.length > 0 &&
      parameters.every(({ span }) => /\bfinal\s/.test(list.source.text.slice(span.start, span.end))));
  const isNullable = isOptional && /#nullable enable|\w\? \w+ = null/.test(list.source.text);
  const text = `${isFinal ? "final " : ""}${writer.typeAt(list)}${isNullable ? "?" : ""} ${name}${isOptional ? " = null" : ""}`;
  const index = isOptional ? parameters.length : indexFor(member);
  const isNarrowed = exposesInternalType(writer, member);
  if (options.asDefault && !isOptional && !isPrimary(member)) {
    addOverload(writer, member, list, text, writer.fetch(like, list), isNarrowed);
    return [];
  }
  const inside = { file: list.file, start: list.start + 1, end: list.start + 1 };
  edits.insertInList(
    parameters.map(({ span }) => span),
    index,
    text,
    inside,
  );
  if (isNarrowed) narrow(writer, member);
  if (options.asDefault && isPrimary(member)) {
    const chain = { to: "this" as const, given: forwarded(member, writer.fetch(like, list)) };
    const [header, lines] = writer.spelling.chained(`public ${member.name}${list.text}`, chain, []);
    writer.addMembers(member.owner, [], [edits.block(list, header, lines)], list.parent);
  }
  const comments = spanWithComments(member.node);
  const note = writer.spelling.documentation(
    list.source.text.slice(lineStart(list.source.text, comments.start), member.node.start),
    name,
    writer.singleton.name,
  );
  if (note) edits.insert(list.file, lineStart(list.source.text, comments.start) + note[0], note[1]);
  return isOptional
    ? [`${name} = ${name} ?? ${options.supplier ? `(${writer.fetch(like, list)})` : writer.fetch(like, list)};`]
    : [];
}

/** C# allows no internal type in the signature of what other assemblies can call. */
export function exposesInternalType(
  { singleton, project }: Writer,
  member: Pick<Member, "visibility" | "owner">,
): boolean {
  const isInternal = withOuters(singleton.instanceType).some(({ visibility }) => visibility !== "public");
  return project.dialect.id === "csharp" && isInternal && isPublished(member);
}

export function noteNarrowing(
  { cautions, singleton }: Writer,
  { name, nameNode }: Pick<Member, "name" | "nameNode">,
): void {
  const message = `${singleton.name} is internal, so ${name} becomes internal too, and other assemblies can no longer call it. Make ${singleton.name} public first to avoid that.`;
  cautions.push({ code: "less-visible", message, at: nameNode.span });
}

function narrow(writer: Writer, member: Member): void {
  if (isPrimary(member)) {
    const message = `${writer.singleton.name} is internal, and the primary constructor of ${member.name} is public. Make ${writer.singleton.name} public first.`;
    throw new Unspellable("out-of-reach", member.nameNode, message);
  }
  writer.edits.setAccess(member, "internal");
  noteNarrowing(writer, member);
}

function forwarded(member: Member, added: string): string {
  const names = member.parameters.map(
    ({ nameNode, mode }) => (mode && mode !== "this" ? `${mode} ` : "") + nameNode.text,
  );
  return names.toSpliced(indexFor(member), 0, added).join(", ");
}

/** The old header keeps its comment and annotations and gets a new body; the old body gets a new header. */
function addOverload(
  writer: Writer,
  member: Member,
  list: SyntaxNode,
  added: string,
  fetch: string,
  isNarrowed: boolean,
): void {
  const { edits, spelling } = writer;
  const { node, parameters, body } = member;
  const { text } = node.source;
  const rest = node.child("constructor_initializer") ?? body ?? list;
  const end =
    node.children.findLast((each) => each.end <= rest.start && !each.type.endsWith("comment"))?.end ?? list.end;
  const written = parameters.map(({ span }) => text.slice(span.start, span.end));
  const start = text.slice(headerStart(member), list.start);
  const opening = isNarrowed ? start.replace(/\b(public|protected)( internal)?\b/, "internal") : start;
  const header = `${opening}(${written.toSpliced(indexFor(member), 0, added).join(", ")})${text.slice(list.end, end)}`;
  const given = forwarded(member, fetch);
  const typeParameters = node.child("type_parameter_list")?.text ?? "";
  const call = `${member.type?.text === "void" ? "" : "return "}${member.name}${typeParameters}(${given});`;
  const [chain, lines] = member.kind === "constructor" ? spelling.chained("", { to: "this", given }, []) : ["", [call]];
  const indent = indentAt(text, member.nameNode.start);
  const safety = member.annotations
    .filter((each) => /SafeVarargs|SuppressWarnings/.test(each.text))
    .map((each) => `${each.text}\n`);
  edits.insertFirstAt(
    node.file,
    end,
    indentRest(`${edits.block(node, chain, lines)}\n\n${safety.join("")}`, indent) +
      indent +
      header.replaceAll("\r\n", "\n"),
  );
  const asynchronous = hasModifier(member, "async") && member.modifiers.find((each) => each.text === "async");
  if (asynchronous) edits.replace({ ...asynchronous.span, end: asynchronous.end + 1 }, "");
}
