/** The facts that `add-reset` needs from a language. */
import type { Rendering } from "./outcome";
import type { Reason, Span } from "./text";

export type Hook = "reset" | "set";

/** One language's view of one singleton. */
export interface Resetter {
  /** What the language would call the hook. */
  usualName(hook: Hook): string;
  /** Why no hook could change what the uses get. */
  obstacle(): Reason | undefined;
  /** What has that name where the hooks go, and whether it writes the slot and so is such a hook. */
  holderOfName(name: string): { readonly at: Span; readonly isHook: boolean } | undefined;
  /** Adds the hooks that are named. */
  render(names: Partial<Record<Hook, string>>): Rendering;
}
