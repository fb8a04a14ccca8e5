import { indentAt } from "../../../model/layout";
import { freeName, lowerCamel, upperCamel } from "../../../model/naming";
import type { SyntaxNode } from "../../tree/node";
import { constantKey } from "../code/constants";
import type { Member } from "../code/declarations";
import { bind } from "../code/overloads";
import { argumentsIn, BLOCKS, CLOSURES, CREATIONS, LOCAL_DECLARATIONS, operandsOf } from "../code/syntax";
import type { Writer } from "../inject/writer";
import { anatomyOf } from "../recognition/anatomy";
import { innermostValue, slotReadBy } from "../recognition/slots";

/** How an entry point builds the instance: with `new` where that says it all, or else through a static factory. */
export class Recipe {
  /** A factory that the class has already, and that must become public. */
  readonly existingFactory: Member | undefined;
  private readonly steps: readonly SyntaxNode[];
  private readonly isPlain: boolean;
  private readonly factoryName: string;

  /** `source` is the method whose arguments the construction gets: the accessor, or the one that fills the slot. */
  constructor(
    private readonly writer: Writer,
    private readonly source: Member,
  ) {
    const { project, singleton } = writer;
    const { creation, slot, home, filler, stores } = singleton;
    const filling = filler && anatomyOf(project, slot, [filler], stores);
    const building = filling
      ? [...filling.building, ...filling.extras].sort((a, b) => a.start - b.start)
      : singleton.building;
    this.steps = building
      .flatMap((each) => (each.is(...CLOSURES) ? (each.field("body") ?? each.child("block") ?? []) : each))
      .flatMap((each) => (each.is(...BLOCKS) ? operandsOf(each) : each))
      .filter((each) => !this.isAlias(this.storedBy(each)));
    const [only, second] = this.steps;
    const isAll = !second && (!only || (this.storedBy(only) ?? only) === creation);
    const factory = isAll ? project.values.memberOf(creation) : undefined;
    this.existingFactory =
      factory?.kind === "method" && factory.isStatic && factory.parameters.length === 0 ? factory : undefined;
    const given = argumentsIn(creation?.child("argument_list")).map(({ value }) => value);
    const passed = given.flatMap((value) => this.parameterIndexOf(value) ?? []);
    const isPortable = (value: SyntaxNode): boolean =>
      this.parameterIndexOf(value) !== undefined ||
      (constantKey(project, value) !== undefined &&
        !value
          .descendants("identifier")
          .some(
            (each) =>
              project.values.memberOf(each)?.visibility === "private" &&
              constantKey(project, each)?.endsWith(each.text),
          ));
    const isBare =
      creation?.is(...CREATIONS, "enum_constant", "method_reference") &&
      !creation.child("class_body", "initializer_expression");
    const keepsArguments = !filler || passed.join() === source.parameters.map((_, index) => index).join();
    this.isPlain =
      isAll &&
      isBare === true &&
      !this.existingFactory &&
      given.every(isPortable) &&
      keepsArguments &&
      !source.parameters.some((each) => each.isVariadic || each.isOptional);
    const usual = project.dialect.id === "java" ? "create" : "Create";
    const name = home === singleton.type ? usual : usual + upperCamel(singleton.name);
    this.factoryName = freeName(name, (each) => project.types.membersNamed(home, each).length > 0);
  }

  /** The expression, for a call of `source` with these arguments. `spell` writes one of them at the site. */
  construction(site: SyntaxNode, list: SyntaxNode | undefined, spell: (value: SyntaxNode) => string): string {
    const { edits, singleton } = this.writer;
    const given = argumentsIn(list);
    const labelled = (label: string | undefined, text: string): string => (label ? `${label}: ${text}` : text);
    if (this.existingFactory)
      return `${edits.typeName(this.existingFactory.owner, site)}.${this.existingFactory.name}()`;
    if (!this.isPlain)
      return `${edits.typeName(singleton.home, site)}.${this.factoryName}(${given.map(({ label, value }) => labelled(label, spell(value))).join(", ")})`;
    const bound = bind(this.source.parameters, given) ?? [];
    const texts = argumentsIn(singleton.creation?.child("argument_list")).map(({ label, value }) => {
      const parameter = this.source.parameters[this.parameterIndexOf(value) ?? -1];
      const passed = parameter && given[bound.indexOf(parameter)];
      return labelled(label, passed ? spell(passed.value) : edits.constant(value, site));
    });
    return `new ${edits.typeName(singleton.type, site)}(${texts.join(", ")})`;
  }

  /** The factory to add in place of the accessor, if one is needed. */
  factory(): string | undefined {
    if (this.isPlain || this.existingFactory) return undefined;
    const { edits, singleton, project } = this.writer;
    const { source, steps } = this;
    const type = edits.typeName(singleton.instanceType, source.node);
    const isTaken = (name: string): boolean =>
      !project.isValidName(name) ||
      [...steps, ...(source.parameterList ? [source.parameterList] : [])].some((step) =>
        project
          .tokensIn(step, name)
          .some(
            (token) =>
              !this.isAlias(token) &&
              !this.isAlias(project.dialect.variableNamedBy(token)?.value) &&
              project.dialect.variableNamedBy(token)?.value !== singleton.creation,
          ),
      );
    const name = freeName(lowerCamel(singleton.name), isTaken);
    const [first] = steps;
    const making = steps.find((each) => this.storedBy(each) === singleton.creation);
    const isExpression = first !== undefined && !/statement$|declaration$/.test(first.type);
    const lines =
      steps.length === 1 && (making || isExpression)
        ? [
            `return ${this.textOf((making && singleton.creation) ?? this.storedBy(first as SyntaxNode) ?? (first as SyntaxNode), name)};`,
          ]
        : [
            ...(making ? [] : [`${type} ${name} = null;`]),
            ...steps.map((each) =>
              each === making
                ? `${type} ${name} = ${this.textOf(singleton.creation as SyntaxNode, name)};`
                : this.textOf(each, name),
            ),
            `return ${name};`,
          ];
    const thrown = source.node.child("throws");
    const header = `public static ${type} ${this.factoryName}${source.parameterList?.text ?? "()"}${thrown ? ` ${thrown.text}` : ""}`;
    return edits.block(source.node, header, lines);
  }

  /** The code with the slot, and the locals that stand for it, replaced by one variable. */
  private textOf(code: SyntaxNode, name: string): string {
    const { values } = this.writer.project;
    let { text } = code;
    for (const { node } of values.mentionsAmong(code.descendants("identifier")).reverse()) {
      if (this.isAlias(node) && code.holds(node))
        text = text.slice(0, node.start - code.start) + name + text.slice(node.end - code.start);
    }
    return text.replaceAll("\r\n", "\n").replaceAll(`\n${indentAt(code.source.text, code.start)}`, "\n");
  }

  private isAlias(node: SyntaxNode | undefined): boolean {
    const { project, singleton } = this.writer;
    const { values } = project;
    if (!node || values.mentionIn(node)?.argumentList) return false;
    const { variable } = values.meaningOf(node);
    const isMade = variable?.value !== undefined && variable.value === singleton.creation;
    return values.mentionIn(node) !== undefined && (isMade || slotReadBy(project, node) === singleton.slot);
  }

  /** What a statement puts into the slot or into a local that stands for it, or returns. */
  private storedBy(step: SyntaxNode): SyntaxNode | undefined {
    const { singleton } = this.writer;
    const [expression] = operandsOf(step);
    if (step.is(...LOCAL_DECLARATIONS))
      return singleton.creation?.parent?.enclosing(...LOCAL_DECLARATIONS) === step &&
        singleton.creation.parent.is("variable_declarator")
        ? singleton.creation
        : undefined;
    const isStore =
      step.is("return_statement", "arrow_expression_clause") ||
      (step.is("expression_statement") && this.isAlias(expression?.field("left")));
    return isStore && expression ? innermostValue(expression) : undefined;
  }

  private parameterIndexOf(value: SyntaxNode): number | undefined {
    const { variable } = this.writer.project.values.meaningOf(value);
    const index = this.source.parameters.findIndex(({ nameNode }) => nameNode === variable?.nameNode);
    return index < 0 ? undefined : index;
  }
}
