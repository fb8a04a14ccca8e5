/** Who may construct and copy a class. */
import { indentAt } from "../../../model/layout";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { Visibility } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import { parametersOf, statementOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import type { ClassWriter } from "./class-writer";
import { buildersOf, copyOperationsOf, inheritsNoCopying, isAssignment } from "./traits";

export function move(
  project: CppProject,
  writer: ClassWriter,
  member: Pick<CppFunction, "first" | "visibility">,
  to: Visibility,
): void {
  const { edits, type } = writer;
  const statement = macroCallOf(member.first.node) ?? statementOf(member.first.node);
  const { text } = statement.source;
  // It stays where it is if it belongs to a branch of `#if`, or to a macro that declares more.
  if (!project.isCompiledWith(statement, type.node) || macroCallOf(member.first.node)) {
    const { label, member: indent } = edits.styleOf(statement.file).indentsOf(type);
    edits.insert(statement.file, text.slice(0, spanWithComments(statement).start).trimEnd().length, `\n${label}${to}:`);
    edits.insert(
      statement.file,
      endWithComment(statement),
      `\n${label}${member.visibility}:${text[endWithComment(statement)]?.trim() ? `\n${indent}` : ""}`,
    );
    return;
  }
  const whole = { ...spanWithComments(statement), end: endWithComment(statement) };
  const code = edits.take(whole).replaceAll(`\n${indentAt(text, statement.start)}`, "\n");
  writer.remove(statement);
  writer.addAsItIs(to, code, member.first.kind === "variable" ? "variable" : "special");
}

export function closeConstructors(project: CppProject, writer: ClassWriter, to: "private" | "protected"): void {
  const { type } = writer;
  if (project.classes.constructors(type).length === 0) writer.add(to, [`${type.name}() = default;`], "special");
  for (const each of buildersOf(project, type)) if (each.visibility === "public") move(project, writer, each, to);
}

/** For an owner, which must also be able to destroy it. */
export function openConstructors(project: CppProject, writer: ClassWriter): void {
  const members = [...buildersOf(project, writer.type), project.classes.destructor(writer.type) ?? []].flat();
  for (const each of members) if (each.visibility !== "public") move(project, writer, each, "public");
}

/** Declaring the deleted copy constructor would take the implicit default one away. */
export function keepDefaultConstructor(project: CppProject, writer: ClassWriter): void {
  if (project.classes.constructors(writer.type).length === 0)
    writer.add("public", [`${writer.type.name}() = default;`], "special");
}

export function isCopyable(project: CppProject, writer: ClassWriter): boolean {
  const { type } = writer;
  const basesStay = project.classes.bases(type).every(({ node }) => !writer.isRemoved(node));
  return !(basesStay && inheritsNoCopying(project, type)) && !/\bQ_DISABLE_COPY/.test(type.body.text);
}

/** Hand-written copy operations are hidden rather than deleted, so that no code is lost. */
export function closeCopying(
  project: CppProject,
  writer: ClassWriter,
  to: "private" | "protected",
  addsMissing: boolean,
): void {
  const { edits, type } = writer;
  const { name } = type;
  const declared = copyOperationsOf(project, type);
  for (const each of declared.filter(({ visibility, isDeleted }) => visibility === "public" && !isDeleted)) {
    const { node } = each.first;
    const defaulted = /\bdefault(?=\s*;$)/.exec(node.text);
    const start = node.start + (defaulted?.index ?? 0);
    if (defaulted && !macroCallOf(node))
      edits.replace({ file: node.file, start, end: start + "default".length }, "delete");
    else move(project, writer, each, to);
  }
  // A declared move operation deletes the implicit copy operations.
  const moves = declared.some(({ first }) => parametersOf(first)[0]?.text.includes("&&"));
  if (!addsMissing || moves) return;
  const style = edits.styleOf(type.node.file);
  const parameter = style.declare(`const ${name}`, "&", "");
  if (declared.every(isAssignment)) writer.add("public", [`${name}(${parameter}) = delete;`], "special");
  if (!declared.some(isAssignment))
    writer.add("public", [`${style.declare(name, "&", "operator=")}(${parameter}) = delete;`], "special");
}
