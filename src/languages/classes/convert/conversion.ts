import type { Body } from "../../../model/body";
import type { Conversion, ConversionPlan, Existing } from "../../../model/conversion";
import { once } from "../../../model/memo";
import type { Rendering } from "../../../model/outcome";
import type { Singleton } from "../../../model/singleton";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import { type ClassType, constructorsOf, hasModifier, isStorage, type Member } from "../code/declarations";
import { bind } from "../code/overloads";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isInherited } from "../recognition/uses";
import { type ClassConstruction, constructionsOf } from "./constructions";
import { dismantling } from "./dismantle";
import { keepsMachinery, renderConversion } from "./render";
import { obstacleIn, rendering } from "./rendering";
import { disposalsOf, identityTestOf, mutationOf } from "./sharing";
import type { ConvertSpelling } from "./spelling";
import { waysInto } from "./ways-in";

/** A Java or C# class as `generate` and `convert` see it. */
export class ClassConversion implements Conversion<ClassConstruction> {
  readonly existing: Existing | undefined;
  readonly waysIn = once(() => waysInto(this.project, this.type));
  readonly singleton: ClassSingleton | undefined;
  private readonly found: () => ClassConstruction[];

  constructor(
    readonly project: ClassProject,
    readonly spelling: ConvertSpelling,
    readonly type: ClassType,
    recognised: ClassSingleton | undefined,
  ) {
    // Where another class keeps the instance, its accessor stays and fetches from the new one.
    const provider = recognised?.home !== type && recognised && !isInherited(recognised) ? recognised : undefined;
    const singleton = provider ? undefined : recognised;
    const onlyBuild = provider && provider.builds !== "when-told" && provider.stores.length <= 1 && provider.creation;
    this.singleton = singleton;
    this.found = once(() =>
      constructionsOf(project, type, singleton).map((each) =>
        each.site.node === onlyBuild ? { ...each, repetition: () => "once" } : each,
      ),
    );
    this.existing = singleton && {
      style: singleton.style,
      builds: singleton.builds,
      accessorName: isStorage(singleton.accessor) && !spelling.hasProperties ? undefined : singleton.accessorName,
      arguments:
        singleton.builds === "when-told"
          ? "constructions"
          : singleton.accessor.parameters.length > 0
            ? "parameters"
            : "own",
    };
  }

  /** The constructors that the accessor may call: those that are called today, or else the simplest. */
  readonly constructors = once((): Member[] => {
    const called = new Set(this.found().flatMap(({ site }) => site.targets));
    return called.size > 0 ? [...called] : this.simplestConstructor();
  });

  simplestConstructor(): Member[] {
    const all = constructorsOf(this.type);
    const chosen =
      all.find(({ parameters }) => parameters.length === 0) ??
      all.find(({ parameters }) => bind(parameters, [])) ??
      all.find(({ visibility }) => visibility !== "private") ??
      all[0];
    return chosen ? [chosen] : [];
  }

  construction(): readonly Body[] {
    const { execution } = this.project;
    const own = [this.type.node, ...this.constructors().map(({ node }) => node)].map(execution.bodyOf);
    const setUp = (this.singleton?.building ?? []).filter((each) => each !== this.singleton?.slot.node);
    return [
      ...own,
      ...setUp.map((each) => (each.is("lambda_expression") ? execution.bodyOf(each) : execution.evaluating(each))),
    ];
  }

  hasSubclasses(): boolean {
    return this.project.types.subtypesOf(this.type).length > 0;
  }

  needsArguments(): boolean {
    return this.simplestConstructor().some(({ parameters }) => !bind(parameters, []));
  }

  misfit(style: StyleDefinition): Reason | undefined {
    const { project, type, singleton } = this;
    const { name, at, kind } = type;
    if (singleton && keepsMachinery(singleton, style.id)) return undefined;
    if (!singleton && (kind === "interface" || hasModifier(type, "abstract"))) {
      const message = `${name} is abstract, so there is no instance to keep. Choose a class that implements it.`;
      return { code: "abstract-class", message, at };
    }
    const isStatic = project.dialect.id === "csharp" && hasModifier(type, "static");
    if (!singleton && (isStatic || kind === "struct" || kind === "enum" || !type.body)) {
      const what = isStatic ? "is static" : type.body ? `is ${kind === "enum" ? "an" : "a"} ${kind}` : "has no body";
      const message = `${name} ${what}, so it cannot hand out one shared object. Make it an ordinary class first.`;
      return { code: "style-does-not-fit", message, at };
    }
    const own = singleton && obstacleIn(() => dismantling(project, singleton, style.id));
    const called = [...new Set([...this.constructors(), ...(singleton ? [] : this.simplestConstructor())])];
    return own ?? this.spelling.misfit(type, singleton, style, called);
  }

  constructions(): readonly ClassConstruction[] {
    // The accessor's own construction stands for its uses, and only matters if there are others to compare it with.
    return this.found().every(({ isShared }) => isShared) ? [] : this.found();
  }

  /** Whether the constructor is closed already, so that closing it can break nothing. */
  isClosed(): boolean {
    const all = constructorsOf(this.type);
    return (
      this.singleton !== undefined &&
      (this.type.kind === "enum" || (all.length > 0 && all.every(({ visibility }) => visibility === "private")))
    );
  }

  otherWaysIn(): readonly Reason[] {
    return this.isClosed() ? [] : this.waysIn().refusals;
  }

  disposals(): readonly Span[] {
    const built = this.found().map(({ site }) => site.node);
    return disposalsOf(this.project, this.type, built).map(({ span }) => span);
  }

  mutation(): Span | undefined {
    return mutationOf(this.project, this.type)?.span;
  }

  identityTest(): Span | undefined {
    return identityTestOf(this.project, this.type)?.span;
  }

  usualAccessorName(): string {
    return this.spelling.usualAccessorName(false);
  }

  isPrecedent(other: Singleton): boolean {
    const known = this.project.singletons().find((each) => each === other);
    return (
      known?.home === known?.type && known?.accessor.kind === (this.spelling.hasProperties ? "property" : "method")
    );
  }

  clash(name: string): Span | undefined {
    const { project, type, singleton, spelling } = this;
    const { types, values } = project;
    if (name === this.existing?.accessorName) return undefined;
    const isRival = (member: Member): boolean =>
      (spelling.hasProperties || member.kind === "method") && (member.owner === type || !member.isStatic);
    const heirs = spelling.hasProperties ? [] : types.descendantsOf(type).flatMap(({ members }) => members);
    const rival = [...types.membersNamed(type, name), ...heirs.filter((each) => each.name === name)].find(isRival);
    // The new member would capture these.
    const captured = values
      .mentionsAmong(type.declarations.flatMap((each) => project.tokensIn(each, name)))
      .filter(({ qualifier, argumentList }) => !qualifier && (spelling.hasProperties || argumentList))
      .find(({ token }) => !values.meaningOf(token).variable && values.memberOf(token) !== singleton?.slot);
    const nested = spelling.hasProperties
      ? types.named(name).find((each) => each === type || each.outer === type)
      : undefined;
    return (rival?.nameNode ?? captured?.token ?? nested?.nameNode)?.span;
  }

  render(plan: ConversionPlan<ClassConstruction>): Rendering {
    return rendering(this.project, (edits, cautions) => renderConversion(edits, cautions, this, plan));
  }
}
