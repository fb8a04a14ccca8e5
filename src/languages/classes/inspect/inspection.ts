import type { Body } from "../../../model/body";
import { isDefined } from "../../../model/collections";
import type { ExposedSlot, FirstUse, Flaw, Inspection } from "../../../model/inspection";
import type { Rendering } from "../../../model/outcome";
import { isUnderLock } from "../../tree/locking";
import type { SyntaxNode } from "../../tree/node";
import {
  annotationLike,
  constructorsOf,
  hasModifier,
  isPrimary,
  type Member,
  typeHolds,
  withOuters,
} from "../code/declarations";
import { CALLS, CLOSURES, nameIn, writeTo } from "../code/syntax";
import type { ClassConstruction } from "../convert/constructions";
import { ClassConversion } from "../convert/conversion";
import { mainPartOf } from "../convert/main-part";
import { MemberList } from "../convert/member-list";
import { close, redirect } from "../convert/render";
import { rendering } from "../convert/rendering";
import type { ConvertSpelling } from "../convert/spelling";
import type { ClassEdits } from "../edits";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";

/** What Java and C# do differently in the checks. */
export interface Repairs {
  readonly readOnlyKeyword: string;
  /** Puts the accessor's whole code under a lock. */
  lock(edits: ClassEdits, singleton: ClassSingleton): void;
  /** Lets others read the slot, and only its class assign it. Undefined where the language cannot. */
  closeSetter?(edits: ClassEdits, slot: Member): void;
  copying?(project: ClassProject, singleton: ClassSingleton): ReturnType<Required<Inspection>["copying"]>;
}

export class ClassInspection implements Inspection<ClassConstruction> {
  readonly conversion: ClassConversion | undefined;

  constructor(
    private readonly project: ClassProject,
    spelling: ConvertSpelling,
    private readonly repairs: Repairs,
    private readonly singleton: ClassSingleton,
  ) {
    const { type, home, stores } = singleton;
    const registersItself = stores.some(({ value }) => value?.is("this"));
    this.conversion =
      home === type && !registersItself ? new ClassConversion(project, spelling, type, singleton) : undefined;
  }

  construction(): Body[] {
    const { execution, values } = this.project;
    const { builds, building, creation, stores } = this.singleton;
    if (builds === "when-told" || stores.some(({ value }) => value?.is("this"))) return [];
    // What follows the store finds the slot filled.
    const end = building.findIndex((each) => stores.some(({ node }) => each.holds(node)));
    return [...building.slice(0, Math.max(end, 0)), ...(creation ? [creation] : [])].map((node) => {
      const group = values.mentionIn(node)?.argumentList ? undefined : values.memberOf(node);
      if (group?.kind === "method") return execution.bodyOf(group.node);
      return node.is(...CLOSURES) ? execution.bodyOf(node) : execution.evaluating(node);
    });
  }

  ignoresLaterArguments(): boolean {
    const { builds, extras, accessor } = this.singleton;
    // Android's accessors take any context, and keep the application's.
    const matters = accessor.parameters.some(({ type }) => !/^(Context|Application)$/.test(type?.text ?? ""));
    return builds === "on-demand" && extras.length === 0 && matters;
  }

  feedsSlot({ site: { node } }: ClassConstruction): boolean {
    const { stores, creation } = this.singleton;
    return node === creation || stores.some((store) => store.node.holds(node));
  }

  redirect(constructions: readonly ClassConstruction[]): Rendering {
    const { accessor } = this.singleton;
    const call = accessor.parameters.length > 0 ? "call-with-arguments" : "call";
    return rendering(this.project, (edits) => {
      for (const each of constructions)
        if (this.conversion)
          redirect(edits, this.conversion, each, accessor.name, accessor.kind === "method" ? call : "read");
    });
  }

  firstUse(): FirstUse | undefined {
    const { project, singleton, repairs } = this;
    const { accessor, helper, slot, slotKind, guards, stores, checks, type } = singleton;
    const machinery = [accessor, helper].flatMap((each) => (each?.body ? [{ ...each, body: each.body }] : []));
    const store = stores.find(({ node }) => machinery.some(({ body }) => body.holds(node)));
    // Only one of the objects that race for a compare-and-set is ever handed out.
    const isExchange =
      store?.node.is(...CALLS) && /^(compare|Compare|Ensure|update)/.test(nameIn(store.node)?.text ?? "");
    if (!store || isExchange || (project.dialect.id === "csharp" && this.isFrameworks(type))) return undefined;
    const fieldTestedBy = (test: SyntaxNode): Member =>
      guards.find(({ name }) => test.descendants("identifier").some(({ text }) => text === name)) ?? slot;
    const described = checks
      .filter(({ node }) => node.start <= store.node.start || !store.member?.node.holds(node))
      .map(({ node, isLocked }) => {
        const field = fieldTestedBy(node);
        const isAtomic =
          hasModifier(field, "volatile") || slotKind === "atomic" || /\bVolatile\.Read\b/.test(accessor.node.text);
        const protection = isLocked || isUnderLock(node, machinery) ? "lock" : isAtomic ? "atomic" : "none";
        return { at: node.span, field, protection } as const;
      });
    const racy = new Set(described.flatMap(({ field, protection }) => (protection === "none" ? [field] : [])));
    const makeAtomic = (): Rendering =>
      rendering(project, (edits) => {
        for (const field of racy) addModifier(edits, field, "volatile");
      });
    return {
      checks: described,
      canRestyle: singleton.builds === "on-demand",
      ...([...racy].every(({ kind }) => kind === "field") && { makeAtomic }),
      addLock: () => rendering(project, (edits) => repairs.lock(edits, singleton)),
    };
  }

  openConstructor(): Flaw | undefined {
    const { project, conversion } = this;
    const { type, builds, creation } = this.singleton;
    const isBuiltInside = creation !== undefined && typeHolds(type, creation);
    const isHidden = withOuters(type).some(({ visibility }) => visibility === "private");
    if (!conversion || type.kind !== "class" || hasModifier(type, "abstract") || isHidden) return undefined;
    if ((builds === "when-told" && !isBuiltInside) || this.isFrameworks(type)) return undefined;
    const all = constructorsOf(type);
    const open = all.find(
      (each) =>
        /^(public|package)$/.test(each.visibility) &&
        !isPrimary(each) &&
        !annotationLike(each, /ForTesting$|^TestOnly$/),
    );
    if (!open && all.length > 0) return undefined;
    const repair = (): Rendering =>
      rendering(project, (edits, cautions) => {
        const added = close(edits, cautions, type, conversion.hasSubclasses() ? "protected" : "private", "");
        const list = new MemberList(edits, type, mainPartOf(type).field("body") ?? type.node);
        if (added) list.addMethod(added);
        list.flush();
        // Java reads an object back without its constructor.
        if (project.dialect.id === "csharp") cautions.push(...conversion.waysIn().cautions);
      });
    return { at: (open?.nameNode ?? type.nameNode).span, repair };
  }

  copying(): ReturnType<Required<Inspection>["copying"]> {
    return (this.singleton.home === this.singleton.type && this.repairs.copying?.(this.project, this.singleton)) || [];
  }

  exposedSlot(): ExposedSlot | undefined {
    const { project, repairs } = this;
    const { slot, accessor, stores } = this.singleton;
    const setter = slot.node.field("accessors")?.parts.find((each) => each.child("set"));
    const isClosed = slot.kind === "property" && (!setter || /^(private|protected)\b/.test(setter.text));
    const isOpen =
      withOuters(slot.owner).every(({ visibility }) => visibility !== "private") &&
      /^(public|package)$/.test(slot.visibility);
    if (!isOpen || isClosed || slot.isReadOnly) return undefined;
    const outermost = withOuters(slot.owner).at(-1) ?? slot.owner;
    // C# keeps a nested class's private members from the class around it.
    const insider = project.dialect.id === "java" ? outermost : slot.owner;
    const outside = project.values.mentionsOf(slot).flatMap(({ node }) => (typeHolds(insider, node) ? [] : node));
    const ways: (((edits: ClassEdits) => void) | false | undefined)[] = [
      outside.length === 0 && slot !== accessor && ((edits) => edits.setAccess(slot, "private")),
      slot.kind === "field" &&
        stores.length === 0 &&
        !hasModifier(slot, "volatile") &&
        ((edits) => addModifier(edits, slot, repairs.readOnlyKeyword)),
      !outside.some(writeTo) && repairs.closeSetter && ((edits) => repairs.closeSetter?.(edits, slot)),
    ];
    const isAlone = slot.owner.members.filter(({ node }) => node === slot.node).length === 1;
    const way = isAlone ? ways.find(Boolean) || undefined : undefined;
    const writes = outside.map(writeTo).filter(isDefined);
    const outsiders = way ? [] : ([writes, outside].find(({ length }) => length > 0) ?? [slot.nameNode]);
    return {
      name: slot.name,
      at: slot.nameNode.span,
      outsiders: outsiders.map(({ span }) => span),
      repair: () => rendering(project, (edits) => way?.(edits)),
    };
  }

  /** A framework needs the constructor, and Unity runs a behaviour on one thread. */
  private isFrameworks(type: ClassSingleton["type"]): boolean {
    return this.project.outsideConstructionsOf(type).some(({ kind }) => kind === "framework");
  }
}

/** As the last of a field's or method's keywords, where both languages' conventions put these. */
export function addModifier(edits: ClassEdits, { modifiers, node }: Member, keyword: string): void {
  edits.insert(node.file, modifiers.at(-1)?.end ?? node.start, ` ${keyword}`);
}
