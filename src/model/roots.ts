import type { Reason, Span } from "./text";

const WHY_A_ROOT = {
  "top-level": () =>
    "This runs as the program loads, where nothing can pass the instance in. Move it into a function first.",
  "entry-point": () => "This is an entry point of the program, where fetching the instance belongs.",
  "test-body": () =>
    "This is the body of a test, which nothing can pass the instance to. Inject into the code under test instead.",
  accessor: (name: string) => `This is part of how ${name} provides its own instance, so it stays as it is.`,
  "own-class": (name: string) =>
    `This is ${name}'s own code, and other instances of it may exist. Use the object itself where that is meant.`,
};

/** The owner of a place that is a root in every language. `name` is that of the singleton that the reason speaks of. */
export function rootOwner(
  code: keyof typeof WHY_A_ROOT,
  { file, start, end }: Span,
  name = "",
): { readonly root: Reason } {
  return { root: { code, message: WHY_A_ROOT[code](name), at: { file, start, end } } };
}
