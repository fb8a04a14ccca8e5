import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { constantKey } from "../code/constants";
import { forwarded, parametersOf, parameterTexts, selfOf } from "../code/parameters";
import { bindingsOf, isVariable } from "../code/scopes";
import { argumentsOf, calledName, codeOf, functionAround, isTarget, nameOf, statementOf } from "../code/syntax";
import type { PyEdits } from "../edit/edits";
import { suite } from "../edit/layout";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";
import { isSameSlot, slotIn } from "../recognition/slots";

/** How a singleton builds its instance, for code that is to do the same by other means. */
export class Recipe {
  /** The function that holds the steps. */
  readonly source: SyntaxNode | undefined;
  readonly steps: readonly SyntaxNode[];

  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
  ) {
    const { anatomy, creation, style } = singleton;
    const isOwn = style === "classmethod" || style === "function" || style === "cached";
    this.source = isOwn && creation ? functionAround(creation) : undefined;
    const whole = this.source ? codeOf(this.source).filter((each) => !each.is("global_statement")) : [];
    const isInAccessor = this.source === anatomy?.accessor;
    this.steps =
      this.source && anatomy && isInAccessor
        ? anatomy.building
        : whole.filter((each) => style === "cached" || !(each.is("return_statement") || this.isCheck(each)));
  }

  /** The call of the class, where the singleton's own code makes one. */
  get call(): SyntaxNode | undefined {
    const { creation, style } = this.singleton;
    return style === "new" ? undefined : creation;
  }

  /** Whether the accessor's parameters go to the constructor as they are, or calling the class is the accessor. */
  get forwards(): boolean {
    const parameters = this.source ? parametersOf(this.source) : [];
    const passed = argumentsOf(this.call).map(({ text }) => text);
    return !this.call || (parameters.length > 0 && forwarded(parameters).join() === passed.join() && this.namesMatch());
  }

  /** Whether one call of the class, with constants or with the caller's arguments, does it all. */
  get isPlain(): boolean {
    const { project, singleton, call } = this;
    if (!call) return true;
    const isOfClass =
      project.values.classNamedBy(call.field("function")) === singleton.type?.node && singleton.type !== undefined;
    return (
      isOfClass && this.steps.length <= 1 && (this.forwards || constantKey(project, argumentsOf(call)) !== undefined)
    );
  }

  /** Whether the steps can stand in the instance's class. */
  get isBesideClass(): boolean {
    const { type } = this.singleton;
    const owner = this.source?.enclosing("class_definition");
    return type !== undefined && this.call?.file === type.node.file && (!owner || owner === type.node);
  }

  get parameters(): string[] {
    return this.source ? parameterTexts(this.source) : [];
  }

  /** The name by which the steps know their class. */
  get classParameter(): string {
    return (this.source && selfOf(this.source)?.text) ?? "cls";
  }

  /** A function that builds an instance and returns it. */
  factory(edits: PyEdits, name: string, isMethod: boolean): string {
    const parameters = [...(isMethod ? [this.classParameter] : []), ...this.parameters];
    const result = this.source?.field("return_type")?.text;
    const own = this.singleton.name;
    const header = `${isMethod ? "@classmethod\n" : ""}def ${name}(${parameters.join(", ")})${result ? ` -> ${result === own && isMethod ? `"${own}"` : result}` : ""}`;
    const [only, second] = this.steps;
    for (const each of [...this.steps, this.call, this.source?.field("parameters"), this.source?.field("return_type")])
      if (each) edits.keep(each);
    if (this.singleton.style === "cached") return suite(header, ...this.steps.map((step) => edits.lifted(step)));
    if (!second && (!only || (this.call && statementOf(this.call) === only)))
      return suite(header, `return ${this.call?.text}`);
    const taken = (each: string): boolean =>
      this.project.tokensIn(this.source ?? this.singleton.root, each).some(isVariable);
    const { store } = this.singleton.anatomy ?? {};
    const stored = store?.parent?.field("right");
    const isLocal = stored?.is("identifier") && bindingsOf(stored).some(isTarget);
    const instance = isLocal && stored ? stored.text : freeName("instance", taken);
    const steps = this.steps.filter((each) => !isLocal || !store || each !== statementOf(store));
    return suite(header, ...steps.map((step) => this.withInstanceAs(edits, step, instance)), `return ${instance}`);
  }

  /** For `__new__`: what it does to the instance after allocating it, as lines of `__init__`. */
  setUpForInit(edits: PyEdits, self: string): string[] {
    const { anatomy, name } = this.singleton;
    if (!anatomy) return [];
    const { accessor, building, creation, store } = anatomy;
    const local = creation.parent?.field("left");
    const steps = building.filter((each) => each !== statementOf(creation) && each !== statementOf(store));
    if (calledName(creation) !== "__new__" || steps.some((each) => each.start < creation.start))
      throw new Unspellable(
        "unusual-accessor",
        nameOf(accessor),
        `${name}.__new__ does more than allocate an instance and set it up. Move the rest into __init__ first.`,
      );
    return steps.map((step) => {
      const slots = this.slotsIn(step);
      for (const each of step
        .descendants("identifier")
        .filter((node) => isVariable(node) && !slots.some((slot) => slot.holds(node)))) {
        if (each.text === local?.text) edits.replace(each.span, self);
        else if (each.text === selfOf(accessor)?.text) edits.replace(each.span, `type(${self})`);
      }
      return this.withInstanceAs(edits, step, self);
    });
  }

  private namesMatch(): boolean {
    const { type } = this.singleton;
    const taken = (type && this.project.classes.parametersOf(type.node)) ?? [];
    const given = this.source ? parametersOf(this.source) : [];
    return given.every(
      ({ kind, name, value }, index) =>
        kind === "rest" ||
        kind === "keywords" ||
        (name.text === taken[index]?.name.text && (!value || value.text === taken[index]?.value?.text)),
    );
  }

  private isCheck(statement: SyntaxNode): boolean {
    const condition = statement.field("condition");
    return (
      condition !== undefined &&
      this.slotsIn(condition).length > 0 &&
      statement.descendants("raise_statement", "return_statement").length > 0
    );
  }

  private slotsIn(code: SyntaxNode): SyntaxNode[] {
    const slot = this.singleton.anatomy?.slot;
    return code.descendants("identifier", "attribute", "subscript").filter((node) => {
      const found = node.is("identifier") && !isVariable(node) ? undefined : slotIn(this.project, node);
      return slot && isSameSlot(found, slot) && found?.isKeyed === slot.isKeyed;
    });
  }

  private withInstanceAs(edits: PyEdits, step: SyntaxNode, instance: string): string {
    const long = step.descendants("string").find(({ text }) => text.includes("\n"));
    if (long)
      throw new Unspellable(
        "unusual-accessor",
        long,
        "This string would change if its code were moved. Make it a constant of the module first.",
      );
    for (const slot of this.slotsIn(step)) edits.replace(slot.span, instance);
    edits.keep(step);
    return edits.lifted(step);
  }
}
