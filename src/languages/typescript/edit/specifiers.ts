/** Chooses the module and the specifier through which a file should import something. */
import { posix } from "node:path";
import * as ts from "typescript/ast";
import { ModuleKind } from "typescript/sync";
import { firstOf, reachable } from "../../../model/collections";
import { withoutExtension } from "../analysis/modules";
import type { Entity } from "../analysis/names";
import type { TsProject } from "../project";
import { fileOf, isAssignment, isJavaScript, keyText, lastName, nameOf } from "../syntax/nodes";
import { entityName } from "../syntax/values";

/** `name` is an export's name, "default", or undefined for the value that `require` gives. */
export interface Route {
  readonly specifier: string;
  readonly module: string;
  readonly name: string | undefined;
}

function exportedName(project: TsProject, entity: Entity, module: string): { name: string | undefined } | undefined {
  const { names, references } = project;
  const source = project.source(module);
  if (!source) return undefined;
  if (names.moduleValue(source) === entity) return { name: undefined };
  const aliases = references
    .to(entity)
    .aliases.map((alias) => (isAssignment(alias) ? lastName(alias.left) : nameOf(alias)));
  const name = [entityName(entity), "default", ...aliases].find((each) => names.member(source, each) === entity);
  return name === undefined ? undefined : { name };
}

/** Undefined if the entity is not exported. */
export function routeTo(project: TsProject, entity: Entity, from: ts.SourceFile): Route | undefined {
  const { modules, packages, references } = project;
  const home = fileOf(entity);
  const file = from.fileName;
  const through = (specifier: string): Route | undefined => {
    const module = modules.resolve(specifier, file);
    const exported = module && module !== file ? exportedName(project, entity, module) : undefined;
    return module && exported ? { specifier, module, name: exported.name } : undefined;
  };
  const own = modules.specifiersIn(file).filter((specifier) => isImportedBy(from, specifier));
  const direct = own.filter((specifier) => modules.resolve(specifier, file) === home);
  const loadedAlready = own.filter((specifier) =>
    project.loading.importsOf(file).includes(modules.resolve(specifier, file) ?? ""),
  );
  const known = firstOf(direct, through) ?? firstOf(loadedAlready, through);
  if (known) return known;

  const homePackage = packages.of(home);
  const crossesPackages = homePackage !== packages.of(file) || crossesConfigs(project, file, home);
  const local = own.filter((specifier) => modules.resolve(specifier, file));
  const prefersAliases =
    local.filter((each) => !each.startsWith(".") && packages.of(modules.resolve(each, file) ?? file) === homePackage)
      .length *
      2 >
    local.length;
  const byOthers = (module: string): string[] =>
    modules
      .specifiersFor(module)
      .map(({ specifier }) => specifier)
      .filter((each) => !each.startsWith("."));
  if (crossesPackages) {
    const barrels = references
      .to(entity)
      .aliases.filter(ts.isImportSpecifier)
      .map((alias) => keyText((alias.parent.parent.parent as ts.ImportDeclaration).moduleSpecifier) ?? ".");
    const route = firstOf(
      [
        ...own,
        ...barrels,
        ...byOthers(home),
        homePackage?.name ?? ".",
        ...Object.keys(project.configs.of(file).paths),
      ].filter((each) => !each.startsWith(".")),
      through,
    );
    if (route) return route;
  }
  const aliased = prefersAliases ? firstOf([...byOthers(home), ...aliasesOf(project, home, file)], through) : undefined;
  return aliased ?? through(relativeSpecifier(project, home, file));
}

function isImportedBy(source: ts.SourceFile, specifier: string): boolean {
  return source.imports.some((each) => keyText(each) === specifier) || source.text.includes("require");
}

function crossesConfigs(project: TsProject, file: string, home: string): boolean {
  const [here, there] = [project.configs.of(file), project.configs.of(home)];
  return (
    here !== there &&
    here.files.has(file) &&
    !here.files.has(home) &&
    posix.dirname(here.file ?? "") !== posix.dirname(there.file ?? "")
  );
}

function aliasesOf(project: TsProject, target: string, from: string): string[] {
  const path = withoutExtension(target).replace(/\/index$/, "");
  return Object.entries(project.configs.of(from).paths).flatMap(([pattern, targets]) =>
    targets
      .filter((each) => each.endsWith("*") && path.startsWith(each.slice(0, -1)))
      .map((each) => pattern.replace("*", () => path.slice(each.length - 1))),
  );
}

export function relativeSpecifier(project: TsProject, target: string, from: string): string {
  const { modules, configs, packages } = project;
  const relative = (specifiers: readonly string[]): string | undefined =>
    specifiers.find(
      (each) => /^\.\.?\/./.test(each) && !/\.(?![cm]?[jt]sx?$)(json|s?css|svg|png|less|html)$/.test(each),
    );
  const example =
    relative(modules.specifiersIn(from)) ?? relative(modules.specifiersFor(target).map(({ specifier }) => specifier));
  const isNodeEsm =
    /\.m[jt]s$/.test(from) ||
    (packages.of(from)?.manifest.type === "module" &&
      (isJavaScript(from) ||
        ((configs.of(from).options.module ?? 0) >= ModuleKind.Node16 &&
          configs.of(from).options.module !== ModuleKind.Preserve)));
  const extension = posix.extname(target);
  const compiled = extension.replace(/ts(x?)$/, "js").replace("jsx", isJavaScript(target) ? "jsx" : "js");
  const needsExtension =
    /^\.[cm]/.test(extension) || (example === undefined ? isNodeEsm : /\.[cm]?[jt]sx?$/.test(example));
  const end = /\.[cm]?tsx?$/.test(example ?? "") ? extension : needsExtension ? compiled : "";
  const path = posix.relative(posix.dirname(from), withoutExtension(target));
  const whole = end ? path + end : path.replace(/(.)\/index$/, "$1");
  return /^\.\.(\/|$)/.test(whole) ? whole : `./${whole}`;
}

/** For an export that `module` is about to get. Undefined where it would not be visible from another package. */
export function specifierForNewExport(project: TsProject, module: ts.SourceFile, from: string): string | undefined {
  const { modules, names, packages } = project;
  const passedOnBy = (barrel: ts.SourceFile): ts.SourceFile[] =>
    barrel.statements
      .filter(ts.isExportDeclaration)
      .flatMap((each) => (each.exportClause ? [] : (names.moduleAt(keyText(each.moduleSpecifier), each) ?? [])));
  const own = modules.specifiersIn(from).map((specifier) => ({ specifier, file: modules.resolve(specifier, from) }));
  const showsIt = (file: string | undefined): boolean => {
    const source = file === undefined ? undefined : project.source(file);
    return source !== undefined && reachable([source], passedOnBy).has(module);
  };
  const known = own.find(({ file }) => file === module.fileName) ?? own.find(({ file }) => showsIt(file));
  if (known) return known.specifier;
  return packages.of(from) === packages.of(module.fileName)
    ? relativeSpecifier(project, module.fileName, from)
    : undefined;
}
