import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import { lineStart } from "../../../model/layout";
import { contains, type TextEdit } from "../../../model/text";
import type { TsProject } from "../project";
import { isJavaScript, keyText, nameOf, spanOf, unwrap } from "../syntax/nodes";
import { bindingsOf, declaredBy } from "../syntax/scopes";
import { loadedSpecifier } from "../syntax/values";
import type { CodeEdits } from "./code-edits";
import type { FileStyle } from "./file-style";

import { isNamed, isRequire, type Need, namedText, needOf, usesRequire, type Wanted } from "./import-needs";
import { placeImports } from "./place-imports";

/** One file's imports, judged by a draft of it that has every other edit applied. */
export class FileImports {
  private readonly style: FileStyle;
  private readonly touchedWords: ReadonlySet<string>;
  private readonly removed: ts.Node[] = [];

  constructor(
    private readonly project: TsProject,
    private readonly edits: CodeEdits,
    private readonly source: ts.SourceFile,
    private readonly draft: ts.SourceFile,
    private readonly others: readonly TextEdit[],
    private readonly keepsCycles: boolean,
  ) {
    this.style = project.styleOf(source);
    this.touchedWords = new Set(
      others.flatMap((edit) =>
        `${source.text.slice(edit.start, edit.end)} ${edit.text}`.split(/[^\p{ID_Continue}$]+/u),
      ),
    );
  }

  write(wanted: readonly Wanted[]): void {
    const existing = new Set(this.source.statements.flatMap(declaredBy).map(nameOf));
    let left = wanted.filter(({ local }) => !existing.has(local) && needOf(this.draft, local) !== "none");
    for (const statement of this.source.statements) {
      if (this.others.some((edit) => edit.start < edit.end && contains(edit, spanOf(statement)))) continue;
      if (ts.isImportDeclaration(statement)) left = this.updateImport(statement, left);
      else if (isRequire(statement)) left = this.updateRequire(statement, left);
    }
    const lines = [...groupBy(left, ({ route }) => route.specifier).values()].flatMap((group) =>
      this.statementsFor(group),
    );
    placeImports(this.edits, this.source, lines, this.removed);
  }

  /** The new need of an existing name, or undefined where the edits left it as it was. */
  private changedNeed(binding: ts.Node): Need | undefined {
    const name = nameOf(binding) ?? "";
    if (!this.touchedWords.has(name)) return undefined;
    const after = needOf(this.draft, name);
    return after === needOf(this.source, name) ? undefined : after;
  }

  private updateImport(statement: ts.ImportDeclaration, wanted: readonly Wanted[]): Wanted[] {
    const clause = statement.importClause;
    const specifier = keyText(statement.moduleSpecifier);
    if (!clause) return [...wanted];
    const named = clause.namedBindings;
    const wasTypeOnly = clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
    const fits = ({ route, local }: Wanted): boolean =>
      route.specifier === specifier &&
      isNamed(route) &&
      (!named || ts.isNamedImports(named)) &&
      (!wasTypeOnly || (!clause.name && needOf(this.draft, local) === "type"));
    const added = wanted.filter(fits);
    const bindings = declaredBy(statement).map((node) => {
      const change = this.changedNeed(node);
      const wasType = wasTypeOnly || (ts.isImportSpecifier(node) && node.isTypeOnly);
      const text = ts.isImportSpecifier(node)
        ? node.getText().replace(/^type\s+/, "")
        : ts.isImportClause(node)
          ? (nameOf(node) ?? "")
          : node.getText();
      const isGone = change === "none" && !this.isJsxFactory(node);
      return {
        node,
        text,
        change,
        isGone,
        isType: this.style.typed && (change === "value" ? false : wasType || (change === "type" && this.marksTypes())),
      };
    });
    if (added.length === 0 && bindings.every(({ change }) => change === undefined)) return [...wanted];

    const kept = bindings.filter(({ isGone }) => !isGone);
    const fresh = added.map((each) => ({ text: namedText(each, " as "), isType: this.isType(each) }));
    const left = wanted.filter((each) => !added.includes(each));
    const hadValues = bindings.some(({ node }) => needOf(this.source, nameOf(node) ?? "") === "value");
    const stillLoads =
      [...kept, ...fresh].some(({ isType }) => !isType) &&
      (added.length > 0 || kept.some(({ node }) => needOf(this.draft, nameOf(node) ?? "") === "value"));
    if (hadValues && !stillLoads) this.onStopsLoading(statement);
    if (kept.length + fresh.length === 0) {
      this.removed.push(statement);
      return left;
    }
    const head = kept.filter(({ node }) => !ts.isImportSpecifier(node));
    const specifiers = [...kept.filter(({ node }) => ts.isImportSpecifier(node)), ...fresh];
    const typeOnly =
      [...head, ...specifiers].every(({ isType }) => isType) && head.length + Math.min(specifiers.length, 1) === 1;
    const spell = ({ text, isType }: { text: string; isType: boolean }): string =>
      isType && !typeOnly && this.marksInline(wasTypeOnly) ? `type ${text}` : text;
    const elements = named && ts.isNamedImports(named) ? named.elements : undefined;
    const keepsShape = elements && head.length === (clause.name ? 1 : 0) && specifiers.length > fresh.length;
    if (!keepsShape) {
      const braces =
        specifiers.length > 0
          ? [`{${this.style.braceSpace}${specifiers.map(spell).join(", ")}${this.style.braceSpace}}`]
          : [];
      this.edits.replaceNode(
        clause,
        `${typeOnly ? "type " : ""}${[...head.map(({ text }) => text), ...braces].join(", ")}`,
      );
      return left;
    }
    if (typeOnly !== wasTypeOnly)
      this.edits.replace(
        { ...spanOf(clause), end: (clause.name ?? named ?? clause).getStart() },
        typeOnly ? "type " : "",
      );
    for (const binding of kept) {
      const isAlreadyMarked =
        ts.isImportSpecifier(binding.node) && binding.node.isTypeOnly && binding.isType && !typeOnly;
      if (ts.isImportSpecifier(binding.node) && !isAlreadyMarked) this.edits.replaceNode(binding.node, spell(binding));
    }
    this.updateList(
      elements,
      (element) => bindings.some(({ node, isGone }) => node === element && isGone),
      fresh.map(spell),
    );
    return left;
  }

  private updateRequire(statement: ts.VariableStatement, wanted: readonly Wanted[]): Wanted[] {
    let left = [...wanted];
    for (const variable of statement.declarationList.declarations) {
      const pattern = ts.isObjectBindingPattern(variable.name) ? variable.name : undefined;
      const specifier = loadedSpecifier(unwrap(variable.initializer ?? variable));
      const added = pattern ? left.filter(({ route }) => route.specifier === specifier && isNamed(route)) : [];
      left = left.filter((each) => !added.includes(each));
      const gone = bindingsOf(variable).filter((binding) => this.changedNeed(binding) === "none");
      const fresh = added.map((each) => namedText(each, ": "));
      if (gone.length < bindingsOf(variable).length) {
        if (pattern) this.updateList(pattern.elements, (element) => gone.includes(element), fresh);
      } else if (pattern && fresh.length > 0)
        this.edits.replaceNode(pattern, `{${this.style.braceSpace}${fresh.join(", ")}${this.style.braceSpace}}`);
      else if (gone.length > 0 && statement.declarationList.declarations.length > 1)
        this.edits.removeVariable(variable);
      else if (gone.length > 0) {
        this.onStopsLoading(statement, specifier);
        this.removed.push(statement);
      }
    }
    return left;
  }

  private updateList(
    elements: ts.NodeArray<ts.Node>,
    isGone: (element: ts.Node) => boolean,
    fresh: readonly string[],
  ): void {
    const [replaced] = fresh.length > 0 ? elements.filter(isGone) : [];
    const [first] = elements;
    if (replaced) this.edits.replaceNode(replaced, fresh.join(", "));
    else if (first && fresh.length > 0) this.edits.insertItem(first, elements, elements.length, fresh.join(", "));
    this.edits.removeFromList(
      elements.map(spanOf),
      (index) => elements[index] !== replaced && isGone(elements[index] ?? this.source),
    );
  }

  /** A module that does something as it loads must go on doing so at the same moment. */
  private onStopsLoading(statement: ts.Node, required?: string): void {
    const specifier = required ?? keyText((statement as ts.ImportDeclaration).moduleSpecifier) ?? "";
    const module = this.project.names.moduleAt(specifier, statement);
    const { loading } = this.project;
    const mustStay = (file: string): boolean =>
      loading.actsAsItLoads(file) || (this.keepsCycles && loading.cycleOf(file).size > 1);
    if (!module || !mustStay(module.fileName)) return;
    const { quote, semicolon } = this.style;
    const line = required ? `require(${quote}${specifier}${quote})` : `import ${quote}${specifier}${quote}`;
    this.edits.insert(this.source.fileName, lineStart(this.source.text, statement.getStart()), `${line}${semicolon}\n`);
  }

  private isJsxFactory(binding: ts.Node): boolean {
    const factory = this.project.configs.of(this.source.fileName).options.jsxFactory ?? "React";
    return this.source.fileName.endsWith("x") && factory.split(".")[0] === nameOf(binding);
  }

  private isType({ local }: Wanted): boolean {
    return this.style.typed && needOf(this.draft, local) === "type" && this.marksTypes();
  }

  /** `import type` came with TypeScript 3.8, and `type` on a single name with 4.5. */
  private marksTypes(): boolean {
    return this.project.packages.compilerVersionAt(this.source.fileName) >= 3.8;
  }

  private marksInline(wasTypeOnly: boolean): boolean {
    return wasTypeOnly || this.project.packages.compilerVersionAt(this.source.fileName) >= 4.5;
  }

  private statementsFor(group: readonly Wanted[]): string[] {
    const { quote, semicolon, braceSpace } = this.style;
    const from = `${quote}${group[0]?.route.specifier}${quote}`;
    const named = group.filter(({ route }) => isNamed(route));
    const whole = group.filter(({ route }) => !isNamed(route));
    const braces = (items: readonly string[]): string => `{${braceSpace}${items.join(", ")}${braceSpace}}`;
    if (usesRequire(this.source)) {
      const keyword = /^var\s.*\brequire\(/m.test(this.source.text) ? "var" : "const";
      const lines = whole.map(
        ({ route, local }) =>
          `${local} = require(${from})${route.name === "default" && this.project.source(route.module)?.externalModuleIndicator ? ".default" : ""}`,
      );
      if (named.length > 0) lines.push(`${braces(named.map((each) => namedText(each, ": ")))} = require(${from})`);
      return lines.map((line) => `${keyword} ${line}${semicolon}`);
    }
    const lines = whole.map((each) => {
      if (each.route.name === undefined && !isJavaScript(each.route.module))
        return `import ${each.local} = require(${from})`;
      return `import ${this.isType(each) ? "type " : ""}${each.route.name === "*" ? "* as " : ""}${each.local} from ${from}`;
    });
    const typeOnly = named.every((each) => this.isType(each));
    const items = named.map(
      (each) => `${!typeOnly && this.isType(each) && this.marksInline(false) ? "type " : ""}${namedText(each, " as ")}`,
    );
    if (named.length > 0) lines.push(`import ${typeOnly ? "type " : ""}${braces(items)} from ${from}`);
    return lines.map((line) => line + semicolon);
  }
}
