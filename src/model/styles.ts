import type { LanguageId, Style } from "./request";

const SCRIPT_STYLES: readonly Style[] = [
  { id: "lazy", when: "Built on the first call of getInstance(); right for most classes" },
  { id: "getter", when: "Built on first use, and read like a property" },
  { id: "eager", when: "Built when its module loads; for a cheap constructor without arguments" },
  { id: "module", when: "An exported instance; the least code, built when its module loads" },
  { id: "async", when: "Set-up must be awaited; callers share one promise, and a failure is tried again" },
  { id: "global", when: "Kept on globalThis, so that it survives hot reload" },
  { id: "explicit", when: "Start-up code creates it with arguments, and can destroy it again" },
];

/** The first of each language is its default. */
export const STYLES: Record<LanguageId, readonly Style[]> = {
  typescript: SCRIPT_STYLES,
  javascript: SCRIPT_STYLES,
};
