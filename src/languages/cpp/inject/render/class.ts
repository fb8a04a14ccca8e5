import { once } from "../../../../model/memo";
import { freeName } from "../../../../model/naming";
import type { SyntaxNode } from "../../../tree/node";
import type { Received, ReceiverPlan } from "../../../tree/render-injection";
import type { CppClass } from "../../analysis/classes";
import type { CppFunction } from "../../analysis/functions";
import type { CppUse } from "../../singletons/singleton";
import { bodyOf, declarationsBy, definedBy, initialiserOf, parametersOf } from "../../syntax/declarations";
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
    if (this.ownsField()) this.declareField();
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
    const base = this.bases().findLast(
      (each) =>
        each.needsField() &&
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
    const { edits, initialisers, project } = spelling;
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

    const given = handle === "pointer" ? `&${this.parameter()}` : this.parameter();
    if (this.constructors.length === 0) initialisers.add(type, undefined, place, name, given);
    for (const each of project.classes.constructors(type).filter(({ isDeleted }) => !isDeleted)) {
      const copies = project.functions.copies(each);
      for (const definition of copies ? each.definitions : definitionsOf(each)) {
        if (initialisersOf(definition).some((initialiser) => classInitialisedBy(project, initialiser) === type))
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
