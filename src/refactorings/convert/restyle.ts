import type { Conversion } from "../../model/conversion";
import type { Language } from "../../model/language";
import { type Outcome, refused } from "../../model/outcome";
import type { StyleDefinition } from "../../model/styles";
import { planArguments } from "./arguments";
import { chooseStyle } from "./choose-style";
import { finish } from "./finish";

/** Gives a singleton another style and, unlike `convert`, leaves its constructor and other constructions alone. */
export function restyle(language: Language, conversion: Conversion, style: StyleDefinition): Outcome {
  const passing = planArguments(conversion, style);
  const { refusal } = chooseStyle(conversion, { style: style.id }, () => passing.kind === "parameters");
  return refusal
    ? refused([refusal])
    : finish(language, conversion, {}, { style, arguments: passing, closing: undefined });
}
