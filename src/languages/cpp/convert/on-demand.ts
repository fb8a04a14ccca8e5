/** The bodies of accessors that build the instance on their first call. */
import { freeName, hasWord } from "../../../model/naming";
import type { Handle } from "../singletons/singleton";
import { block, type Code, converted } from "./spelling";

/** Who destroys the instance at exit: nobody, the accessor, or the last `shared_ptr` to it. */
export type Ownership = "leaked" | "owned" | "shared";

/** How the instance is made. */
export interface Recipe {
  /** The class that is built, which may be a subclass. */
  readonly built: string;
  /** With their brackets. */
  readonly arguments: string;
  readonly before: Code;
  /** What sets the new instance up, given a pointer to it. */
  after(pointer: string): Code;
}

export interface Accessor {
  readonly self: string;
  readonly recipe: Recipe;
  readonly returns: Handle;
  readonly ownership: Ownership;
  /** Whether destroying it does anything at all. */
  readonly needsDestroying: boolean;
  readonly parameterNames: readonly string[];
}

export function plainRecipe(built: string, given: string): Recipe {
  return { built, arguments: given, before: [], after: () => [] };
}

export function allocation({ built, arguments: given }: Recipe): string {
  return `new ${built}${given}`;
}

/** A name for a local that hides nothing that the recipe needs. */
export function localName({ recipe, parameterNames }: Accessor, name: string): string {
  const code = [recipe.arguments, ...recipe.before, ...recipe.after(""), ...parameterNames].join(" ");
  return freeName(name, (candidate) => hasWord(code, candidate));
}

const capture = ({ parameterNames }: Accessor): string => (parameterNames.length > 0 ? "[&]" : "[]");

/** Builds it into `pointer`. An owner made after the instance is destroyed before whatever its constructor used. */
function building(accessor: Accessor, pointer: string, declared = pointer): string[] {
  const { self, recipe, ownership, needsDestroying } = accessor;
  const owner = `static std::${ownership === "shared" ? "shared" : "unique"}_ptr<${recipe.built}> ${localName(accessor, "owner")}`;
  const isOwned = ownership === "shared" || (ownership === "owned" && needsDestroying);
  const held = recipe.built === self ? pointer : `static_cast<${recipe.built}*>(${pointer})`;
  return [
    ...recipe.before,
    `${declared} = ${allocation(recipe)};`,
    ...(isOwned ? [`${owner}(${held});  // destroys it at exit`] : []),
    ...recipe.after(pointer),
  ];
}

export function meyers(accessor: Accessor): Code {
  const { self, recipe, returns, ownership } = accessor;
  const instance = localName(accessor, "instance");
  const built = localName(accessor, "built");
  const from = ownership === "shared" ? "shared" : "pointer";
  const given = recipe.arguments === "()" ? "" : recipe.arguments;
  const exit = `return ${converted(instance, from, returns)};`;
  if (recipe.before.length + recipe.after(built).length === 0) {
    if (ownership === "owned")
      return [`static ${recipe.built} ${instance}${given};`, `return ${converted(instance, "reference", returns)};`];
    const start =
      ownership === "shared"
        ? `std::shared_ptr<${self}> ${instance}(${allocation(recipe)})`
        : `${self}* ${instance} = ${allocation(recipe)}`;
    return [`static ${start};`, exit];
  }
  const steps =
    ownership === "shared"
      ? [...recipe.before, `std::shared_ptr<${self}> ${built}(${allocation(recipe)});`, ...recipe.after(built)]
      : building(accessor, built, `${recipe.built}* ${built}`);
  const type = ownership === "shared" ? `std::shared_ptr<${self}>` : `${self}*`;
  return [...block(`static ${type} ${instance} = ${capture(accessor)}`, [...steps, `return ${built};`], "();"), exit];
}

export function callOnce(accessor: Accessor): Code {
  const { self, recipe, returns } = accessor;
  const [once, instance] = [localName(accessor, "once"), localName(accessor, "instance")];
  const isShared = returns === "shared";
  const steps = isShared
    ? [...recipe.before, `${instance}.reset(${allocation(recipe)});`, ...recipe.after(instance)]
    : building(accessor, instance);
  const call = `std::call_once(${once}, ${capture(accessor)}`;
  return [
    `static std::once_flag ${once};`,
    isShared ? `static std::shared_ptr<${self}> ${instance};` : `static ${self}* ${instance} = nullptr;`,
    ...(steps.length === 1 ? [`${call} { ${steps[0]} });`] : block(call, steps, ");")),
    `return ${converted(instance, isShared ? "shared" : "pointer", returns)};`,
  ];
}

/** A slot or a lock that exists already, because other code uses it too. */
export interface Kept {
  readonly slot?: string;
  readonly lock?: { readonly name: string; readonly type: string };
}

export function doubleChecked(accessor: Accessor, kept: Kept = {}): Code {
  const { self, returns } = accessor;
  const slot = kept.slot ?? localName(accessor, "instance");
  const lock = kept.lock ?? { name: localName(accessor, "mutex"), type: "std::mutex" };
  const current = localName(accessor, slot === "current" ? "existing" : "current");
  return [
    ...(kept.slot ? [] : [`static std::atomic<${self}*> ${slot}{nullptr};`]),
    ...(kept.lock ? [] : [`static std::mutex ${lock.name};`]),
    `${self}* ${current} = ${slot}.load(std::memory_order_acquire);`,
    ...block(`if (!${current})`, [
      `std::lock_guard<${lock.type}> ${localName(accessor, lock.name === "lock" ? "held" : "lock")}(${lock.name});`,
      `${current} = ${slot}.load(std::memory_order_relaxed);`,
      ...block(`if (!${current})`, [
        ...building(accessor, current),
        `${slot}.store(${current}, std::memory_order_release);`,
      ]),
    ]),
    `return ${converted(current, "pointer", returns)};`,
  ];
}
