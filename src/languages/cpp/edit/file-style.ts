import { indentAt, indentUnitOf, startsLine } from "../../../model/layout";
import { lowerCamel, upperCamel } from "../../../model/naming";
import type { CppClass } from "../analysis/classes";
import type { CppProject } from "../project";

const count = (code: string, pattern: RegExp): number => code.match(pattern)?.length ?? 0;

/** How a file is written. Where it gives no example, the files that it includes do. */
export class FileStyle {
  constructor(
    private readonly project: CppProject,
    private readonly file: string,
  ) {}

  get indentUnit(): string {
    return indentUnitOf(this.project.code(this.file).replace(/^[ \t]*(public|protected|private)\s*:.*$/gm, ""), "    ");
  }

  /** A function's opening brace stands on a line of its own. */
  get braceOnOwnLine(): boolean {
    return this.prefers(/\)(?: const)?[ \t]*\r?\n[ \t]*\{/g, /\)(?: const)?[ \t]*\{[ \t]*\r?\n/g);
  }

  /** `Type& name` or `Type &name`. */
  declare(type: string, mark: "&" | "*" | "", name: string): string {
    const leansRight = this.prefers(/[\w>] [&*]\w+(?=\s*[,;()=:])(?<!return [&*]\w+)/g, /[\w>][&*] \w/g);
    return (mark && leansRight ? `${type} ${mark}${name}` : `${type}${mark} ${name}`).trim();
  }

  /** `eventLoop` or `event_loop`. */
  variableName(typeName: string): string {
    const camel = lowerCamel(
      typeName.replace(/_+([A-Za-z])/g, (_, letter: string) => `_${letter.toUpperCase()}`),
    ).replaceAll("_", "");
    const isSnake = this.prefers(
      /[\w>&*] [&*]?_?[a-z]+(?:_[a-z]+)+_?(?=\s*[,;)=])/g,
      /[\w>&*] [&*]?_?[a-z]+(?:[A-Z][a-z]+)+_?(?=\s*[,;)=])/g,
    );
    return isSnake ? camel.replace(/(?<=[a-z\d])[A-Z]/g, "_$&").toLowerCase() : camel;
  }

  /** `name_`, `_name`, `m_name`, `mName` or `name`, like the class's other fields. */
  fieldName(type: CppClass, name: string): string {
    const names = this.project.classes.fields(type).map((field) => field.name.text);
    const forms: readonly (readonly [RegExp, string])[] = [
      [/_$/, `${name}_`],
      [/^m_/, `m_${name}`],
      [/^_/, `_${name}`],
      [/^m[A-Z]/, `m${upperCamel(name)}`],
    ];
    const used = (examples: readonly string[]): string | undefined =>
      forms
        .map(([pattern, spelled]) => ({ spelled, uses: examples.filter((each) => pattern.test(each)).length }))
        .filter(({ uses }) => uses > 0)
        .sort((a, b) => b.uses - a.uses)[0]?.spelled;
    return (
      used(names) ?? used(this.project.code(this.file).match(/\b(?:m_\w+|_[a-z]\w*|[a-z]\w*_)\b/g) ?? []) ?? `${name}_`
    );
  }

  /** The indentation of the class's members, and of its `public:` labels. */
  indentsOf({ node, body }: CppClass): { member: string; label: string } {
    const { text } = node.source;
    const own = body.parts.filter((part) => startsLine(text, part.start));
    const label = own.find((part) => part.is("access_specifier"));
    const member = own.find((part) => !part.is("access_specifier"));
    const outer = indentAt(text, node.start);
    return {
      member: member ? indentAt(text, member.start) : outer + this.indentUnit,
      label: label ? indentAt(text, label.start) : outer,
    };
  }

  private prefers(one: RegExp, other: RegExp): boolean {
    for (const file of this.project.includes.visibleFrom(this.file)) {
      const code = this.project.code(file);
      const lead = count(code, one) - count(code, other);
      if (lead !== 0) return lead > 0;
    }
    return false;
  }
}
