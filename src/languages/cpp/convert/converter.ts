import type { Body } from "../../../model/body";
import type { Conversion, ConversionPlan, Converter, Existing } from "../../../model/conversion";
import { once } from "../../../model/memo";
import type { Rendering } from "../../../model/outcome";
import type { Singleton } from "../../../model/singleton";
import { type Moment, STYLES, type StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import type { CppClass } from "../analysis/classes";
import { requiredCount } from "../analysis/overloads";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { initialiserListOf, parametersOf } from "../syntax/declarations";
import { argumentsOf, callNamedBy } from "../syntax/names";
import { type CppConstruction, describe } from "./constructions";
import { Dismantler } from "./dismantle";
import { disposalsOf } from "./holders";
import { CREATE, DESTROY, SCOPE } from "./life-cycles";
import { Machinery } from "./machinery";
import { misfitOf } from "./misfit";
import { ConversionRenderer } from "./render";
import { rendered } from "./rendered";
import { Sites } from "./sites";
import { buildersOf, identityTestOf, mutationOf } from "./traits";

export class CppConverter implements Converter<CppSingleton, CppClass> {
  constructor(private readonly project: CppProject) {}

  conversionOf(type: CppClass, singleton: CppSingleton | undefined): CppConversion {
    return new CppConversion(this.project, type, singleton);
  }
}

export class CppConversion implements Conversion<CppConstruction> {
  readonly existing: Existing | undefined;
  readonly old: Dismantler | undefined;

  constructor(
    readonly project: CppProject,
    readonly type: CppClass,
    readonly singleton: CppSingleton | undefined,
  ) {
    this.old = singleton && new Dismantler(project, new Machinery(project, singleton));
    this.existing = singleton && existingOf(singleton);
  }

  readonly sites = once((): Sites => {
    const { singleton, old } = this;
    const slot = singleton?.slot.declarations.map(({ node }) => node) ?? [];
    const template = singleton?.isTemplated ? this.project.singletons.usesOf(singleton).map(({ node }) => node) : [];
    const heading = singleton?.isTemplated ? this.type.body.parts.filter((each) => each.is("friend_declaration")) : [];
    const bases = this.project.classes
      .bases(this.type)
      .flatMap((base) => (base.type && base.type === singleton?.accessor?.owner ? base.node : []));
    const entries = this.project.classes
      .constructors(this.type)
      .flatMap(({ definitions }) => definitions)
      .flatMap((each) => initialiserListOf(each)?.parts ?? [])
      .flatMap((entry) => (bases.length > 0 ? (entry.parts[0] ?? []) : []));
    const own = [...slot, ...template, ...heading, ...bases, ...entries];
    return new Sites(this.project, this.type, (at) => !!old?.machinery.holds(at) || own.some((node) => node.holds(at)));
  });

  /** Whether it has that style already, in a form that threads can share. */
  has(style: StyleDefinition): boolean {
    return this.singleton?.style === style.id && (style.id !== "double-checked" || this.singleton.holding === "atomic");
  }

  construction(): Body[] {
    return [this.project.execution.bodyOf(this.type.node)];
  }

  hasSubclasses(): boolean {
    return this.project.classes.subclasses(this.type).length > 0;
  }

  needsArguments(): boolean {
    const builders = buildersOf(this.project, this.type);
    return builders.length > 0 && builders.every((each) => requiredCount(each) > 0);
  }

  misfit(style: StyleDefinition): Reason | undefined {
    return misfitOf(this, style);
  }

  constructions(): readonly CppConstruction[] {
    return this.allConstructions();
  }

  otherWaysIn(): readonly Reason[] {
    return this.sites().obstacles;
  }

  disposals(): Span[] {
    return disposalsOf(this.project, this.type, this.sites().found).map(({ span }) => span);
  }

  mutation(): Span | undefined {
    return mutationOf(this.project, this.type)?.span;
  }

  identityTest(): Span | undefined {
    return identityTestOf(this.project, this.type)?.span;
  }

  usualAccessorName(): string {
    return "getInstance";
  }

  isPrecedent(other: Singleton): boolean {
    return this.project.singletons.all().some((each) => each === other && each.accessor?.kind === "static");
  }

  clash(accessorName: string, style: StyleDefinition): Span | undefined {
    const { singleton, old } = this;
    if (style.id === "guard" || this.has(style)) return undefined;
    const own = singleton
      ? [...singleton.accessorFunctions, ...(old?.machinery.functions ?? []), old?.destroyer ?? []].flat()
      : [];
    const replaced = [...own.flatMap(({ declarations }) => declarations), ...(singleton?.slot.declarations ?? [])];
    const names = style.id === "explicit" ? [accessorName, CREATE, DESTROY, SCOPE] : [accessorName];
    return names.flatMap((name) => this.project.names.inClass(this.type, name)).find((each) => !replaced.includes(each))
      ?.name.span;
  }

  render(plan: ConversionPlan<CppConstruction>): Rendering {
    return rendered(this.project, (edits) => new ConversionRenderer(this, edits, plan).render());
  }

  private readonly allConstructions = once((): CppConstruction[] => {
    const { project, type, singleton, existing, old } = this;
    const separate = this.sites().found.map((site) => describe(project, type, site.node, site.given, site));
    if (!singleton || !old || existing?.builds === "by-owner") return separate;
    const calls =
      existing?.builds === "when-told"
        ? old.creations.flatMap((token) => callNamedBy(token) ?? [])
        : project.singletons.usesOf(singleton).flatMap(({ token, node }) => (token ? node : []));
    const shared =
      existing?.arguments === "own"
        ? old.machinery
            .builds()
            .slice(0, 1)
            .map(({ node, list }) => describe(project, type, node, list?.parts ?? []))
        : calls.map((call) => describe(project, type, call, argumentsOf(call)));
    return [...shared, ...separate];
  });
}

function existingOf({ style, accessor, creators }: CppSingleton): Existing {
  const builds: Moment =
    STYLES.cpp.find(({ id }) => id === style)?.builds ?? (/^(eager|field)$/.test(style) ? "at-load" : "on-demand");
  const taker = builds === "when-told" ? creators[0] : accessor;
  const takesArguments = !!taker && parametersOf(taker.first).length > 0;
  const given = builds === "when-told" ? "constructions" : "parameters";
  return {
    style,
    builds,
    accessorName: accessor?.kind === "static" ? accessor.name : undefined,
    arguments: builds === "by-owner" ? "constructions" : takesArguments ? given : "own",
  };
}
