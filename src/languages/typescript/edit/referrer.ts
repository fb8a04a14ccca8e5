import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import { applyEdits } from "../../../model/edits";
import { freeName } from "../../../model/naming";
import type { Entity } from "../analysis/names";
import { loads } from "../analysis/names";
import type { TsProject } from "../project";
import { unitOf } from "../syntax/execution";
import {
  ancestry,
  descendants,
  enclosing,
  fileOf,
  isAssignment,
  isClass,
  isFreeName,
  isJavaScript,
  isWithin,
  keyText,
  nameOf,
  spanOf,
  topStatementOf,
} from "../syntax/nodes";
import { declarationOf, lookup, type Meaning, tokensNamed } from "../syntax/scopes";
import { entityName, heldBy, isExportsLiteral, isModule, namedDeclarationOf } from "../syntax/values";
import type { CodeEdits } from "./code-edits";
import type { ImportEdits } from "./import-edits";
import { usesRequire } from "./import-needs";
import { type Route, relativeSpecifier, routeTo, specifierForNewExport } from "./specifiers";

/** Spells the name of something at another place, importing it there if need be. */
export class Referrer {
  private readonly exportedNow = new Set<Entity>();

  constructor(
    private readonly project: TsProject,
    private readonly imports: ImportEdits,
    private readonly edits: CodeEdits,
  ) {}

  /** An expression for a class, function, variable or static member. Exports it from its module as a last resort. */
  value(entity: Entity, site: ts.Node, suggestedName?: string): string | undefined {
    return this.spell(entity, site, "value", suggestedName);
  }

  /** A name for use in a type, `typeof` included. Undefined where the entity is not exported. */
  type(entity: Entity, site: ts.Node, suggestedName?: string): string | undefined {
    return this.spell(entity, site, "type", suggestedName);
  }

  /** Imports, as `local`, an export that these same edits add to `module`. `name` is as in `Route`. */
  upcoming(module: ts.SourceFile, name: string | undefined, site: ts.Node, local: string): string | undefined {
    const specifier = specifierForNewExport(this.project, module, fileOf(site));
    return specifier && this.imports.require(site.getSourceFile(), { specifier, module: module.fileName, name }, local);
  }

  /** Imports under this very name, whatever other names the file has for the entity. */
  typeUnder(name: string, entity: Entity, site: ts.Node): string | undefined {
    const route = routeTo(this.project, entity, site.getSourceFile());
    return route && this.imports.require(site.getSourceFile(), route, this.freeIn(site, name, entity));
  }

  /** The text of a type or expression, with its names as they must be at another place. Undefined if one is out of reach. */
  copy(node: ts.Node, site: ts.Node): string | undefined {
    const meaning = ts.isTypeNode(node) ? "type" : "value";
    const renames = [];
    for (const name of descendants(node, isFreeName)) {
      const declaration = declarationOf(name);
      if (declaration ? isWithin(declaration, node) : !lookup(name.text, site)) continue;
      const text = declaration && this.copyName(declaration, site, meaning);
      if (text === undefined) return undefined;
      const isShorthand = ts.isShorthandPropertyAssignment(name.parent) && text !== name.text;
      renames.push({ ...spanOf(name), text: isShorthand ? `${name.text}: ${text}` : text });
    }
    return applyEdits(node.getText(), renames, node.getStart()).replaceAll("\r\n", "\n");
  }

  private copyName(declaration: ts.Node, site: ts.Node, meaning: Meaning): string | undefined {
    const name = nameOf(declaration) ?? "";
    if (lookup(name, site) === declaration) return name;
    const entity = this.project.names.follow(declaration);
    if (entity)
      return ts.isSourceFile(unitOf(entity)) && !ts.isTypeParameterDeclaration(entity)
        ? this.spell(entity, site, meaning, name)
        : undefined;
    const specifier = keyText(enclosing(declaration, ts.isImportDeclaration)?.moduleSpecifier);
    if (!specifier || specifier.startsWith(".")) return undefined;
    const imported = ts.isImportSpecifier(declaration)
      ? (declaration.propertyName ?? declaration.name).text
      : ts.isImportClause(declaration)
        ? "default"
        : "*";
    const there = lookup(name, site);
    if (there && keyText(enclosing(there, ts.isImportDeclaration)?.moduleSpecifier) === specifier) return name;
    const local = freeName(name, (each) => this.isTaken(site.getSourceFile(), each));
    return this.imports.require(site.getSourceFile(), { specifier, module: specifier, name: imported }, local);
  }

  private spell(
    entity: Entity,
    site: ts.Node,
    meaning: Meaning,
    suggestedName: string | undefined,
  ): string | undefined {
    const visible = this.visibleName(entity, site, meaning);
    if (visible) return visible;
    const owner = this.ownerOf(entity);
    if (owner) {
      const object = this.spell(owner, site, meaning, suggestedName);
      return object && `${object}.${entityName(entity)}`;
    }
    const source = site.getSourceFile();
    if (entity.getSourceFile() === source) return this.viaExports(entity);
    if (!isModule(entity.getSourceFile())) return entityName(entity);
    const route =
      routeTo(this.project, entity, source) ?? (meaning === "value" ? this.exportNow(entity, source) : undefined);
    if (!route) return undefined;
    const { quote } = this.project.styleOf(source);
    const member =
      route.name &&
      (route.name !== "default" || meaning === "type" || this.project.source(route.module)?.externalModuleIndicator)
        ? `.${route.name}`
        : "";
    if (meaning === "type" && isJavaScript(source.fileName))
      return `import(${quote}${route.specifier}${quote})${member}`;
    // At the top of a module in a cycle, `require` would keep the half-filled exports for good; and a module
    // that acts as it loads must not be loaded sooner.
    if (
      usesRequire(source) &&
      (this.project.loading.closureOf(route.module).has(source.fileName) ||
        this.project.loading.wouldActSooner(route.module, source.fileName))
    )
      return `require(${quote}${route.specifier}${quote})${member}`;
    const name =
      route.name && route.name !== "default" && route.name !== "*"
        ? route.name
        : (this.nameOthersUse(entity) ?? entityName(entity) ?? suggestedName ?? "instance");
    return this.imports.require(source, route, this.freeIn(site, name, entity));
  }

  /** A name, or `namespace.name`, that means the entity at the site already. */
  private visibleName(entity: Entity, site: ts.Node, meaning: Meaning): string | undefined {
    const { names, references } = this.project;
    const source = site.getSourceFile();
    const isReadable = (declaration: ts.Node | undefined): declaration is ts.Node => {
      if (!declaration) return false;
      const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
      return meaning === "type"
        ? !isVariable || !isClass(entity) || isJavaScript(source.fileName)
        : !isVariable || declaration.end <= site.pos || unitOf(declaration) !== unitOf(site);
    };
    const means = (name: string | undefined): boolean => {
      const declaration = name === undefined ? undefined : lookup(name, site);
      return isReadable(declaration) && names.follow(declaration) === entity;
    };
    const ownName = entityName(entity);
    if (means(ownName)) return ownName;
    const aliases =
      entity.getSourceFile() === source
        ? []
        : references.to(entity).aliases.filter((alias) => alias.getSourceFile() === source);
    const alias = aliases.map(nameOf).find(means);
    if (alias) return alias;
    return firstOf(ownName ? tokensNamed(source, ownName) : [], ({ parent }) => {
      const isQualified =
        (ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent)) && names.resolve(parent) === entity;
      const [head] =
        isQualified && !loads(parent) && /^[\w$.]+$/.test(parent.getText()) ? descendants(parent, isFreeName) : [];
      return head && declarationOf(head) === lookup(head.text, site) && !this.ownerOf(entity)
        ? parent.getText()
        : undefined;
    });
  }

  /** The class, object or namespace of which the entity is a member. */
  private ownerOf(entity: Entity): Entity | undefined {
    const declaration = namedDeclarationOf(entity);
    const { parent } = declaration;
    if (isAssignment(declaration)) {
      const owner = ts.isPropertyAccessExpression(declaration.left)
        ? this.project.names.resolve(declaration.left.expression)
        : undefined;
      return owner && !ts.isSourceFile(owner) && owner !== entity ? owner : undefined;
    }
    if (isClass(parent) || ts.isEnumDeclaration(parent)) return parent;
    if (!ts.isObjectLiteralExpression(parent)) return enclosing(declaration, ts.isModuleDeclaration);
    return isExportsLiteral(parent)
      ? undefined
      : [...ancestry(parent)].find(
          (each) => heldBy(each) && this.project.names.member(each, entityName(entity)) === entity,
        );
  }

  /** In its own CommonJS module, something that only has a name as an export. */
  private viaExports(entity: Entity): string | undefined {
    const declaration = namedDeclarationOf(entity);
    if (isAssignment(declaration)) return declaration.left.getText();
    return isExportsLiteral(declaration.parent) ? `module.exports.${entityName(entity)}` : undefined;
  }

  private exportNow(entity: Entity, from: ts.SourceFile): Route | undefined {
    const name = entityName(entity);
    const home = entity.getSourceFile();
    if (!name || lookup(name, home) !== namedDeclarationOf(entity)) return undefined;
    if (!this.exportedNow.has(entity)) {
      const statement = topStatementOf(entity);
      const modifiers = (statement as ts.ClassDeclaration).modifiers?.filter(ts.isDecorator) ?? [];
      const last = home.statements.at(-1);
      if (usesRequire(home) && last)
        this.edits.insertAfter(last, `module.exports.${name} = ${name}${this.project.styleOf(home).semicolon}`);
      else
        this.edits.insert(home.fileName, ts.skipTrivia(home.text, modifiers.at(-1)?.end ?? statement.pos), "export ");
      this.exportedNow.add(entity);
    }
    return { specifier: relativeSpecifier(this.project, fileOf(entity), from.fileName), module: home.fileName, name };
  }

  private nameOthersUse(entity: Entity): string | undefined {
    if (isClass(entity) && entityName(entity)) return undefined;
    return firstOf(this.project.references.to(entity).aliases, (alias) =>
      ts.isImportClause(alias) || ts.isVariableDeclaration(alias) ? nameOf(alias) : undefined,
    );
  }

  private freeIn(site: ts.Node, name: string, entity: Entity): string {
    const source = site.getSourceFile();
    const own = lookup(name, site);
    return own && this.project.names.follow(own) === entity && enclosing(own, ts.isImportDeclaration)
      ? name
      : freeName(name, (each) => this.isTaken(source, each));
  }

  private isTaken(source: ts.SourceFile, name: string): boolean {
    return tokensNamed(source, name).some(
      (token) => isFreeName(token) || (ts.isIdentifier(token) && lookup(name, token) !== undefined),
    );
  }
}
