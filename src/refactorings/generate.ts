/** `class Log {}`  becomes  `class Log { private static instance… static getInstance… }`. Nothing else changes. */
import type { Language, Subject } from "../model/language";
import { type Outcome, refused } from "../model/outcome";
import type { StyleOptions } from "../model/request";
import { argumentsWithoutConstructions } from "./convert/arguments";
import { chooseStyle } from "./convert/choose-style";
import { finish } from "./convert/finish";

export function generate(language: Language, subject: Subject, options: StyleOptions): Outcome {
  if (subject.kind !== "class") {
    const { name, accessorName, at } = subject.singleton;
    const message = `${name} is a singleton already, handed out by ${accessorName}. Use convert to change its style.`;
    return refused([{ code: "already-singleton", message, at }]);
  }
  const conversion = language.converter.conversionOf(subject.type, undefined);
  const choice = chooseStyle(conversion, options, (style) => conversion.needsArguments(style));
  if (choice.refusal) return refused([choice.refusal]);
  const { style } = choice;
  const passing = argumentsWithoutConstructions(conversion, style);
  return finish(language, conversion, options, { style, arguments: passing, closing: undefined });
}
