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

const CPP_STYLES: readonly StyleDefinition[] = [
  { id: "meyers", when: "A function-local static; right for most classes", builds: "on-demand", takesArguments: true },
  { id: "call-once", when: "Built under std::call_once, on the heap", builds: "on-demand", takesArguments: true },
  {
    id: "double-checked",
    when: "An atomic pointer and a mutex; for code that must be able to reset it",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "explicit",
    when: "Start-up code creates and destroys it, directly or through a Scope",
    builds: "when-told",
    takesArguments: true,
  },
  {
    id: "scoped",
    when: "Its owner constructs it anywhere, and it is reachable while it lives",
    builds: "by-owner",
    takesArguments: true,
  },
  {
    id: "crtp",
    when: "Like scoped, through a base template that other classes can share",
    builds: "by-owner",
    takesArguments: true,
  },
  {
    id: "guard",
    when: "Forbids a second live instance, and gives no global access",
    builds: "by-owner",
    takesArguments: true,
  },
];

const GO_STYLES: readonly StyleDefinition[] = [
  {
    id: "once",
    when: "Built under sync.Once, with the constructor's error kept; right for most types",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "once-value",
    when: "The least code, with sync.OnceValue; needs Go 1.21",
    builds: "on-demand",
    takesArguments: false,
  },
  {
    id: "mutex",
    when: "Built under a mutex; a failed construction is tried again",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "eager",
    when: "Built when its package is initialised; for a cheap constructor",
    builds: "at-load",
    takesArguments: false,
  },
];

const JAVA_STYLES: readonly StyleDefinition[] = [
  {
    id: "holder",
    when: "Built on first use by a nested class, without a lock; right for most classes",
    builds: "on-demand",
    takesArguments: false,
  },
  {
    id: "eager",
    when: "Built when the class is initialised; for a cheap constructor",
    builds: "at-load",
    takesArguments: false,
  },
  {
    id: "synchronized",
    when: "Built under a lock that every call takes; can be given arguments",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "double-checked",
    when: "A volatile field, locked only until it is built; can be given arguments",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "enum",
    when: "An enum of one constant, safe from reflection and serialisation",
    builds: "at-load",
    takesArguments: false,
  },
];

const CSHARP_STYLES: readonly StyleDefinition[] = [
  {
    id: "lazy",
    when: "Built on first use by Lazy<T>; right for most classes",
    builds: "on-demand",
    takesArguments: false,
  },
  {
    id: "eager",
    when: "Built when the class is initialised; for a cheap constructor",
    builds: "at-load",
    takesArguments: false,
  },
  {
    id: "locked",
    when: "Built under a lock; can be given arguments, and a failure is tried again",
    builds: "on-demand",
    takesArguments: true,
  },
];

const PYTHON_STYLES: readonly StyleDefinition[] = [
  {
    id: "classmethod",
    when: "Built under a lock by get_instance(); right for most classes",
    builds: "on-demand",
    takesArguments: true,
  },
  {
    id: "module",
    when: "An instance in its module; the least code, built on import",
    builds: "at-load",
    takesArguments: false,
  },
  {
    id: "metaclass",
    when: "Calling the class gives the one instance, so callers stay as they are",
    builds: "on-demand",
    takesArguments: true,
  },
];

/** The first of each language is its default. */
export const STYLES: Record<LanguageId, readonly StyleDefinition[]> = {
  typescript: SCRIPT_STYLES,
  javascript: SCRIPT_STYLES,
  cpp: CPP_STYLES,
  go: GO_STYLES,
  java: JAVA_STYLES,
  csharp: CSHARP_STYLES,
  python: PYTHON_STYLES,
};
