import type { Conversion, ConversionPlan } from "../../model/conversion";
import type { Language } from "../../model/language";
import { type Outcome, refused } from "../../model/outcome";
import type { StyleOptions } from "../../model/request";
import type { Reason } from "../../model/text";
import { verified } from "../verified";
import { chooseAccessorName } from "./accessor-name";
import { timingCautions } from "./cautions";

/** The steps that `generate` and `convert` end with: name the accessor, spell the plan, verify it. */
export function finish(
  language: Language,
  conversion: Conversion,
  options: StyleOptions,
  plan: Omit<ConversionPlan, "accessorName">,
  cautions: readonly Reason[] = [],
): Outcome {
  const { name, at } = conversion.type;
  const accessorName = chooseAccessorName(language, conversion, plan.style, options);
  const clash = conversion.clash(accessorName, plan.style);
  if (clash) {
    const message = `${name} cannot get an accessor called ${accessorName}, as this has that name. Rename it, or choose another name for the accessor.`;
    return refused([{ code: "name-taken", message, at: clash }]);
  }
  const rendering = conversion.render({ ...plan, accessorName });
  if (rendering.edits.length === 0 && rendering.refusals.length === 0) {
    const message = `${name} is a singleton in the ${plan.style.id} style already. Name another style to change it.`;
    return refused([{ code: "already-singleton", message, at }]);
  }
  return verified(language, rendering, [...cautions, ...timingCautions(conversion, plan.style)]);
}
