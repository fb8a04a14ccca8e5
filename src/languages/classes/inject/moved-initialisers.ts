import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { type Member, withOuters } from "../code/declarations";
import { LOCAL_DECLARATIONS } from "../code/syntax";
import type { Writer } from "./writer";

/** Takes initialisers out of their declarations, and gives them as statements for the constructors. */
export function moveInitialisers(
  writer: Writer,
  moved: readonly Member[],
  constructors: readonly Member[],
  parameter: string,
  home: SyntaxNode,
): string[] {
  const { edits, project } = writer;
  // In C# a local hides a field in the whole of its block, even above its declaration.
  const declaredIn = ({ node, parameters }: Member): string[] =>
    project.dialect.id === "java" ? parameters.map(({ nameNode }) => nameNode.text) : variablesIn(writer, node);
  const hiding = new Set([parameter, ...constructors.flatMap(declaredIn)]);
  return moved.map((member) => {
    const { value, node, nameNode, owner } = member;
    const code = value ?? node;
    const clash = variablesIn(writer, code).find((name) => hiding.has(name) && !isInClassBody(code, name));
    if (clash) {
      const message = `This initialiser must move into the constructor of ${owner.name}, which has a ${clash} of its own. Rename one of them first.`;
      throw new Unspellable("hidden-name", code, message);
    }
    if (
      !(constructors.length > 0 ? constructors.map((each) => each.node) : [home]).every((each) =>
        meansTheSameAt(writer, node, each),
      )
    ) {
      const message = `This initialiser must move into the constructor of ${owner.name}, which stands under other usings or another #if. Move it there by hand first.`;
      throw new Unspellable("hidden-name", code, message);
    }
    qualifyHidden(writer, member, code, hiding);
    if (!value) return liftBlock(writer, node);
    const text = edits.lift(value);
    const sign = value.parent?.child("=") ?? value;
    const start = node.source.text.slice(0, sign.start).trimEnd().length;
    edits.replace({ file: node.file, start, end: member.kind === "property" ? node.end : value.end }, "");
    const brackets = nameNode.parent?.field("dimensions")?.text ?? "";
    const creation = value.is("array_initializer", "initializer_expression")
      ? `new ${member.type?.text}${brackets} `
      : "";
    return `${hiding.has(member.name) || project.dialect.id === "java" ? "this." : ""}${member.name} = ${creation}${text};`;
  });
}

/** Another part of a partial class may have other usings. */
function meansTheSameAt({ project }: Writer, code: SyntaxNode, place: SyntaxNode): boolean {
  const importsAt = (node: SyntaxNode): string[] =>
    project.names.scopesAt(node).flatMap(({ imports }) => imports.map((each) => each.node.text));
  const branch = code.enclosing("preproc_if", "preproc_elif", "preproc_else");
  return (!branch || branch.holds(place)) && importsAt(code).every((each) => importsAt(place).includes(each));
}

function variablesIn({ project }: Writer, code: SyntaxNode): string[] {
  return code
    .descendants("identifier", "implicit_parameter")
    .flatMap((each) => (project.dialect.variableNamedBy(each) ? each.text : []));
}

/** An anonymous class may declare a name again; a lambda may not. */
function isInClassBody(code: SyntaxNode, name: string): boolean {
  return code
    .descendants("identifier")
    .every((each) => each.text !== name || code.holds(each.enclosing("class_body") ?? code.root));
}

function qualifyHidden(writer: Writer, { owner }: Member, code: SyntaxNode, hiding: ReadonlySet<string>): void {
  const { edits, project } = writer;
  const tokens = code.descendants("identifier").filter(({ text }) => hiding.has(text));
  for (const { token, qualifier, argumentList } of project.values.mentionsAmong(tokens)) {
    const { variable, members } = project.values.meaningOf(token);
    const [member] = members;
    if (qualifier || variable || (argumentList && project.dialect.id === "java") || (member && code.holds(member.node)))
      continue;
    const holder =
      withOuters(owner).find((each) => member && project.types.lineageOf(each).includes(member.owner)) ?? owner;
    edits.insertFirstAt(
      token.file,
      token.start,
      `${member?.isStatic ? edits.typeName(member.owner, token) : writer.thisOf(holder, token)}.`,
    );
  }
}

/** A block keeps its braces only where it has locals to keep to itself. */
function liftBlock({ edits }: Writer, block: SyntaxNode): string {
  const text = edits.lift(block);
  edits.removeStatement(block);
  if (block.child(...LOCAL_DECLARATIONS)) return text;
  const inside = text.slice(1, -1);
  return inside.replaceAll(`\n${/\n([ \t]*)\S/.exec(inside)?.[1] ?? ""}`, "\n").trim();
}
