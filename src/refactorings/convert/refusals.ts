import { runBy } from "../../model/body";
import type { Arguments, Construction, Conversion } from "../../model/conversion";
import type { StyleDefinition } from "../../model/styles";
import type { Reason } from "../../model/text";
import { argumentConflicts } from "./arguments";

/** Why the project cannot do with one instance. */
export function refusalsOf(conversion: Conversion, style: StyleDefinition, passing: Arguments): Reason[] {
  if (style.builds === "by-owner") return [];
  const constructions = conversion.constructions(style);
  const separate = constructions.filter(({ isShared }) => !isShared);
  return [
    ...conversion.otherWaysIn(),
    ...selfConstructions(conversion, separate),
    ...(separate.length > 0 ? disposals(conversion) : []),
    ...argumentConflicts(conversion.type.name, constructions),
    ...(style.builds === "when-told" ? repeatedCreations(conversion, separate) : unsuppliedUses(conversion, passing)),
  ];
}

export function selfConstructions(conversion: Conversion, constructions: readonly Construction[]): Reason[] {
  const { name } = conversion.type;
  const duringConstruction = runBy(conversion.construction());
  const message = `Building a ${name} builds another ${name} here, so there cannot be just one. Move that role into a class of its own.`;
  return constructions
    .filter(({ body }) => duringConstruction.has(body))
    .map(({ at }) => ({ code: "builds-itself", message, at }));
}

export function disposals(conversion: Conversion): Reason[] {
  const message = `This ends the life of a ${conversion.type.name}, and would end the shared one for everybody. Remove it, or keep the class as it is.`;
  return conversion.disposals().map((at) => ({ code: "instance-disposed", message, at }));
}

function repeatedCreations(conversion: Conversion, constructions: readonly Construction[]): Reason[] {
  const isOnly = constructions.length === 1 && (conversion.existing?.builds ?? "by-owner") === "by-owner";
  const message = `${conversion.type.name} is constructed more than once, and creating it twice would throw. Construct it in one place, or choose a style that builds on demand.`;
  return constructions
    .filter((each) => !isOnly || each.repetition() === "again")
    .map(({ at }) => ({ code: "created-twice", message, at }));
}

/** Uses of a singleton that start-up code creates pass nothing, so they could not build it on demand. */
function unsuppliedUses({ type, existing }: Conversion, passing: Arguments): Reason[] {
  if (existing?.builds !== "when-told" || passing.kind !== "parameters") return [];
  const message = `${type.name} is created with arguments that its uses do not have. Keep the explicit style, or let the constructor find them itself.`;
  return [{ code: "uses-lack-arguments", message, at: type.at }];
}
