import { once } from "../../../../model/memo";
import { freeName } from "../../../../model/naming";
import type { SyntaxNode } from "../../../tree/node";
import type { Received, ReceiverPlan } from "../../../tree/render-injection";
import type { CppClass } from "../../analysis/classes";
import type { CppFunction } from "../../analysis/functions";
import { handleOf } from "../../singletons/describe";
import type { CppUse } from "../../singletons/singleton";
import { coreOf } from "../../singletons/slots";
import {
  bodyOf,
  type Declaration,
  declarationsBy,
  definedBy,
  initialiserOf,
  initialValueOf,
  parametersOf,
} from "../../syntax/declarations";
import { mayBeAssigned } from "../assignment";
import type { CppCall } from "../calls";
import { classInitialisedBy, definitionsOf, initialisersOf, ordinaryConstructors } from "../class-callers";
import { holdsThis, lambdasAround } from "../lambdas";
import type { Spelling } from "./spelling";
import type { Value } from "./values";

/** A class that gains a constructor parameter and, unless only its constructors need the instance, a field. */
export class ReceivingClass implements Received<Value> {
  private readonly constructors: readonly CppFunction[];
  private readonly aliased = new Set<SyntaxNode>();
  private isShared = false;

  constructor(
    private readonly spelling: Spelling,
    private readonly type: CppClass,
    private readonly plan: ReceiverPlan<CppUse>,
    private readonly calls: readonly CppCall[],
    /** The bases that receive the instance in the same edit, nearest first. */
    private readonly bases: () => readonly ReceivingClass[],
  ) {
    this.constructors = ordinaryConstructors(spelling.project, type);
  }

  read(site: SyntaxNode): Value {
    const { spelling } = this;
    if (this.isInConstructor(site)) return spelling.readLocal(this.parameter(), site);
    const field = this.keeper().field();
    const definition = site.enclosing("function_definition");
    const body = definition && bodyOf(definition);
    const lambdas = lambdasAround(site);
    if (!body?.holds(site) || lambdas.every((lambda) => holdsThis(spelling.project, lambda))) {
      spelling.captures.add(site, "this");
      return field;
    }
    // The lambda may outlive the object, so it captures the instance rather than `this`.
    if (!this.aliased.has(body)) {
      const alias = spelling.options.supplier
        ? `auto ${this.parameter()}`
        : spelling.edits.styleOf(site.file).declare("auto", "&", this.parameter());
      spelling.edits.insertFirst(body, `${alias} = ${field.handle === "pointer" ? "*" : ""}${field.text};`);
      this.aliased.add(body);
    }
    return spelling.readLocal(this.parameter(), site);
  }

  declare(): void {
    const { spelling, type, plan } = this;
    const { edits, initialisers } = spelling;
    const name = this.parameter();
    const staysImplicit =
      spelling.options.asDefault ||
      this.calls.some(({ form, given }) => form.kind === "list" && form.isImplicit && given.length === 0);
    for (const each of this.constructors) {
      spelling.addParameter(each, name, plan.like);
      const { node } = each.first;
      if (parametersOf(each.first).length === 0 && !staysImplicit && !node.child("explicit_function_specifier"))
        edits.insert(node.file, each.first.name.start, "explicit ");
      // Only a constructor without parameters can be defaulted.
      if (!this.ownsField()) for (const definition of definitionsOf(each)) this.giveBody(definition);
    }
    if (this.constructors.length === 0)
      initialisers.create(
        type,
        `${staysImplicit ? "" : "explicit "}${type.name}(${spelling.declare(name, type.body)}${spelling.defaultAt(plan.like, type.body)})`,
      );
    const adopted = this.adopted();
    if (adopted) this.fillFromParameter(adopted);
    else if (this.ownsField()) this.declareField();
  }

  /** A field that the class fills with the instance already, and that serves in the place of a new one. */
  private readonly adopted = once((): Declaration | undefined => {
    const { project, singleton, options } = this.spelling;
    const isUse = (value: SyntaxNode | undefined): boolean =>
      value !== undefined && this.plan.needs.some(({ use }) => use?.node === coreOf(value));
    const definitions = this.constructors.flatMap(definitionsOf).filter((each) => !this.delegates(each));
    return (options.supplier ? [] : project.classes.fields(this.type)).find((field) => {
      const held = project.types.ofDeclaration(field);
      if (
        held?.type !== singleton.type ||
        held.isConst !== singleton.isConst ||
        !(held.layers.length === 0 ? held.isReference : held.layers.join() === "pointer")
      )
        return false;
      const values = definitions.map(
        (each) => this.initialiserIn(each, field)?.parts[1]?.parts[0] ?? initialValueOf(field),
      );
      const isAssigned = project.singletons.statics
        .mentionsOf([field])
        .some(({ role, parent }) => role === "left" && parent?.is("assignment_expression"));
      return (
        !isAssigned &&
        (definitions.length > 0 ? values : [initialValueOf(field)]).every(isUse) &&
        (!this.mustComeFirst() ||
          field === project.classes.fields(this.type)[0] ||
          this.plan.needs.every(({ node }) => node.enclosing("function_definition") || field.node.start <= node.start))
      );
    });
  });

  private initialiserIn(definition: SyntaxNode, field: Declaration): SyntaxNode | undefined {
    return initialisersOf(definition).find(({ parts }) => parts[0]?.text === field.name.text);
  }

  private delegates(definition: SyntaxNode): boolean {
    return initialisersOf(definition).some((each) => classInitialisedBy(this.spelling.project, each) === this.type);
  }

  /** Moves the field's own initialiser into the constructors. */
  private fillFromParameter(field: Declaration): void {
    const { edits } = this.spelling;
    const value = initialiserOf(field);
    if (!value) return;
    const span = { file: value.file, start: field.name.end, end: value.end };
    edits.take(span);
    edits.replace(span, "");
    this.initialise(field);
  }

  private readonly code = once((): SyntaxNode[] => [
    this.type.node,
    ...this.spelling.project.classes.methods(this.type).flatMap(({ definitions }) => definitions),
  ]);

  private readonly parameter = once((): string =>
    this.spelling.nameFor(this.code(), this.plan.needs, this.type.node.file),
  );

  private readonly needsField = once((): boolean => this.plan.needs.some(({ node }) => !this.isInConstructor(node)));

  /** The class whose field this one reads: a base that gains one too, or else itself. */
  private readonly keeper: () => ReceivingClass = once((): ReceivingClass => {
    const { project } = this.spelling;
    const isOpen = (base: ReceivingClass): boolean =>
      project.classes
        .lineage(this.type)
        .every(
          (each) =>
            !project.classes.lineage(each).includes(base.type) ||
            (!each.isTemplate &&
              (each === base.type ||
                each === this.type ||
                /\bpublic\b|^struct/.test(each.node.text.slice(0, each.body.start - each.node.start)))),
        );
    const base = (this.adopted() ? [] : this.bases()).findLast(
      (each) =>
        each.needsField() &&
        !each.adopted() &&
        !each.mustComeFirst() &&
        isOpen(each) &&
        !this.spelling.isTaken(each.field().text, this.code()),
    );
    if (base) base.isShared = true;
    return base ?? this;
  });

  private readonly field = once((): Value => {
    const { spelling, type } = this;
    const { project } = spelling;
    const adopted = this.adopted();
    if (adopted) return { text: adopted.name.text, handle: handleOf(project.types.ofDeclaration(adopted)) };
    const usual = spelling.edits.styleOf(type.node.file).fieldName(type, this.parameter());
    const text = freeName(
      usual,
      (name) => project.names.inClass(type, name).length > 0 || spelling.isTaken(name, this.code()),
    );
    return {
      text,
      handle: spelling.options.supplier ? "supplier" : mayBeAssigned(project, type) ? "pointer" : "reference",
    };
  });

  /** Whether the initialiser of another field may read the new one, itself or through a method. */
  private readonly mustComeFirst = once((): boolean => {
    const { project } = this.spelling;
    const { classes, functions } = project;
    const code = [
      ...classes.fields(this.type).flatMap((field) => initialiserOf(field) ?? []),
      ...classes.constructors(this.type).flatMap(({ definitions }) => definitions.flatMap(initialisersOf)),
    ];
    const reachesObject = (node: SyntaxNode): boolean =>
      node.is("this") || functions.namedBy(node).some(({ kind }) => kind === "method");
    const isEarly = (node: SyntaxNode): boolean =>
      !this.isInConstructor(node) &&
      node.enclosing("field_declaration", "field_initializer", "function_definition")?.is("function_definition") ===
        false;
    return (
      this.plan.needs.some(({ node }) => isEarly(node)) ||
      code.some((each) => each.descendants("this", "identifier").some(reachesObject))
    );
  });

  private ownsField(): boolean {
    return this.needsField() && this.keeper() === this;
  }

  private isInConstructor(site: SyntaxNode): boolean {
    const unit = site.enclosing("function_definition", "field_declaration", "field_declaration_list");
    return (
      unit === this.type.body ||
      this.constructors.some((each) => unit !== undefined && definitionsOf(each).includes(unit))
    );
  }

  private giveBody(definition: SyntaxNode): void {
    if (!bodyOf(definition)) this.spelling.initialisers.complete(this.type, definition);
  }

  private declareField(): void {
    const { spelling, type } = this;
    const { edits, project } = spelling;
    const { text: name, handle } = this.field();
    const declaration = `${spelling.declare(name, type.body, handle === "pointer" ? "*" : "&")};`;
    const fields = project.classes.fields(type);
    const members = project.classes.members(type);
    const [first] = fields;
    const last = members.find(({ declaration: each }) => each === fields.at(-1));
    const visibility = this.isShared ? "protected" : "private";
    const place = this.mustComeFirst() && first ? "first" : "last";
    const lastOfSection = members.findLast((each) => each.visibility === visibility);
    if (place === "first" && first) edits.insertBefore(first.node, declaration);
    else if (last?.visibility === visibility && project.isCompiledWith(last.declaration.node, type.node))
      edits.insertAfter(last.declaration.node, declaration);
    else if (
      lastOfSection &&
      project.isCompiledWith(lastOfSection.declaration.node, type.node) &&
      (!last || members.indexOf(lastOfSection) > members.indexOf(last))
    )
      edits.addMembers(type, visibility, declaration);
    else edits.addSection(type, visibility, declaration);

    this.initialise(place);
  }

  private initialise(place: Declaration | "first" | "last"): void {
    const { type } = this;
    const { initialisers, project } = this.spelling;
    const { text: name, handle } = this.field();
    const given = handle === "pointer" ? `&${this.parameter()}` : this.parameter();
    if (this.constructors.length === 0) initialisers.add(type, undefined, place, name, given);
    for (const each of project.classes.constructors(type).filter(({ isDeleted }) => !isDeleted)) {
      const copies = project.functions.copies(each);
      for (const definition of copies ? each.definitions : definitionsOf(each)) {
        if (this.delegates(definition) || (typeof place === "object" && this.initialiserIn(definition, place)))
          continue;
        initialisers.add(type, definition, place, name, copies ? `${this.originalIn(definition)}.${name}` : given);
      }
    }
  }

  /** The parameter of a copy or move constructor, which gets a name if it has none. */
  private originalIn(definition: SyntaxNode): string {
    const defined = definedBy(definition);
    const [parameter] = defined ? parametersOf(defined) : [];
    const known = parameter && declarationsBy(parameter)[0]?.name.text;
    const name = known ?? freeName("other", (candidate) => this.spelling.isTaken(candidate, [definition]));
    if (parameter && !known) this.spelling.edits.insert(parameter.file, parameter.end, ` ${name}`);
    return name;
  }
}
