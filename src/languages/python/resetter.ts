import type { Rendering } from "../../model/outcome";
import type { Hook, Resetter } from "../../model/reset";
import type { Reason, Span } from "../../model/text";
import type { SyntaxNode } from "../tree/node";
import { snakeCase } from "./code/naming";
import { methodKind, selfOf } from "./code/parameters";
import { bindingsIn } from "./code/scopes";
import { classOfMethod, decorated, isTarget, nameOf, reason, runsAtLoad, scopeOf } from "./code/syntax";
import { PyEdits } from "./edit/edits";
import { hintFor, wantsHints, written } from "./edit/hints";
import { suite } from "./edit/layout";
import type { PyProject } from "./project";
import type { Anatomy } from "./recognition/anatomy";
import { initGuardOf } from "./recognition/constructor";
import type { PySingleton } from "./recognition/singleton";
import { slotMentions } from "./recognition/uses";

/** The hooks go beside the accessor, and reach the slot in its words. */
export class PyResetter implements Resetter {
  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
  ) {}

  usualName(hook: Hook): string {
    const isTaken = this.singleton.style === "function" && this.holderOfName(`${hook}_instance`)?.isHook === false;
    return `${hook}_${isTaken ? snakeCase(this.singleton.name) : "instance"}`;
  }

  obstacle(): Reason | undefined {
    const { name, style, at, anatomy, builds, creation } = this.singleton;
    const advice = "Convert it to the classmethod style first.";
    if (style === "cached")
      return reason(
        "style-does-not-fit",
        at,
        `${name} is kept by functools, whose cache_clear() resets it. For a hook that sets it: ${advice}`,
      );
    if (style === "module")
      return reason(
        "export-is-a-copy",
        at,
        `Each import of ${name}'s instance keeps the object that it got, so no hook could change it. ${advice}`,
      );
    if (!anatomy || style === "decorator")
      return reason(
        "style-does-not-fit",
        at,
        `${name} has no accessor of its own for the hooks to stand beside. ${advice}`,
      );
    const isMovable = builds !== "at-load" || (creation && !creation.text.includes("\n"));
    return isMovable
      ? undefined
      : reason(
          "unusual-accessor",
          creation ?? at,
          `The reset hook would have to repeat how ${name} is built. ${advice}`,
        );
  }

  holderOfName(name: string): { at: Span; isHook: boolean } | undefined {
    const { anatomy, type } = this.singleton;
    if (!anatomy) return undefined;
    const home = scopeOf(anatomy.accessor);
    const [own] = bindingsIn(home).get(name) ?? [];
    const holder = own ?? (home.parent && type ? this.project.classes.member(type.node, name) : undefined);
    const text = holder?.parent?.text ?? "";
    return holder && { at: holder.span, isHook: text.includes(anatomy.slot.name) || /\bset_instance\(/.test(text) };
  }

  render(names: Partial<Record<Hook, string>>): Rendering {
    const { project, singleton } = this;
    const anatomy = singleton.anatomy as Anatomy;
    const { accessor, slot, store, lock } = anatomy;
    const edits = new PyEdits(project);
    const isMethod = classOfMethod(accessor) !== undefined;
    const self = isMethod ? (selfOf(accessor)?.text ?? "cls") : undefined;
    const target = (accessor.holds(store) ? store : slot.node.is("call") ? store : slot.node).text;
    const isHinted = wantsHints(accessor);
    const hint = isHinted && !singleton.marker ? hintFor(edits.importer, singleton.type?.node, accessor) : undefined;
    const hook = (name: string, parameters: readonly string[], body: readonly string[]): void => {
      const decorator = isMethod && methodKind(accessor) !== "instance" ? "@classmethod\n" : "";
      const header = `${decorator}def ${name}(${[...(self ? [self] : []), ...parameters].join(", ")})${isHinted ? " -> None" : ""}`;
      const scope = slot.isAttribute || slot.isKeyed ? [] : [`global ${slot.name}`];
      const guarded = lock && !accessor.child("async") ? [suite(`with ${lock.text}`, ...body)] : body;
      edits.after(decorated(accessor), suite(header, ...scope, ...guarded), isMethod ? 1 : 2);
    };
    if (names.reset) hook(names.reset, [], [this.clearing(anatomy, target), ...this.clearedFlags()]);
    if (names.set) hook(names.set, [hint ? `value: ${written(hint, accessor)}` : "value"], [`${target} = value`]);
    return { edits: edits.finish(), cautions: [], refusals: [], dependents: [] };
  }

  private clearing({ slot, store, creation }: Anatomy, target: string): string {
    if (this.singleton.builds === "at-load") return `${target} = ${creation.text}`;
    if (slot.isKeyed) return `${store.field("value")?.text}.pop(${store.field("subscript")?.text}, None)`;
    const isDeclared = slotMentions(this.project, this.singleton).some((each) => isTarget(each) && runsAtLoad(each));
    const holder = store.field("object")?.text;
    return isDeclared || !holder ? `${target} = None` : suite(`if "${slot.name}" in vars(${holder})`, `del ${target}`);
  }

  /** A flag on the class that keeps `__init__` from running again would keep it from running for the next instance too. */
  private clearedFlags(): string[] {
    const { type, style } = this.singleton;
    const guard = style === "new" && type ? initGuardOf(type.node) : undefined;
    const isOnClass = (store: SyntaxNode): boolean =>
      this.project.values.classNamedBy(store.field("object")) !== undefined;
    return type && guard?.stores.some(isOnClass) ? [`${nameOf(type.node).text}.${guard.flag} = False`] : [];
  }
}
