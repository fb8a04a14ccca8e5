import { freeName } from "../../../model/naming";
import { Unspellable } from "../../../model/unspellable";
import type { SyntaxNode } from "../../tree/node";
import { chooseName, disappearsWith, type Need, type Received, type ReceiverPlan } from "../../tree/render-injection";
import {
  type ClassType,
  constructorsOf,
  hasModifier,
  isInstanceInitialiser,
  isPrimary,
  isStorage,
  type Member,
} from "../code/declarations";
import { fieldNameFor, withoutFieldAffix } from "../code/style";
import { CALLS, CREATIONS, operandsOf, writeTo } from "../code/syntax";
import type { ClassUse } from "../recognition/singleton";
import { initialisersToMove, runByBases, terminalConstructorsOf } from "./construction-order";
import { parameterFilledWithInstance } from "./holders";
import { moveInitialisers } from "./moved-initialisers";
import { isTakenIn, rivalsOf } from "./naming";
import { hostOf } from "./owners";
import { addParameter, exposesInternalType, type NewParameter, noteNarrowing, takesOptional } from "./signatures";
import type { ChainText } from "./spelling";
import type { Writer } from "./writer";

/** A class that is given the instance through its constructors. */
export class ReceivingClass implements Received<string> {
  readonly parameter: NewParameter;
  /** What each constructor without a `super(...)` must now pass to its base; `undefined` is the implicit one. */
  readonly toBase = new Map<Member | undefined, string>();
  /** The name of a parameter that every construction fills with the instance already. */
  readonly given: string | undefined;
  private readonly needs: readonly Need[];
  private readonly constructors: readonly Member[];
  private readonly primary: Member | undefined;
  private readonly moved: readonly Member[];
  /** The field that the class fills from the accessor already. */
  private readonly reused: Member | undefined;
  private readonly newField: string | undefined;

  constructor(
    private readonly writer: Writer,
    private readonly type: ClassType,
    { needs, like }: ReceiverPlan<ClassUse>,
  ) {
    const { project, options } = writer;
    this.needs = needs;
    this.constructors = constructorsOf(type);
    this.primary = this.constructors.find(isPrimary);
    const places = needs.flatMap(({ node, local }) => (local?.mentions.length ? local.mentions : [node]));
    const late = places.filter((node) => !this.seesParameter(node));
    this.moved = this.primary
      ? []
      : initialisersToMove(
          project,
          type,
          places.filter((node) => this.hostAt(node)?.kind !== "constructor"),
        );
    this.reused = options.supplier ? undefined : this.fieldFilledBy(needs);
    if (!this.primary) this.checkBases(late);

    const early = type.members.filter((each) => each.kind === "constructor" || this.moved.includes(each));
    const code = this.primary ? type.declarations : early.map(({ node }) => node);
    const isReused = (token: SyntaxNode): boolean =>
      token === this.reused?.nameNode || project.values.memberOf(token) === this.reused;
    const isTaken = (name: string): boolean =>
      this.reused?.name === name && !this.primary
        ? !rivalsOf(project, name, code, needs).every(isReused)
        : isTakenIn(project, name, code, needs) ||
          (this.primary !== undefined && project.types.membersNamed(type, name).length > 0);
    const wantsField = late.length > 0 && !this.reused && !this.primary;
    const isFieldTaken = (name: string): boolean =>
      name === type.name ||
      project.types.membersNamed(type, name).some(({ kind }) => kind === "field" || type.language === "csharp") ||
      rivalsOf(project, name, type.declarations, needs).some(
        (token) => !project.dialect.variableNamedBy(token) && !project.values.meaningOf(token).variable,
      );
    this.given = options.supplier || options.asDefault ? undefined : parameterFilledWithInstance(writer, type);
    const name =
      this.given ??
      chooseName(
        options.name,
        this.reused ? withoutFieldAffix(this.reused.name) : writer.usualName,
        this.reused ? [] : needs,
        (each) => isTaken(each) || (wantsField && isFieldTaken(fieldNameFor(project, type, each))),
      );
    this.newField = wantsField ? freeName(fieldNameFor(project, type, name), isFieldTaken) : undefined;
    const [only, other] = this.constructors;
    const isOptional =
      only !== undefined && !other && !only.chain && !project.types.baseClassOf(type) && takesOptional(writer, only);
    const isCaptured = places.some((node) => this.seesParameter(node) && project.types.around(node) !== type);
    this.parameter = { name, like, isOptional, isCaptured };
  }

  read(node: SyntaxNode): string {
    const field = this.newField ?? this.reused?.name;
    if (field === undefined || this.seesParameter(node)) return this.parameter.name;
    const variable = this.writer.project.names.variableAt(field, node);
    return variable && disappearsWith(this.needs, variable.nameNode)
      ? field
      : this.writer.field(this.type, field, node);
  }

  declare(): void {
    const { writer, type, newField, parameter } = this;
    const { spelling } = writer;
    const terminal = terminalConstructorsOf(type);
    const home =
      type.declarations.find((each) => terminal.some(({ node }) => each.holds(node))) ?? this.handWrittenPart();
    const isQualified =
      newField === parameter.name ||
      terminal.some(({ node }) => newField && writer.project.tokensIn(node, newField).length > 0);
    const statements = [
      ...(newField ? [`${isQualified ? "this." : ""}${newField} = ${parameter.name};`] : []),
      ...moveInitialisers(writer, this.moved, terminal, parameter.name, home),
    ];
    for (const member of this.constructors) {
      const value = this.toBase.get(member);
      const first = [
        ...(this.given ? [] : addParameter(writer, member, parameter)),
        ...(value ? spelling.passToBase(writer.edits, member, value) : []),
      ];
      const after = first.length === 0 && this.moved.length === 0 ? this.lastPlainAssignment(member) : undefined;
      const chain = member.body?.child("explicit_constructor_invocation");
      writer.addStatements(member, [...first, ...(terminal.includes(member) ? statements : [])], after ?? chain);
    }
    const fields = newField
      ? [`private ${spelling.readOnly} ${writer.typeAt(home.field("body") ?? home)} ${newField};`]
      : [];

    writer.addMembers(type, fields, this.constructors.length > 0 ? [] : this.newConstructors(statements, home), home);
  }

  private handWrittenPart(): SyntaxNode {
    const { declarations, node } = this.type;
    const written = declarations.filter(({ file }) => !/\.(designer|g|g\.i|generated)\.cs$/i.test(file));
    return written.find((each) => this.moved.some((member) => each.holds(member.node))) ?? written[0] ?? node;
  }

  private newConstructors(statements: readonly string[], site: SyntaxNode): string[] {
    const { writer, type, parameter } = this;
    const at = site.field("body") ?? site;
    const isNarrowed = exposesInternalType(writer, { visibility: "public", owner: type });
    if (isNarrowed && !writer.options.asDefault) noteNarrowing(writer, type);
    const declared = `${parameter.isCaptured ? "final " : ""}${writer.typeAt(at)} ${parameter.name}`;
    const given = this.toBase.get(undefined);
    const main = constructorText(
      writer,
      type,
      declared,
      given ? { to: "base", given } : undefined,
      statements,
      isNarrowed,
    );
    if (!writer.options.asDefault) return [main];
    return [constructorText(writer, type, "", { to: "this", given: writer.fetch(parameter.like, at) }, []), main];
  }

  /** The new assignment joins those that only store parameters. */
  private lastPlainAssignment({ body, chain }: Member): SyntaxNode | undefined {
    const statements = operandsOf(body).filter((each) => each !== chain?.node);
    const isPlain = ({ parts: [assignment] }: SyntaxNode): boolean => {
      const target = this.writer.project.values.memberOf(assignment?.field("left"));
      return (
        assignment?.is("assignment_expression") === true &&
        assignment.field("right")?.is("identifier") === true &&
        target !== undefined &&
        isStorage(target)
      );
    };
    const end = statements.findIndex((each) => !each.is("expression_statement") || !isPlain(each));
    return statements.slice(0, end < 0 ? undefined : end).at(-1);
  }

  private hostAt(node: SyntaxNode): Member | undefined {
    const host = hostOf(this.writer.project, node);
    return host.type === this.type ? host.member : undefined;
  }

  private seesParameter(node: SyntaxNode): boolean {
    const member = this.hostAt(node);
    return (
      node === this.type.nameNode ||
      (member !== undefined && (member.kind === "constructor" || isInstanceInitialiser(member)))
    );
  }

  private fieldFilledBy(needs: readonly Need[]): Member | undefined {
    const { values, names } = this.writer.project;
    const [only, other] = terminalConstructorsOf(this.type);
    const isFirstThing = (assignment: SyntaxNode): boolean =>
      !other &&
      this.moved.length === 0 &&
      assignment.parent?.parent === only?.body &&
      operandsOf(only?.body)
        .filter((each) => each.end <= assignment.start && each !== only?.chain?.node)
        .every(
          (each) =>
            each.descendants(...CALLS).length === 0 &&
            !each.descendants(...CREATIONS).some(({ text }) => /\bthis\b/.test(text)),
        );
    return this.type.members.find((field) => {
      if (!isStorage(field) || field.isStatic || names.typeOf(field.type) !== this.writer.singleton.instanceType)
        return false;
      const writes = values.mentionsOf(field).flatMap(({ node }) => writeTo(node) ?? []);
      const isUse = (value: SyntaxNode | undefined): boolean => needs.some(({ use }) => use && use.node === value);
      const [write, second] = writes;
      if (field.value) return isUse(field.value) && !write && (this.moved[0] ?? field) === field;
      return write !== undefined && !second && isUse(write.field("right")) && isFirstThing(write);
    });
  }

  /** A base's constructor runs before this class's, and may call into it. */
  private checkBases(late: readonly SyntaxNode[]): void {
    const { writer, type } = this;
    const isMovedBehind = (member: Member): boolean => type.language === "csharp" && this.moved.includes(member);
    const early = runByBases(writer.project, type).find(
      (member) => isMovedBehind(member) || late.some((node) => member.node.holds(node)),
    );
    if (!early) return;
    const message = `The constructor of a base class reaches ${type.name}.${early.name}, before the constructor of ${type.name} could store ${writer.singleton.name}. Move that call out of the base's constructor first.`;
    throw new Unspellable("half-built", early.nameNode, message);
  }
}

/** A constructor for a class that had only the implicit one, and as visible as that. */
export function constructorText(
  { edits, spelling }: Writer,
  type: ClassType,
  parameter: string,
  chain: ChainText | undefined,
  statements: readonly string[],
  isInternal = false,
): string {
  const isOpen = type.language === "csharp" || type.visibility === "public" || type.visibility === "protected";
  const access = isInternal ? "internal" : hasModifier(type, "abstract") ? "protected" : "public";
  const header = `${isOpen && type.kind !== "enum" ? `${access} ` : ""}${type.name}(${parameter})`;
  return edits.block(
    type.node,
    ...(chain ? spelling.chained(header, chain, statements) : ([header, statements] as const)),
  );
}
