/**
 * `class Log {}` … `new Log()`  becomes  `class Log { private constructor… static getInstance… }` … `Log.getInstance()`.
 * On a singleton it changes the style.
 */
import type { Conversion } from "../../model/conversion";
import type { Language, Subject } from "../../model/language";
import { type Outcome, refused } from "../../model/outcome";
import type { StyleOptions } from "../../model/request";
import { distinct } from "../verified";
import { planArguments } from "./arguments";
import { sharingCautions } from "./cautions";
import { chooseStyle } from "./choose-style";
import { finish } from "./finish";
import { refusalsOf } from "./refusals";

export function convert(
  language: Language,
  subject: Exclude<Subject, { kind: "use" }>,
  options: StyleOptions,
): Outcome {
  const { converter } = language;
  if (subject.kind === "class") return convertClass(language, converter.conversionOf(subject.type, undefined), options);
  if (subject.type) return convertClass(language, converter.conversionOf(subject.type, subject.singleton), options);
  const { name, at } = subject.singleton;
  const message = `${name} is not a class of this workspace, so it cannot be given an accessor. Wrap it in a class of your own.`;
  return refused([{ code: "foreign-class", message, at }]);
}

function convertClass(language: Language, conversion: Conversion, options: StyleOptions): Outcome {
  const choice = chooseStyle(conversion, options, (style) => planArguments(conversion, style).kind === "parameters");
  if (choice.refusal) return refused([choice.refusal]);
  const { style } = choice;
  const passing = planArguments(conversion, style);
  const refusals = refusalsOf(conversion, style, passing);
  if (refusals.length > 0) return refused(distinct(refusals));
  const closing = conversion.hasSubclasses() ? "protected" : "private";
  return finish(
    language,
    conversion,
    options,
    { style, arguments: passing, closing },
    sharingCautions(conversion, style),
  );
}
