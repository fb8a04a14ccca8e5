import { indentAt } from "../../model/layout";
import { freeName } from "../../model/naming";
import type { Rendering } from "../../model/outcome";
import type { Hook, Resetter } from "../../model/reset";
import type { Reason, Span } from "../../model/text";
import type { SyntaxNode } from "../tree/node";
import { pascalCase } from "./code/naming";
import { baseType, isExported, nameOf } from "./code/syntax";
import { type HookParts, hookBody, resultsText } from "./convert/templates";
import { finishText, functionText, keepRaw } from "./convert/text";
import { type GoEdits, rendering } from "./edits";
import type { GoProject } from "./project";
import { libraryTypeOf } from "./recognition/cells";
import type { Cell, GoSingleton } from "./recognition/singleton";

export class GoResetter implements Resetter {
  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
  ) {}

  usualName(hook: Hook): string {
    const { accessorName, name } = this.singleton;
    return (isExported(accessorName) ? pascalCase(hook) : hook) + pascalCase(name);
  }

  obstacle(): Reason | undefined {
    const { name, slot } = this.singleton;
    if (libraryTypeOf(this.project, slot) !== "sync/atomic.Value") return undefined;
    const message = `${name} is kept in an atomic.Value, which cannot be emptied. Convert it to another style first.`;
    return { code: "style-does-not-fit", message, at: slot.variable.span };
  }

  holderOfName(name: string): { at: Span; isHook: boolean } | undefined {
    const { project, singleton } = this;
    const holder = project.names.holderOf(project.packageOf(singleton.accessor), name);
    const isHook =
      holder?.parent !== singleton.accessorFunction &&
      singleton.stores.some(({ statement }) => holder?.parent?.holds(statement));
    return holder && { at: holder.span, isHook };
  }

  render({ reset, set }: Partial<Record<Hook, string>>): Rendering {
    const { singleton } = this;
    const site = singleton.accessorFunction ?? singleton.slot.variable.parent ?? singleton.accessor;
    return rendering(this.project, (edits) => {
      const type = (singleton.isPointer ? "*" : "") + edits.respell(singleton.instanceType, site);
      const parts = this.partsAt(edits, site, type, reset !== undefined);
      const value = freeName("value", (name) => singleton.variables.some(({ text }) => text === name));
      const effect = singleton.builds === "at-load" ? "builds the shared" : "forgets the shared";
      const hooks = [
        reset &&
          functionText(
            `// ${reset} ${effect} ${singleton.name}${singleton.builds === "at-load" ? " afresh" : ""}. It is for tests.\nfunc ${reset}()`,
            parts.resetBody ?? hookBody("reset", parts, value),
          ),
        set &&
          functionText(
            `// ${set} replaces the shared ${singleton.name}. It is for tests.\nfunc ${set}(${value} ${type})`,
            hookBody("set", parts, value),
          ),
      ];
      edits.addDeclarations(site, finishText(hooks.filter((each) => each).join("\n\n")));
    });
  }

  private partsAt(edits: GoEdits, site: SyntaxNode, type: string, resets: boolean): HookParts & { resetBody?: string } {
    const { slot, slotKind, errorSlot, lock, once, flags, isFallible, filler, builds } = this.singleton;
    const { initialValue } = slot;
    const isZeroStruct =
      slotKind === "value" ||
      (this.project.types.underlying(slot.type)?.is("struct_type") && !this.singleton.isPointer);
    const zero = isZeroStruct ? () => `${type.replace(/^\*/, "")}{}` : undefined;
    const isPointer = (cell: Cell): boolean =>
      cell.type?.is("pointer_type") || (cell.initialValue !== undefined && !cell.initialValue.is("composite_literal"));
    return {
      slot: slot.text,
      slotKind,
      isFallible,
      results: resultsText({ type, isFallible }),
      error: errorSlot?.text,
      lock: lock?.text,
      once: once && {
        name: once.text,
        fresh: () => `${isPointer(once) ? "&" : ""}${edits.importName("sync", site)}.Once{}`,
      },
      flags: (isBuilt) => flags.map((flag) => this.setFlag(edits, site, flag, isBuilt)),
      initial: initialValue ? () => this.copyOf(edits, initialValue, site) : zero,
      resetBody: resets && filler && builds === "at-load" ? this.shareInit(edits, filler) : undefined,
    };
  }

  private copyOf(edits: GoEdits, value: SyntaxNode, site: SyntaxNode): string {
    const text = edits.respell(value, site).replace(/`[^`]*`/g, keepRaw);
    return text.replaceAll(`\n${indentAt(value.source.text, value.start)}`, "\n");
  }

  /** `init` cannot be called, so its body becomes a function that both it and the hook call. */
  private shareInit(edits: GoEdits, filler: SyntaxNode): string {
    const { project, singleton } = this;
    const name = freeName(
      `init${pascalCase(singleton.name)}`,
      (each) => project.names.holderOf(project.packageOf(filler), each) !== undefined,
    );
    edits.replace(nameOf(filler), `init() {\n\t${name}()\n}\n\nfunc ${name}`);
    return `${name}()`;
  }

  private setFlag(edits: GoEdits, site: SyntaxNode, flag: Cell, isBuilt: boolean): string {
    const type = flag.type ? nameOf(baseType(flag.type)).text : "bool";
    const value = /bool/i.test(type) ? `${isBuilt}` : `${Number(isBuilt)}`;
    if (libraryTypeOf(this.project, flag)) return `${flag.text}.Store(${value})`;
    if (!this.singleton.checks.some(({ isAtomic }) => isAtomic)) return `${flag.text} = ${value}`;
    return `${edits.importName("sync/atomic", site)}.Store${pascalCase(type)}(&${flag.text}, ${value})`;
  }
}
