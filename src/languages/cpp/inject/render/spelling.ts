import { upperCamel } from "../../../../model/naming";
import type { InjectOptions } from "../../../../model/request";
import { Unspellable } from "../../../../model/unspellable";
import type { SyntaxNode } from "../../../tree/node";
import { chooseName, disappearsWith, type Need } from "../../../tree/render-injection";
import type { CppFunction } from "../../analysis/functions";
import { requiredCount } from "../../analysis/overloads";
import { CppEdits } from "../../edit/edits";
import type { CppProject } from "../../project";
import type { CppSingleton, CppUse } from "../../singletons/singleton";
import { declarationsBy, parameterListOf, parametersOf } from "../../syntax/declarations";
import { argumentsOf, joinPath, lastName, NAMES, namespaceOf, pathOf, templateArgumentsOf } from "../../syntax/names";
import { KEYWORDS } from "../../syntax/source-text";
import { Captures } from "../lambdas";
import { Initialisers } from "./initialisers";
import { asArgument, type Value } from "./values";

/** What all parts of one rendering share: how the singleton's type, its accessor and the new parameter are written. */
export class Spelling {
  readonly edits: CppEdits;
  readonly captures: Captures;
  readonly initialisers: Initialisers;

  constructor(
    readonly project: CppProject,
    readonly singleton: CppSingleton,
    readonly options: InjectOptions,
  ) {
    this.edits = new CppEdits(project);
    this.captures = new Captures(this.edits);
    this.initialisers = new Initialisers(project, this.edits);
  }

  /** A name for the instance that nothing in `code` has. */
  nameFor(code: readonly SyntaxNode[], needs: readonly Need[], file: string): string {
    const style = this.edits.styleOf(file);
    const { name } = this.singleton;
    const usual = style.variableName(this.options.supplier ? `get${upperCamel(name)}` : name);
    return chooseName(this.options.name, usual, needs, (candidate) => this.isTaken(candidate, code, needs));
  }

  isTaken(name: string, code: readonly SyntaxNode[], needs: readonly Need[] = []): boolean {
    const { project } = this;
    if (KEYWORDS.has(name) || name === this.singleton.name || project.macros().named(name).length > 0) return true;
    const clashes = (token: SyntaxNode): boolean => {
      const { object, qualifiers, whole } = pathOf(token);
      return (
        token.is(...NAMES) &&
        !object &&
        qualifiers.length === 0 &&
        whole.role !== "scope" &&
        !disappearsWith(needs, token)
      );
    };
    const macros = project.macrosMentioning(name);
    return code.some(
      (node) =>
        project.tokensIn(node, name).some(clashes) ||
        macros.some((macro) => project.tokensIn(node, macro.name).length > 0),
    );
  }

  /** Reads a parameter or local at `site`, through whatever lambdas lie between. */
  readLocal(name: string, site: SyntaxNode): Value {
    const { supplier } = this.options;
    this.captures.add(site, supplier ? name : `&${name}`);
    return { text: name, handle: supplier ? "supplier" : "reference" };
  }

  /** `Logger& name`, as written at `site`. */
  declare(name: string, site: SyntaxNode, mark: "&" | "*" = "&"): string {
    const { edits } = this;
    const style = edits.styleOf(site.file);
    const type = this.typeAt(site, "name");
    if (!this.options.supplier) return style.declare(type, mark, name);
    edits.include(site.file, "<functional>", site);
    return `std::function<${this.returnedType(type, site)}()> ${name}`;
  }

  /** The accessor's call, or with `--supplier` something that makes it. */
  fetch(like: CppUse, site: SyntaxNode): Value {
    const { project, singleton } = this;
    const name = this.accessorAt(like, site);
    const given = argumentsOf(like.node).map((argument) => this.portable(argument, site));
    const call = like.accessor ? `${name}(${given.join(", ")})` : name;
    if (!this.options.supplier) return { text: call, handle: like.handle };
    const isPlain =
      like.token &&
      like.accessor &&
      parametersOf(like.accessor.first).length === 0 &&
      project.functions.namedBy(like.token).length === 1;
    if (isPlain && like.handle === singleton.returns) return { text: name, handle: "supplier" };
    const result = like.handle === singleton.returns ? call : like.handle === "reference" ? `&${call}` : `*${call}`;
    return {
      text: `[]() -> ${this.returnedType(this.typeAt(site, "definition"), site)} { return ${result}; }`,
      handle: "supplier",
    };
  }

  /** Where the new argument goes among those of a call. */
  indexIn(callee: CppFunction | undefined): number {
    if (!callee) return 0;
    return this.options.asDefault ? parametersOf(callee.first).length : requiredCount(callee);
  }

  addParameter(callee: CppFunction, name: string, like: CppUse): void {
    for (const declaration of callee.declarations) {
      const list = parameterListOf(declaration);
      if (!list) continue;
      const parameters = parametersOf(declaration);
      const isUnnamed =
        !declaration.node.is("function_definition") &&
        parameters.length > 0 &&
        parameters.every((each) => declarationsBy(each).length === 0);
      const parameter =
        this.declare(isUnnamed ? "" : name, list).trim() +
        (declaration === callee.first ? this.defaultAt(like, list) : "");
      const ellipsis = list.child("...");
      if (list.parts[0] && parameters.length === 0) this.edits.replace(list.parts[0], parameter);
      else if (ellipsis && parameters.length === 0) this.edits.insert(list.file, ellipsis.start, `${parameter}, `);
      else this.edits.insertItem(list, this.indexIn(callee), parameter);
    }
  }

  defaultAt(like: CppUse, site: SyntaxNode): string {
    return this.options.asDefault ? ` = ${asArgument(this.fetch(like, site))}` : "";
  }

  /** An argument as another place must write it. */
  portable(argument: SyntaxNode, site: SyntaxNode): string {
    const { names } = this.project;
    for (const name of argument.descendants(...NAMES)) {
      const { object, qualifiers } = pathOf(name);
      const [meant] = object ? [] : names.resolve(name);
      if (!meant) continue;
      this.edits.reach(meant.node, name.text, site);
      const files = [...this.project.includes.visibleFrom(site.file), meant.node.file];
      if (qualifiers.length === 0 && !names.lookup(name.text, site, files).includes(meant))
        throw new Unspellable(
          "hidden-name",
          site,
          `The argument ${name.text} means something else here, or nothing. Qualify it where ${this.singleton.name} is given it.`,
        );
    }
    return argument.text;
  }

  private typeAt(site: SyntaxNode, needs: "name" | "definition"): string {
    const { type, isConst } = this.singleton;
    const written = this.edits.refer(type, site, needs);
    if (type.isTemplate)
      throw new Unspellable(
        "out-of-reach",
        site,
        `${type.name} is a template with an instance for each argument, so no one type fits a parameter. Inject it by hand.`,
      );
    return isConst ? `const ${written}` : written;
  }

  private returnedType(type: string, site: SyntaxNode): string {
    const { returns } = this.singleton;
    if (returns !== "shared") return type + (returns === "pointer" ? "*" : "&");
    this.edits.include(site.file, "<memory>", site);
    return `std::shared_ptr<${type}>`;
  }

  private accessorAt({ accessor, token }: CppUse, site: SyntaxNode): string {
    const { project, edits, singleton } = this;
    const { type, isTemplated } = singleton;
    const { node, name } = accessor?.first ?? singleton.slot.declaration;
    const owner = accessor ? accessor.owner : type;
    const here = project.classes.around(site);
    if (
      accessor &&
      accessor.visibility !== "public" &&
      !(here && owner && project.classes.lineage(here).includes(owner))
    )
      throw new Unspellable(
        "out-of-reach",
        site,
        `${accessor.name} is not public, so this code cannot call it. Inject further up, with --up.`,
      );
    if (owner && project.classes.lineage(type).includes(owner))
      return `${edits.refer(type, site, "definition")}::${name.text}`;
    const argument = isTemplated ? `<${edits.refer(type, site, "definition")}>` : "";
    if (owner) {
      const isOwn = templateArgumentsOf(lastName(token)).length > 0;
      return `${edits.refer(owner, site, "definition")}${isOwn ? "" : argument}::${name.text}${isOwn ? argument : ""}`;
    }
    edits.reach(node, name.text, site);
    const found = project.names.lookup(name.text, site, [...project.includes.visibleFrom(site.file), node.file]);
    const isSeen = found.some((each) => accessor?.declarations.includes(each));
    return (
      (isSeen ? name.text : namespaceOf(node) ? joinPath(namespaceOf(node), name.text) : `::${name.text}`) + argument
    );
  }
}
