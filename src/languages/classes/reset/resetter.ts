import type { Rendering } from "../../../model/outcome";
import type { Hook, Resetter } from "../../../model/reset";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import { hasModifier, isStorage, type Member } from "../code/declarations";
import { LOCKS, nameIn } from "../code/syntax";
import { dismantling } from "../convert/dismantle";
import { keptHead } from "../convert/heads";
import { install } from "../convert/install";
import { MemberList } from "../convert/member-list";
import { ownRecipe } from "../convert/recipe";
import { rendering } from "../convert/rendering";
import type { ConvertSpelling } from "../convert/spelling";
import { movedText } from "../convert/text";
import { type ClassEdits, headerStart } from "../edits";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { heldTypeOf } from "../recognition/slots";

type Names = Partial<Record<Hook, string>>;

/** What the hooks do, and how they wrap it. */
interface Hooks extends Record<Hook, readonly string[]> {
  readonly valueType: string;
  readonly keywords: string;
  locked(lines: readonly string[]): readonly string[];
}

/** `add-reset` for Java and C#. */
export abstract class ClassResetter implements Resetter {
  constructor(
    protected readonly project: ClassProject,
    protected readonly singleton: ClassSingleton,
    private readonly spelling: ConvertSpelling,
  ) {}

  abstract usualName(hook: Hook): string;
  /** A `Lazy` or supplier that gives this value. */
  protected abstract lazyOf(value: string): string;
  /** Lets the hooks assign a slot that is itself the accessor. */
  protected abstract openAccessor(edits: ClassEdits, cautions: Reason[]): void;

  obstacle(): Reason | undefined {
    const { name, slot } = this.singleton;
    if (slot.kind !== "constant" && slot.owner.kind !== "interface") return undefined;
    const message = `Nothing can replace the constant ${slot.name}. Convert ${name} to the holder style first, or inject it.`;
    return { code: "constant-instance", message, at: slot.nameNode.span };
  }

  holderOfName(name: string): { readonly at: Span; readonly isHook: boolean } | undefined {
    const { home, stores } = this.singleton;
    const [holder] = this.project.types.membersNamed(home, name);
    return (
      holder && { at: holder.nameNode.span, isHook: holder.isStatic && stores.some(({ member }) => member === holder) }
    );
  }

  render(names: Names): Rendering {
    const { project, singleton } = this;
    const { accessor, home, slot } = singleton;
    const site = home.declarations.find((each) => each.holds(accessor.node))?.field("body") ?? home.node;
    return rendering(project, (edits, cautions) => {
      if (singleton.style === "holder") {
        this.replaceHolder(edits, site, names);
        return;
      }
      if (slot === accessor) this.openAccessor(edits, cautions);
      else if (singleton.slotKind !== "atomic" && (slot.value || slot.isReadOnly)) this.makeAssignable(edits, slot);
      const code = this.spell(edits, site, names, this.hooks(edits, site)).join("\n\n");
      const list = new MemberList(edits, home, site);
      if (isStorage(accessor)) list.addMethod(code);
      else edits.insertAfter(accessor.node, code, true);
      list.flush();
    });
  }

  /** Other threads must see what a hook stores. */
  protected makeAssignable(edits: ClassEdits, slot: Member): void {
    const fixed = slot.modifiers.find(({ text }) => text === "final" || text === "readonly");
    const isShared = slot.owner.members.some((each) => each !== slot && each.node === slot.node);
    const mayBeValue = this.project.names.isTypeParameter(slot.type?.text ?? "", slot.node);
    if (slot.kind === "property") this.addSetter(edits, slot);
    else if (fixed)
      edits.replace(mayBeValue ? { ...fixed.span, end: fixed.end + 1 } : fixed, mayBeValue ? "" : "volatile");
    else if (!isShared && !mayBeValue && !hasModifier(slot, "volatile") && this.singleton.builds === "at-load")
      edits.insert(slot.node.file, slot.modifiers.at(-1)?.end ?? headerStart(slot), " volatile");
  }

  protected addSetter(edits: ClassEdits, property: Member): void {
    const getter = property.node.field("accessors")?.parts[0];
    if (getter && property.isReadOnly)
      edits.insertAfter(getter, property.visibility === "private" ? "set;" : "private set;");
  }

  /** A holder class is initialised once, and assigning to it would build the real instance first. */
  private replaceHolder(edits: ClassEdits, site: SyntaxNode, names: Names): void {
    const { project, singleton, spelling } = this;
    const style = spelling.resettableStyle;
    const old = { ...dismantling(project, singleton, style), singleton };
    install(edits, spelling, {
      style,
      site,
      old,
      type: singleton.type,
      home: singleton.home,
      heads: [keptHead(spelling, singleton, singleton.accessorName, old.recipe ?? ownRecipe(project, singleton))],
      redirected: [],
      newConstructor: undefined,
      extras: ({ locking = "" }, { slot, handed }) =>
        this.spell(
          edits,
          site,
          names,
          {
            reset: [`${slot} = null;`],
            set: [`${slot} = ${this.parameterBeside(slot)};`],
            valueType: handed,
            keywords: "static",
            locked: (lines) => [edits.block(site, locking, lines)],
          },
          slot,
        ),
    });
  }

  private parameterBeside(slot: string): string {
    return slot === "value" ? "replacement" : "value";
  }

  private hooks(edits: ClassEdits, site: SyntaxNode): Hooks {
    const { project, singleton } = this;
    const { slot, home, slotKind, lock, guards, builds, stores } = singleton;
    const path = (member: Member): string => (member.owner === home ? member.name : edits.memberName(member, site));
    const [target, value] = [path(slot), this.parameterBeside(slot.name)];
    const initial = slot.value ?? stores.find(({ member }) => member?.kind === "initialiser")?.value;
    const store = (what: string): string =>
      slotKind === "atomic" ? `${target}.set(${what});` : `${target} = ${what};`;
    const flags = (isBuilt: boolean): string[] =>
      guards
        .filter(({ type }) => /^bool(ean)?$/.test(type?.text ?? ""))
        .map((flag) => `${path(flag)} = ${isBuilt !== (flag.value?.text === "true")};`);
    const isValueType = project.names.isTypeParameter(slot.type?.text ?? "", slot.node);
    const reset =
      slotKind === "lazy" && initial
        ? [store(movedText(initial))]
        : builds === "at-load"
          ? ownRecipe(project, singleton).steps(target)
          : [...flags(false), store(isValueType ? `default(${slot.type?.text})` : "null")];
    return {
      reset,
      set: [store(slotKind === "lazy" ? this.lazyOf(value) : value), ...flags(true)],
      valueType: heldTypeOf(slot)?.text.replace(/\?$/, "") ?? singleton.name,
      keywords: lock?.is("synchronized") ? "static synchronized" : "static",
      locked: (lines) => lockedLike(edits, site, lock, lines),
    };
  }

  private spell(
    edits: ClassEdits,
    site: SyntaxNode,
    names: Names,
    hooks: Hooks,
    slot = this.singleton.slot.name,
  ): string[] {
    const { keywords, valueType, locked } = hooks;
    const access = this.singleton.accessor.modifiers
      .map(({ text }) => text)
      .filter((text) => /^(public|internal|protected)$/.test(text));
    const header = (name: string, parameter: string): string =>
      [...access, keywords, `void ${name}(${parameter})`].join(" ");
    return [
      ...(names.reset ? [edits.block(site, header(names.reset, ""), locked(hooks.reset))] : []),
      ...(names.set
        ? [edits.block(site, header(names.set, `${valueType} ${this.parameterBeside(slot)}`), locked(hooks.set))]
        : []),
    ];
  }
}

/** The lines under the lock that the accessor takes. */
function lockedLike(
  edits: ClassEdits,
  site: SyntaxNode,
  lock: SyntaxNode | undefined,
  lines: readonly string[],
): readonly string[] {
  if (lock?.is(...LOCKS)) {
    const end = (lock.child("parenthesized_expression") ?? lock.child(")"))?.end ?? lock.end;
    return [edits.block(site, lock.text.slice(0, end - lock.start), lines)];
  }
  if (!lock || !nameIn(lock)) return lines;
  const release = edits.block(site, "finally", [`${lock.text.replace(/lock\(\)$/, "unlock()")};`]);
  return [
    `${lock.text};`,
    `${edits.block(site, "try", lines)}${edits.styleAt(site).bracesOnOwnLine ? "\n" : " "}${release}`,
  ];
}
