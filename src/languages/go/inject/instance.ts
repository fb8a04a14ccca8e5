/** How the instance, and its type, are written at a place. */

import { memoize, once } from "../../../model/memo";
import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { dependenciesOf } from "../code/dependencies";
import { pascalCase } from "../code/naming";
import { argumentsOf, isExported, nameOf, topLevelOf } from "../code/syntax";
import type { GoEdits } from "../edits";
import type { GoSingleton, GoUse } from "../recognition/singleton";
import { fillingsOf } from "./start-up";

export class InstanceSpelling {
  constructor(
    private readonly edits: GoEdits,
    private readonly singleton: GoSingleton,
    readonly isSupplied: boolean,
  ) {}

  /** The type of the new parameter or field. */
  carrierType(site: SyntaxNode): string {
    const type = this.type(site);
    if (!this.isSupplied) return type;
    return this.singleton.isFallible ? `func() (${type}, error)` : `func() ${type}`;
  }

  type(site: SyntaxNode): string {
    const { edits, singleton } = this;
    const { project } = edits;
    const named = project.names.resolve(singleton.instanceType);
    const isOutOfReach = named && !isExported(named.text) && project.packageOf(named) !== project.packageOf(site);
    const base = isOutOfReach
      ? edits.qualify(project.packageOf(named), this.aliasOf(named), site)
      : edits.respell(singleton.instanceType, site);
    return singleton.isPointer ? `*${base}` : base;
  }

  /** What a root passes. */
  fetch(like: GoUse, site: SyntaxNode): string {
    const { edits, singleton } = this;
    this.checkAvailable(site);
    const accessor = edits.refer(singleton.accessor, site);
    const passed = singleton.isCalled ? argumentsOf(like.node).map((each) => edits.respell(each, site)) : [];
    const value = singleton.isCalled
      ? `${accessor}(${passed.join(", ")})`
      : singleton.slotKind === "value"
        ? `&${accessor}`
        : accessor;
    if (!this.isSupplied) return value;
    return singleton.isCalled && !singleton.accessorFunction?.field("parameters")?.parts[0]
      ? accessor
      : `${this.carrierType(site)} { return ${value} }`;
  }

  /** Other packages can hold a value of an unexported type but cannot name it, so it gains an exported alias. */
  private readonly aliasOf = memoize((named: SyntaxNode): string => {
    const { names } = this.edits.project;
    const aliases = names
      .referencesTo(named)
      .flatMap(({ parent }) => (parent?.is("type_alias") ? [nameOf(parent).text] : []));
    const known = aliases.find(isExported);
    if (known) return known;
    const owner = this.edits.project.packageOf(named);
    const alias = freeName(pascalCase(named.text), (name) => names.holderOf(owner, name) !== undefined);
    this.edits.addDeclarations(
      named,
      `// ${alias} lets other packages name the type that ${this.singleton.accessorName} gives.\ntype ${alias} = ${named.text}`,
    );
    return alias;
  });

  private readonly dependencies = once(() => dependenciesOf(this.edits.project, [topLevelOf(this.singleton.accessor)]));

  private checkAvailable(site: SyntaxNode): void {
    const { name, filler, stores, slot } = this.singleton;
    const filling = stores.find(({ statement }) => filler?.holds(statement))?.statement;
    const fillings = [filling ?? [], fillingsOf(this.edits.project, this.singleton)]
      .flat()
      .filter((each) => topLevelOf(each).holds(site));
    const isTooEarly = fillings.length > 0 && fillings.every(({ end }) => site.start < end);
    if (!this.isSupplied && isTooEarly) {
      const message = `This runs before ${name} has been set, so there is nothing to pass yet. Injecting a supplier (--supplier) keeps the moment as it is.`;
      throw new Unspellable("load-time-cycle", site, message);
    }
    const declaration = topLevelOf(site);
    const hasInitialiser = slot.initialValue !== undefined || declaration.is("var_spec");
    if (hasInitialiser && this.dependencies().has(declaration)) {
      const message = `The initialisation of ${name} refers to this code, so fetching it here would be an initialisation cycle. Pass it in by hand.`;
      throw new Unspellable("load-time-cycle", site, message);
    }
  }
}
