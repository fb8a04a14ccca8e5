/** Gives a singleton `resetInstance()` and `setInstance(value)`, so that each test can start afresh or with a fake. */
import type { Language } from "../model/language";
import { type Outcome, refused } from "../model/outcome";
import type { Hook } from "../model/reset";
import type { Singleton } from "../model/singleton";
import type { Reason } from "../model/text";
import { UserError } from "../model/workspace";
import { verified } from "./verified";

export function addReset(language: Language, singleton: Singleton, resetName: string | undefined): Outcome {
  const resetter = language.resetter(singleton);
  const reset = resetName ?? resetter.usualName("reset");
  // `resetForTests` goes with `setForTests`.
  const twin = reset.replace(/^(_*)re(?=set)/, "$1").replace(/^Reset/, "Set");
  const set = twin === reset ? resetter.usualName("set") : twin;
  if (!language.isValidName(reset) || reset === set)
    throw new UserError(`"${reset}" cannot be the name of the reset hook.`);
  const obstacle = resetter.obstacle();
  if (obstacle) return refused([obstacle]);

  const missing: Partial<Record<Hook, string>> = {};
  const refusals: Reason[] = [];
  for (const [hook, name] of [
    ["reset", reset],
    ["set", set],
  ] as const) {
    const holder = resetter.holderOfName(name);
    const message = `${singleton.name} cannot get a hook called ${name}, as this has that name. Rename it, or give the hooks another name.`;
    if (!holder) missing[hook] = name;
    else if (!holder.isHook) refusals.push({ code: "name-taken", message, at: holder.at });
  }
  if (refusals.length > 0) return refused(refusals);
  if (missing.reset || missing.set) return verified(language, resetter.render(missing));
  const message = `${singleton.name} has ${reset} and ${set} already. Call them from your tests.`;
  return refused([{ code: "has-hooks", message, at: singleton.at }]);
}
