import * as ts from "typescript/ast";
import { freeName } from "../../../model/naming";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { addMembers } from "../convert/class-members";
import { onlyHides, openConstructor } from "../convert/close-constructor";
import { freeConstructor, liftRecipe, orphansOf, removePart } from "../convert/dismantle";
import { type OldRecipe, passesThrough, readRecipe } from "../convert/old-recipe";
import { Predecessor } from "../convert/predecessor";
import { RetiredExport } from "../convert/retired-export";
import type { CodeEdits } from "../edit/code-edits";
import { block } from "../edit/file-style";
import { accessorMocks } from "../inject/mocked-accessor";
import { parametersOf } from "../inject/receivers";
import type { Substitutes } from "../inject/render/spelling";
import type { TsProject } from "../project";
import type { TsSingleton, TsUse } from "../singletons/singleton";
import { membersOf } from "../syntax/classes";
import { unitOf } from "../syntax/execution";
import { fileOf, hasModifier, invocationOf, isClass, isFunction, isStatic, isWithin, spanOf } from "../syntax/nodes";
import { tokensNamed } from "../syntax/scopes";
import { entityName, namedDeclarationOf } from "../syntax/values";
import type { Ownership } from "./owned-instance";

/** The code that makes a class a singleton: what stands in the way of deleting it, and its deletion. */
export class Machinery {
  /** The calls of `init`, or the constructions that fill the slot, of a singleton that start-up code creates. */
  readonly creations: readonly ts.Node[];
  private readonly old: Predecessor | undefined;
  private readonly recipe: OldRecipe | { readonly obstacle: ts.Node } | undefined;
  /** Functions like `reset` and `hasInstance` that touch the slot and that nothing calls. They go too. */
  private readonly unusedHelpers: readonly ts.Node[];

  constructor(
    private readonly project: TsProject,
    private readonly singleton: TsSingleton,
  ) {
    const { type } = singleton;
    const old = type && new Predecessor(project, type, singleton);
    this.old = old;
    this.recipe = old && readRecipe(project, old);
    const isUnused = (unit: ts.Node): boolean =>
      isFunction(unit) &&
      !project.isTest(unit) &&
      (!isClass(unit.parent) || isStatic(unit)) &&
      entityName(unit) !== undefined &&
      project.references.to(unit).values.length === 0;
    this.unusedHelpers = [...new Set(old?.otherSlotMentions().map(unitOf))].filter(isUnused).map(namedDeclarationOf);
    const creatorCalls = old?.creator
      ? project.references.to(old.creator).values.flatMap((each) => invocationOf(each) ?? [])
      : [];
    this.creations =
      type && old?.builds === "when-told" && old.isFilledByConstructor
        ? project.hierarchy.constructionsOf(type)
        : creatorCalls;
  }

  obstacles(): Reason[] {
    const { project, singleton, old, recipe } = this;
    const { name } = singleton;
    const reason = (code: string, node: ts.Node, message: string): Reason => ({ code, message, at: spanOf(node) });
    const [{ entity }] = singleton.accessors;
    if (!old || !recipe)
      return [
        reason(
          "foreign-class",
          entity,
          `${name} is not one class of this project, so it has no constructor to open. Inject it everywhere instead.`,
        ),
      ];
    if ("obstacle" in recipe)
      return [
        reason(
          "unusual-accessor",
          recipe.obstacle,
          `How ${name} is built cannot be told apart from this code. Move the building into a function of its own first.`,
        ),
      ];

    const isGoing = (node: ts.Node): boolean =>
      [...this.parts(old), ...singleton.machinery].some((part) => isWithin(node, part));
    const uses = new Set(project.singletons.usesOf(singleton).map(({ reference }) => reference));
    const mocks = accessorMocks(project, singleton);
    const found = singleton.accessors
      .filter(({ form }) => form !== "new")
      .map((each) => project.references.to(each.entity));
    const others = [
      ...found.flatMap(({ values, types }) => [...values, ...types]).filter((each) => !uses.has(each)),
      ...old.otherSlotMentions(),
    ];
    return [
      ...found.flatMap(({ unclear }) => unclear),
      ...mocks.map((node) =>
        reason(
          "accessor-mocked",
          node,
          `This test swaps ${name}'s accessor or slot, which will be gone. Pass the mock in instead, once ${name} is injected.`,
        ),
      ),
      ...others
        .filter((node) => !isGoing(node) && !mocks.includes(node))
        .map((node) =>
          reason(
            "still-needed",
            node,
            `This needs ${name}'s accessor or slot, other than to fetch the instance. Remove this code, or what calls it, first.`,
          ),
        ),
    ];
  }

  dependents(): string[] {
    const entities = [...this.singleton.accessors.map(({ entity }) => entity), ...this.unusedHelpers];
    return entities.map(this.project.references.to).flatMap(({ aliases }) => aliases.map(fileOf));
  }

  /** Deletes it, and says how an entry point builds an instance from now on. */
  dismantle(edits: CodeEdits, like: TsUse | undefined): { build: Ownership["build"]; typeAt: Substitutes["typeAt"] } {
    const { old, recipe, singleton, project } = this;
    if (!old || !recipe || "obstacle" in recipe) throw new Error("Obstacles must be checked first");
    const { type } = old;
    const self = entityName(type) ?? singleton.name;
    const filler = old.isFilledByConstructor ? undefined : old.filler;
    const { creation } = recipe;
    const buildsPlainly =
      recipe.before.length + recipe.after.length === 0 && creation === singleton.origin && ts.isNewExpression(creation);
    const takesArguments = filler !== undefined && parametersOf(filler).length > 0;
    const isInline =
      old.isFilledByConstructor || (buildsPlainly && (!takesArguments || passesThrough(filler, creation)));
    const factory = isInline ? undefined : this.addFactory(edits, old, recipe, self);
    const retired = old.place === "export" ? new RetiredExport(edits, type, self, old.accessor.entity) : undefined;
    const gone = this.parts(old).filter((part) => !retired || part !== old.accessor.entity);
    if (old.isFilledByConstructor) freeConstructor(edits, recipe);
    retired?.retire();
    const orphans = orphansOf(edits, gone, [...recipe.before, creation, ...recipe.after]);
    for (const part of [...gone.filter((each) => !orphans.some((orphan) => isWithin(each, orphan))), ...orphans]) {
      removePart(edits, part);
      for (const alias of isFunction(part) || ts.isVariableDeclaration(part)
        ? project.references.to(project.names.follow(part) ?? part).aliases
        : [])
        removeExport(edits, alias);
    }
    openConstructor(edits, type);

    const build: Ownership["build"] = (site, existing) => {
      const className = retired ? retired.classAt(site, "value") : edits.refer.value(type, site);
      const call = existing ?? like?.node;
      const passed = call && (ts.isCallExpression(call) || ts.isNewExpression(call)) ? [...(call.arguments ?? [])] : [];
      const defaults =
        takesArguments && isInline
          ? parametersOf(filler)
              .slice(passed.length)
              .flatMap(({ initializer }) => initializer ?? [])
          : [];
      const own = ts.isNewExpression(creation) && isInline && !takesArguments ? creation : undefined;
      const given = (own ? (own.arguments ?? []) : [...passed, ...defaults]).map((each) =>
        existing && isWithin(each, existing) ? edits.take(spanOf(each)) : edits.refer.copy(each, site),
      );
      const types = (own?.typeArguments ?? []).map((each) => edits.refer.copy(each, site));
      if (className === undefined || [...given, ...types].includes(undefined)) {
        throw new Unspellable(
          "out-of-reach",
          spanOf(creation),
          `${singleton.name} is built from something that its entry point cannot name. Export that first.`,
        );
      }
      return factory
        ? `${className}.${factory}(${given.join(", ")})`
        : `new ${className}${types.length > 0 ? `<${types.join(", ")}>` : ""}(${given.join(", ")})`;
    };
    return { build, typeAt: (site) => (retired ? retired.classAt(site, "type") : edits.refer.type(type, site)) };
  }

  private parts(old: Predecessor): ts.Node[] {
    const { accessors, slots, machinery } = this.singleton;
    const functions = accessors.filter(({ form }) => form !== "new").map(({ entity }) => namedDeclarationOf(entity));
    const fillings = machinery.filter(ts.isStatement).filter((each) => !isFunction(each));
    const all = [
      ...new Set([
        ...old.parts,
        ...functions,
        ...fillings,
        ...slots.flatMap(({ declaration }) => declaration ?? []),
        ...this.unusedHelpers,
      ]),
    ];
    return all.filter((part) => !all.some((other) => other !== part && isWithin(part, other)));
  }

  /** Where building takes more than a `new`, those steps stay with the class, as a factory that keeps nothing. */
  private addFactory(edits: CodeEdits, old: Predecessor, recipe: OldRecipe, self: string): string {
    const { type, filler } = old;
    if (recipe.creation.getSourceFile() !== type.getSourceFile()) {
      throw new Unspellable(
        "unusual-accessor",
        spanOf(recipe.creation),
        `Building ${self} takes several steps in another file than its class. Move them into the class first.`,
      );
    }
    const style = edits.styleAt(type);
    const name = freeName("create", (each) => this.project.names.member(type, each) !== undefined);
    const local = freeName("instance", (each) =>
      [...recipe.before, ...recipe.after].some((step) =>
        tokensNamed(step, each).some(
          (token) => !ts.isPropertyAccessExpression(token.parent) || token.parent.name !== token,
        ),
      ),
    );
    const { before, creation, after } = liftRecipe(edits, old, recipe, self, local);
    const steps =
      after.length > 0
        ? [`const ${local} = ${creation}${style.semicolon}`, ...after, `return ${local}${style.semicolon}`]
        : [`return ${creation}${style.semicolon}`];
    const isAsync = filler !== undefined && hasModifier(filler, ts.ModifierFlags.Async);
    const returns = style.typed ? `: ${isAsync || old.accessor.isAsync ? `Promise<${self}>` : self}` : "";
    const parameters = filler ? parametersOf(filler).map((each) => each.getText()) : [];
    const header = `${style.explicitPublic ? "public " : ""}static ${isAsync ? "async " : ""}${name}(${parameters.join(", ")})${returns}`;
    addMembers(edits, type, { methods: [block(style, header, [...before, ...steps])] }, [
      ...this.parts(old),
      ...membersOf(type).filter(onlyHides),
    ]);
    return name;
  }
}

function removeExport(edits: CodeEdits, alias: ts.Node): void {
  if (ts.isExportSpecifier(alias)) {
    const { elements, parent } = alias.parent as ts.NamedExports;
    if (elements.length === 1) edits.removeStatement(parent);
    else edits.removeFromList(elements.map(spanOf), (index) => elements[index] === alias);
  } else if (ts.isExportAssignment(alias) || ts.isBinaryExpression(alias) || ts.isObjectLiteralExpression(alias.parent))
    removePart(edits, alias);
}
