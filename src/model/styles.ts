import type { LanguageId, Style } from "./request";

/** `when-told`: start-up code calls a creator. `by-owner`: constructions stay as they are, and the instance registers. */
export type Moment = "on-demand" | "at-load" | "when-told" | "by-owner";

export interface StyleDefinition extends Style {
  readonly builds: Moment;
  /** Its accessor, or its creator, can hand arguments on to the constructor. */
  readonly takesArguments: boolean;
}

const SCRIPT_STYLES: readonly StyleDefinition[] = [
  {
    id: "lazy",
    when: "Built on the first call of getInstance(); right for most classes",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "getter",
    when: "Built on first use, and read like a property",
    builds: "on-demand",
    takesArguments: false,
  },
  {
    id: "eager",
    when: "Built when its module loads; for a cheap constructor without arguments",
    builds: "at-load",
    takesArguments: false,
  },
  {
    id: "module",
    when: "An exported instance; the least code, built when its module loads",
    builds: "at-load",
    takesArguments: false,
  },
  {
    id: "async",
    when: "Set-up must be awaited; callers share one promise, and a failure is tried again",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "global",
    when: "Kept on globalThis, so that it survives hot reload",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "explicit",
    when: "Start-up code creates it with arguments, and can destroy it again",
    builds: "when-told",
    takesArguments: true,
  },
];

/** The first of each language is its default. */
export const STYLES: Record<LanguageId, readonly StyleDefinition[]> = {
  typescript: SCRIPT_STYLES,
  javascript: SCRIPT_STYLES,
};
