import { indentAt, lineStart, startsLine } from "../../../../model/layout";
import type { SyntaxNode } from "../../../tree/node";
import type { CppClass } from "../../analysis/classes";
import type { CppEdits } from "../../edit/edits";
import type { CppProject } from "../../project";
import { bodyOf, type Declaration, definedBy, initialiserListOf, initialiserOf } from "../../syntax/declarations";
import { isBraced, lastName } from "../../syntax/names";
import { classInitialisedBy } from "../class-callers";

/** A base as it is written, a field, or a new field that goes before or after the others. */
export type Target = SyntaxNode | Declaration | "first" | "last";

interface Entry {
  readonly rank: number;
  readonly name: string;
  readonly value: string;
}

/** Collects what constructors must initialise, and writes it in the order of the members, as `-Wreorder` demands. */
export class Initialisers {
  private readonly added = new Map<SyntaxNode, { type: CppClass; entries: Entry[] }>();
  private readonly headers = new Map<CppClass, string>();

  constructor(
    private readonly project: CppProject,
    private readonly edits: CppEdits,
  ) {}

  /** Without `definition`, it goes into a constructor that is written for it. */
  add(type: CppClass, definition: SyntaxNode | undefined, target: Target, name: string, value: string): void {
    const key = definition ?? type.node;
    const entries = this.added.get(key)?.entries ?? [];
    this.added.set(key, { type, entries: [...entries, { rank: this.rankOf(type, target), name, value }] });
  }

  /** Gives a class without constructors one that starts like this. */
  create(type: CppClass, header: string): void {
    this.headers.set(type, header);
    this.complete(type, type.node);
  }

  /** Has a constructor written out even if nothing is added to it. */
  complete(type: CppClass, definition: SyntaxNode): void {
    if (!this.added.has(definition)) this.added.set(definition, { type, entries: [] });
  }

  write(): void {
    for (const [node, { type, entries }] of this.added) {
      const all = [...entries, ...(bodyOf(node)?.is("compound_statement") ? [] : this.zeroed(type))].sort(
        (a, b) => a.rank - b.rank,
      );
      if (node === type.node) this.writeConstructor(type, all);
      else this.writeInto(type, node, all);
    }
  }

  /** A constructor that the compiler wrote left these zero in `Type{}` and in static objects. */
  private zeroed(type: CppClass): Entry[] {
    const { classes, types } = this.project;
    return classes.fields(type).flatMap((field) => {
      const found = types.ofDeclaration(field);
      const isScalar =
        found &&
        (found.layers.includes("pointer") ||
          found.declared?.kind === "enum" ||
          /^(bool|char|short|int|long|float|double|(un)?signed|\w+_t)\b/.test(found.name));
      return isScalar && !initialiserOf(field) && this.project.isCompiledWith(field.node, type.node)
        ? [{ rank: this.rankOf(type, field), name: field.name.text, value: "" }]
        : [];
    });
  }

  private rankOf(type: CppClass, target: Target): number {
    const { classes } = this.project;
    const bases = classes.bases(type);
    const fields = classes.fields(type);
    if (target === "first") return -0.5;
    if (target === "last") return fields.length;
    if ("kind" in target) return fields.indexOf(target);
    const index = bases.findIndex(({ node }) => node === target);
    return index - bases.length * (index < 0 || bases[index]?.isVirtual ? 2 : 1) - 1;
  }

  private rankOfWritten(type: CppClass, initialiser: SyntaxNode): number {
    const { classes } = this.project;
    const name = lastName(initialiser.parts[0])?.text;
    const base = classInitialisedBy(this.project, initialiser);
    const field = classes.fields(type).find((each) => each.name.text === name);
    const written = classes
      .bases(type)
      .find((each) => (base ? each.type === base : lastName(each.node)?.text === name));
    return this.rankOf(type, field ?? written?.node ?? initialiser);
  }

  private writeInto(type: CppClass, definition: SyntaxNode, entries: readonly Entry[]): void {
    const { edits, project } = this;
    const { file, text } = definition.source;
    const list = initialiserListOf(definition);
    const written = list?.parts ?? [];
    const braces = written.length > 0 && written.every((each) => isBraced(each.parts[1] ?? each));
    const spell = ({ name, value }: Entry): string => (braces ? `${name}{${value}}` : `${name}(${value})`);
    const [first] = written;
    if (!first) {
      const body = bodyOf(definition);
      const clause = definition.child("default_method_clause");
      const end = project
        .code(file)
        .slice(0, (body ?? clause ?? definition).start)
        .trimEnd().length;
      const initialisers = entries.length > 0 ? ` : ${entries.map(spell).join(", ")}` : "";
      if (body) edits.insert(file, end, initialisers);
      else edits.replace({ file, start: end, end: definition.end }, `${initialisers} {}`);
      return;
    }
    const lead = (node: SyntaxNode): string => text.slice(lineStart(text, node.start), node.start);
    const last = written.at(-1) ?? first;
    const isStacked =
      /^\s*[,:]?\s*$/.test(lead(last)) &&
      (written.length > 1 || definedBy(definition)?.declarator?.text.includes("\n") === true);
    const separator = !isStacked
      ? ", "
      : lead(last).includes(",")
        ? `\n${lead(last)}`
        : `,\n${lead(last).replace(":", " ")}`;
    const always = written.filter((each) => project.isCompiledWith(each, definition));
    for (const entry of entries) {
      const previous = written.findLast((each) => this.rankOfWritten(type, each) < entry.rank);
      const next = always.find((each) => this.rankOfWritten(type, each) > entry.rank);
      if (previous && always.includes(previous)) edits.insert(file, previous.end, separator + spell(entry));
      else if (next || !previous) edits.insert(file, (next ?? first).start, spell(entry) + separator);
      else edits.insert(file, bodyOf(definition)?.start ?? previous.end, `, ${spell(entry)} `);
    }
  }

  private writeConstructor(type: CppClass, entries: readonly Entry[]): void {
    const { edits, project } = this;
    const initialisers = entries.map(({ name, value }) => `${name}(${value})`).join(", ");
    const code = `${this.headers.get(type) ?? `${type.name}()`}${initialisers && ` : ${initialisers}`} {}`;
    const { parts } = type.body;
    const label = parts.findIndex((part) => part.text === "public");
    const opensPublic = !type.node.is("class_specifier") && !parts[0]?.is("access_specifier");
    const first = opensPublic ? parts[0] : label < 0 ? undefined : parts[label + 1];
    const { text } = type.node.source;
    if (!first || first.is("access_specifier") || !project.isCompiledWith(first, type.node))
      edits.addMembers(type, "public", code);
    else if (startsLine(text, first.start) || indentAt(text, first.start) === "") edits.insertBefore(first, code, true);
    else edits.insert(first.file, first.start, `${code} `);
  }
}
