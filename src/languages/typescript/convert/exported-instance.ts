/** The module style: an instance that the class's file exports, and that other files import. */
import * as ts from "typescript/ast";
import { freeName, lowerCamel, upperCamel } from "../../../model/naming";
import type { CodeEdits } from "../edit/code-edits";
import { exportFromCommonJs } from "../edit/commonjs-exports";
import { usesRequire } from "../edit/import-needs";
import type { TsProject } from "../project";
import {
  type ClassNode,
  fileOf,
  hasModifier,
  isAccess,
  isAssignment,
  isConst,
  isFreeName,
  nameOf,
  spanOf,
  unwrap,
} from "../syntax/nodes";
import { declarationOf, isReserved, lookup, tokensNamed } from "../syntax/scopes";
import { holderOf, isModule } from "../syntax/values";

/** `const name = <site>`, which the instance can simply take the place of. */
function namesake(site: ts.Node, name: string): ts.VariableDeclaration | undefined {
  const holder = holderOf(site);
  const isPlain =
    holder &&
    ts.isVariableDeclaration(holder) &&
    holder.initializer === site &&
    ts.isVariableStatement(holder.parent.parent);
  return isPlain && nameOf(holder) === name && isConst(holder) && !holder.type ? holder : undefined;
}

/** Whether the name means anything in the file but the instance. `sites` are the places that will reach it. */
function isTaken(source: ts.SourceFile, name: string, sites: readonly ts.Node[]): boolean {
  const own = sites.filter((site) => site.getSourceFile() === source);
  const namesakes: ReadonlySet<ts.Node | undefined> = new Set(own.flatMap((site) => namesake(site, name) ?? []));
  const isOther = (declaration: ts.Node | undefined): boolean =>
    declaration !== undefined && !namesakes.has(declaration);
  const isGlobal = tokensNamed(source, name).some((token) => isFreeName(token) && !declarationOf(token));
  return (
    isGlobal ||
    [source, ...own].some(
      (place) =>
        isOther(lookup(name, place)) ||
        [...namesakes].some((each) => each && isOther(lookup(name, each.parent.parent.parent.parent ?? source))),
    )
  );
}

export function instanceNameFor(
  project: TsProject,
  type: ClassNode,
  className: string,
  sites: readonly ts.Node[],
): string {
  const home = type.getSourceFile();
  const isUnfit = (name: string): boolean =>
    isReserved(name) ||
    isTaken(home, name, sites) ||
    (!lookup(name, home) && project.names.member(home, name) !== undefined);
  return isUnfit(lowerCamel(className)) ? freeName(`shared${className}`, isUnfit) : lowerCamel(className);
}

export class ExportedInstance {
  /** Sites in packages that would not see the new export. */
  readonly unreachable: ts.Node[] = [];
  private isExportedAlready = false;

  constructor(
    private readonly edits: CodeEdits,
    private readonly type: ClassNode,
    private readonly name: string,
    private readonly sites: readonly ts.Node[],
  ) {}

  /** The instance as an expression at a site; undefined if the site's whole declaration has given way to it. */
  reach(site: ts.Node, classExpression: ts.Node | undefined): string | undefined {
    const { edits, name } = this;
    const home = this.type.getSourceFile();
    const source = site.getSourceFile();
    const qualifier =
      classExpression && isAccess(unwrap(classExpression))
        ? (unwrap(classExpression) as ts.PropertyAccessExpression).expression
        : undefined;
    if (qualifier && edits.project.names.resolve(qualifier) === home) return `${qualifier.getText()}.${name}`;
    const variable = namesake(site, name);
    const exportsItsOwn = (each: ts.Node): boolean =>
      source !== home &&
      each.getSourceFile() === source &&
      hasModifier(namesake(each, name)?.parent.parent ?? each, ts.ModifierFlags.Export);
    const isFree = source === home || (!isTaken(source, name, this.sites) && !this.sites.some(exportsItsOwn));
    const local = isFree ? name : freeName(`shared${upperCamel(name)}`, (each) => tokensNamed(source, each).length > 0);
    const spelt = source === home || !isModule(home) ? name : edits.refer.upcoming(home, name, site, local);
    if (spelt === undefined) this.unreachable.push(site);
    if (!variable || spelt !== name) return spelt;
    this.isExportedAlready ||=
      source === home &&
      !hasModifier(variable.parent.parent, ts.ModifierFlags.Export) &&
      edits.project.names.member(home, name) === variable;
    edits.removeVariable(variable);
    return undefined;
  }

  declare(declaration: string, after: ts.Node): void {
    const { edits, name } = this;
    const home = this.type.getSourceFile();
    const needsExport = isModule(home) && !this.isExportedAlready;
    edits.insertAfter(after, `${needsExport && !usesRequire(home) ? "export " : ""}${declaration}`, true);
    if (needsExport && usesRequire(home)) exportFromCommonJs(edits, [name], after);
  }

  /** The constructor must stay callable from the module, so the way to close it is not to export the class. */
  hideClass(): void {
    const { type, edits } = this;
    const { values, types, aliases } = edits.project.references.to(type);
    const isRewritten = (reference: ts.Node): boolean =>
      this.sites.some(
        (site) => fileOf(site) === fileOf(reference) && site.pos <= reference.pos && reference.end <= site.end,
      );
    const isPlainImport = (alias: ts.Node): boolean =>
      ts.isImportSpecifier(alias) && this.sites.some((site) => fileOf(site) === fileOf(alias));
    const isNeeded =
      [...values, ...types].some((each) => fileOf(each) !== fileOf(type) && !isRewritten(each)) ||
      !aliases.every(isPlainImport);
    const keyword = type.modifiers?.find((modifier) => modifier.kind === ts.SyntaxKind.ExportKeyword);
    if (isNeeded || !keyword || hasModifier(type, ts.ModifierFlags.Default) || isAssignment(type.parent)) return;
    edits.replace({ ...spanOf(keyword), end: ts.skipTrivia(type.getSourceFile().text, keyword.end) }, "");
  }
}
