import { indentAt, indentRest } from "../../../model/layout";
import { freeName } from "../../../model/naming";
import { bySourceOrder } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass, Visibility } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppEdits } from "../edit/edits";
import type { CppProject } from "../project";
import { bodyOf, statementOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { type Addition, ClassBody } from "./class-body";
import { NO_PARAMETERS, type Parameters } from "./parameters";
import { hasInlineVariables, SourcePlace } from "./source-place";
import { type Code, functionText, headersFor, layOut } from "./spelling";

export interface NewFunction {
  readonly name: string;
  /** `self` is the class's name as that place must write it. */
  returns(self: string): readonly [type: string, mark: "&" | "*" | ""];
  readonly parameters?: Parameters;
  readonly body: Code;
}

/** Adds, moves and removes a class's members, keeping its header and source in step. Nothing is written before `write`. */
export class ClassWriter {
  private readonly additions: Addition[] = [];
  private readonly variables: ((self: string) => string)[] = [];
  private readonly functions: NewFunction[] = [];
  private readonly removed = new Set<SyntaxNode>();
  private readonly given = new Set<string>();
  readonly source: SourcePlace | undefined;

  constructor(
    private readonly project: CppProject,
    readonly edits: CppEdits,
    readonly type: CppClass,
    /** New definitions go after this. */
    near?: SyntaxNode,
  ) {
    this.source = SourcePlace.of(project, type, near);
  }

  /** A name that no member has which stays. */
  freeName(name: string): string {
    const isTaken = (candidate: string): boolean =>
      this.given.has(candidate) ||
      this.project.names.inClass(this.type, candidate).some(({ node }) => !this.isRemoved(node));
    const chosen = freeName(name, isTaken);
    this.given.add(chosen);
    return chosen;
  }

  fieldName(name: string): string {
    const style = this.edits.styleOf(this.type.node.file);
    return this.freeName(style.fieldName(this.type, style.variableName(name)));
  }

  /** Code from a template, in the class's body. */
  add(visibility: Visibility, code: Code, kind: Addition["kind"] = "function"): void {
    const { file } = this.type.node;
    const text = layOut(this.project, this.edits, file, code);
    this.includeFor(file, text);
    this.additions.push({ visibility, kind, text });
  }

  /** A constructor or the like that is laid out already. */
  addAsItIs(visibility: Visibility, text: string, kind: Addition["kind"] = "special"): void {
    this.additions.push({ visibility, kind, text });
  }

  /** A public static function. */
  addFunction(added: NewFunction): void {
    const { name, parameters = NO_PARAMETERS, body } = added;
    const { file } = this.type.node;
    const head = `static ${this.edits.styleOf(file).declare(...added.returns(this.type.name), name)}(${parameters.declared})`;
    this.given.add(name);
    if (this.source) this.functions.push(added);
    this.add("public", this.source ? [`${head};`] : functionText(this.edits, file, head, body));
  }

  /** A private static variable. Gives the expression that means it. */
  addVariable(name: string, typeOf: (self: string) => string, start = "", isMadeOnFirstUse = false): string {
    const { project, edits, type } = this;
    const style = edits.styleOf(type.node.file);
    const declare = (self: string, variable: string): string => {
      const written = typeOf(self);
      return written.endsWith("*") ? style.declare(written.slice(0, -1), "*", variable) : `${written} ${variable}`;
    };
    if (!isMadeOnFirstUse && (this.source || hasInlineVariables(project))) {
      const field = this.fieldName(name);
      if (this.source) this.variables.push((self) => `${declare(self, `${self}::${field}`)}${start};`);
      this.add(
        "private",
        [`static ${this.source ? "" : "inline "}${declare(type.name, field)}${this.source ? "" : start};`],
        "variable",
      );
      return field;
    }
    // Before C++17, only a function lets a header define a variable once for all who include it.
    const holder = this.freeName(style.variableName(name === "instance" ? "instanceSlot" : name));
    const head = `static ${style.declare(typeOf(type.name), "&", holder)}()`;
    this.add(
      "private",
      functionText(edits, type.node.file, head, [`static ${declare(type.name, "value")}${start};`, "return value;"]),
    );
    return `${holder}()`;
  }

  /** Gives a function another body, where it is defined. A macro call that defines it is written out. */
  redefine({ definitions }: CppFunction, code: Code): void {
    const { project, edits } = this;
    for (const definition of definitions) {
      const body = bodyOf(definition) ?? definition;
      const call = macroCallOf(definition);
      const { file, source } = definition;
      const written = call ? definition.text.slice(0, definition.text.indexOf("{")).trimEnd() : "";
      const start = call?.start ?? source.text.slice(0, body.start).trimEnd().length;
      const text = layOut(project, edits, file, functionText(edits, file, written, code));
      edits.replace({ file, start, end: body.end }, indentRest(text, indentAt(source.text, definition.start)));
      this.includeFor(file, text);
    }
  }

  /** Declares something ahead of the class, outside any class that it is nested in. */
  addAbove(text: string): void {
    const outermost = this.type.node.ancestry().findLast((each) => this.project.classes.of(each)) ?? this.type.node;
    this.edits.insertBefore(statementOf(outermost), text, true);
  }

  /** Comes after the other bases, so that initialiser lists stay in order. */
  addBase(name: string): void {
    const { node, body } = this.type;
    const clause = node.child("base_class_clause");
    const isKept = clause && this.project.classes.bases(this.type).some((base) => !this.isRemoved(base.node));
    const offset = node.source.text.slice(0, body.start).trimEnd().length;
    const last = node.children.findLast((each) => each.end <= offset && !each.is("comment"));
    this.edits.insert(node.file, last?.end ?? offset, `${isKept ? "," : " :"} public ${name}`);
  }

  removeBase(base: SyntaxNode): void {
    const { node } = this.type;
    const bases = this.project.classes.bases(this.type).map((each) => each.node);
    const index = bases.indexOf(base);
    const clause = base.parent ?? base;
    const comma = clause.children.find((each) => each.text === "," && each.start >= base.end);
    const start =
      bases[index - 1]?.end ?? (comma ? clause.start + 1 : node.source.text.slice(0, clause.start).trimEnd().length);
    this.edits.replace({ file: node.file, start, end: index === 0 && comma ? comma.end : base.end }, "");
    this.removed.add(base);
  }

  remove(node: SyntaxNode): void {
    const statement = macroCallOf(node) ?? statementOf(node);
    for (const each of this.removed) if (statement.holds(each)) this.removed.delete(each);
    if (!this.isRemoved(statement)) this.removed.add(statement);
  }

  isRemoved(node: SyntaxNode): boolean {
    return [...this.removed].some((each) => each.holds(node));
  }

  includeFor(file: string, text: string): void {
    for (const header of headersFor(text)) this.edits.include(file, header);
  }

  write(): void {
    // In source order, so that neighbours take their blank lines with them.
    const statements = [...this.removed].filter((each) => !each.parent?.is("base_class_clause"));
    for (const statement of statements.sort(bySourceOrder)) this.edits.removeWhole(statement);
    this.writeDefinitions();
    new ClassBody(this.project, this.edits, this.type, (node) => this.isRemoved(node)).write(this.additions);
  }

  private writeDefinitions(): void {
    const { project, edits, source } = this;
    if (!source || this.variables.length + this.functions.length === 0) return;
    const { file } = source;
    source.insert(
      edits,
      (node) => this.isRemoved(node),
      (self) => {
        const functions = this.functions.map(({ name, returns, parameters = NO_PARAMETERS, body }) => {
          const head = `${edits.styleOf(file).declare(...returns(self), `${self}::${name}`)}(${parameters.defined})`;
          return layOut(project, edits, file, functionText(edits, file, head, body));
        });
        const text = [this.variables.map((each) => each(self)).join("\n"), ...functions].filter(Boolean).join("\n\n");
        const inHeader = headersFor(this.additions.map((each) => each.text).join("\n"));
        for (const header of headersFor(text)) if (!inHeader.includes(header)) edits.include(file, header);
        return text;
      },
    );
  }
}
