import { firstOf, groupBy } from "../../../model/collections";
import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { type Imported, importHolding, importsIn, isForTypesOnly, runsOnImport } from "../code/imports";
import { PyModule } from "../code/modules";
import type { Meaning } from "../code/names";
import { bindingsIn, bindingsSeenFrom, homeOf, isVariable } from "../code/scopes";
import { CLASS, functionAround, MAIN_GUARD, nameOf, runsAtLoad, topLevelOf } from "../code/syntax";
import type { PyProject } from "../project";
import type { NewImport } from "./import-lines";

/** A name at the top level of a module. `meaning` is missing for one that the edit is about to declare. */
interface Wanted {
  readonly module: PyModule | string;
  readonly name: string;
  readonly meaning: Meaning | undefined;
}

/** Finds how a place can name something, and notes the imports that this takes. */
export class Importer {
  readonly added: (NewImport & { readonly wanted: Wanted; readonly local: string })[] = [];
  /** Imports that new code relies on. */
  readonly needed = new Set<Imported>();

  constructor(private readonly project: PyProject) {}

  spell(declaration: SyntaxNode, site: SyntaxNode): string {
    const home = homeOf(declaration);
    if (home.is(CLASS)) return `${this.spell(nameOf(home), site)}.${declaration.text}`;
    if (!home.parent) return this.name(this.wanted(declaration), site, false).text;
    if (this.project.names.lookup(site, declaration.text) === declaration) return declaration.text;
    throw new Unspellable(
      "out-of-reach",
      site,
      `${declaration.text} is local to a function, so this code cannot name it. Move it to the top level first.`,
    );
  }

  /** For a name that the edit declares in `file`. */
  spellNew(file: string, name: string, site: SyntaxNode): string {
    return this.name({ module: this.project.modules.of(file), name, meaning: undefined }, site, false).text;
  }

  /** For an annotation. Unless `exists`, it must not be evaluated there. */
  spellType(declaration: SyntaxNode, site: SyntaxNode, newName?: string): { text: string; exists: boolean } {
    const wanted = newName
      ? { ...this.wanted(declaration), name: newName, meaning: undefined }
      : this.wanted(declaration);
    const found = this.name(wanted, site, true);
    const isAbove =
      declaration.file !== site.file || topLevelOf(declaration).end <= site.start || newName !== undefined;
    return { text: found.text, exists: found.exists && isAbove };
  }

  /** `from typing import Any`. */
  fromLibrary(module: string, name: string, site: SyntaxNode): string {
    return this.name({ module, name, meaning: `${module}.${name}` }, site, false).text;
  }

  /** `import threading`, unless the file has the name in another way. */
  throughLibrary(module: string, name: string, site: SyntaxNode): string {
    const wanted = { module, name, meaning: `${module}.${name}` };
    const isTaken = bindingsSeenFrom(site, module).length > 0;
    const isByName = importsIn(site.root).some((each) => each.path === module && each.name);
    if (this.existing(wanted, site, false) || isTaken || isByName) return this.name(wanted, site, false).text;
    if (!this.added.some(({ tree, local }) => tree === site.root && local === module)) {
      this.added.push({
        tree: site.root,
        path: module,
        item: undefined,
        isForTypes: false,
        sites: [site],
        within: undefined,
        wanted: { module, name: "", meaning: module },
        local: module,
      });
    }
    return `${module}.${name}`;
  }

  /** The imports noted for inside the function around `site`, for code that is going into a new function instead. */
  takeLocalImports(site: SyntaxNode | undefined): string[] {
    const taken = this.added.filter(({ within, sites }) => within && sites.some((each) => each === site));
    const relied = [...this.needed].filter(
      ({ statement }) => site && !runsAtLoad(statement) && statement.parent?.holds(site),
    );
    for (const each of taken) this.added.splice(this.added.indexOf(each), 1);
    for (const each of relied) this.needed.delete(each);
    return [
      ...taken.map(({ path, item }) => `from ${path} import ${item}`),
      ...relied.map(({ statement }) => statement.text),
    ];
  }

  private wanted(declaration: SyntaxNode): Wanted {
    return { module: this.project.modules.of(declaration.file), name: declaration.text, meaning: declaration };
  }

  private name(wanted: Wanted, site: SyntaxNode, isType: boolean): { text: string; exists: boolean } {
    const { module, name, meaning } = wanted;
    if (module instanceof PyModule && module.file === site.file) {
      if (!meaning || isType || this.project.names.lookup(site, name) === meaning) return { text: name, exists: true };
      throw new Unspellable(
        "hidden-name",
        site,
        `${name} means something else here, so the instance cannot be fetched. Rename the local first.`,
      );
    }
    const found = this.existing(wanted, site, isType);
    if (found) return found;
    const earlier = this.added.find(
      (each) =>
        each.tree === site.root &&
        each.wanted.module === module &&
        each.wanted.name === name &&
        (each.within ? !isType && each.within === functionAround(site) : isType || !each.isForTypes) &&
        (each.within || bindingsSeenFrom(site, each.local).length === 0),
    );
    const entry = earlier ?? this.add(wanted, site, isType);
    entry.sites.push(site);
    return { text: entry.local, exists: !entry.isForTypes };
  }

  private existing(
    { module, name, meaning }: Wanted,
    site: SyntaxNode,
    isType: boolean,
  ): { text: string; exists: boolean } | undefined {
    const { names } = this.project;
    const visible = importsIn(site.root).filter((each) => {
      const { statement, local } = each;
      if (local ? !bindingsSeenFrom(site, local.text).includes(local) : bindingsSeenFrom(site, name).length > 0)
        return false;
      if (isForTypesOnly(each)) return isType;
      if (runsOnImport(each) && !runsAtLoad(site)) return true;
      return statement.end <= site.start && (runsOnImport(each) || (statement.parent?.holds(site) ?? false));
    });
    const directly = (each: Imported): string | undefined =>
      meaning && (each.local ? names.meaningOf(each) : names.lookup(site, name)) === meaning
        ? (each.local?.text ?? name)
        : undefined;
    const throughModule = (each: Imported): string | undefined => {
      const isPlain = !each.name && !each.item.is("aliased_import");
      const owner = isPlain ? (this.project.modules.find(site.file, each.path) ?? each.path) : names.meaningOf(each);
      // Only a package re-exports on purpose. Any other module's import is its own business, and may go.
      const isPackage = owner instanceof PyModule && owner.file?.endsWith("/__init__.py");
      const holds = owner === module || (meaning && isPackage && names.inside(owner, name) === meaning);
      return holds && each.local ? `${isPlain ? each.path : each.local.text}.${name}` : undefined;
    };
    return firstOf([directly, throughModule], (route) =>
      firstOf(visible, (each) => {
        const text = route(each);
        if (text) this.needed.add(each);
        return text ? { text, exists: !isForTypesOnly(each) } : undefined;
      }),
    );
  }

  private add(wanted: Wanted, site: SyntaxNode, isType: boolean): Importer["added"][number] {
    const { names, loading } = this.project;
    const { module, name, meaning } = wanted;
    const tree = site.root;
    const source = module instanceof PyModule ? this.sourceOf(module, wanted, site) : { path: module, isSafe: true };
    const isImportedLater = meaning && names.lookup(site, name) === meaning && !runsAtLoad(site) && !isType;
    const within = (!source.isSafe && !isType) || isImportedLater ? functionAround(site) : undefined;
    const isScript = module instanceof PyModule && loading.isScript(module.file ?? "");
    if (!isType && (isScript || (!source.isSafe && !within))) {
      const why = isScript ? "run that script a second time" : "close an import cycle";
      throw new Unspellable(
        "import-cycle",
        site,
        `Importing ${name} here would ${why}. Move ${name} into a module of its own, or inject with --default.`,
      );
    }
    const isForTypes = isType && (isScript || !source.isSafe);
    if (isForTypes) this.fromLibrary("typing", "TYPE_CHECKING", site);
    const isTaken = (candidate: string): boolean => {
      const isOther = (binding: SyntaxNode): boolean =>
        !meaning || !importHolding(binding) || names.resolve(binding) !== meaning;
      const bindings = [...bindingsSeenFrom(site, candidate), ...(bindingsIn(tree).get(candidate) ?? [])];
      const isFree = (token: SyntaxNode): boolean =>
        isVariable(token) && bindingsSeenFrom(token, candidate).length === 0;
      return (
        bindings.some(isOther) ||
        this.project.tokensIn(tree, candidate).some(isFree) ||
        this.added.some((each) => each.tree === tree && each.local === candidate && each.wanted.module !== module)
      );
    };
    const local = isTaken(name)
      ? freeName(/^[A-Z][a-z]/.test(name) ? `Shared${name}` : `shared_${name}`, isTaken)
      : name;
    const item = local === name ? name : `${name} as ${local}`;
    const entry = { tree, path: source.path, item, isForTypes, sites: [], within, wanted, local };
    this.added.push(entry);
    return entry;
  }

  /** The module to import from: one that the file imports from already, else the one that most others choose. */
  private sourceOf(home: PyModule, { name, meaning }: Wanted, site: SyntaxNode): { path: string; isSafe: boolean } {
    const { names, modules, loading } = this.project;
    const { file } = site;
    const exports = (module: PyModule | undefined): module is PyModule =>
      module === home ||
      (meaning !== undefined &&
        module?.file?.endsWith("/__init__.py") === true &&
        !file.startsWith(`${module.path}/`) &&
        names.inside(module, name) === meaning);
    const own = importsIn(site.root);
    const joined = own.find(
      (each) => each.name && each.statement.parent === site.root && exports(modules.find(file, each.path)),
    );
    if (joined && (joined.statement.end <= site.start || !runsAtLoad(site))) return { path: joined.path, isSafe: true };
    const others = typeof meaning === "object" && !(meaning instanceof PyModule) ? names.importsOf(meaning) : [];
    const popular = groupBy(
      others.map((each) => modules.find(each.statement.file, each.path)).filter(exports),
      (each) => each,
    );
    const sources = [...[...popular].sort((a, b) => b[1].length - a[1].length).map(([module]) => module), home];
    const safe = sources.find((each) => !loading.wouldCycle(file, each.file ?? ""));
    const module = safe ?? home;
    const precedents = [...own, ...others]
      .filter(({ path }) => !path.startsWith("."))
      .map(({ statement, path }) => [statement.file, path] as const);
    const absolute = modules.absoluteName(module, file, precedents);
    const relative = modules.relativeName(module, file);
    const depth = (path: string): number => /^\.*/.exec(path)?.[0].length ?? 0;
    const hasAbsolute = own.some(({ path }) => path.split(".")[0] === absolute?.split(".")[0]);
    const goesAsFar = own.some(({ path }) => depth(path) >= (hasAbsolute ? depth(relative ?? "") : 1));
    // A file that is run as a script has no package to be relative to.
    const isCustom =
      goesAsFar ||
      (!hasAbsolute &&
        !MAIN_GUARD.test(site.root.text) &&
        others.some(({ path }) => depth(path) >= depth(relative ?? "")));
    const path = (isCustom ? relative : undefined) ?? absolute ?? relative;
    if (path) return { path, isSafe: safe !== undefined };
    throw new Unspellable(
      "out-of-reach",
      site,
      `No import leads from this file to ${name}. Put its module on the same source root first.`,
    );
  }
}
