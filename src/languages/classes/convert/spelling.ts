import type { StyleDefinition } from "../../../model/styles";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { ClassType, Member } from "../code/declarations";
import type { ClassEdits } from "../edits";
import type { ClassSingleton } from "../recognition/singleton";
import type { ClassConstruction } from "./constructions";
import type { Recipe } from "./recipe";

/** One accessor to write. */
export interface Head {
  /** Its annotations and access keyword, with the space that follows. */
  readonly lead: string;
  readonly name: string;
  /** In their brackets. Undefined for a C# property. */
  readonly parameters: string | undefined;
  /** The constructor or the old accessor, whose type parameters and `throws` clause it takes over. */
  readonly model: Member | undefined;
  readonly recipe: Recipe;
}

/** A singleton's machinery, decided but not yet spelled. */
export interface Blueprint {
  readonly edits: ClassEdits;
  readonly style: string;
  /** The class that gets the machinery, and its body. */
  readonly home: ClassType;
  readonly site: SyntaxNode;
  /** The types of the object that is built, and of what the accessor gives. */
  readonly built: string;
  readonly handed: string;
  readonly slot: string;
  /** A lock object that the class has and keeps. */
  readonly lock: string | undefined;
  /** Several where the accessor is overloaded. */
  readonly heads: readonly [Head, ...Head[]];
  /** Comments of the old accessor's body. */
  readonly notes: readonly string[];
  /** `wanted`, or a name like it that the class does not use. */
  free(wanted: string): string;
}

export interface Machinery {
  /** Static fields that need nothing else to be initialised. */
  readonly fields?: readonly string[];
  /** A static field whose value builds the instance, so that its place among the others matters. */
  readonly loaded?: { readonly declaration: string; readonly value: string };
  /** The enum's constant. */
  readonly constant?: string;
  /** The accessors, with what they need. */
  readonly members: readonly string[];
  /** How the class's code reads the slot without building the instance, where it can. */
  readonly slotPath: string | undefined;
  /** The header of a statement that takes the accessor's lock. */
  readonly locking?: string;
}

/** What Java and C# do differently in `generate` and `convert`. */
export interface ConvertSpelling {
  /** Whether an accessor without parameters is a property, so that it reads like a field. */
  readonly hasProperties: boolean;
  /** The style that stands in for a holder class where the slot must be emptied. */
  readonly resettableStyle: string;
  usualAccessorName(takesArguments: boolean): string;
  /** `old` is the name that the slot has, if it could keep it. */
  slotName(edits: ClassEdits, home: ClassType, style: string, old: string | undefined): string;
  /** `constructors` are those that the accessor may call. */
  misfit(
    type: ClassType,
    singleton: ClassSingleton | undefined,
    style: StyleDefinition,
    constructors: readonly Member[],
  ): Reason | undefined;
  machinery(blueprint: Blueprint): Machinery;
  /** Changes the class's header where it becomes, or stops being, an enum. */
  reshape?(edits: ClassEdits, type: ClassType, style: string): void;
  /** Closes the ways in that are not constructors. Gives the members to add. */
  closeCopies?(
    edits: ClassEdits,
    type: ClassType,
    style: string,
    fetch: string | undefined,
    slotPath: string | undefined,
  ): string[];
  /** Makes a construction fetch the instance. `keepsArguments` leaves its argument list in place after `accessor`. */
  redirect(edits: ClassEdits, construction: ClassConstruction, accessor: AccessorCall): void;
}

export interface AccessorCall {
  /** The type that qualifies it, as the place must write it. */
  readonly owner: string;
  readonly name: string;
  readonly form: "read" | "call" | "call-with-arguments";
}

/** The styles whose slot is an ordinary variable, which other code can test and assign. */
export function hasOpenSlot(style: string): boolean {
  return /^(synchronized|double-checked|locked)$/.test(style);
}

/** A static method that runs the recipe, for styles that need the instance as one expression. */
export function asExpression(blueprint: Blueprint, factoryName: string): { value: string; factory: string[] } {
  const { edits, site, built, heads } = blueprint;
  const { recipe } = heads[0];
  if (recipe.expression) return { value: recipe.expression, factory: [] };
  const [name, local] = [blueprint.free(factoryName), blueprint.free("created")];
  const lines = [...recipe.steps(local, built), `return ${local};`];
  return { value: `${name}()`, factory: [edits.block(site, `private static ${built} ${name}()`, lines)] };
}

/** Statements that fill the slot. With `whole`, nobody can see the instance there before it is set up. */
export function filling(blueprint: Blueprint, { recipe }: Head, whole: boolean): string[] {
  const { slot, built, handed } = blueprint;
  if (recipe.expression || (!whole && built === handed)) return recipe.steps(slot);
  const local = blueprint.free("created");
  return [...recipe.steps(local, built), `${slot} = ${local};`];
}
