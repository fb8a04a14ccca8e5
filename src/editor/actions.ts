/** Every refactoring as the editor offers it. The lightbulb, the commands and the menus all come from this table. */
import type { Offer, PlanRequest } from "../engine/protocol";

export const KIND_PREFIX = "refactor.rewrite.singleton";

/** An option of the request that the user is asked for. */
export type Question = "style" | "name" | "stopAt";

export interface Action {
  /** Ends both the command's id and the code action's kind. Users bind keys to it, so it never changes. */
  readonly id: string;
  /** In the palette and the menus. */
  readonly title: string;
  /** In the lightbulb. */
  label(offer: Offer): string;
  readonly request: Omit<PlanRequest, "target">;
  readonly on: Offer["on"];
  /** A further condition on the offer, and the place that meets it. */
  readonly only?: { holds(offer: Offer): boolean; readonly where: string };
  readonly asks?: Question;
  /** The lightbulb skips the question, so that the edit can be previewed from there. */
  readonly answerIsOptional?: boolean;
  /** Kept out of the lightbulb, though not out of the Refactor menu. */
  readonly minor?: boolean;
  /** Its changes reach far enough that the user is told afterwards what they were. */
  readonly reports?: boolean;
}

const RECEIVERS = { parameter: "as a parameter", constructor: "through the constructor", prop: "as a prop" };

export const ACTIONS: readonly Action[] = [
  {
    id: "convert",
    title: "Convert Class to Singleton…",
    label: ({ subject }) => `Convert '${subject}' to a singleton`,
    request: { refactoring: "convert" },
    on: "class",
    asks: "style",
    answerIsOptional: true,
  },
  {
    id: "generate",
    title: "Generate Singleton Accessor…",
    label: ({ subject }) => `Generate a singleton accessor for '${subject}'`,
    request: { refactoring: "generate" },
    on: "class",
    asks: "style",
    answerIsOptional: true,
  },
  {
    id: "inject",
    title: "Inject Singleton Here",
    label: ({ subject, receiver }) => `Inject '${subject}' ${RECEIVERS[receiver ?? "parameter"]}`,
    request: { refactoring: "inject" },
    on: "use",
  },
  {
    id: "injectIntoMethod",
    title: "Inject as Method Parameter",
    label: ({ subject }) => `Inject '${subject}' as a parameter of this method`,
    request: { refactoring: "inject", into: "parameter" },
    on: "use",
    only: { holds: (offer) => offer.inMethod === true, where: "a use of a singleton inside an instance method" },
  },
  {
    id: "injectWithDefault",
    title: "Inject with Default Value",
    label: ({ subject }) => `Inject '${subject}' with a default, leaving callers alone`,
    request: { refactoring: "inject", asDefault: true },
    on: "use",
    only: {
      holds: (offer) => offer.takesDefault === true,
      where: "a use of a singleton, in a language with default values",
    },
  },
  {
    id: "injectUp",
    title: "Inject Up the Call Chain…",
    label: ({ subject }) => `Inject '${subject}' up the call chain…`,
    request: { refactoring: "inject", up: true },
    on: "use",
    asks: "stopAt",
    reports: true,
  },
  {
    id: "injectSupplier",
    title: "Inject as Supplier Function",
    label: ({ subject }) => `Inject a function that supplies '${subject}'`,
    request: { refactoring: "inject", supplier: true },
    on: "use",
  },
  {
    id: "injectNamed",
    title: "Inject with Name…",
    label: ({ subject }) => `Inject '${subject}' under another name…`,
    request: { refactoring: "inject" },
    on: "use",
    asks: "name",
    minor: true,
  },
  {
    id: "injectEverywhere",
    title: "Inject Singleton Everywhere",
    label: ({ subject }) => `Inject '${subject}' everywhere`,
    request: { refactoring: "inject" },
    on: "singleton",
    reports: true,
  },
  {
    id: "remove",
    title: "Remove Singleton",
    label: ({ subject }) => `Remove the singleton, passing one '${subject}' along`,
    request: { refactoring: "remove" },
    on: "singleton",
    reports: true,
  },
  {
    id: "changeStyle",
    title: "Change Singleton Style…",
    label: ({ subject }) => `Change the singleton style of '${subject}'…`,
    request: { refactoring: "convert" },
    on: "singleton",
    asks: "style",
  },
  {
    id: "addReset",
    title: "Add Reset Hooks for Tests",
    label: ({ subject }) => `Add reset hooks to '${subject}' for tests`,
    request: { refactoring: "add-reset" },
    on: "singleton",
  },
  {
    id: "extractInterface",
    title: "Extract Interface from Singleton…",
    label: ({ subject }) => `Extract an interface from '${subject}'`,
    request: { refactoring: "extract-interface" },
    on: "singleton",
    asks: "name",
    answerIsOptional: true,
  },
];

const PLACES: Record<Offer["on"], string> = {
  class: "the header of a class that is not a singleton yet",
  singleton: "the declaration of a singleton",
  use: "a use of a singleton, such as Logger.getInstance(), inside a function or class",
};

export function commandOf(action: Action): string {
  return `singletonRefactor.${action.id}`;
}

export function plainTitle(action: Action): string {
  return action.title.replace("…", "");
}

export function offerFor(action: Action, offers: readonly Offer[]): Offer | undefined {
  return offers.find(
    (offer) =>
      offer.refactoring === action.request.refactoring && offer.on === action.on && (action.only?.holds(offer) ?? true),
  );
}

/** Why an action cannot run where the cursor is. */
export function explainMisfit(action: Action, offers: readonly Offer[]): string {
  const here = offers.find((offer) => offer.on === action.on);
  if (here && !action.only) return `"${plainTitle(action)}" is not available for '${here.subject}'.`;
  return `To use "${plainTitle(action)}", put the cursor on ${action.only?.where ?? PLACES[action.on]}.`;
}
