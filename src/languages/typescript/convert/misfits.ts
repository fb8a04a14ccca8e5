/** Why a class cannot have a style. */
import * as ts from "typescript/ast";
import { runBy } from "../../../model/body";
import type { StyleDefinition } from "../../../model/styles";
import type { Reason } from "../../../model/text";
import { unitOf } from "../syntax/execution";
import {
  descendants,
  enclosing,
  hasModifier,
  isThis,
  isWithin,
  isWritten,
  nameOf,
  spanOf,
  topStatementOf,
} from "../syntax/nodes";
import type { TsConversion } from "./conversion";
import { passesThrough, readRecipe } from "./old-recipe";
import type { Predecessor } from "./predecessor";
import { parametersOf } from "./signature";

const reason = (code: string, node: ts.Node, message: string): Reason => ({ code, message, at: spanOf(node) });

export function misfitOf(conversion: TsConversion, style: StyleDefinition): Reason | undefined {
  const old = conversion.existing;
  if (old?.staysFor(style.id)) return undefined;
  return classMisfit(conversion, style) ?? (old && restyleMisfit(conversion, old, style));
}

function classMisfit(conversion: TsConversion, { id }: StyleDefinition): Reason | undefined {
  const { node, name, at } = conversion.type;
  const home = node.getSourceFile();
  const unfit = (message: string): Reason => ({ code: "style-does-not-fit", message, at });
  if (hasModifier(node, ts.ModifierFlags.Abstract)) {
    return {
      code: "abstract-class",
      message: `${name} is abstract, so there is no instance to hand out. Choose one of its subclasses.`,
      at,
    };
  }
  if (node.typeParameters && conversion.isTyped && ["getter", "module", "async"].includes(id)) {
    return unfit(`${name} is generic, and the ${id} style has no place for its type arguments. Choose the lazy style.`);
  }
  const isNested =
    !ts.isSourceFile(unitOf(node)) ||
    !ts.isSourceFile(topStatementOf(node).parent) ||
    (!ts.isClassExpression(node) && node.parent !== home);
  if (isNested && (id === "module" || id === "global")) {
    return unfit(
      `${name} is not declared at the top of its file, which the ${id} style needs. Move it there, or choose the lazy style.`,
    );
  }
  const replacesExports = home.statements.some((each) => ts.isExportAssignment(each) && each.isExportEquals);
  const isInVariable = ts.isVariableDeclaration(node.parent) && nameOf(node.parent) === name;
  if (id === "module" && (replacesExports || (ts.isClassExpression(node) && !isInVariable))) {
    return unfit(
      `The way ${name} is exported leaves no name under which its file could build an instance. Choose the eager style.`,
    );
  }
  if (id === "async" && !conversion.asyncSetup()) {
    return unfit(
      `${name} has no async init() or static async create() for the async style to await. Add one, or choose the lazy style.`,
    );
  }
  return undefined;
}

function restyleMisfit(
  conversion: TsConversion,
  old: Predecessor,
  { id, builds }: StyleDefinition,
): Reason | undefined {
  const { project } = conversion;
  const { name, node: type } = conversion.type;
  const { entity } = old.accessor;
  if (old.accessor.isAsync) {
    return reason(
      "style-does-not-fit",
      entity,
      `${name} is handed out once its set-up has been awaited, which the ${id} style cannot do. Keep its accessor as it is.`,
    );
  }
  if (!old.singleton.filling || old.parts.some((part) => isWithin(type, part))) {
    return reason(
      "unknown-creation",
      entity,
      `The instance of ${name} is not built by code that could move into its class. Build it beside the class, under its name, first.`,
    );
  }
  const recipe = readRecipe(project, old);
  if ("obstacle" in recipe) {
    return reason(
      "accessor-does-more",
      recipe.obstacle,
      `This does more than build ${name} once and hand it out, and the ${id} style has no place for it. Move it into the constructor or a method first.`,
    );
  }
  const steps = [...recipe.before, ...recipe.after];
  const takesOwnArguments = old.creator !== undefined && parametersOf(old.creator).length > 0;
  if (
    (takesOwnArguments && !passesThrough(old.creator, recipe.creation)) ||
    (id === "async" && !old.isFilledByConstructor && (steps.length > 0 || !ts.isNewExpression(recipe.creation)))
  ) {
    return reason(
      "accessor-does-more",
      steps[0] ?? recipe.creation,
      `This does more than pass arguments to the constructor of ${name}, and the ${id} style has no place for it. Move it into the constructor first.`,
    );
  }
  const perClass = old.parts
    .flatMap((part) => descendants(part, (each): each is ts.Node => isThis(each)))
    .find((each) => project.names.resolve(each) === type);
  if (perClass && conversion.hasSubclasses()) {
    return reason(
      "accessor-serves-subclasses",
      perClass,
      `Through "this", the subclasses of ${name} get instances of their own, which the ${id} style would end. Give each its own accessor first.`,
    );
  }
  if (old.isFilledByConstructor && conversion.hasSubclasses()) {
    return reason(
      "accessor-serves-subclasses",
      old.singleton.filling.node,
      `The subclasses of ${name} fill its slot through this constructor, which the ${id} style would end. Give each its own accessor first.`,
    );
  }
  const building = runBy(conversion.construction());
  const reentry = old.isFilledByConstructor
    ? project.singletons.usesOf(old.singleton).find((use) => building.has(project.bodies.at(use.node)))
    : undefined;
  if (reentry) {
    return reason(
      "builds-itself",
      reentry.node,
      `This asks for ${name} while its constructor runs, which only works because the constructor fills the slot early. Hand it "this" instead.`,
    );
  }
  const others = old.otherSlotMentions();
  const staysEmptiable =
    builds !== "at-load" &&
    id !== "async" &&
    (id === "global"
      ? others.every((each) => each.getSourceFile() === type.getSourceFile())
      : conversion.canKeepSlot());
  const blocker = staysEmptiable
    ? undefined
    : others.find(
        (each) =>
          id !== "eager" ||
          isWritten(each) ||
          !enclosing(each, ts.isConstructorDeclaration) ||
          !conversion.canKeepSlot(),
      );
  return (
    blocker &&
    reason(
      "slot-used-elsewhere",
      blocker,
      `This reads or resets the slot of ${name}, which the ${id} style does not keep in that form. Remove it first, or choose another style.`,
    )
  );
}
