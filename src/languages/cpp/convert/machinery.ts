/** Reads an existing singleton's code: what only guards and stores the instance, and how the instance is made. */
import { applyEdits } from "../../../model/edits";
import { indentAt } from "../../../model/layout";
import { once } from "../../../model/memo";
import type { Span } from "../../../model/text";
import { Unspellable } from "../../../model/unspellable";
import { endWithComment, spanWithComments } from "../../tree/edits";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { CppSingleton, StaticVariable } from "../singletons/singleton";
import { bodyOf, type Declaration, declarationsBy, initialiserOf, isLocal } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { calleeName, lastName, operatorOf, pathOf, templateArgumentsOf } from "../syntax/names";
import { ownMethodCall } from "./holders";
import type { Recipe } from "./on-demand";

const PLUMBING =
  /^(load|store|exchange|compare_exchange_\w+|reset|swap|get|move|(un)?lock|call_once|pthread_(once|mutex_\w+)|memory_order\w*|atomic_thread_fence|\w*assert|\w*ASSERT|abort|\w+_cast|\w+_ptr|NULL|has_value|value)$/;

export interface Build {
  readonly node: SyntaxNode;
  readonly built: string;
  /** The bracketed arguments. */
  readonly list: SyntaxNode | undefined;
}

export class Machinery {
  readonly state: readonly StaticVariable[];
  /** The functions that provide the instance. */
  readonly functions: readonly CppFunction[];

  constructor(
    private readonly project: CppProject,
    readonly singleton: CppSingleton,
    /** Whether the creators count, which they do when they are going to be replaced. */
    withCreators = singleton.style === "explicit",
  ) {
    const { slot, guards, locks, accessor, helpers, creators } = singleton;
    this.state = [slot, ...guards, ...locks];
    this.functions = [accessor ?? [], helpers, withCreators ? creators : []].flat();
  }

  private get code(): SyntaxNode[] {
    const outside = this.singleton.slot.declarations.filter((each) => !isLocal(each)).map(({ node }) => node);
    return [...this.functions.flatMap(({ definitions }) => definitions), ...outside];
  }

  holds(at: Span): boolean {
    const holders = this.state.flatMap(({ holder }) => holder?.definitions ?? []);
    return [...this.code, ...holders].some((each) => each.holds(at));
  }

  readonly builds = once((): Build[] => {
    const { types, classes } = this.project;
    const { type, slot } = this.singleton;
    const isOurs = (written: SyntaxNode | undefined): written is SyntaxNode => {
      const found = written && types.written(written);
      return (
        !!found &&
        found.layers.length === 0 &&
        (found.declared?.kind === "type-parameter" || (!!found.type && classes.lineage(found.type).includes(type)))
      );
    };
    const defining = slot.declarations.at(-1);
    return this.code
      .flatMap((each) => each.descendants("new_expression", "call_expression", "declaration", "field_declaration"))
      .flatMap((node) => {
        const name = calleeName(node);
        const written = name
          ? /^make_/.test(name.text)
            ? templateArgumentsOf(name)[0]
            : undefined
          : node.field("type");
        if (!isOurs(written)) return [];
        if (!node.type.endsWith("declaration")) return [{ node, built: written.text, list: node.field("arguments") }];
        const [variable] = declarationsBy(node);
        const held = variable && types.ofDeclaration(variable);
        const isObject =
          variable?.kind === "variable" &&
          held?.layers.length === 0 &&
          !held.isReference &&
          (isLocal(variable) || variable === defining);
        return isObject ? [{ node, built: written.text, list: initialiserOf(variable) }] : [];
      });
  });

  /** Nothing destroys the instance at exit. */
  get leaks(): boolean {
    const [build] = this.builds();
    return (
      /^(pointer|atomic)$/.test(this.singleton.holding) &&
      !!build?.node.is("new_expression") &&
      !this.code.some(({ text }) => /_ptr\s*</.test(text))
    );
  }

  /** Whether the statement does nothing but test, lock, fill or empty the singleton's own variables. */
  isPlumbing(statement: SyntaxNode): boolean {
    const { functions, names } = this.project;
    if (statement.is("throw_statement")) return true;
    let isPure = true;
    statement.walk((node) => {
      if (
        this.builds().some((build) => build.node === node) ||
        node.is("lambda_expression", "throw_statement", "string_literal") ||
        node.role === "type"
      )
        return false;
      if (node.is("field_expression") && !node.field("argument")?.is("this")) {
        const object = this.project.types.ofExpression(node.field("argument") ?? node);
        if (operatorOf(node) === "->" || (object?.type && object.layers.length === 0)) isPure = false;
      }
      if (!node.is("identifier", "field_identifier") || PLUMBING.test(node.text)) return true;
      const variable = names.variableOf(node);
      const called = functions.namedBy(node);
      const isOwnCall = called.some(
        (each) => this.functions.includes(each) || this.state.some(({ holder }) => holder === each),
      );
      if (!isOwnCall && !(variable && this.isOwn(variable))) isPure = false;
      return true;
    });
    return isPure;
  }

  /** Throws `Unspellable` if the code does more than can move into another style. */
  readonly recipe = once((): Recipe => {
    const { name, at } = this.singleton;
    const refuse = (place: Span, problem: string): never => {
      throw new Unspellable(
        "accessor-does-more",
        place,
        `${problem}, which another accessor of ${name} would not. Move it into the constructor first.`,
      );
    };
    const [build, ...others] = this.builds();
    if (!build) return refuse(this.code[0] ?? at, "This gets the instance from other code");
    const rival = others.find(({ node }) => node.text !== build.node.text);
    if (rival) refuse(rival.node, "This builds the instance in a second way");
    const extra = this.functions
      .flatMap(({ definitions }) => definitions)
      .flatMap((each) => this.extrasIn(bodyOf(each)));
    const home = build.node.enclosing("compound_statement");
    const exitsEarly = home?.parts.some(
      (each) =>
        each.is("if_statement") && each.end <= build.node.start && each.descendants("return_statement").length > 0,
    );
    const runsOnce =
      !!home &&
      !macroCallOf(home) &&
      (!this.singleton.accessor?.definitions.includes(home.parent ?? home) || exitsEarly);
    const start = exitsEarly ? (home?.parts.find((each) => each.is("if_statement"))?.end ?? 0) : 0;
    const stray = extra.find(
      (each) =>
        !runsOnce ||
        each.parent !== home ||
        each.start < start ||
        each.holds(build.node) ||
        each.descendants("return_statement").length > 0,
    );
    if (stray) refuse(stray, "This runs outside the building of the instance");
    const reentry = extra
      .flatMap((each) => [...each.descendants("identifier")])
      .find((each) => this.project.functions.namedBy(each).some((called) => this.functions.includes(called)));
    if (reentry) refuse(reentry, "This asks for the instance while it is being set up");
    const { list } = build;
    const given = list?.is("argument_list", "initializer_list") ? list.text : `(${list?.text ?? ""})`;
    return {
      built: lastName(build.node.field("type"))?.text === name ? name : build.built,
      arguments: given.replaceAll("\r\n", "\n"),
      before: extra.filter(({ end }) => end <= build.node.start).map((each) => this.moved(each, "")),
      after: (pointer) => extra.filter(({ end }) => end > build.node.start).map((each) => this.moved(each, pointer)),
    };
  });

  private extrasIn(node: SyntaxNode | undefined): SyntaxNode[] {
    if (!node) return [];
    if (node.is("compound_statement", "else_clause")) return node.parts.flatMap((each) => this.extrasIn(each));
    const condition = node.is("if_statement") ? node.field("condition") : undefined;
    if (condition && this.isPlumbing(condition))
      return node.parts.filter((each) => each !== condition).flatMap((each) => this.extrasIn(each));
    if (!this.isPlumbing(node)) return [node];
    return node
      .descendants("lambda_expression")
      .slice(0, 1)
      .flatMap((each) => this.extrasIn(each.field("body")));
  }

  /** One of the singleton's variables, or a local that holds the instance or the lock for a moment. */
  private isOwn(variable: Declaration): boolean {
    if (this.state.some(({ declarations }) => declarations.includes(variable))) return true;
    return (
      isLocal(variable) &&
      (this.standsForInstance(variable) || /lock|guard/i.test(variable.node.field("type")?.text ?? ""))
    );
  }

  private standsForInstance(variable: Declaration): boolean {
    const held = this.project.types.ofDeclaration(variable);
    const isOurs =
      held?.declared?.kind === "type-parameter" ||
      (!!held?.type && this.project.classes.lineage(held.type).includes(this.singleton.type));
    return this.singleton.slot.declarations.includes(variable) || (isLocal(variable) && isOurs);
  }

  /** The statement with its comments, reaching the instance through `pointer`. */
  private moved(statement: SyntaxNode, pointer: string): string {
    const { names, types } = this.project;
    const { text } = statement.source;
    const { start } = spanWithComments(statement);
    const changes = statement.descendants("identifier").flatMap((name) => {
      const variable = names.variableOf(name);
      if (!variable || !this.standsForInstance(variable)) return [];
      const { whole } = pathOf(name);
      const access = whole.parent?.is("field_expression") ? whole.parent.field("operator") : undefined;
      if (types.ofDeclaration(variable)?.layers.length !== 0)
        return [{ ...(ownMethodCall(whole, "get") ?? ownMethodCall(whole, "load") ?? whole).span, text: pointer }];
      return [
        access ? { ...whole.span, end: access.end, text: `${pointer}->` } : { ...whole.span, text: `(*${pointer})` },
      ];
    });
    const code = applyEdits(text.slice(start, endWithComment(statement)), changes, start);
    return code.replaceAll("\r\n", "\n").replaceAll(`\n${indentAt(text, statement.start)}`, "\n");
  }
}
