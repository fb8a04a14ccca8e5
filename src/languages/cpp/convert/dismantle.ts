/** Takes away what made a class a singleton, so that another style can be given to it. */
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { StaticVariable } from "../singletons/singleton";
import { bodyOf, declarationNamedBy, declarationsBy, isLocal } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { lastName, operatorOf, outsideParentheses, pathOf } from "../syntax/names";
import type { ClassWriter } from "./class-writer";
import type { Machinery } from "./machinery";
import type { Kept } from "./on-demand";

export class Dismantler {
  constructor(
    private readonly project: CppProject,
    readonly machinery: Machinery,
  ) {}

  /** The places outside its declarations that name the function. */
  mentionsOf(target: CppFunction): SyntaxNode[] {
    const { project } = this;
    return project
      .tokensNamed(target.name)
      .filter((token) => !declarationNamedBy(token) && project.functions.namedBy(token).includes(target));
  }

  /** Nested classes that only register, or create and destroy, the instance. */
  private get aides(): CppClass[] {
    const { classes } = this.project;
    const { type, slot, creators, style } = this.machinery.singleton;
    const calls = [
      ...(/^(scoped|guard)$/.test(style) ? slot.mentions : []),
      ...creators.flatMap((each) => this.mentionsOf(each)),
    ];
    return [...new Set(calls.flatMap((each) => classes.around(each) ?? []))].filter(
      (each) => classes.outer(each) === type,
    );
  }

  /** Calls of a creator by code that stays. */
  get creations(): SyntaxNode[] {
    const { aides } = this;
    const calls = this.machinery.singleton.creators.flatMap((each) => this.mentionsOf(each));
    return calls.filter(
      (each) => !this.machinery.holds(each) && !aides.includes(this.project.classes.around(each) as CppClass),
    );
  }

  /** A function that does nothing but empty the slot. */
  get destroyer(): CppFunction | undefined {
    return this.machinery.singleton.destroyers.find(
      ({ definitions, owner }) => owner && definitions.every((each) => this.machinery.isPlumbing(bodyOf(each) ?? each)),
    );
  }

  /** The explicit style's other functions, as far as nothing calls them. */
  private get idle(): CppFunction[] {
    const { style, destroyers, observers } = this.machinery.singleton;
    const { aides } = this;
    const isIdle = (each: CppFunction): boolean =>
      this.mentionsOf(each).every((token) => aides.some(({ node }) => node.holds(token)));
    return style === "explicit" ? [...destroyers, ...observers].filter(isIdle) : [];
  }

  /** The statements with which constructors and the destructor register and unregister. */
  private get registrations(): SyntaxNode[] {
    const { classes } = this.project;
    const { type, slot } = this.machinery.singleton;
    const special = [...classes.constructors(type), classes.destructor(type) ?? []].flat();
    const statements = special.flatMap(({ definitions }) => definitions).flatMap((each) => bodyOf(each)?.parts ?? []);
    const touches = (each: SyntaxNode): boolean =>
      slot.mentions.some((mention) => each.holds(mention)) || /\*\s*\w+ = nullptr;/.test(each.text);
    return statements.filter(
      (each) =>
        touches(each) &&
        this.machinery.isPlumbing(each) &&
        (each.is("declaration") ? /compare_exchange/.test(each.parent?.text ?? "") : true),
    );
  }

  /** Code that stays and needs the slot or its flag, or that ends the instance's life. */
  outsiders(spared?: CppFunction): SyntaxNode[] {
    const { project, machinery } = this;
    const { singleton } = machinery;
    const uses = project.singletons.usesOf(singleton);
    const deleted = uses.flatMap(({ node }) => (outsideParentheses(node).parent?.is("delete_expression") ? node : []));
    if (singleton.isTemplated) return [...deleted, ...this.otherInheritedUses()];
    const going = [
      ...[...this.idle, spared ?? []].flat().flatMap(({ definitions }) => definitions),
      ...this.aides.map(({ node }) => node),
      ...this.registrations,
    ];
    const mentions = [singleton.slot, ...singleton.guards].flatMap((each) => each.mentions);
    const aided = this.aides
      .flatMap(project.types.mentionsOf)
      .filter(
        (each) => !singleton.type.node.holds(each) && !this.aides.includes(project.classes.around(each) as CppClass),
      );
    const isUse = (node: SyntaxNode): boolean => singleton.style === "field" && uses.some((use) => use.node === node);
    return [
      ...deleted,
      ...aided,
      ...mentions.filter((each) => !machinery.holds(each) && !isUse(each) && !going.some((part) => part.holds(each))),
    ];
  }

  /** Whether the slot can stay for them, as an atomic pointer. */
  canKeepSlot(): boolean {
    const { slot, holding, guards, style, isTemplated } = this.machinery.singleton;
    const flagsAreOwn = guards.every(({ mentions }) =>
      mentions.every((each) => this.machinery.holds(each) || each.role === "left"),
    );
    const isWrittenOut = slot.declarations.every(({ node }) => !macroCallOf(node) && declarationsBy(node).length === 1);
    return (
      /^(pointer|atomic)$/.test(holding) &&
      /^(lazy|locked|double-checked)$/.test(style) &&
      !isTemplated &&
      !isLocal(slot.declaration) &&
      flagsAreOwn &&
      isWrittenOut
    );
  }

  /** Leaves the accessor, and `spared`. With `keepsSlot`, gives what the new accessor must use. */
  dismantle(writer: ClassWriter, keepsSlot: boolean, spared?: CppFunction): Kept {
    const { machinery, project } = this;
    const { singleton } = machinery;
    if (singleton.isTemplated) {
      this.leaveTemplate(writer);
      return {};
    }
    const going = [...machinery.functions, ...this.idle].filter(
      (each) => each !== singleton.accessor && each !== spared,
    );
    const fields = project.classes
      .fields(singleton.type)
      .filter((each) => this.aides.includes(project.types.ofDeclaration(each)?.type as CppClass));
    const aideCode = this.aides
      .flatMap((each) => project.classes.methods(each))
      .flatMap(({ definitions }) => definitions);
    for (const node of [...this.aides.map((each) => each.node), ...aideCode, ...fields.map((each) => each.node)])
      writer.remove(node);
    for (const { node } of going.flatMap(({ declarations }) => declarations)) this.removeOwn(writer, node);
    if (!keepsSlot) for (const statement of this.registrations) writer.edits.removeStatement(statement);

    const isNeeded = ({ mentions }: StaticVariable): boolean =>
      mentions.some(
        (each) =>
          !machinery.holds(each) &&
          !writer.isRemoved(each) &&
          !spared?.definitions.some((code) => code.holds(each)) &&
          !this.registrations.some((code) => code.holds(each)),
      );
    const lock = singleton.locks.find(isNeeded);
    for (const variable of machinery.state) {
      if (singleton.locks.includes(variable) ? isNeeded(variable) : keepsSlot && variable === singleton.slot) continue;
      const declarations = variable.holder?.declarations ?? variable.declarations.filter((each) => !isLocal(each));
      for (const { node } of declarations) this.removeOwn(writer, node);
    }
    if (!keepsSlot) return {};
    this.makeAtomic(writer);
    const lockType = lock?.declaration.node.field("type")?.text ?? "";
    return {
      slot: nameOf(singleton.slot),
      lock: lock && /mutex$/i.test(lockType) ? { name: nameOf(lock), type: lockType } : undefined,
    };
  }

  private removeOwn(writer: ClassWriter, node: SyntaxNode): void {
    const { name } = this.machinery.singleton;
    if (macroCallOf(node) || (!node.is("function_definition") && declarationsBy(node).length > 1))
      throw new Unspellable(
        "unusual-accessor",
        node,
        `This declares a part of the singleton ${name} along with other things. Write it out on its own first.`,
      );
    writer.remove(node);
  }

  private makeAtomic(writer: ClassWriter): void {
    const { edits } = writer;
    const { slot, holding, guards } = this.machinery.singleton;
    const isOutside = (node: SyntaxNode): boolean => !this.machinery.holds(node);
    for (const mention of guards.flatMap(({ mentions }) => mentions).filter(isOutside))
      edits.removeStatement(mention.enclosing("expression_statement") ?? mention);
    if (holding === "atomic") return;
    for (const declaration of slot.declarations) {
      const { node, name } = declaration;
      const written = node.field("type") ?? node;
      const start =
        node.is("declaration") && !/^extern/.test(node.text)
          ? "{nullptr}"
          : /\binline\b/.test(node.text)
            ? "{nullptr}"
            : "";
      edits.replace(
        { file: node.file, start: written.start, end: node.end - 1 },
        `std::atomic<${written.text}*> ${pathOf(name).whole.text}${start}`,
      );
    }
    edits.include(slot.declaration.node.file, "<atomic>");
    for (const mention of slot.mentions.filter(isOutside)) {
      const { parent, role } = mention;
      const isPlain =
        (role === "left" && parent?.is("assignment_expression")) ||
        parent?.is("condition_clause") ||
        /^(!|[=!]=)$/.test(operatorOf(parent) ?? "");
      if (!isPlain) edits.insert(mention.file, mention.end, ".load()");
    }
  }

  /** Uses of what else the base template gives the class. */
  private otherInheritedUses(): SyntaxNode[] {
    const { classes, types } = this.project;
    const { accessor, type } = this.machinery.singleton;
    const others = (accessor?.owner ? classes.methods(accessor.owner) : []).filter(
      (each) => each !== accessor && /^(static|method)$/.test(each.kind) && /^\w+$/.test(each.name),
    );
    const isOurs = (token: SyntaxNode): boolean =>
      classes.around(token) === type ||
      (token.parent?.parts ?? []).some(
        (each) => types.ofExpression(each)?.type === type || new RegExp(`\\b${type.name}\\b`).test(each.text),
      );
    return others.flatMap((each) => this.mentionsOf(each)).filter(isOurs);
  }

  private leaveTemplate(writer: ClassWriter): void {
    const { classes } = this.project;
    const { accessor, type } = this.machinery.singleton;
    const template = accessor?.owner;
    const base = template && classes.bases(type).find((each) => each.type === template);
    if (base) writer.removeBase(base.node);
    const name = template?.name ?? accessor?.name ?? "";
    for (const part of type.body.parts)
      if (part.is("friend_declaration") && new RegExp(`\\b${name}\\b`).test(part.text)) writer.remove(part);
    const entries = classes
      .constructors(type)
      .flatMap(({ definitions }) => definitions)
      .flatMap((each) => each.descendants("field_initializer"));
    for (const entry of entries.filter((each) => lastName(each.parts[0])?.text === name)) {
      const list = entry.parent ?? entry;
      if (list.parts.length > 1) writer.edits.removeFromList(list.parts, (index) => list.parts[index] === entry);
      else writer.edits.replace({ ...list.span, start: list.source.text.slice(0, list.start).trimEnd().length }, "");
    }
  }
}

export function nameOf({ holder, declaration }: StaticVariable): string {
  return holder ? `${holder.name}()` : declaration.name.text;
}
