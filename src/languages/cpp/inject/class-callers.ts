import type { Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import { accepts, hasFixedArity, requiredCount, selectOverloads } from "../analysis/overloads";
import type { CppProject } from "../project";
import { bodyOf, type Declaration, initialiserListOf, initialiserOf } from "../syntax/declarations";
import { macroCallOf } from "../syntax/expansion";
import { calleeName, insideParentheses, lastName } from "../syntax/names";
import { type CallForm, CallList, unwrittenAt } from "./calls";
import type { ConstructionSink } from "./construction-sink";
import { ConstructionSites } from "./construction-sites";

/** The constructors that gain the parameter: not those that copy or move, nor deleted ones. */
export function ordinaryConstructors(project: CppProject, type: CppClass): CppFunction[] {
  return project.classes.constructors(type).filter((each) => !each.isDeleted && !project.functions.copies(each));
}

export function inheritsConstructors(project: CppProject, type: CppClass): boolean {
  const bases = project.classes.bases(type).map(({ node }) => lastName(node)?.text);
  return project.classes
    .members(type)
    .some(
      ({ declaration: { kind, name, node } }) =>
        kind === "using" && (bases.includes(name.text) || node.text.includes(`${name.text}::${name.text}`)),
    );
}

/** The constructor's definitions, those with `= default` included. */
export function definitionsOf({ declarations }: CppFunction): SyntaxNode[] {
  return declarations.map(({ node }) => node).filter((node) => node.is("function_definition"));
}

export function initialisersOf(definition: SyntaxNode): SyntaxNode[] {
  return initialiserListOf(definition)?.parts ?? [];
}

/** The class that an initialiser constructs, if it is for a base or delegates. */
export function classInitialisedBy(project: CppProject, initialiser: SyntaxNode): CppClass | undefined {
  const name = lastName(initialiser.parts[0]);
  return name && !project.names.variableOf(name) ? project.types.classNamedBy(name) : undefined;
}

/** Every place where a class is constructed, whether that is written or not. */
export class ClassCallers implements ConstructionSink {
  private readonly list: CallList;
  private readonly constructors: readonly CppFunction[];

  constructor(
    private readonly project: CppProject,
    private readonly type: CppClass,
  ) {
    this.list = new CallList(project);
    this.constructors = ordinaryConstructors(project, type);
  }

  find(): CallList {
    const { project, type, list } = this;
    const { name } = type;
    for (const { declarations, first } of this.constructors) {
      const expanded = declarations.find(({ node }) => macroCallOf(node));
      if (expanded)
        list.fix(
          "in-macro",
          expanded.node,
          `A macro declares a constructor of ${name}, so it cannot be given a parameter. Write it out first.`,
        );
      if (
        !declarations.some(({ node }) => node.is("function_definition")) &&
        project.classes.members(type).some((each) => each.declaration === first && each.visibility === "public")
      )
        list.fix(
          "no-constructor",
          first.name,
          `The definition of this constructor of ${name} was not found, so it could not set the new field. Add its file to the project.`,
        );
      if (/\binitializer_list\b/.test(first.declarator?.text ?? ""))
        list.fix(
          "fixed-signature",
          first.name,
          `${name} is built from a braced list, which a new parameter would end. Pass the instance to the method by hand.`,
        );
    }
    if (inheritsConstructors(project, type))
      list.fix(
        "no-constructor",
        type.at,
        `${name} inherits its constructors, so none of them could set a new field. Write them out first.`,
      );
    if (type.node.is("union_specifier") || !type.node.field("name"))
      list.fix("no-constructor", type.at, `${name} cannot be given a constructor. Make it an ordinary class first.`);
    if (this.constructors.length === 0 && project.classes.constructors(type).length > 0)
      list.fix("no-constructor", type.at, `${name} has no constructor that could take the instance. Add one first.`);
    for (const initialiser of project.classes.constructors(type).flatMap(definitionsOf).flatMap(initialisersOf))
      if (classInitialisedBy(project, initialiser) === type) this.initialised(initialiser, true);
    this.findThrough(type);
    return list;
  }

  construction(node: SyntaxNode, form: CallForm, given: readonly SyntaxNode[], follows = false): void {
    const { project, type, list, constructors } = this;
    if (this.isCopy(given) === true) return;
    const selected = selectOverloads(project, constructors, given);
    const [callee] = selected;
    const goesLast = selected.length > 0 && selected.every(hasFixedArity);
    const isSpread =
      !(goesLast && given.length > 1) &&
      given.slice(0, callee ? requiredCount(callee) : undefined).some((each) => each.is("parameter_pack_expansion"));
    if (macroCallOf(node)) this.unknown(node, "is constructed by a macro");
    else if (constructors.length === 0 && given.length > 0)
      list.fix(
        "no-constructor",
        node,
        `${type.name} is initialised as an aggregate here, which a constructor would end. Give it a constructor first.`,
      );
    else if (isSpread)
      list.cannotReach(
        "spread-arguments",
        node,
        `${type.name} is given a parameter pack here, so the new argument has no known place. Name the arguments first.`,
      );
    else if (
      this.isCopy(given) === undefined ||
      (!goesLast && new Set(selected.map(requiredCount)).size > 1) ||
      (!callee && constructors.length > 0)
    )
      list.cannotReach(
        "ambiguous-overload",
        node,
        `It cannot be told which constructor of ${type.name} this calls. Give the arguments explicit types first.`,
      );
    else list.add(node, form, given, callee, follows);
  }

  conversion(value: SyntaxNode): void {
    if (value.is("initializer_list")) {
      this.construction(value, { kind: "list", list: value, isImplicit: true }, value.parts);
      return;
    }
    const given = this.project.types.ofExpression(value);
    const isOwn = given?.name === this.type.name || given?.declared?.kind === "type-parameter";
    if (this.convertsSilently && !isOwn)
      this.construction(value, { kind: "converted", value, type: this.type }, [value]);
  }

  get convertsSilently(): boolean {
    return this.constructors.some((each) => accepts(each, 1) && !each.first.node.child("explicit_function_specifier"));
  }

  get takesBraces(): boolean {
    return (
      this.constructors.length === 0 ||
      this.constructors.some(({ first }) => !first.node.child("explicit_function_specifier"))
    );
  }

  member(field: Declaration): void {
    const { project } = this;
    const holder = project.classes.around(field.name);
    if (!holder) {
      this.unknown(field.name, "is a member of a class without a name");
      return;
    }
    const isFor = (initialiser: SyntaxNode): boolean => lastName(initialiser.parts[0])?.text === field.name.text;
    const hasOwn = initialiserOf(field) !== undefined;
    if (ordinaryConstructors(project, holder).length > 0 && !inheritsConstructors(project, holder))
      this.inConstructorsOf(holder, field, isFor, hasOwn, false);
    else if (this.isAggregateInitialised(holder))
      this.unknown(field.name, `is a member of ${holder.name}, which is initialised from a braced list`);
    else {
      this.inConstructorsOf(holder, field, isFor, true, false);
      if (!hasOwn) this.construction(field.name, { kind: "bare", after: field.name, braces: true }, []);
    }
  }

  unknown(at: Span, how: string): void {
    this.list.cannotReach(
      "constructed-elsewhere",
      at,
      `${this.type.name} ${how}, so code that cannot be changed may construct it. A default value keeps that working.`,
    );
  }

  /** `named` is the class, or a subclass that has inherited its constructors. */
  private findThrough(named: CppClass): void {
    const { project } = this;
    new ConstructionSites(project, this).of(named);
    for (const at of project.pastedMentions(named.name)) this.unknown(at, "has its name pasted together by a macro");
    this.list.unreachable.push(...project.unreadableMentions(named.name));
    for (const heir of project.classes.subclasses(named)) {
      const base = project.classes.bases(heir).find(({ type }) => type === named);
      if (!base) continue;
      const isFor = (initialiser: SyntaxNode): boolean => classInitialisedBy(project, initialiser) === named;
      // The most derived class constructs a virtual base.
      for (const each of base.isVirtual ? project.classes.family(heir) : [heir]) {
        this.inConstructorsOf(each, base.node, isFor, false, true);
        if (inheritsConstructors(project, each)) this.findThrough(each);
        else if (project.classes.constructors(each).every((other) => other.isDeleted)) {
          const form = { kind: "initialiser", holder: each, definition: undefined, target: base.node } as const;
          this.construction(unwrittenAt(each.body.children[0] ?? each.body), form, [], true);
        }
      }
    }
  }

  private inConstructorsOf(
    holder: CppClass,
    target: SyntaxNode | Declaration,
    isFor: (initialiser: SyntaxNode) => boolean,
    hasOwn: boolean,
    follows: boolean,
  ): void {
    const { project } = this;
    for (const each of project.classes.constructors(holder).filter(({ isDeleted }) => !isDeleted)) {
      for (const definition of definitionsOf(each)) {
        const initialisers = initialisersOf(definition);
        const written = initialisers.filter(isFor);
        for (const initialiser of written) this.initialised(initialiser, follows);
        const delegates = initialisers.some((initialiser) => classInitialisedBy(project, initialiser) === holder);
        if (written.length > 0 || hasOwn || delegates || (project.functions.copies(each) && !bodyOf(definition)))
          continue;
        if (macroCallOf(definition))
          this.unknown(definition, `is a part of ${holder.name}, whose constructor a macro defines`);
        else {
          const place = bodyOf(definition)?.children[0] ?? definition.parts.at(-1) ?? definition;
          this.construction(unwrittenAt(place), { kind: "initialiser", holder, definition, target }, [], follows);
        }
      }
    }
  }

  private initialised(initialiser: SyntaxNode, follows: boolean): void {
    const list = initialiser.child("argument_list", "initializer_list");
    if (list) this.construction(initialiser, { kind: "list", list, isImplicit: false }, list.parts, follows);
  }

  private isAggregateInitialised(holder: CppClass): boolean {
    return this.project.types.mentionsOf(holder).some((token) => {
      const around = token.enclosing(
        "declaration",
        "compound_literal_expression",
        "new_expression",
        "compound_statement",
      );
      const values = around?.is("declaration")
        ? around.fields("declarator").map((each) => each.field("value"))
        : [around?.field("value") ?? around?.field("arguments")];
      return values.some((value) => value?.is("initializer_list") && value.parts.length > 0);
    });
  }

  /** Undefined where it cannot be told. */
  private isCopy(given: readonly SyntaxNode[]): boolean | undefined {
    const { project, type } = this;
    const [only] = given;
    if (!only || given.length > 1 || only.is("parameter_pack_expansion")) return false;
    const found = project.types.ofExpression(only);
    if (found && found.declared?.kind !== "type-parameter")
      return (
        found.layers.length === 0 && found.type !== undefined && project.classes.lineage(found.type).includes(type)
      );
    if (!this.constructors.some((each) => accepts(each, 1))) return !only.is("number_literal", "initializer_list");
    const cannotCopy = project.classes
      .lineage(type)
      .some((each) =>
        project.classes
          .constructors(each)
          .some((other) => project.functions.copies(other) && (other.isDeleted || other.visibility === "private")),
      );
    const node = insideParentheses(only);
    const mayBeElement =
      node.is("identifier", "pointer_expression", "subscript_expression") ||
      /^(front|back|at|top|value|move|second)$/.test((calleeName(node) ?? lastName(node))?.text ?? "");
    const isConstant = /^[A-Z][A-Z\d_]+$/.test(node.text);
    return cannotCopy || !mayBeElement || isConstant ? false : undefined;
  }
}
