import { indentAt, indentRest, indentUnitOf, startsLine } from "../../../model/layout";
import { lowerCamel, upperCamel } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import type { ClassType } from "./declarations";

const HEADED = ["class_declaration", "enum_declaration", "method_declaration", "constructor_declaration"];

/** How the file around a place lays out its code. */
export class FileStyle {
  readonly indentUnit: string;
  readonly bracesOnOwnLine: boolean;

  constructor({ dialect }: ClassProject, tree: SyntaxNode) {
    const { text } = tree.source;
    const bodies = tree.descendants(...HEADED).flatMap((each) => each.fields("body"));
    const spread = bodies.filter((body) => body.text.startsWith("{") && body.text.includes("\n"));
    const below = spread.filter(({ start }) => startsLine(text, start)).length;
    this.indentUnit = indentUnitOf(text, "    ");
    this.bracesOnOwnLine = spread.length > 0 ? below * 2 > spread.length : dialect.bracesOnOwnLine;
  }

  /** A header and its braces, with the lines between them. `""` is a blank line. */
  block(header: string, lines: readonly string[]): string {
    const inside = indentRest(lines.map((line) => `\n${line}`).join(""), this.indentUnit);
    return `${header}${this.bracesOnOwnLine ? "\n" : " "}{${inside}\n}`;
  }

  /** The indentation of what stands, or would stand, between these braces. */
  indentInside(braces: SyntaxNode): string {
    const { text } = braces.source;
    const first = braces.parts.find((each) => startsLine(text, each.start) && !each.type.startsWith("preproc"));
    return first ? indentAt(text, first.start) : indentAt(text, (braces.parent ?? braces).start) + this.indentUnit;
  }
}

const FIELD_CONVENTIONS: readonly [RegExp, (name: string) => string][] = [
  [/^m_[A-Z]/, (name) => `m_${upperCamel(name)}`],
  [/^m_/, (name) => `m_${name}`],
  [/^m[A-Z]/, (name) => `m${upperCamel(name)}`],
  [/^_/, (name) => `_${name}`],
  [/_$/, (name) => `${name}_`],
  [/^[a-z]/, (name) => name],
];

/** What a new private field would be called, going by the class's fields, the file's, or else the language. */
export function fieldNameFor({ types, dialect }: ClassProject, type: ClassType, name: string): string {
  const fieldsOf = ({ members }: ClassType): string[] =>
    members.flatMap((each) =>
      each.kind === "field" && !each.isStatic && each.visibility !== "public" ? each.name : [],
    );
  const own = fieldsOf(type);
  const examples = (own.length > 0 ? own : types.inFile(type.node.file).flatMap(fieldsOf)).flatMap(
    (each) => FIELD_CONVENTIONS.find(([pattern]) => pattern.test(each))?.[1] ?? [],
  );
  const count = (spell: unknown): number => examples.filter((each) => each === spell).length;
  const [commonest] = examples.toSorted((a, b) => count(b) - count(a));
  return commonest?.(name) ?? (dialect.id === "csharp" ? `_${name}` : name);
}

/** The parameter that would fill a field of this name. */
export function withoutFieldAffix(name: string): string {
  return lowerCamel(name.replace(/^m_|^m(?=[A-Z])|^_+|_+$/g, "")) || name;
}
