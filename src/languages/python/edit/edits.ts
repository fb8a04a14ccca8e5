import { groupBy } from "../../../model/collections";
import { contains, type TextEdit } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { type Imported, importsIn, runsOnImport } from "../code/imports";
import { PyModule } from "../code/modules";
import { bindingsOf, isVariable } from "../code/scopes";
import { bare, isDocstring, itemsOf, stringValue } from "../code/syntax";
import type { PyProject } from "../project";
import { ImportLines } from "./import-lines";
import { Importer } from "./importer";
import { BlockEdits } from "./layout";

/** Edits of Python, with the imports that they add and make needless. */
export class PyEdits extends BlockEdits {
  readonly importer: Importer;
  private readonly kept: SyntaxNode[] = [];
  private readonly dangling: Imported[] = [];

  constructor(private readonly project: PyProject) {
    super(project.workspace);
    this.importer = new Importer(project);
  }

  /** For code that is removed where it stands but written again in the same file, and so still needs its imports. */
  keep(node: SyntaxNode): void {
    this.kept.push(node);
  }

  /** A constant expression as it must be written at another place. */
  constantAt(node: SyntaxNode, site: SyntaxNode): string {
    const declaration = node.role === "name" ? undefined : this.project.names.declarationOf(bare(node));
    if (declaration) return this.importer.spell(declaration, site);
    if (node.is("string")) return node.text;
    const { text } = node.source;
    const pieces = node.parts.map(
      (part, index) => text.slice(node.parts[index - 1]?.end ?? node.start, part.start) + this.constantAt(part, site),
    );
    return pieces.join("") + text.slice(node.parts.at(-1)?.end ?? node.start, node.end);
  }

  /** For a top-level name that the edit deletes: its imports, re-exports and entries in `__all__` go too. */
  forget(declaration: SyntaxNode): void {
    const { names } = this.project;
    const imports = names.importsOf(declaration);
    this.dangling.push(...imports);
    for (const binding of [declaration, ...imports.flatMap(({ local }) => local ?? [])]) {
      const listed = names.listedIn(binding.root)?.find((each) => stringValue(each) === binding.text);
      if (listed?.parent) this.removeItem(listed.parent, listed);
    }
  }

  /** From a bracketed list. */
  removeItem(list: SyntaxNode, item: SyntaxNode): void {
    const items = itemsOf(list);
    this.gone.push(item);
    if (items.length > 1) this.removeFromList(items, (index) => items[index] === item);
    else
      this.replace(
        list.role === "superclasses" ? list.span : { ...list.span, start: list.start + 1, end: list.end - 1 },
        "",
      );
  }

  finish(): TextEdit[] {
    const added = groupBy(this.importer.added, ({ tree }) => tree.file);
    const dangling = groupBy(this.dangling, ({ statement }) => statement.file);
    for (const file of new Set([...added.keys(), ...dangling.keys(), ...this.gone.map((each) => each.file)])) {
      const tree = this.project.tree(file);
      if (!tree) continue;
      const removed = importsIn(tree).filter(
        (each) => !this.isGone(each.statement) && (dangling.get(file)?.includes(each) || this.isNeedless(each)),
      );
      new ImportLines(this.project, this, tree).write(added.get(file) ?? [], removed);
    }
    this.removeDropped();
    return this.all();
  }

  /** Whether every mention of what it binds goes with the edit, and nothing else depends on it. */
  isNeedless(imported: Imported, isGone = (node: SyntaxNode): boolean => this.isGone(node)): boolean {
    const { local, item, name } = imported;
    if (!local || this.importer.needed.has(imported)) return false;
    const mentions = this.project.tokensIn(local.root, local.text).filter((token) => {
      if (token.is("string_content"))
        return !isDocstring(token.parent?.parent) && (token.text === local.text || token.enclosing("type"));
      return isVariable(token) && bindingsOf(token).includes(local);
    });
    if (mentions.length === 0 || !mentions.every(isGone)) return false;
    const isReExport =
      local.file.endsWith("/__init__.py") || (item.field("alias")?.text === name?.text && name !== undefined);
    return (
      !runsOnImport(imported) || !(isReExport || this.isReachedThrough(imported, local) || this.setsLoadOrder(imported))
    );
  }

  private isGone(node: SyntaxNode): boolean {
    return this.gone.some((span) => contains(span, node)) && !this.kept.some((each) => each.holds(node));
  }

  /** Other code may import or patch the name as this module's own. */
  private isReachedThrough(imported: Imported, local: SyntaxNode): boolean {
    const { names, modules } = this.project;
    const meaning = names.meaningOf(imported);
    if (typeof meaning !== "object" || meaning instanceof PyModule) return false;
    const module = modules.of(local.file);
    const isStarred = (reference: SyntaxNode): boolean =>
      reference.is("identifier") &&
      importsIn(reference.root).some((each) => !each.local && modules.find(reference.file, each.path) === module);
    return (
      names.importsOf(meaning).some(({ statement, path }) => modules.find(statement.file, path) === module) ||
      names.referencesTo(meaning).some((each) => isStarred(each) || names.resolve(each.field("object")) === module) ||
      this.project.namedByString(meaning).some(({ through }) => through === module)
    );
  }

  private setsLoadOrder(imported: Imported): boolean {
    const { loading } = this.project;
    const file = loading.filesRunBy(imported).at(-1);
    const isKept = (other: Imported): boolean => other !== imported && other.statement === imported.statement;
    const isJoined = this.importer.added.some(
      ({ tree, path }) => tree === imported.statement.root && path === imported.path,
    );
    return file !== undefined && !isJoined && !importsIn(imported.statement.root).some(isKept) && loading.isNoisy(file);
  }
}
