import type { Flow } from "../../tree/flow";
import type { SyntaxNode } from "../../tree/node";
import type { CppProject } from "../project";
import { bodyOf, CLASSES, declarationsBy, hasSpecifier, initialiserListOf, isLocal } from "../syntax/declarations";
import {
  argumentsOf,
  calleeName,
  insideParentheses,
  lastName,
  operatorOf,
  outsideParentheses,
  pathOf,
} from "../syntax/names";
import type { CppClass } from "./classes";
import { accepts } from "./overloads";

/** Standard functions that call what they are handed before they return. */
const CALLS_AT_ONCE =
  /^(call_once|for_each|\w+_if|\w+_of|(stable_)?sort|transform|accumulate|visit|invoke|apply|generate|m(in|ax)_element)$/;
const HARMLESS_FUNCTIONS =
  /^(\w+_cast|move|forward|c?ref|min|max|abs|sqrt|pow|floor|ceil|swap|make_\w+|to_string|string|str(len|n?cmp)|mem(set|cpy|cmp)|call_once|\w+_ptr|vector|map|pair|u?int\d+_t|size_t|assert|(milli|micro|nano)?seconds|begin|end)$/;
const READING_METHODS =
  /^(size|length|empty|c?begin|c?end|find|count|contains|c_str|data|front|back|get|load|substr|lock|unlock|has_value|str)$/;
const STANDARD_VALUES = /^(nullptr|NULL|npos|nullopt|memory_order\w*|[A-Z][A-Z\d_]+)$/;

export class CppFlow implements Flow {
  readonly functions = ["function_definition"];
  readonly closures = ["lambda_expression"];
  readonly branches = {
    if_statement: ["condition"],
    switch_statement: ["condition"],
    while_statement: ["condition"],
    for_statement: ["initializer", "condition"],
    for_range_loop: ["right"],
    conditional_expression: ["condition"],
    catch_clause: [],
  };
  readonly loops = ["for_statement", "for_range_loop", "while_statement", "do_statement"];
  readonly tries = ["try_statement"];
  readonly exits = [
    "return_statement",
    "throw_statement",
    "break_statement",
    "continue_statement",
    "goto_statement",
    "co_return_statement",
  ];
  readonly shortCircuits = ["&&", "||", "and", "or"];

  constructor(private readonly project: CppProject) {}

  defers(): boolean {
    return false;
  }

  runsInPlace(closure: SyntaxNode): boolean {
    const { role, parent } = outsideParentheses(closure);
    const call = parent?.is("argument_list") ? parent.parent : undefined;
    return role === "function" || (call !== undefined && CALLS_AT_ONCE.test(calleeName(call)?.text ?? ""));
  }

  classInitialisedBy(node: SyntaxNode): SyntaxNode | undefined {
    const isField = node.is("field_declaration") && node.field("default_value") && !hasSpecifier(node, "static");
    return isField ? node.parent?.parent : undefined;
  }

  partsOf(unit: SyntaxNode): readonly SyntaxNode[] {
    const { classes, functions } = this.project;
    if (unit.is(...CLASSES)) {
      const type = classes.of(unit);
      return type ? [...this.implicitParts(type), ...this.constructorsOf(type)] : [];
    }
    const own = [initialiserListOf(unit) ?? [], unit.child("try_statement") ?? bodyOf(unit) ?? []].flat();
    const defined = unit.is("function_definition") ? functions.around(unit) : undefined;
    return defined?.kind === "constructor" && defined.owner ? [...this.implicitParts(defined.owner), ...own] : own;
  }

  runsBefore(member: SyntaxNode): readonly SyntaxNode[] {
    const { classes, functions } = this.project;
    const isConstruction = member.is("field_declaration") || functions.around(member)?.kind === "constructor";
    const type = isConstruction ? classes.around(member.children[0] ?? member) : undefined;
    const parts = type ? this.implicitParts(type) : [];
    return member.is("field_declaration")
      ? parts.filter((part) => !member.parent?.holds(part) || part.end <= member.start)
      : parts;
  }

  calleesOf(node: SyntaxNode): readonly SyntaxNode[] {
    const { functions, types } = this.project;
    const name = calleeName(node);
    const overloads = name ? functions.namedBy(name) : [];
    if (overloads.length > 0)
      return overloads
        .filter((each) => accepts(each, argumentsOf(node).length))
        .flatMap(({ definitions }) => definitions);
    const isMade =
      node.is("new_expression", "compound_literal_expression") ||
      (name && (/^make_/.test(name.text) || types.classNamedBy(name)));
    const made = isMade ? [types.ofExpression(node)] : [];
    const variables = node.is("declaration") ? declarationsBy(node).filter(({ kind }) => kind === "variable") : [];
    const declared = variables
      .map(types.ofDeclaration)
      .filter((type) => !type?.isReference && type?.layers.every((layer) => layer === "array"));
    return [...made, ...declared].flatMap((each) => each?.type?.node ?? []);
  }

  isEffect(node: SyntaxNode, hasKnownCallee: boolean): boolean {
    switch (node.type) {
      case "throw_statement":
      case "delete_expression":
      case "co_await_expression":
        return true;
      case "call_expression":
        return !hasKnownCallee && this.callActs(node);
      case "assignment_expression":
      case "update_expression":
        return this.isOutside(node.field("left") ?? node.field("argument"));
      case "binary_expression":
        return (
          /^(<<|>>)$/.test(operatorOf(node) ?? "") &&
          !node.field("left")?.is("number_literal") &&
          this.isOutside(node.field("left"))
        );
      case "declaration":
      case "field_declaration":
        return /^([io]?fstream|j?thread)$/.test(lastName(node.field("type"))?.text ?? "");
      case "field_initializer": {
        const field = node.parts[0] && this.project.names.variableOf(node.parts[0]);
        return field !== undefined && (node.parts[1]?.parts.length ?? 0) > 0 && this.isEffect(field.node, false);
      }
      case "identifier":
        return this.readsSharedState(node);
      default:
        return false;
    }
  }

  private constructorsOf(type: CppClass): SyntaxNode[] {
    const { classes, functions } = this.project;
    return classes.constructors(type).flatMap((each) => (functions.copies(each) ? [] : each.definitions));
  }

  /** What every constructor runs without saying so: those of bases and members, and the fields' initialisers. */
  private implicitParts(type: CppClass, seen = new Set([type])): SyntaxNode[] {
    const { classes, types } = this.project;
    const fields = classes.fields(type);
    const held = fields
      .map(types.ofDeclaration)
      .flatMap((each) => (each?.layers.length === 0 && !each.isReference ? (each.type ?? []) : []));
    const inner = [...classes.bases(type).flatMap((base) => base.type ?? []), ...held].filter(
      (each) => !seen.has(each) && seen.add(each),
    );
    return [
      ...inner.flatMap((each) => [...this.implicitParts(each, seen), ...this.constructorsOf(each)]),
      ...fields.flatMap(({ node }) => (node.field("default_value") ? [node] : [])),
    ];
  }

  private callActs(call: SyntaxNode): boolean {
    const callee = insideParentheses(call.field("function"));
    if (callee?.is("lambda_expression", "primitive_type")) return false;
    const name = calleeName(call);
    if (!name) return true;
    const [found] = this.project.names.resolve(name);
    if (found) return found.kind === "function" || found.kind === "variable";
    const { object } = pathOf(name);
    if (!object) return !HARMLESS_FUNCTIONS.test(name.text);
    if (READING_METHODS.test(name.text)) return false;
    return /^(open|at|start|detach|join)$/.test(name.text) || operatorOf(callee) === "->" || this.isOutside(object);
  }

  /** Whether writing to this can be seen beyond the running function, or the object that is being constructed. */
  private isOutside(target: SyntaxNode | undefined): boolean {
    const node = insideParentheses(target);
    if (!node) return true;
    if (node.is("binary_expression")) return this.isOutside(node.field("left"));
    const object = node.is("field_expression", "subscript_expression") ? node.field("argument") : undefined;
    if (object && !object.is("this")) return operatorOf(node) === "->" || this.isOutside(object);
    if (this.project.singletons.isOwnState(node)) return false;
    const variable = this.project.names.variableOf(node);
    if (!variable || hasSpecifier(variable.node, "static") || this.project.types.ofDeclaration(variable)?.isReference)
      return true;
    if (isLocal(variable)) return false;
    return (
      !variable.node.is("field_declaration") ||
      (this.project.functions.around(node)?.kind ?? "constructor") !== "constructor"
    );
  }

  private readsSharedState(name: SyntaxNode): boolean {
    if (STANDARD_VALUES.test(name.text)) return false;
    const variable = this.project.names.variableOf(name);
    if (!variable || variable.name === name || isLocal(variable)) return false;
    const has = (word: string): boolean => hasSpecifier(variable.node, word);
    if (has("const") || has("constexpr") || (variable.node.is("field_declaration") && !has("static"))) return false;
    return !this.project.singletons.isOwnState(name);
  }
}
