import type { FirstUse } from "../model/inspection";
import type { Outcome } from "../model/outcome";
import type { Singleton } from "../model/singleton";
import { STYLES } from "../model/styles";
import { restyle } from "../refactorings/convert/restyle";
import { verified } from "../refactorings/verified";
import type { Scope } from "./scope";

/**
 * The first style that builds on demand and changes nothing else. Failing that a lock, which any accessor can take.
 * Callers stay as they are either way.
 */
export function makeThreadSafe(scope: Scope, singleton: Singleton, firstUse: FirstUse): Outcome {
  const { language } = scope;
  const { conversion } = scope.inspect(singleton);
  const styles = STYLES[singleton.language].filter(({ builds }) => builds === "on-demand");
  for (const style of firstUse.canRestyle ? styles : []) {
    const outcome = conversion && restyle(language, conversion, style);
    if (outcome?.refusals.length === 0 && outcome.cautions.length === 0) return outcome;
  }
  return verified(language, firstUse.addLock());
}
