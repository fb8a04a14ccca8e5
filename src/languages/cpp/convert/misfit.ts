import type { StyleDefinition } from "../../../model/styles";
import type { Reason, Span } from "../../../model/text";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { parametersOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import type { CppConversion } from "./converter";
import { sharesItself, unimplementedMethod } from "./traits";

const reason = (code: string, { file, start, end }: Span, message: string): Reason => ({
  code,
  message,
  at: { file, start, end },
});

/** Why the class cannot be given this style. */
export function misfitOf(conversion: CppConversion, style: StyleDefinition): Reason | undefined {
  const { project, type, singleton, old } = conversion;
  const { name, node } = type;
  const unfit = (at: Span, problem: string): Reason =>
    reason("style-does-not-fit", at, `${name} cannot have the ${style.id} style: ${problem}.`);
  if (conversion.has(style)) return undefined;
  if (node.enclosing("compound_statement") || node.is("union_specifier") || !node.field("name") || macroCallOf(node))
    return unfit(type.at, "it is local, unnamed, a union or made by a macro. Declare it as a class of its own first");
  const isBuiltElsewhere = singleton && (style.builds === "by-owner" || old?.machinery.builds().length);
  const pure = isBuiltElsewhere ? undefined : unimplementedMethod(project, type);
  if (pure)
    return reason(
      "abstract-class",
      pure.first.name,
      `${name} is abstract, as ${pure.name} has no body, so there can be no instance of it. Choose a subclass.`,
    );
  const isAggregate = project.classes.constructors(type).length === 0;
  const aggregate =
    isAggregate && style.builds === "by-owner"
      ? conversion.sites().found.find(({ given }) => given.length > 0)
      : undefined;
  if (aggregate) return unfit(aggregate.node, "this initialises it field by field. Give it a constructor first");
  if (!singleton || !old) return undefined;

  const macro = macroWithMore(project, singleton);
  if (macro) return macro;
  const generic = [singleton.accessor ?? [], singleton.creators]
    .flat()
    .find(({ first }) => first.node.parent?.is("template_declaration") && parametersOf(first).length > 0);
  if (generic)
    return reason(
      "unusual-accessor",
      generic.first.name,
      `${generic.name} is a template that passes any arguments on to ${name}. Give it the constructor's parameters first.`,
    );
  const returned = singleton.accessor && project.types.ofDeclaration(singleton.accessor.first);
  if (
    singleton.accessor &&
    singleton.returns === "shared" &&
    (returned?.layers[0] !== "shared" || !/^(meyers|call-once|explicit)$/.test(style.id))
  )
    return unfit(
      singleton.accessor.first.name,
      "its callers expect a smart pointer. Choose meyers, call-once or explicit, which can give a shared_ptr",
    );
  if (style.builds === "by-owner" && conversion.existing?.builds !== "by-owner" && sharesItself(project, type))
    return unfit(type.at, "it needs a shared_ptr to own it. Choose the explicit style");
  const [use] = style.id === "guard" ? project.singletons.usesOf(singleton) : [];
  if (use) return unfit(use.at, "this needs the accessor, which that style lacks. Inject the instance first");
  const [outsider] = old.outsiders(style.id === "explicit" ? old.destroyer : undefined);
  if (!outsider || (style.id === "double-checked" && old.canKeepSlot())) return undefined;
  const way = old.canKeepSlot() ? "Choose double-checked, which keeps the slot, or remove this" : "Remove this first";
  return reason(
    "slot-used-elsewhere",
    outsider,
    `This reaches into how ${name} is held, which the ${style.id} style does differently. ${way}.`,
  );
}

/** A macro call can be written out only if the accessor's definition is all that it stands for. */
export function macroWithMore(project: CppProject, { macro, name, isTemplated }: CppSingleton): Reason | undefined {
  const parts =
    macro?.parent && !isTemplated
      ? project.statementsIn(macro.parent).filter((each) => macroCallOf(each) === macro && each.text !== ";")
      : [];
  return macro && parts.length > 1
    ? reason(
        "unusual-accessor",
        macro,
        `This macro declares more of ${name} than its accessor. Write it out in the class first.`,
      )
    : undefined;
}
