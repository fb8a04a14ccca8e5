import { effectOf } from "../../model/body";
import type { Construction, Conversion } from "../../model/conversion";
import type { StyleDefinition } from "../../model/styles";
import type { Reason } from "../../model/text";

/** Building the instance at another moment shows only if construction does or reads something. */
export function timingCautions(conversion: Conversion, style: StyleDefinition): Reason[] {
  const atLoad = style.builds === "at-load";
  if (atLoad === (conversion.existing?.builds === "at-load")) return [];
  const at = effectOf(conversion.construction());
  if (!at) return [];
  const { name } = conversion.type;
  const [code, change] = atLoad
    ? [
        "built-at-load",
        "as its module loads, even if nothing uses it. Choose a style that builds on demand to keep the moment",
      ]
    : ["built-later", "later than its module loads, or never. Check that nothing relies on it having happened"];
  return [{ code, message: `Building ${name} runs this, which will now happen ${change}.`, at }];
}

/** What can be noticed once several instances have become one. */
export function sharingCautions(conversion: Conversion, style: StyleDefinition): Reason[] {
  const constructions = conversion.constructions(style);
  const repeated = style.builds === "by-owner" ? undefined : repeatedAmong(constructions);
  if (!repeated) return [];
  const { name } = conversion.type;
  const { at } = repeated;
  if (style.builds === "when-told") {
    return [
      {
        code: "created-twice",
        message: `If this runs a second time, creating ${name} will throw. Check that it runs once.`,
        at,
      },
    ];
  }
  const cautions: Reason[] = [];
  if (repeated.argumentsKey === undefined) {
    const message = `If this runs again with other arguments, ${name} will keep the first ones. Check that they never differ.`;
    cautions.push({ code: "first-arguments-win", message, at });
  }
  const mutation = conversion.mutation();
  if (mutation) {
    const message = `This gets a ${name} of its own today. It will get the shared one, with whatever state others left in it.`;
    const cause = `${name} keeps state here, which all its users will now share. Check that none needs it fresh.`;
    cautions.push({ code: "shared-state", message, at }, { code: "shared-state", message: cause, at: mutation });
  }
  const effect = effectOf(conversion.construction());
  if (effect && style.builds !== "at-load") {
    const message = `Building ${name} runs this for each instance today, and will now run it only once. Check that once is enough.`;
    cautions.push({ code: "built-once", message, at: effect });
  }
  const identityTest = conversion.identityTest();
  if (identityTest) {
    const message = `This tells one ${name} from another, and they will now be the same object. Tell them apart by other means.`;
    cautions.push({ code: "shared-identity", message, at: identityTest });
  }
  return cautions;
}

function repeatedAmong(constructions: readonly Construction[]): Construction | undefined {
  const last = constructions.findLast(({ isShared }) => !isShared);
  return last && (constructions.length > 1 || last.repetition() !== "once") ? last : undefined;
}
