import { applyEdits, editsByFile } from "../../model/edits";
import { indentAt, lineStart, startsLine } from "../../model/layout";
import { freeName } from "../../model/naming";
import type { Rendering } from "../../model/outcome";
import type { Reason, TextEdit } from "../../model/text";
import { rendering as spelled, Unspellable } from "../../model/unspellable";
import { spanWithComments, TreeEdits } from "../tree/edits";
import type { SyntaxNode } from "../tree/node";
import { conventionalName } from "./code/names";
import type { GoPackage } from "./code/packages";
import { localNamed } from "./code/scopes";
import { isExported } from "./code/syntax";
import { isOneLine } from "./format/align";
import type { NewImport } from "./format/imports";
import { tidy } from "./format/tidy";
import type { GoProject } from "./project";

const GENERATED = /^\/\/ Code generated .* DO NOT EDIT\.\r?$/m;

/** Edits of Go files, with the imports that they need and gofmt's layout. */
export class GoEdits extends TreeEdits {
  private readonly imports = new Map<string, NewImport[]>();
  private readonly newLocals: { scope: SyntaxNode; name: string }[] = [];
  readonly cautions: Reason[] = [];

  constructor(readonly project: GoProject) {
    super(project.workspace);
  }

  /** Notes a parameter or local that the edits add, as it may hide a package. */
  declareLocal(scope: SyntaxNode, name: string): void {
    this.newLocals.push({ scope, name });
  }

  /** How code at `site` writes a name of a package. */
  qualify(owner: GoPackage, name: string, site: SyntaxNode): string {
    const { packages, names } = this.project;
    const imports = names.importsIn(site.root).filter(({ target }) => target === owner);
    if (owner === packages.of(site.file) || imports.some((each) => each.name === ".")) {
      if (!this.isHidden(name, site)) return name;
      throw new Unspellable("hidden-name", site, `A local name hides ${name} here. Rename it first.`);
    }
    if (!isExported(name))
      throw new Unspellable(
        "out-of-reach",
        site,
        `This code would need ${name}, which package ${owner.name} does not export. Export it first.`,
      );
    const obstacle = imports.length > 0 ? undefined : packages.whyNotImportable(owner, site.file);
    if (obstacle) {
      const message = `This code would need ${name} of package ${owner.name}, but ${obstacle.why}. Move one of them, or pass the value in by hand.`;
      throw new Unspellable(obstacle.code, site, message);
    }
    return `${this.importName(imports[0]?.path ?? packages.pathOf(owner) ?? "", site, owner.name)}.${name}`;
  }

  refer(declaration: SyntaxNode, site: SyntaxNode): string {
    return this.qualify(this.project.packageOf(declaration), declaration.text, site);
  }

  /** What the package is called at `site`. It is imported if need be, under another name where its own is taken. */
  importName(path: string, site: SyntaxNode, usual = conventionalName(path)): string {
    const { names } = this.project;
    const added = this.imports.get(site.file) ?? [];
    const present = [...names.importsIn(site.root), ...added];
    const known = present.find(
      (each) => each.path === path && !/^[._]$/.test(each.name) && !this.isHidden(each.name, site),
    );
    if (known) return known.name;
    const isTaken = (name: string): boolean =>
      this.isHidden(name, site) ||
      present.some((each) => each.name === name) ||
      names.inPackage(this.project.packageOf(site), name).length > 0;
    const name = isTaken(usual) ? freeName(`${usual}pkg`, isTaken) : usual;
    this.imports.set(site.file, [
      ...added,
      { path, name, isAliased: name !== usual || name !== conventionalName(path) },
    ]);
    return name;
  }

  /** A type, signature or constant as it must be written at another place. */
  respell(node: SyntaxNode, site: SyntaxNode): string {
    const { names } = this.project;
    const changes: TextEdit[] = [];
    node.walk((each) => {
      if (each !== node && each.role === "name") return false;
      const declaration = names.resolve(each);
      const foreign = each.is("selector_expression", "qualified_type") ? names.importMeantBy(each.parts[0]) : undefined;
      if (declaration && names.isPackageLevel(declaration))
        changes.push({ ...each.span, text: this.refer(declaration, site) });
      else if (foreign)
        changes.push({
          ...each.span,
          text: `${this.importName(foreign.path, site, foreign.name)}.${each.parts[1]?.text}`,
        });
      return !declaration && !foreign;
    });
    return applyEdits(node.text, changes, node.start).replaceAll("\r\n", "\n");
  }

  override removeStatement(statement: SyntaxNode): void {
    const semicolon = /^[ \t]*;/.exec(statement.source.text.slice(statement.end))?.[0] ?? "";
    this.removeLines({ ...statement.span, end: statement.end + semicolon.length });
  }

  /** Adds to the arguments, parameters or elements between a pair of brackets. */
  addItem(list: SyntaxNode, index: number, item: string): void {
    const { text } = list.source;
    const close = list.end - 1;
    if (list.parts.length > 0 || isOneLine(list)) this.insertItem(list, index, item);
    else if (!list.child("comment")) this.replace({ file: list.file, start: list.start + 1, end: close }, item);
    else this.insert(list.file, lineStart(text, close), `${indentAt(text, close)}\t${item},\n`);
  }

  addField(struct: SyntaxNode, field: string): void {
    const list = struct.child("field_declaration_list") ?? struct;
    const { text, file } = list.source;
    const close = list.end - 1;
    const indent = indentAt(text, struct.start);
    if (startsLine(text, close)) this.insert(file, lineStart(text, close), `${indent}\t${field}\n`);
    else {
      const lines = [...list.parts.map((each) => this.take(each)), field].map((each) => `${indent}\t${each}\n`);
      this.replace({ file, start: struct.start, end: list.end }, `struct {\n${lines.join("")}${indent}}`);
    }
  }

  /** Adds declarations after the package-level one that holds the node. */
  addDeclarations(after: SyntaxNode, code: string): void {
    this.insertAfter(after.ancestry().at(-2) ?? after, code, true);
  }

  /** Removes package variables. A group goes with its last entry. */
  removeVariables(variables: readonly SyntaxNode[]): void {
    const specs = new Set(variables.flatMap(({ parent }) => parent ?? []));
    const removed = new Set<SyntaxNode>();
    for (const spec of specs) {
      if (spec.fields("name").some((name) => !variables.includes(name)))
        throw new Unspellable(
          "declared-together",
          spec,
          "This declares other variables too. Give each a declaration of its own first.",
        );
      const isLast = spec.parent?.parts.every((each) => specs.has(each));
      removed.add(isLast ? (spec.enclosing("var_declaration") ?? spec) : spec);
    }
    for (const node of [...removed].sort((a, b) => a.start - b.start)) this.removeDeclaration(node);
  }

  /** Renames a package-level declaration, with its doc comment's first word and the references given. */
  rename(declaration: SyntaxNode, name: string, references: readonly SyntaxNode[]): void {
    for (const variant of this.project.names.variantsOf(declaration)) {
      const { start } = spanWithComments(variant.parent ?? variant);
      const lead = /^\/\/ ?(?=(\w+))/.exec(variant.source.text.slice(start, variant.start));
      const from = start + (lead?.[0].length ?? 0);
      if (lead?.[1] === variant.text)
        this.replace({ file: variant.file, start: from, end: from + variant.text.length }, name);
      this.replace(variant, name);
    }
    for (const each of references) this.replace(each, this.qualify(this.project.packageOf(declaration), name, each));
  }

  finish(): { edits: TextEdit[]; cautions: Reason[] } {
    const edits = [...editsByFile(this.all())].flatMap(([file, inFile]) => {
      const tree = this.project.tree(file);
      return tree ? tidy(this.project, tree, inFile, this.imports.get(file) ?? []) : inFile;
    });
    const message = "This file is generated, so the edit will be lost. Change what it is generated from as well.";
    const generated = [...editsByFile(edits)].flatMap(([file, [first]]) =>
      first && GENERATED.test(this.textOf(file))
        ? [{ code: "generated-file", message, at: { file, start: first.start, end: first.end } }]
        : [],
    );
    return { edits, cautions: [...this.cautions, ...generated] };
  }

  private isHidden(name: string, site: SyntaxNode): boolean {
    return (
      localNamed(name, site) !== undefined ||
      this.newLocals.some((each) => each.name === name && each.scope.holds(site))
    );
  }
}

/** Runs the spelling of a refactoring. What cannot be written becomes its refusal. */
export function rendering(project: GoProject, spell: (edits: GoEdits) => void): Rendering {
  return spelled(() => {
    const edits = new GoEdits(project);
    spell(edits);
    return edits.finish();
  });
}
