import { runBy } from "../../../model/body";
import type { ConversionPlan } from "../../../model/conversion";
import type { Reason } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, constructorsOf, hasModifier, isPrimary, isStorage } from "../code/declarations";
import { ownDescendants, THROWS } from "../code/syntax";
import type { ClassEdits } from "../edits";
import type { ClassSingleton } from "../recognition/singleton";
import { borrowImports } from "./borrowed-imports";
import { type ClassConstruction, movedArguments } from "./constructions";
import type { ClassConversion } from "./conversion";
import { dismantling } from "./dismantle";
import { forwardingHead, keptHead } from "./heads";
import { install, selfType } from "./install";
import { mainPartOf } from "./main-part";
import { MemberList } from "./member-list";
import { recipeOf } from "./recipe";
import { type AccessorCall, type Head, hasOpenSlot } from "./spelling";
import { frameworkCautions } from "./ways-in";

type Plan = ConversionPlan<ClassConstruction>;

/** Whether the singleton is a sound one of that style already. */
export function keepsMachinery({ style: old, slot, accessor, slotKind }: ClassSingleton, style: string): boolean {
  const isRacy = style === "double-checked" && slotKind === "plain" && !hasModifier(slot, "volatile");
  const isExposed = slot === accessor && slot.kind === "field" && !slot.isReadOnly;
  const isUnlocked = slotKind === "lazy" && /\b(false|None)\s*\)$/.test(slot.value?.text ?? "");
  return old === style && !isUnlocked && !isRacy && !isExposed;
}

/** How the class's own code fetches the instance. Undefined for an accessor that needs arguments or throws. */
export function fetchInClass({ accessor }: ClassSingleton): string | undefined {
  if (accessor.parameters.length > 0 || accessor.node.child("throws")) return undefined;
  return accessor.kind === "method" ? `${accessor.name}()` : accessor.name;
}

export function renderConversion(edits: ClassEdits, cautions: Reason[], conversion: ClassConversion, plan: Plan): void {
  const { project, spelling, type, singleton } = conversion;
  const style = plan.style.id;
  const home = singleton?.home ?? type;
  const site =
    (singleton && home.declarations.find((each) => each.holds(singleton.accessor.node))?.field("body")) ??
    mainPartOf(home).field("body");
  if (!site) throw new Unspellable("style-does-not-fit", home.at, `${home.name} has no body. Give it one first.`);
  const separate = conversion.constructions().filter(({ isShared }) => !isShared);
  if (!plan.closing && style === "enum" && separate[0]) {
    const message = `${type.name} is constructed here, and an enum cannot be. Use convert, which rewrites this.`;
    throw new Unspellable("style-does-not-fit", separate[0].at, message);
  }
  const redirected = plan.closing ? separate : [];
  const closes = style === "enum" || plan.closing !== undefined;
  const newConstructor = closes
    ? close(edits, cautions, type, style === "enum" ? "private" : (plan.closing ?? "private"), style)
    : undefined;
  const copyGuards = (fetch: string | undefined, slotPath: string | undefined): string[] =>
    (closes && spelling.closeCopies?.(edits, type, style, fetch, slotPath)) || [];

  if (singleton && keepsMachinery(singleton, style)) {
    const { accessor, accessorName, slot } = singleton;
    const form = accessor.kind === "method" ? "call" : "read";
    const list = new MemberList(edits, home, site);
    if (newConstructor) list.addMethod(newConstructor);
    for (const member of copyGuards(fetchInClass(singleton), slot.name)) list.addLast(member);
    list.flush();
    for (const each of redirected) redirect(edits, conversion, each, accessorName, form);
  } else {
    const old = singleton && { ...dismantling(project, singleton, style), singleton };
    const fresh = (): [Head, ...Head[]] => freshHeads(edits, conversion, plan, site);
    const heads: [Head, ...Head[]] = old
      ? [keptHead(spelling, old.singleton, plan.accessorName, old.recipe ?? fresh()[0].recipe)]
      : fresh();
    const [{ name, parameters, model }] = heads;
    const takesArguments = parameters !== undefined && parameters !== "()";
    const keepsField = style === "enum" && singleton && isStorage(singleton.accessor);
    spelling.reshape?.(edits, type, style);
    install(edits, spelling, {
      style,
      type,
      home,
      site,
      heads,
      old,
      newConstructor,
      redirected: redirected.map((each) => each.site.node),
      extras: ({ slotPath }) =>
        copyGuards(
          takesArguments || (hasOpenSlot(style) && model?.node.child("throws")) ? undefined : `${name}()`,
          slotPath,
        ),
    });
    const form = keepsField || parameters === undefined ? "read" : takesArguments ? "call-with-arguments" : "call";
    for (const each of redirected.filter(({ at }) => !old?.creations.some((store) => store.holds(at))))
      redirect(edits, conversion, each, keepsField ? singleton.accessorName : name, form);
    if (singleton?.builds === "when-told") {
      const message = `${type.name} is created here today. It will now be built when first asked for, and running this again will not replace it. Check that nothing relies on that.`;
      cautions.push({
        code: "built-on-demand",
        message,
        at: (singleton.stores.find(({ member }) => member === singleton.filler)?.node ?? site).span,
      });
    }
    cautions.push(...failureCautions(conversion, style, redirected));
  }
  if (closes && !conversion.isClosed()) cautions.push(...conversion.waysIn().cautions);
  if (!plan.closing) cautions.push(...frameworkCautions(project, type));
  if (singleton && singleton.building.length > 1) {
    const message = `This will get the shared ${type.name}, which its accessor sets up further. Check that this does no harm.`;
    cautions.push(...redirected.map(({ at }) => ({ code: "set-up-added", message, at })));
  }
}

function freshHeads(edits: ClassEdits, conversion: ClassConversion, plan: Plan, site: SyntaxNode): [Head, ...Head[]] {
  const { project, spelling, type } = conversion;
  const models = plan.closing ? conversion.constructors() : conversion.simplestConstructor();
  const hides = spelling.hasProperties && project.types.membersNamed(type, plan.accessorName).length > 0;
  const lead = (isInternal: boolean): string => `${isInternal ? "internal" : "public"} ${hides ? "new " : ""}`;
  const takesArguments = plan.arguments.kind === "parameters" && models.some(({ parameters }) => parameters.length > 0);
  const name =
    plan.accessorName === spelling.usualAccessorName(false)
      ? spelling.usualAccessorName(takesArguments)
      : plan.accessorName;
  const clash = name === plan.accessorName ? undefined : conversion.clash(name);
  if (clash)
    throw new Unspellable(
      "name-taken",
      clash,
      `${type.name} cannot get an accessor called ${name}, as this has that name. Rename it, or choose another name for the accessor.`,
    );
  const like = plan.arguments.kind === "moved" ? plan.arguments.like : undefined;
  const required = type.members.find((each) => hasModifier(each, "required"));
  if (required && !(like?.initialiser && like.hasConstantInitialiser)) {
    const message = `${required.name} is required, and an accessor has no value for it. Set it in the constructor first.`;
    throw new Unspellable("style-does-not-fit", required.nameNode, message);
  }
  const [first, ...others] = (takesArguments ? models : []).flatMap((model) => {
    if (model.node.file !== site.file) borrowImports(edits, [model.parameterList ?? model.node], site);
    return model.parameterList
      ? [forwardingHead(type, model, lead(hasModifier(model, "internal")), name, model.parameterList)]
      : [];
  });
  if (first) return [first, ...others];
  const recipe = recipeOf(`new ${selfType(type)}${movedArguments(edits, like, site)}`);
  return [{ lead: lead(false), name, parameters: spelling.hasProperties ? undefined : "()", model: models[0], recipe }];
}

/** Narrows the constructors. Gives one to add where the class has none. */
export function close(
  edits: ClassEdits,
  cautions: Reason[],
  type: ClassType,
  access: string,
  style: string,
): string | undefined {
  const constructors = constructorsOf(type);
  if (type.kind === "enum" && style === "enum") return undefined;
  if (constructors.some(isPrimary) || (type.kind === "record" && edits.project.dialect.id === "java")) {
    const message = `The constructor in the header of ${type.name} cannot be made private, so others can still call it. Write it out as an ordinary class's to close it.`;
    cautions.push({ code: "constructor-stays-open", message, at: type.at });
    return undefined;
  }
  for (const each of constructors)
    if (each.visibility !== "private" && (each.visibility !== access || hasModifier(each, "internal")))
      edits.setAccess(each, access);
  if (constructors.length > 0 || style === "enum") return undefined;
  const header = `${access} ${type.name}()`;
  return edits.styleAt(type.node).bracesOnOwnLine ? edits.block(type.node, header, []) : `${header} {}`;
}

export function redirect(
  edits: ClassEdits,
  conversion: ClassConversion,
  construction: ClassConstruction,
  name: string,
  form: AccessorCall["form"],
): void {
  const { project, spelling, type, singleton } = conversion;
  const { node } = construction.site;
  if (singleton && singleton.instanceType !== type) {
    const message = `${singleton.accessorName} gives a ${singleton.instanceType.name}, and this code builds a ${type.name}. Use the accessor here by hand.`;
    throw new Unspellable("different-results", node, message);
  }
  const written =
    node.field("type") ?? (node.is("method_reference") ? node.parts[0] : project.typeCreatedBy(node)?.node);
  const spelled = edits.typeName(type, node, true);
  const isAsWritten = node.holds(written ?? type.at) && written?.text !== type.name;
  const typeArguments = /<.*>/s.exec(written?.text ?? "")?.[0] ?? "";
  spelling.redirect(edits, construction, {
    owner: isAsWritten && written ? written.text : spelled + typeArguments,
    name,
    form,
  });
}

/** A class initialiser wraps an exception and `Lazy` keeps it, so a handler or a second try fares differently. */
function failureCautions(
  conversion: ClassConversion,
  style: string,
  redirected: readonly ClassConstruction[],
): Reason[] {
  const { project, singleton, type } = conversion;
  if (hasOpenSlot(style) || (singleton && !hasOpenSlot(singleton.style) && singleton.style !== "unlocked")) return [];
  const fetches = [
    ...redirected.map(({ site }) => site.node),
    ...(singleton ? project.usesOf(singleton).map(({ node }) => node) : []),
  ];
  const isCaught = (node: SyntaxNode): boolean =>
    node.ancestry().some((each) => each.role === "body" && each.parent?.child("catch_clause"));
  const handled = fetches.find(isCaught) ?? singleton?.building.find((each) => each.child("catch_clause"));
  const mayThrow = (): boolean =>
    [...runBy(conversion.construction())].some(
      ({ at }) =>
        project.nodeOf(at).is("constructor_declaration", "method_declaration") &&
        ownDescendants(project.nodeOf(at), ...THROWS).length > 0,
    );
  if (!handled || (fetches.includes(handled) && !mayThrow())) return [];
  const message = `If building ${type.name} fails, the ${style} style does not try again, and this handler may see another exception. Choose a style with a lock to keep that.`;
  return [{ code: "error-handling-changes", message, at: handled.span }];
}
