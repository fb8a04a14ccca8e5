import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import { initialiserOf, initialValueOf, isLocal, PARAMETERS } from "../syntax/declarations";
import {
  argumentsOf,
  calleeName,
  insideParentheses,
  isNull,
  operatorOf,
  outsideParentheses,
  pathOf,
} from "../syntax/names";
import type { SlotWrite, StaticVariable } from "./singleton";
import type { Statics } from "./statics";

/** The expression without what only changes how the object is held: `*`, `&`, casts, `.get()`. */
export function coreOf(expression: SyntaxNode): SyntaxNode {
  const node = insideParentheses(expression);
  const name = calleeName(node);
  const object =
    name && operatorOf(node.field("function")) === "." && /^(get|load|value|data)$/.test(name.text)
      ? pathOf(name).object
      : undefined;
  const converted =
    name && /^(\w+_cast|move|(shared|unique)_ptr|addressof)$/.test(name.text) ? argumentsOf(node)[0] : undefined;
  const operand = node.is("pointer_expression")
    ? node.field("argument")
    : node.is("cast_expression")
      ? node.field("value")
      : undefined;
  const inner = object ?? converted ?? operand;
  return inner ? coreOf(inner) : node;
}

export function returnedBy(definition: SyntaxNode): SyntaxNode[] {
  const returns = definition.descendants("return_statement");
  return returns.flatMap((each) =>
    each.enclosing("lambda_expression", "function_definition") === definition ? (each.parts[0] ?? []) : [],
  );
}

export function buildsObject(code: SyntaxNode): boolean {
  return /\bnew\b|\bmake_(unique|shared)\b/.test(code.text);
}

/** Where the values that a function returns come from. */
export interface Origins {
  readonly slots: Set<StaticVariable>;
  /** The functions that they pass through. */
  readonly through: Set<CppFunction>;
  /** Some come from elsewhere than a static variable or a `new`. */
  hasOthers: boolean;
}

export class Slots {
  constructor(
    private readonly project: CppProject,
    private readonly statics: Statics,
  ) {}

  originsOf(definition: SyntaxNode): Origins {
    const origins: Origins = { slots: new Set(), through: new Set(), hasOthers: false };
    const pending = new Set(returnedBy(definition));
    for (const expression of pending) {
      const sources = this.sourcesOf(coreOf(expression), origins);
      if (!sources) return { ...origins, hasOthers: true };
      for (const source of sources) pending.add(source);
    }
    return origins;
  }

  writesOf(slot: StaticVariable): SlotWrite[] {
    const { functions, types } = this.project;
    const isObject =
      types.ofDeclaration(slot.declaration)?.layers.length === 0 &&
      !/bool|flag|^int$/.test(slot.declaration.node.field("type")?.text ?? "");
    const defining = slot.declarations.findLast(initialiserOf) ?? slot.declarations.at(-1) ?? slot.declaration;
    const start = initialValueOf(defining) ?? initialiserOf(defining)?.parts[0];
    const initial = isObject ? "build" : start && this.kindOf(start);
    const first: SlotWrite[] =
      initial && initial !== "clear"
        ? [{ node: defining.node, value: start, kind: initial, by: functions.around(defining.node) }]
        : [];
    const later = slot.mentions.flatMap((mention) => this.writeAt(mention) ?? []);
    return [...first, ...later.map((write) => ({ ...write, by: functions.around(write.node) }))];
  }

  private sourcesOf(node: SyntaxNode, origins: Origins): SyntaxNode[] | undefined {
    const { names, functions } = this.project;
    if (isNull(node) || node.is("new_expression") || /^make_/.test(calleeName(node)?.text ?? "")) return [];
    if (node.is("conditional_expression")) return [...node.fields("consequence"), ...node.fields("alternative")];
    if (node.is("assignment_expression")) return node.fields("left");
    const name = calleeName(node);
    if (!node.is("identifier", "qualified_identifier") && (!name || pathOf(name).object)) return undefined;
    const slot = this.statics.namedBy(node);
    if (slot) {
      // `static Logger& reference = *owner;` only gives the real slot another name.
      const value = isLocal(slot.declaration) ? initialValueOf(slot.declaration) : undefined;
      const target = value && coreOf(value);
      if (target && this.statics.namedBy(target)) return [target];
      origins.slots.add(slot);
      return [];
    }
    if (name) {
      const [callee, ...others] = functions.namedBy(name);
      if (
        !callee ||
        others.length > 0 ||
        callee.kind === "method" ||
        callee.definitions.length === 0 ||
        origins.through.size > 2
      )
        return undefined;
      origins.through.add(callee);
      return callee.definitions.flatMap(returnedBy);
    }
    const local = names.variableOf(node);
    return local && isLocal(local) && local.node.is("declaration") && !/thread/.test(local.node.children[0]?.text ?? "")
      ? this.statics.valuesOf(local)
      : undefined;
  }

  private writeAt(mention: SyntaxNode): Omit<SlotWrite, "by"> | undefined {
    const { role, parent } = outsideParentheses(mention);
    if (role === "left" && parent?.is("assignment_expression")) {
      const value = parent.field("right");
      return { node: parent, value, kind: operatorOf(parent) === "-=" ? "clear" : this.kindOf(value) };
    }
    if (parent?.is("update_expression"))
      return { node: parent, value: undefined, kind: operatorOf(parent) === "--" ? "clear" : "set" };
    const call = operatorOf(parent) === "." && parent?.role === "function" ? parent.parent : undefined;
    const method = parent?.field("field")?.text ?? "";
    if (!call) return undefined;
    if (/^(emplace|test_and_set|fetch_add)$/.test(method))
      return { node: call, value: undefined, kind: method === "emplace" ? "build" : "set" };
    if (/^(release|clear|fetch_sub)$/.test(method)) return { node: call, value: undefined, kind: "clear" };
    if (!/^(reset|store|swap|exchange|compare_exchange_\w+)$/.test(method)) return undefined;
    const value = argumentsOf(call)[method.startsWith("compare") ? 1 : 0];
    return { node: call, value, kind: this.kindOf(value) };
  }

  private kindOf(value: SyntaxNode | undefined, depth = 0): SlotWrite["kind"] {
    if (!value || isNull(value) || value.is("false")) return "clear";
    const { names, functions, classes } = this.project;
    const core = coreOf(value);
    if (core.is("this")) return "register";
    if (buildsObject(core)) return "build";
    const name = calleeName(core);
    if (name) {
      const definitions = functions.namedBy(name).flatMap((each) => each.definitions);
      const isFactory = definitions.some((each) => buildsObject(each) && this.originsOf(each).slots.size === 0);
      return isFactory ? "build" : "set";
    }
    const variable = core.is("identifier") ? names.variableOf(core) : undefined;
    if (!variable || !isLocal(variable) || depth > 2) return "set";
    if (variable.node.is(...PARAMETERS)) {
      // A member that registers the object that it is a part of.
      const around = functions.around(core);
      return around?.kind === "constructor" && around.owner && classes.outer(around.owner) ? "register" : "set";
    }
    const layers = this.project.types.ofDeclaration(variable)?.layers;
    if (
      layers?.length &&
      this.statics.valuesOf(variable).length === 0 &&
      core.parent?.parent &&
      calleeName(core.parent.parent)?.text === "swap"
    )
      return "clear";
    const isObject = layers?.length === 0 && this.statics.namedBy(core);
    return isObject || this.statics.valuesOf(variable).some((each) => this.kindOf(each, depth + 1) === "build")
      ? "build"
      : "set";
  }
}
