import type { Conversion } from "../../model/conversion";
import type { StyleOptions } from "../../model/request";
import { STYLES, type StyleDefinition } from "../../model/styles";
import type { Reason } from "../../model/text";
import { UserError } from "../../model/workspace";

export type StyleChoice =
  { readonly style: StyleDefinition; readonly refusal?: undefined } | { readonly refusal: Reason };

/** A style that the user named must fit. A default gives way to the first that does. */
export function chooseStyle(
  conversion: Conversion,
  options: StyleOptions,
  needsArguments: (style: StyleDefinition) => boolean,
): StyleChoice {
  const { name, language, at } = conversion.type;
  const styles = STYLES[language];
  const wantedId = options.style ?? options.defaultStyle ?? styles[0]?.id;
  const wanted = styles.find(({ id }) => id === wantedId);
  if (!wanted) {
    throw new UserError(`There is no style "${wantedId}" for ${language}. Choose from: ${idsOf(styles)}.`);
  }

  const misfit = (style: StyleDefinition): Reason | undefined => {
    const reason = conversion.misfit(style);
    if (reason || style.takesArguments || !needsArguments(style)) return reason;
    const others = idsOf(styles.filter((other) => other.takesArguments && !conversion.misfit(other)));
    const message = `${name} is built with arguments, and the ${style.id} style has no way to take them. Choose one that has: ${others}.`;
    return { code: "style-takes-no-arguments", message, at };
  };
  const refusal = misfit(wanted);
  if (!refusal) return { style: wanted };
  const own = styles.filter(({ id }) => id === conversion.existing?.style);
  const fallback = options.style === undefined ? [...own, ...styles].find((style) => !misfit(style)) : undefined;
  return fallback ? { style: fallback } : { refusal };
}

function idsOf(styles: readonly StyleDefinition[]): string {
  return styles.map(({ id }) => id).join(", ");
}
