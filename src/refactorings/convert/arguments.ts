import type { Arguments, Construction, Conversion } from "../../model/conversion";
import type { StyleDefinition } from "../../model/styles";
import type { Reason } from "../../model/text";

/** The same constants everywhere move into the accessor; anything else is passed to it. */
export function planArguments(conversion: Conversion, style: StyleDefinition): Arguments {
  const source = conversion.existing?.arguments ?? "constructions";
  if (source !== "constructions") return { kind: source };
  const constructions = conversion.constructions(style);
  const [first] = constructions;
  if (!first) return argumentsWithoutConstructions(conversion, style);
  // Taking the arguments at start-up is what a creator is for.
  if (style.builds === "when-told") return { kind: "parameters" };
  const areMovable = constructions.every((each) => each.isPortable && each.argumentsKey === first.argumentsKey);
  return areMovable ? { kind: "moved", like: first } : { kind: "parameters" };
}

export function argumentsWithoutConstructions(conversion: Conversion, style: StyleDefinition): Arguments {
  const takesThem = style.takesArguments || conversion.needsArguments(style);
  return takesThem ? { kind: "parameters" } : { kind: "moved", like: undefined };
}

/** One instance is built from one set of arguments. */
export function argumentConflicts(name: string, constructions: readonly Construction[]): Reason[] {
  const [first, ...others] = constructions;
  if (!first || constructions.every(({ isShared }) => isShared)) return [];
  const advice = "Pass what differs to its methods instead, or use generate, which leaves constructions alone.";
  if (others.length === 0) {
    if (first.argumentsKey !== undefined || first.repetition() !== "again") return [];
    const message = `${name} is constructed here more than once, with arguments that can differ each time. ${advice}`;
    return [{ code: "different-arguments", message, at: first.at }];
  }
  const differing = others.filter(
    ({ argumentsKey }) => argumentsKey === undefined || argumentsKey !== first.argumentsKey,
  );
  const message = `${name} is constructed here with other arguments than elsewhere, and one instance cannot have both. ${advice}`;
  return differing.length > 0
    ? [first, ...differing].map(({ at }) => ({ code: "different-arguments", message, at }))
    : [];
}
