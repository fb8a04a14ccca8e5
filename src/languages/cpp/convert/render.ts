import type { ConversionPlan } from "../../../model/conversion";
import type { Reason, Span } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { CppFunction } from "../analysis/functions";
import { accepts, isVariadic, selectOverloads } from "../analysis/overloads";
import type { CppEdits } from "../edit/edits";
import type { Handle } from "../singletons/singleton";
import { declarationsBy, isLocal, parametersOf } from "../syntax/declarations";
import { ClassWriter } from "./class-writer";
import { closeConstructors, closeCopying, isCopyable, keepDefaultConstructor, openConstructors } from "./closing";
import type { CppConstruction } from "./constructions";
import type { CppConversion } from "./converter";
import { copiesOf } from "./copies";
import { holdingOf } from "./holders";
import {
  addExplicit,
  addGuard,
  addScoped,
  befriendDeleter,
  CREATE,
  type Creator,
  crtpBaseFor,
  type Reader,
} from "./life-cycles";
import { destroyedLater, endsBeforeExit, secondInstance, usedWhileDestroyed } from "./lifetime";
import { type Accessor, callOnce, doubleChecked, type Kept, meyers, type Ownership, plainRecipe } from "./on-demand";
import { NO_PARAMETERS, parametersLike } from "./parameters";
import type { Remarks } from "./rendered";
import { argumentsText, SiteRewriter } from "./rewrite-sites";
import { type Code, returnType } from "./spelling";
import { buildersOf, destructionEffect, needsDestroying, sharesItself } from "./traits";
import { UseAdapter } from "./uses";

/** Spells one plan: the old style goes, the new one comes, the class closes, and constructions follow. */
export class ConversionRenderer {
  private readonly writer: ClassWriter;
  private readonly cautions: Reason[] = [];
  private readonly reader: Reader;
  /** The accessor that stays, with another body. */
  private readonly staying: CppFunction | undefined;

  constructor(
    private readonly conversion: CppConversion,
    private readonly edits: CppEdits,
    private readonly plan: ConversionPlan<CppConstruction>,
  ) {
    const { project, type, singleton, existing, old } = conversion;
    const { accessor } = singleton ?? {};
    this.writer = new ClassWriter(project, edits, type, old?.machinery.builds()[0]?.node);
    this.staying = accessor?.owner === type ? accessor : undefined;
    const returns: Handle =
      accessor && (accessor.owner || singleton?.returns === "shared")
        ? (singleton?.returns ?? "reference")
        : "reference";
    const wasOptional =
      /when-told|by-owner/.test(existing?.builds ?? "") &&
      !accessor?.definitions.some(({ text }) => /\bthrow\b/.test(text));
    this.reader = { name: plan.accessorName, returns, mayBeNull: returns !== "reference" && wasOptional };
  }

  render(): Remarks {
    const { conversion, writer, plan, cautions } = this;
    const { project, type, existing } = conversion;
    const byOwner = plan.style.builds === "by-owner";
    const closes = plan.closing !== undefined || byOwner;
    const refusals = closes ? copiesOf(project, type) : [];
    if (refusals.length > 0) return { refusals };
    if (!conversion.has(plan.style)) this.giveStyle();
    const addsCopyOperations = plan.style.id !== "crtp" && isCopyable(project, writer);
    if (byOwner && existing) openConstructors(project, writer);
    if (byOwner && addsCopyOperations) keepDefaultConstructor(project, writer);
    if (closes) closeCopying(project, writer, plan.closing ?? "protected", addsCopyOperations);
    if (byOwner && existing?.builds !== "by-owner")
      cautions.push(...secondInstance(project, type, conversion.constructions(), conversion.otherWaysIn()));
    if (plan.closing && !byOwner) this.close(plan.closing);
    writer.write();
    return { cautions };
  }

  private giveStyle(): void {
    const { conversion, writer, plan, reader, staying } = this;
    const { project, type, old } = conversion;
    const { id, builds } = plan.style;
    const creators = builds === "by-owner" ? [] : this.creators();
    const destroyer = id === "explicit" ? old?.destroyer : undefined;
    const kept: Kept = old?.dismantle(writer, old.outsiders(destroyer).length > 0, destroyer) ?? {};
    const [{ recipe, parameters } = { recipe: plainRecipe(type.name, "()"), parameters: NO_PARAMETERS }] = creators;
    const addReader = (body: Code): void => {
      const taken = builds === "on-demand" ? parameters : NO_PARAMETERS;
      if (staying) writer.redefine(staying, body);
      else
        writer.addFunction({
          name: reader.name,
          returns: (self) => returnType(reader.returns, self),
          parameters: taken,
          body,
        });
    };
    const ownership = kept.slot ? "leaked" : this.ownership();
    const accessor: Accessor = {
      self: type.name,
      recipe,
      returns: reader.returns,
      ownership,
      needsDestroying: needsDestroying(project, type),
      parameterNames: parameters.names,
    };
    if (id === "meyers") addReader(meyers(accessor));
    else if (id === "call-once") addReader(callOnce(accessor));
    else if (id === "double-checked") addReader(doubleChecked(accessor, kept));
    else if (id === "explicit") addExplicit(writer, accessor, reader, creators, destroyer, addReader);
    else if (id === "scoped") addReader(addScoped(writer, reader));
    else {
      for (const { node } of staying?.declarations ?? []) writer.remove(node);
      if (id === "guard") addGuard(writer);
      else writer.addBase(`${crtpBaseFor(project, writer, reader)}<${ownName(conversion)}>`);
    }
    const isOnHeap =
      id === "explicit" ||
      (ownership !== "leaked" &&
        builds === "on-demand" &&
        (id !== "meyers" || recipe.after("").length + recipe.before.length > 0));
    if (isOnHeap) befriendDeleter(project, writer, type.name);
    if (old && id === "explicit") this.cautions.push(...usedWhileDestroyed(project, old.machinery.singleton, "throw"));
    if (old) this.cautions.push(...new UseAdapter(conversion, old, writer, plan, reader).adapt());
  }

  private ownership(): Ownership {
    const { project, type, singleton, old } = this.conversion;
    if (
      this.reader.returns === "shared" ||
      (sharesItself(project, type) && (!singleton || !/^(object|pointer)$/.test(singleton.holding)))
    )
      return "shared";
    const sites = this.plan.closing ? this.conversion.sites().found : [];
    const leaked = old?.machinery.builds().length
      ? old.machinery.leaks
      : sites.length > 0 && sites.every((site) => holdingOf(project, site)?.kind === "pointer");
    // A destructor that never ran must not start to, unless nobody could tell.
    return leaked && destructionEffect(project, type) ? "leaked" : "owned";
  }

  /** The ways to build the instance. Only the explicit style can offer more than one. */
  private creators(): Creator[] {
    const { conversion, plan } = this;
    const { project, type, old, existing, singleton } = conversion;
    const passing = plan.arguments;
    if (old && existing?.builds !== "by-owner") {
      const recipe = { ...old.machinery.recipe(), ...(singleton?.isTemplated && { built: type.name }) };
      const taker = existing?.builds === "when-told" ? singleton?.creators[0] : singleton?.accessor;
      const parameters = taker ? parametersLike(taker) : NO_PARAMETERS;
      if (passing.kind !== "moved") return [{ recipe, parameters }];
      if (
        recipe.arguments.slice(1, -1).replace(/\s/g, "") !== parameters.passed.replace(/\s/g, "") ||
        recipe.before.length + recipe.after("").length > 0
      )
        throw this.lacksArguments(taker?.first.name ?? type.at);
      return [
        {
          recipe: { ...recipe, arguments: `(${argumentsText(passing.like ?? { given: [] })})` },
          parameters: NO_PARAMETERS,
        },
      ];
    }
    const builders = buildersOf(project, type);
    const filled =
      plan.closing && builders.length === 0
        ? conversion.constructions().find(({ given }) => given.length > 0)
        : undefined;
    if (filled && !type.body.text.includes("using "))
      throw new Unspellable(
        "indirect-construction",
        filled.at,
        `This initialises a ${type.name} field by field, which a closed class does not allow. Give it a constructor first.`,
      );
    if (passing.kind === "moved") {
      const given = passing.like ? argumentsText(passing.like) : "";
      return [
        {
          recipe: plainRecipe(type.name, given && passing.like?.site?.isBraced ? `{${given}}` : `(${given})`),
          parameters: NO_PARAMETERS,
        },
      ];
    }
    const usable = builders.filter((each) => !isVariadic(each) && !each.first.node.parent?.is("template_declaration"));
    const [like] = plan.closing ? conversion.constructions() : [];
    const fitting = like
      ? selectOverloads(project, builders, like.given)
      : [usable.find((each) => accepts(each, 0)) ?? usable[0] ?? builders[0] ?? []].flat();
    const chosen = plan.style.id === "explicit" && fitting.every((each) => usable.includes(each)) ? usable : fitting;
    if (
      chosen.some((each) => !usable.includes(each)) ||
      (plan.style.id !== "explicit" && chosen.length > 1) ||
      (like?.given.length && chosen.length === 0)
    )
      throw new Unspellable(
        "unclear-constructor",
        like?.at ?? type.at,
        `The accessor of ${type.name} must repeat the parameters of one plain constructor, and it is not clear which. Add or keep just the one that it should call.`,
      );
    if (
      singleton &&
      plan.style.builds === "on-demand" &&
      chosen.some(({ first }) => parametersOf(first).length > 0) &&
      singleton.accessor
    )
      throw this.lacksArguments(like?.at ?? type.at);
    const lists = chosen.length > 0 ? chosen.map(parametersLike) : [NO_PARAMETERS];
    return lists.map((parameters) => ({ parameters, recipe: plainRecipe(type.name, `(${parameters.passed})`) }));
  }

  private lacksArguments(at: Span): Unspellable {
    const message = `${this.conversion.type.name} is built with arguments that its uses do not have. Choose the explicit style, or let the constructor find them itself.`;
    return new Unspellable("uses-lack-arguments", at, message);
  }

  private close(closing: "private" | "protected"): void {
    const { conversion, writer, edits, plan, reader } = this;
    const { project, type, singleton } = conversion;
    const builder = conversion.has(plan.style) ? conversion.old?.machinery.builds()[0] : undefined;
    // Code that stays as it is must still reach the constructor, which `make_unique` and outsiders cannot.
    const isLockedOut =
      builder && (builder.node.is("call_expression") || project.classes.around(builder.node) !== type);
    if (!isLockedOut) closeConstructors(project, writer, closing);
    const sites = conversion.sites().found;
    const keepsArguments = plan.arguments.kind === "parameters";
    const [only] = sites;
    if (only && builder && !singleton?.accessor?.owner)
      throw new Unspellable(
        "unusual-accessor",
        only.node,
        `${type.name} is handed out by ${singleton?.accessorName}, which is no member of it. Call that here, or change the style.`,
      );
    if (plan.style.id !== "explicit")
      new SiteRewriter(project, edits, type, { ...reader, keepsArguments }).rewrite(sites);
    else {
      const rewriter = new SiteRewriter(project, edits, type, { name: CREATE, returns: "reference", keepsArguments });
      const variable = only?.variable;
      if (
        only &&
        variable &&
        isLocal(variable) &&
        declarationsBy(variable.node).length === 1 &&
        endsBeforeExit(project, type, only)
      ) {
        rewriter.rewriteAsScope(only, variable, { ...reader, keepsArguments: false });
        return;
      }
      rewriter.rewrite(sites);
    }
    this.cautions.push(...destroyedLater(project, type, sites));
  }
}

/** In its list of bases, a template must name itself with its arguments. */
function ownName({ type }: CppConversion): string {
  const parameters = (type.isTemplate ? type.node.parent?.field("parameters")?.parts : undefined) ?? [];
  const names = parameters.map(
    (each) =>
      (each.child("type_identifier") ?? each.field("name") ?? each.field("declarator"))?.text +
      (each.text.includes("...") ? "..." : ""),
  );
  return names.length > 0 ? `${type.name}<${names.join(", ")}>` : type.name;
}
