import { isDefined, reachable } from "../../../model/collections";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppType } from "../analysis/types";
import type { CppProject } from "../project";
import { isLocal, parametersOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import type { CppSingleton, Handle, SlotWrite, StaticVariable } from "./singleton";
import { buildsObject, type Slots } from "./slots";
import type { Statics } from "./statics";

/** A slot with the functions that return what is in it. A guard and a public field have none. */
export interface Candidate {
  readonly type: CppClass;
  readonly slot: StaticVariable;
  readonly getters: readonly CppFunction[];
  readonly isTemplated: boolean;
}

export function handleOf(type: CppType | undefined): Handle {
  const layer = type?.layers[0];
  return layer === undefined ? "reference" : layer === "pointer" ? "pointer" : "shared";
}

const unique = <T>(items: readonly (T | undefined)[]): T[] => [...new Set(items.filter(isDefined))];

/** Whether a write in an accessor runs only sometimes. One that always stores a new object is a factory. */
function isGuarded({ node }: SlotWrite): boolean {
  if (node.is("declaration")) return true;
  const around = node.enclosing(
    "if_statement",
    "while_statement",
    "conditional_expression",
    "binary_expression",
    "lambda_expression",
    "function_definition",
  );
  if (!around?.is("function_definition")) return true;
  const nodes = around.descendants("return_statement", "throw_statement", node.type);
  return (
    nodes.indexOf(node) >
      nodes.findIndex((each) => each.type.endsWith("_statement") && !each.descendants(node.type).includes(node)) &&
    nodes.some((each) => each.enclosing("if_statement"))
  );
}

/** Works out the parts and the style of a singleton, or finds that the candidate is none. */
export class Describer {
  constructor(
    private readonly project: CppProject,
    private readonly statics: Statics,
    private readonly slots: Slots,
  ) {}

  describe({ type, slot, getters, isTemplated }: Candidate): CppSingleton | undefined {
    const { functions, types } = this.project;
    const holding = this.holdingOf(slot);
    const writes = this.slots.writesOf(slot);
    const fills = writes.filter(({ kind }) => kind !== "clear");
    const fillers = unique(fills.map(({ by }) => by));
    const builds = (getter: CppFunction): boolean => this.reachedFrom(getter).some((each) => fillers.includes(each));
    const readers = getters.filter((getter) => !builds(getter) && getter.visibility === "public");
    const creating = readers.length > 0 ? getters.filter((getter) => builds(getter) && isCreator(getter)) : [];
    const ranked = getters
      .filter((getter) => !creating.includes(getter))
      .sort(
        (a, b) =>
          Number(b.visibility === "public") - Number(a.visibility === "public") ||
          Number(builds(b)) - Number(builds(a)),
      );
    const [accessor] = ranked;
    const isLazy = accessor !== undefined && builds(accessor);
    const accessorFunctions = ranked.filter(
      (each) => each === accessor || (each.visibility === "public" && builds(each) === isLazy),
    );
    const reached = unique(accessorFunctions.flatMap((each) => this.reachedFrom(each)));
    const touching = unique([...slot.mentions.map((mention) => functions.around(mention)), ...fillers]);
    const helpers = reached.filter(
      (each) =>
        touching.includes(each) &&
        !accessorFunctions.includes(each) &&
        each !== slot.holder &&
        each.kind !== "method" &&
        (each.visibility !== "public" || each.isFileLocal),
    );
    const own = fills.filter(({ by }) => by && accessorFunctions.includes(by));
    const neverStores = accessor?.definitions.some(buildsObject) ?? false;
    if (!holding || (fills.length === 0 && !neverStores) || !own.every(isGuarded)) return undefined;
    if (
      own.length > 0 &&
      own.every(({ kind, node }) => kind === "set" && (!node.is("declaration") || accessor?.owner !== type))
    )
      return undefined;
    // A factory that a test can override.
    if (neverStores && fills.length > 0 && !isLazy && fills.every(({ kind }) => kind === "set")) return undefined;
    // A free function that only hands out what others store is a "current" object, which may be one of many.
    const isMember =
      !accessor ||
      isTemplated ||
      (accessor.owner !== undefined && this.project.classes.lineage(type).includes(accessor.owner));
    if (!isMember && !neverStores && fills.every(({ kind }) => kind === "set")) return undefined;

    const others = touching.filter(
      (each) =>
        !accessorFunctions.includes(each) &&
        !helpers.includes(each) &&
        (each.kind === "static" || each.kind === "free") &&
        each.name !== "main",
    );
    const creators = others.filter((each) => fillers.includes(each));
    const destroyers = others.filter(
      (each) =>
        !creators.includes(each) &&
        (writes.some(({ by }) => by === each) ||
          each.definitions.some((code) => code.descendants("delete_expression").length > 0)),
    );
    const observers = others
      .filter((each) => getters.includes(each) || types.ofDeclaration(each.first)?.name === "bool")
      .filter((each) => !creators.includes(each) && !destroyers.includes(each));
    const code = [...accessorFunctions, ...helpers, ...creators].flatMap(({ definitions }) => definitions);
    const state = unique(
      code
        .flatMap((each) => each.descendants("identifier", "call_expression"))
        .map((each) => this.statics.namedBy(each)),
    ).filter((each) => each !== slot);
    const ofType = (pattern: RegExp): StaticVariable[] =>
      state.filter(({ declaration }) => pattern.test(declaration.node.field("type")?.text ?? ""));
    const guards = ofType(/once|bool|atomic_flag/i).filter(
      (each) => this.slots.writesOf(each).length > 0 || /once/i.test(each.declaration.node.text),
    );
    const locks = ofType(/mutex|lock|critical/i);
    const accessors = accessor
      ? accessorFunctions.flatMap(({ declarations }) => declarations.map(({ node }) => node))
      : holding === "flag"
        ? []
        : slot.declarations.map(({ node }) => node);
    const returned = types.ofDeclaration(accessor?.first ?? slot.declaration);
    const facts = { slot, holding, writes, guards, locks, accessor, isTemplated };
    return {
      ...facts,
      name: type.name,
      language: "cpp",
      at: type.at,
      type,
      style: this.styleOf(facts, isLazy || (neverStores && fills.length === 0), code),
      accessorName: accessor?.name ?? (holding === "flag" ? "" : slot.declaration.name.text),
      accessors,
      machinery: [...accessors, ...helpers.flatMap(({ definitions }) => definitions)],
      accessorFunctions,
      returns: handleOf(returned),
      isConst: returned?.isConst ?? false,
      creators,
      destroyers,
      observers,
      helpers,
      macro: accessor?.declarations.map(({ node }) => macroCallOf(node)).findLast(isDefined),
    };
  }

  /** The function and those that it calls or hands to `call_once`, two levels down. */
  private reachedFrom(start: CppFunction): CppFunction[] {
    const named = (each: CppFunction): CppFunction[] =>
      each.definitions
        .flatMap((definition) => definition.descendants("identifier"))
        .flatMap((name) => this.project.functions.namedBy(name))
        .filter(({ kind }) => kind === "static" || kind === "free");
    const direct = new Set([start, ...named(start)]);
    return [...reachable(direct, (each) => (direct.has(each) && each.owner === start.owner ? named(each) : []))];
  }

  private holdingOf({ declaration }: StaticVariable): CppSingleton["holding"] | undefined {
    const type = this.project.types.ofDeclaration(declaration);
    if (/^(bool|int|unsigned|size_t|atomic_(flag|bool|int))/.test(type?.name ?? "")) return "flag";
    const [layer = "object", ...inner] = type?.layers ?? [];
    return layer === "array" || layer === "weak" || inner.length > (layer === "atomic" ? 1 : 0) ? undefined : layer;
  }

  private styleOf(
    {
      slot,
      holding,
      writes,
      guards,
      locks,
      accessor,
      isTemplated,
    }: Pick<CppSingleton, "slot" | "holding" | "writes" | "guards" | "locks" | "accessor" | "isTemplated">,
    isLazy: boolean,
    code: readonly SyntaxNode[],
  ): string {
    if (!accessor) return holding === "flag" ? "guard" : "field";
    const isInitialised = writes.some(({ node, kind }) => kind !== "clear" && node.type.endsWith("declaration"));
    if (isInitialised) return isLocal(slot.declaration) ? "meyers" : "eager";
    if (!isLazy && writes.some(({ kind }) => kind === "register")) return isTemplated ? "crtp" : "scoped";
    if (!isLazy) return "explicit";
    if (guards.some(({ declaration }) => /once/i.test(declaration.node.field("type")?.text ?? ""))) return "call-once";
    const inOrder = code.flatMap((each) =>
      each.descendants("if_statement", "identifier", "qualified_identifier", "call_expression"),
    );
    const locking = inOrder.findIndex((node) => locks.some(({ mentions }) => mentions.includes(node)));
    if (locking < 0) return "lazy";
    return inOrder.slice(0, locking).some((node) => node.is("if_statement")) ? "double-checked" : "locked";
  }
}

/** Beside a function that only reads the slot, one that fills it is either a creator or a lazy accessor. */
function isCreator({ name, first, definitions }: CppFunction): boolean {
  return (
    parametersOf(first).length > 0 ||
    /^(create|init|make|setup|start)/i.test(name) ||
    definitions.some(({ text }) => /\b(throw|assert)\b/.test(text))
  );
}
