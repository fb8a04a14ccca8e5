import * as ts from "typescript/ast";
import { groupBy } from "../../../model/collections";
import { applyEdits, editsByFile } from "../../../model/edits";
import { lineStart, nextLineStart } from "../../../model/layout";
import { contains, type TextEdit } from "../../../model/text";
import { loads } from "../analysis/names";
import type { TsProject } from "../project";
import { isFreeName, isFromJsDoc, isInType, isJavaScript, keyText, nameOf, spanOf, unwrap } from "../syntax/nodes";
import { bindingsOf, declarationOf, declaredBy, declaredIn, tokensNamed } from "../syntax/scopes";
import { loadedSpecifier } from "../syntax/values";
import { type CodeEdits, isDirective, spanWithComments } from "./code-edits";
import type { FileStyle } from "./file-style";
import type { Route } from "./specifiers";

type Need = "none" | "type" | "value";

interface Wanted {
  readonly route: Route;
  readonly local: string;
}

export function usesRequire(source: ts.SourceFile): boolean {
  if (source.statements.some((each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each))) return false;
  return isJavaScript(source.fileName) && !source.fileName.endsWith(".mjs") && !/^export\b/m.test(source.text);
}

function isRequire(statement: ts.Node): statement is ts.VariableStatement & { readonly requires?: true } {
  return (
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.every((each) => each.initializer && loads(each.initializer))
  );
}

/** How a top-level name is used in a file. It may be one that is not imported yet, or that a new constant has taken over. */
function needOf(source: ts.SourceFile, name: string): Need {
  if (declaredIn(source, name).length > 1 && declaredIn(source, name).some(ts.isVariableDeclaration)) return "none";
  const isTopLevel = (declaration: ts.Node | undefined): boolean =>
    !declaration || source.statements.some((each) => declaredBy(each).includes(declaration));
  const mentions = tokensNamed(source, name)
    .filter(isFreeName)
    .filter((token) => isTopLevel(declarationOf(token)));
  if (mentions.some((mention) => !isInType(mention))) return "value";
  const inJsDoc =
    isJavaScript(source.fileName) &&
    Array.from(source.text.matchAll(/@\w+\s*\{.*\}/g)).some(([tag]) =>
      tag.split(/[^\w$.]+/).some((word) => word.split(".")[0] === name),
    );
  return mentions.length > 0 || inJsDoc ? "type" : "none";
}

/** Adds the imports that edits need, and removes or makes type-only those that they no longer do. */
export class ImportEdits {
  private readonly wanted = new Map<string, Wanted[]>();

  constructor(
    private readonly project: TsProject,
    private readonly edits: CodeEdits,
  ) {}

  /** The local name under which the file will have it. */
  require(source: ts.SourceFile, route: Route, local: string): string {
    const wanted = this.wanted.get(source.fileName) ?? [];
    const same = wanted.find(
      (each) => each.route.module === route.module && each.route.name === route.name && each.local === local,
    );
    const clashes = !same && wanted.some((each) => each.local === local);
    if (clashes) return this.require(source, route, `${local}2`);
    if (!same) this.wanted.set(source.fileName, [...wanted, { route, local }]);
    return local;
  }

  /** The imports that are added although their module acts as it loads, and was only loaded on demand. */
  hastened(): { file: string; module: string }[] {
    const all = [...this.wanted].flatMap(([file, wanted]) =>
      wanted.map(({ route }) => ({ file, module: route.module })),
    );
    const { loading } = this.project;
    const loadsOnDemand = (file: string): boolean => /\bimport\s*\(/.test(this.edits.textOf(file));
    return all.filter(({ file, module }) => loadsOnDemand(file) && loading.wouldActSooner(module, file));
  }

  /** With `keepsCycles`, an import that is no longer needed stays as a bare one if its module is in a cycle. */
  write(keepsCycles: boolean): void {
    for (const [file, edits] of editsByFile(this.edits.all())) {
      const source = this.project.source(file);
      if (!source) continue;
      this.project.compiler.withDraft(file, applyEdits(source.text, edits), (draft) => {
        new FileImports(this.project, this.edits, source, draft, edits, keepsCycles).write(this.wanted.get(file) ?? []);
      });
    }
  }
}

/** One file's imports, judged by a draft of it that has every other edit applied. */
class FileImports {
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
    this.place(lines, left);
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

  /** New imports go last, where they change least about the order in which modules load. */
  private place(lines: readonly string[], wanted: readonly Wanted[]): void {
    const { text, fileName } = this.source;
    const statements = this.source.statements.filter((each) => !isFromJsDoc(each));
    const isImport = (each: ts.Node): boolean =>
      ts.isImportDeclaration(each) ||
      ts.isImportEqualsDeclaration(each) ||
      (usesRequire(this.source) && isRequire(each));
    const firstImport = statements.findIndex(isImport);
    const afterImports = statements.findIndex((each, index) => index > firstImport && !isImport(each));
    const needsTop = usesRequire(this.source) && statements.slice(0, firstImport).some((each) => !isDirective(each));
    const last = firstImport < 0 || needsTop ? undefined : statements.at(afterImports < 0 ? -1 : afterImports - 1);
    const code = lines.join("\n");
    const reused = wanted.length > 0 && last && this.removed.includes(last) ? last : undefined;
    for (const statement of this.removed) if (statement !== reused) this.edits.removeStatement(statement);
    if (lines.length === 0) return;
    if (reused) this.edits.replaceNode(reused, code);
    else if (last) this.edits.insertAfter(last, code);
    else {
      const first = statements.find((each) => !isDirective(each));
      const start = first && spanWithComments(first).start;
      const isFileHeader =
        first !== undefined &&
        start === 0 &&
        /@license|copyright|@ts-|eslint-disable\b(?!-)|<reference|@flow|@jsx/i.test(text.slice(0, first.getStart()));
      const offset = start === undefined ? text.length : lineStart(text, isFileHeader ? first.getStart() : start);
      this.edits.insertFirstAt(
        fileName,
        text.startsWith("#!") ? Math.max(offset, nextLineStart(text, 0)) : offset,
        `${code}\n\n`,
      );
    }
  }
}

function isNamed(route: Route): boolean {
  return route.name !== undefined && route.name !== "default" && route.name !== "*";
}

function namedText({ route, local }: Wanted, separator: string): string {
  return route.name === local ? local : `${route.name}${separator}${local}`;
}
