import { groupBy, isDefined } from "../../../model/collections";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import { bodyOf, type Declaration, hasSpecifier } from "../syntax/declarations";
import { lastName, templateArgumentsOf } from "../syntax/names";
import type { Candidate } from "./describe";
import type { StaticVariable } from "./singleton";
import type { Slots } from "./slots";
import type { Statics } from "./statics";

const RETURNS_A_HANDLE =
  /(?:[&*]|_ptr\s*<[^;{}()]*>|Ptr|Pointer<\w+>)\s*[\w:<>]+\s*\((?:[^;{}()]|\(\))*\)[\w\s()]*\{|\)[\w\s]*->[^;{}()]*[&*>]\s*\{/;
const HOLDS_ITSELF =
  /\b(?:class|struct)\s+(?:[A-Z_]+\s+)?(\w+)[^;{]*\{[\s\S]*?\bstatic\s[\w\s:<]*\b\1\b[\s>*&]*(?:const\s+)?\w+\s*[;={]/;
const MAY_GUARD = /~\w+\s*\(\s*\)[\w\s]*\{[^}]*(?:false|--|= 0|clear\(\)|fetch_sub)/;

/** Finds, by structure, what may be a singleton. Only files whose text gives cause are parsed. */
export class Candidates {
  constructor(
    private readonly project: CppProject,
    private readonly statics: Statics,
    private readonly slots: Slots,
  ) {}

  withAccessors(): Candidate[] {
    const { project } = this;
    const defining = project.macros().all.filter(({ body }) => RETURNS_A_HANDLE.test(body.replaceAll("##", "")));
    const files = project
      .files()
      .filter(
        (file) =>
          RETURNS_A_HANDLE.test(project.code(file)) || defining.some(({ name }) => project.mayDeclare(file, name)),
      );
    const getters = files
      .flatMap((file) => project.names.everythingIn(file))
      .flatMap((each) => this.getterOf(each) ?? []);
    return [...groupBy(getters, ({ slot }) => slot)].flatMap(([slot, found]): Candidate[] => {
      const all = [...new Set(found.map(({ getter }) => getter))];
      const direct = found.find(({ isDirect }) => isDirect)?.getter ?? all[0];
      // A function elsewhere that passes the instance on is a user of the singleton, not a part of it.
      const own = all.filter(
        (each) =>
          found.some(({ getter, isDirect }) => getter === each && isDirect) ||
          (each.owner && (each.owner === direct?.owner || each.owner === this.returned(each)?.type)),
      );
      const returned = direct && this.returned(direct);
      const type = returned?.type ?? (returned ? undefined : project.types.ofDeclaration(slot.declaration)?.type);
      if (type) return [{ type, slot, getters: own, isTemplated: false }];
      return direct && returned?.declared?.kind === "type-parameter"
        ? this.argumentsFor(direct).map((each) => ({ type: each, slot, getters: own, isTemplated: true }))
        : [];
    });
  }

  /** Classes with one public static field of their own type. */
  withPublicFields(): Candidate[] {
    const { classes, types } = this.project;
    return this.classesIn(HOLDS_ITSELF).flatMap((type) => {
      const [field, ...others] = classes
        .members(type)
        .filter(
          ({ declaration, isStatic }) =>
            isStatic && declaration.kind === "variable" && types.ofDeclaration(declaration)?.type === type,
        );
      const isShared =
        field &&
        others.length === 0 &&
        field.visibility === "public" &&
        !hasSpecifier(field.declaration.node, "thread_local");
      // A constant like `Color::black` is one value among many.
      return isShared && !types.ofDeclaration(field.declaration)?.isConst
        ? [{ type, slot: this.statics.of(field.declaration), getters: [], isTemplated: false }]
        : [];
    });
  }

  /** Classes whose destructor clears a flag that makes a second construction fail. */
  withGuards(): Candidate[] {
    const { project } = this;
    const { classes, functions } = project;
    const files = project
      .files()
      .filter((file) => MAY_GUARD.test(project.code(file)) && /\b(throw|assert|abort)\b/.test(project.code(file)));
    const destructors = files
      .flatMap((file) => project.names.everythingIn(file))
      .filter(({ name, node }) => name.is("destructor_name") && bodyOf(node));
    return destructors.flatMap((destructor) => {
      const { owner } = functions.of(destructor);
      const flags = destructor.node
        .descendants("identifier", "call_expression")
        .map((each) => this.statics.namedBy(each))
        .filter(isDefined);
      const slot = owner && flags.find((flag) => this.guards(flag, owner));
      if (!slot) return [];
      const outer = classes.outer(owner);
      const isMember =
        outer && classes.fields(outer).some((field) => project.types.ofDeclaration(field)?.type === owner);
      return [{ type: isMember ? outer : owner, slot, getters: [], isTemplated: false }];
    });
  }

  private guards(flag: StaticVariable, type: CppClass): boolean {
    const { classes, execution } = this.project;
    const writes = this.slots.writesOf(flag);
    const construction = classes.constructors(type).flatMap(({ definitions }) => definitions);
    const run = [
      ...construction,
      ...construction.flatMap((each) =>
        execution
          .bodyOf(each)
          .callees()
          .map(({ at }) => this.project.nodeOf(at)),
      ),
    ];
    const refuses = flag.mentions.some((mention) => {
      const statement = mention.enclosing("if_statement", "expression_statement");
      const isCount = /[<>]=?\s*(?![01]\b)\w/.test(statement?.field("condition")?.text ?? "");
      return (
        !isCount && run.some((each) => each.holds(mention)) && /\b(throw|assert|abort)\b/.test(statement?.text ?? "")
      );
    });
    return refuses && writes.some(({ kind, by }) => kind === "clear" && by?.kind === "destructor");
  }

  private returned(getter: CppFunction): ReturnType<CppProject["types"]["ofDeclaration"]> {
    return this.project.types.ofDeclaration(getter.first);
  }

  private getterOf(
    declaration: Declaration,
  ): { getter: CppFunction; slot: StaticVariable; isDirect: boolean } | undefined {
    const { node, kind, name } = declaration;
    if (
      kind !== "function" ||
      !bodyOf(node) ||
      !node.field("type") ||
      node.field("type")?.is("primitive_type", "sized_type_specifier") ||
      !name.type.endsWith("identifier")
    )
      return undefined;
    if (node.enclosing("field_declaration_list") && !hasSpecifier(node, "static")) return undefined;
    const returned = this.project.types.ofDeclaration(declaration);
    if (returned) {
      const isHandle =
        returned.layers.length === 0 ? returned.isReference : /^(pointer|shared|unique)$/.test(returned.layers.join());
      if (!isHandle || (!returned.type && returned.declared?.kind !== "type-parameter")) return undefined;
    } else if (!/^[^(]*[&*]/.test(node.text)) return undefined;
    const { slots, through, hasOthers } = this.slots.originsOf(node);
    const [slot] = slots;
    if (!slot || slots.size > 1 || hasOthers) return undefined;
    const getter = this.project.functions.of(declaration);
    return getter.kind === "method" || getter === slot.holder
      ? undefined
      : { getter, slot, isDirect: through.size === 0 };
  }

  /** The classes that a template's accessor is made for, as in `Unique<Radio>` or `instance<Radio>()`. */
  private argumentsFor(getter: CppFunction): CppClass[] {
    const { project } = this;
    const { owner } = getter;
    const tokens = owner?.isTemplate
      ? project.types.mentionsOf(owner)
      : project.tokensNamed(getter.name).filter((token) => project.functions.namedBy(token).includes(getter));
    const named = tokens.flatMap((token) => templateArgumentsOf(lastName(token)).slice(0, 1));
    return [...new Set(named.map((each) => project.types.classNamedBy(each)).filter(isDefined))];
  }

  private classesIn(pattern: RegExp): CppClass[] {
    const { project } = this;
    const files = project.files().filter((file) => pattern.test(project.code(file)));
    return files
      .flatMap((file) => project.names.everythingIn(file))
      .flatMap(({ node }) => project.classes.of(node) ?? []);
  }
}
