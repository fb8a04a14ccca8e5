import { posix } from "node:path";
import * as ts from "typescript/ast";
import type { Body } from "../../../model/body";
import type { Conversion, ConversionPlan } from "../../../model/conversion";
import { memoize, once } from "../../../model/memo";
import { freeName, upperCamel } from "../../../model/naming";
import type { Rendering } from "../../../model/outcome";
import type { Singleton } from "../../../model/singleton";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import { withoutExtension } from "../analysis/modules";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import type { TsClass } from "../subjects";
import { fileOf, isFunction, isJavaScript, nameNodeOf, nameOf, spanOf } from "../syntax/nodes";
import { isReserved, tokensNamed } from "../syntax/scopes";
import { entityName } from "../syntax/values";
import { asyncSetupOf } from "./async-setup";
import { staticHiddenBy } from "./class-members";
import { constructionsOf, type TsConstruction } from "./constructions";
import { instanceNameFor } from "./exported-instance";
import { disposalsOf, identityTestOf } from "./instances";
import { misfitOf } from "./misfits";
import { mutationOf } from "./mutation";
import { otherWaysIn } from "./other-ways-in";
import { Predecessor } from "./predecessor";
import { render } from "./render";
import { effectiveConstructor, isRequired, parametersOf } from "./signature";
import { useSites } from "./sites";
import { CREATOR, DESTROYER } from "./templates";

/** The facts about one class. */
export class TsConversion implements Conversion<TsConstruction> {
  readonly type: TsClass;
  readonly existing: Predecessor | undefined;
  readonly isTyped: boolean;

  constructor(
    readonly project: TsProject,
    type: TsClass,
    singleton: TsSingleton | undefined,
  ) {
    const { node } = type;
    this.isTyped = !isJavaScript(fileOf(node));
    this.type = { ...type, name: nameOf(node) ?? entityName(node) ?? nameFromFile(node.getSourceFile()) };
    // An accessor in another file is a construction like any other, and goes on working.
    const isHere = singleton?.accessors.every(({ entity }) => fileOf(entity) === fileOf(node));
    this.existing = singleton && isHere ? new Predecessor(project, node, singleton) : undefined;
  }

  readonly asyncSetup = once(() =>
    asyncSetupOf(this.project, this.type.node, this.existing?.singleton.machinery ?? []),
  );

  private readonly constructionsFor = memoize((isAsync: boolean) => {
    const setup = isAsync && !this.existing?.accessor.isAsync ? this.asyncSetup() : undefined;
    return constructionsOf(this.project, this.type.node, this.existing, setup);
  });

  constructions(style: StyleDefinition): readonly TsConstruction[] {
    return this.constructionsFor(style.id === "async");
  }

  construction(): readonly Body[] {
    const { bodies } = this.project;
    const old = this.existing;
    const filling = old?.builds === "at-load" ? old.singleton.filling : undefined;
    const filler =
      old?.filler && !old.isFilledByConstructor && old.builds === "on-demand" ? [bodies.of(old.filler)] : [];
    return [bodies.of(this.type.node), ...filler, ...(filling ? [bodies.evaluating(filling.value)] : [])];
  }

  hasSubclasses(): boolean {
    return this.project.hierarchy.subclassesOf(this.type.node).length > 0;
  }

  needsArguments(): boolean {
    return parametersOf(effectiveConstructor(this.project, this.type.node)).some(isRequired);
  }

  misfit(style: StyleDefinition): Reason | undefined {
    return misfitOf(this, style);
  }

  otherWaysIn(): readonly Reason[] {
    return otherWaysIn(this.project, this.type);
  }

  disposals(): readonly Span[] {
    return disposalsOf(this.project, this.type.node, this.instances()).map(spanOf);
  }

  mutation(): Span | undefined {
    const node = mutationOf(this.project, this.type.node, this.instances());
    return node && spanOf(node);
  }

  identityTest(): Span | undefined {
    const node = identityTestOf(this.project, this.type.node, this.instances());
    return node && spanOf(node);
  }

  usualAccessorName({ id }: StyleDefinition): string {
    if (id !== "module") return id === "getter" ? "instance" : "getInstance";
    const old = this.existing;
    if (old?.place === "export") return old.singleton.accessorName;
    const uses = old ? useSites(this.project, old).sites.map(({ node }) => node) : [];
    return instanceNameFor(this.project, this.type.node, this.type.name, [...this.instances(), ...uses]);
  }

  isPrecedent(other: Singleton, { id }: StyleDefinition): boolean {
    const { type, accessors } = other as TsSingleton;
    const [{ entity, form }] = accessors;
    return (
      type !== this.type.node &&
      entity.parent === type &&
      form === (id === "getter" ? "read" : "call") &&
      !other.accessorName.startsWith("#")
    );
  }

  clash(accessorName: string, { id }: StyleDefinition): Span | undefined {
    const old = this.existing;
    if (id === "module" || old?.staysFor(id)) return undefined;
    const leaving = [...(old?.parts ?? []), old?.accessor.entity, old?.slot?.declaration].flatMap((each) => each ?? []);
    const names = [
      ...(accessorName === old?.accessorName ? [] : [accessorName]),
      ...(id === "explicit" ? [CREATOR, DESTROYER] : []),
    ];
    const [taken] = names.flatMap((name) => staticHiddenBy(this.project, this.type.node, name, leaving) ?? []);
    return taken && spanOf(nameNodeOf(taken) ?? taken);
  }

  render(plan: ConversionPlan<TsConstruction>): Rendering {
    return render(this, plan);
  }

  /** Whether the old slot is one that the class's new code can go on using. */
  canKeepSlot(): boolean {
    const { slot, accessor, builds } = this.existing ?? {};
    if (!slot || builds === "at-load" || (accessor?.form !== "new" && !isFunction(accessor?.entity ?? this.type.node)))
      return false;
    return (
      slot.owner === this.type.node ||
      (!slot.owner && slot.declaration?.parent.parent.parent === this.type.node.getSourceFile())
    );
  }

  private instances(): ts.Node[] {
    return this.constructionsFor(false).flatMap(({ node, isInternal }) => (isInternal ? [] : [node]));
  }
}

/** A class without a name needs one, for its own code to refer to it. */
function nameFromFile(source: ts.SourceFile): string {
  const stem = posix.basename(withoutExtension(source.fileName).replace(/\/index$/, ""));
  const name = stem
    .split(/[^\p{L}\d]+/u)
    .map(upperCamel)
    .join("");
  return freeName(
    ts.isIdentifierText(name) && !isReserved(name) ? name : "Default",
    (each) => tokensNamed(source, each).length > 0,
  );
}
