import { posix } from "node:path";
import * as ts from "typescript/ast";
import { once } from "../../../model/memo";
import { bySourceOrder, type Reason } from "../../../model/text";
import type { TsProject } from "../project";
import {
  descendants,
  enclosing,
  fileOf,
  hasModifier,
  isAccess,
  isAssignment,
  isClass,
  isInType,
  isStringLiteral,
  keyText,
  lastName,
  nameOf,
  spanOf,
  unwrap,
} from "../syntax/nodes";
import { declaredBy, declaredIn } from "../syntax/scopes";
import {
  entityName,
  holderOf,
  isExportsLiteral,
  isExportsObject,
  isModule,
  isModuleExports,
  loadedSpecifier,
  namedDeclarationOf,
} from "../syntax/values";
import { SOURCE_FILE, withoutExtension } from "./modules";
import type { Entity } from "./names";
import type { Found, References } from "./references";
import { unreadableMentions } from "./unreadable";

/** Follows one entity through every name it is given. */
export class ReferenceSearch {
  /** Those in which it may be named, parsed or not. */
  readonly files = new Set<string>();
  private readonly values: ts.Node[] = [];
  private readonly types: ts.Node[] = [];
  private readonly aliases: ts.Node[] = [];
  private readonly strings = new Set<ts.Node>();
  private readonly publicNames: string[] = [];
  private readonly doubts: (() => readonly Reason[])[] = [];
  private readonly seen = new Set<unknown>();
  private exported = false;

  constructor(
    private readonly project: TsProject,
    private readonly references: References,
    private readonly entity: Entity,
    private readonly isWorthParsing: (text: string, name: string) => boolean = () => true,
  ) {}

  run(): Found {
    this.files.add(fileOf(this.entity));
    const declaration = namedDeclarationOf(this.entity);
    const ownName = nameOf(this.entity);
    if (ownName) this.searchFile(ownName, fileOf(this.entity));
    this.named(declaration, entityName(this.entity));
    const inOrder = (nodes: ts.Node[]): ts.Node[] => nodes.sort((a, b) => bySourceOrder(spanOf(a), spanOf(b)));
    const { types, aliases, exported, references } = this;
    const unclear = once(() => this.doubts.flatMap((doubt) => doubt()));
    const loose = once(() =>
      [...new Set(this.publicNames.flatMap((name) => references.everywhere(name).get(undefined) ?? []))].filter(
        (node) => isAccess(node) || isStringLiteral(node) || ts.isBindingElement(node),
      ),
    );
    return {
      values: inOrder(this.values),
      types,
      aliases,
      strings: [...this.strings],
      exported,
      get loose() {
        return loose();
      },
      get unclear() {
        return unclear();
      },
    };
  }

  /** The entity is known as `name` through this declaration; searches as far as that name can be seen. */
  private named(declaration: ts.Node, name: string | undefined): void {
    const source = declaration.getSourceFile();
    const statement =
      ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)
        ? enclosing(declaration, ts.isVariableStatement)
        : declaration;
    const isWholeExport =
      ts.isExportAssignment(declaration) || (isAssignment(declaration) && isModuleExports(declaration.left));
    const isDefault = name === "default" || hasModifier(declaration, ts.ModifierFlags.Default);
    if (isWholeExport || isDefault || declaration === source) this.searchImporters(source);
    else if (name && isVisibleElsewhere(declaration, statement, name))
      this.searchEverywhere(name, source, this.filesSeeing(declaration, name));
    if (name && name !== "default") this.searchFile(name, source.fileName);
  }

  private first(key: unknown): boolean {
    return !this.seen.has(key) && Boolean(this.seen.add(key));
  }

  private searchFile(name: string, file: string): void {
    this.files.add(file);
    if (this.first(`${name} in ${file}`)) this.sort(this.references.inFile(file)(name), false);
  }

  private searchEverywhere(
    name: string,
    from: ts.SourceFile,
    files: readonly string[] = this.dependantsNaming(name, from),
  ): void {
    this.exported = true;
    if (!this.first(`${name} from ${from.fileName}`)) return;
    const { references } = this;
    this.publicNames.push(name);
    for (const file of files) this.files.add(file);
    this.sort(
      references.inFiles(
        name,
        files.filter((file) => this.isWorthParsing(this.project.workspace.read(file) ?? "", name)),
      ),
      true,
    );
    this.doubts.push(() => this.suspectImports(name));
    this.doubts.push(() => unreadableMentions(this.project, this.entity, name, from));
  }

  private filesSeeing(declaration: ts.Node, name: string): readonly string[] {
    const source = declaration.getSourceFile();
    if (isClass(declaration.parent)) return this.references.filesReaching(declaration.parent);
    const target = isAssignment(declaration) ? unwrap(declaration.left) : undefined;
    const isExport = target ? isAccess(target) && isExportsObject(target.expression) : isModule(source);
    return isExport ? this.dependantsNaming(name, source) : this.project.workspace.search(name, SOURCE_FILE);
  }

  private dependantsNaming(name: string, module: ts.SourceFile): string[] {
    const { workspace, modules } = this.project;
    const files = workspace.search(name, SOURCE_FILE);
    return files.length > 1 ? files.filter((file) => modules.dependantsOf(module.fileName).has(file)) : files;
  }

  private searchImporters(module: ts.SourceFile): void {
    this.exported = true;
    if (!this.first(module)) return;
    const { names, modules } = this.project;
    for (const file of new Set(modules.importersOf(module.fileName))) {
      const source = this.project.source(file);
      if (!source) continue;
      const imports = source.statements.filter(
        (each) => ts.isImportDeclaration(each) || ts.isImportEqualsDeclaration(each),
      );
      for (const binding of imports.flatMap(declaredBy)) if (names.follow(binding) === this.entity) this.take(binding);
      if (/require|import\s*\(/.test(source.text)) {
        const calls = descendants(source, ts.isCallExpression).filter(loadedSpecifier);
        for (const call of calls)
          if (names.resolve(call) === this.entity) this.take(ts.isAwaitExpression(call.parent) ? call.parent : call);
      }
      for (const { exportClause } of source.statements.filter(ts.isExportDeclaration)) {
        const name = exportClause && ts.isNamespaceExport(exportClause) ? exportClause.name.text : undefined;
        const namespace = names.member(source, name);
        if (name && namespace === this.entity) this.searchEverywhere(name, source);
        else if (namespace === module)
          for (const each of this.references.to(module).values) this.searchFile("default", fileOf(each));
      }
      this.searchFile("default", file);
    }
    this.doubts.push(() => unreadableMentions(this.project, this.entity, "default", module));
  }

  private sort(occurrences: ReadonlyMap<Entity | undefined, ts.Node[]>, isPublic: boolean): void {
    for (const node of occurrences.get(this.entity) ?? []) this.take(node);
    for (const node of isPublic ? (occurrences.get(undefined) ?? []) : [])
      if (isStringLiteral(node)) this.strings.add(node);
  }

  private suspectImports(name: string): Reason[] {
    const { modules, packages, workspace } = this.project;
    if (isClass(namedDeclarationOf(this.entity).parent ?? this.entity)) return [];
    const isLost = (specifier: string, file: string): boolean =>
      !specifier.startsWith(".") && !modules.resolve(specifier, file) && !packages.isDependency(specifier, file);
    const files = workspace
      .search(name, SOURCE_FILE)
      .filter((file) => modules.specifiersIn(file).some((each) => isLost(each, file)));
    return (this.references.inFiles(name, files).get(undefined) ?? []).filter(ts.isImportSpecifier).flatMap((node) => {
      const specifier = keyText(enclosing(node, ts.isImportDeclaration)?.moduleSpecifier) ?? "";
      return isLost(specifier, fileOf(node)) ? this.suspectImport(node, specifier) : [];
    });
  }

  /** An import of the name from a specifier that leads nowhere, yet looks like this module. */
  private suspectImport(node: ts.ImportSpecifier, specifier: string): Reason[] {
    const lastPart = posix.basename(withoutExtension(specifier)).replace(/^\W+/, "");
    if (
      lastPart &&
      !withoutExtension(fileOf(this.entity)).slice(this.project.workspace.root.length).split("/").includes(lastPart)
    )
      return [];
    const message = `${node.name.text} is imported from "${specifier}", which leads to no known file. Add that alias to "paths" in tsconfig.json or jsconfig.json.`;
    return [{ code: "unresolved-import", message, at: spanOf(node) }];
  }

  private take(node: ts.Node): void {
    if (!this.first(node)) return;
    const alias = this.aliasMadeBy(node);
    if (alias) {
      this.aliases.push(alias);
      this.named(alias, isAssignment(alias) ? lastName(alias.left) : nameOf(alias));
    } else if (isInType(node)) this.types.push(node);
    else if (!this.isItsDefinition(node)) this.values.push(node);
  }

  /** The `exports.f` of `exports.f = …`. */
  private isItsDefinition(node: ts.Node): boolean {
    const { parent } = node;
    if (!isAssignment(parent) || parent.left !== node) return false;
    const target = unwrap(node);
    return (
      parent === namedDeclarationOf(this.entity) ||
      isModuleExports(target) ||
      (isAccess(target) && isExportsObject(target.expression))
    );
  }

  private aliasMadeBy(node: ts.Node): ts.Node | undefined {
    const { names } = this.project;
    if (ts.isBindingElement(node))
      return !ts.isIdentifier(node.name ?? node) || names.follow(node) !== this.entity ? undefined : node;
    if (ts.isImportOrExportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node)) return node;
    if (ts.isImportEqualsDeclaration(node)) return node;
    if (ts.isImportEqualsDeclaration(node.parent)) return node.parent;
    const holder = holderOf(node);
    if (!holder) return undefined;
    if (ts.isVariableDeclaration(holder))
      return ts.isIdentifier(holder.name) && names.follow(holder) === this.entity ? holder : undefined;
    if (ts.isGetAccessorDeclaration(this.entity) || ts.isPropertyDeclaration(this.entity)) return undefined;
    if (!isAssignment(holder))
      return ts.isExportAssignment(holder) || isExportsLiteral(holder.parent) ? holder : undefined;
    const target = unwrap(holder.left);
    const exports = isExportsObject(target) || (isAccess(target) && isExportsObject(target.expression));
    if (!exports) return undefined;
    return isExportsObject(target) && isAssignment(holder.parent) ? holder.parent : holder;
  }
}

function isVisibleElsewhere(declaration: ts.Node, statement: ts.Node | undefined, name: string): boolean {
  const source = declaration.getSourceFile();
  if (ts.isExportSpecifier(declaration) || isAssignment(declaration) || ts.isEnumMember(declaration)) return true;
  if (ts.isClassElement(declaration) || ts.isObjectLiteralExpression(declaration.parent)) return !name.startsWith("#");
  if (statement && hasModifier(statement, ts.ModifierFlags.Export)) return true;
  return !isModule(source) && declaredIn(source, name).includes(declaration);
}
