import type { Injection } from "../../../model/injection";
import { freeName, hasWord } from "../../../model/naming";
import type { Reason, TextEdit } from "../../../model/text";
import type { TreeCarrier } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import { chooseName, type Local, type Received, type ReceiverPlan, type Speller } from "../../tree/render-injection";
import type { ClassType, Member } from "../code/declarations";
import { argumentsIn, BLOCKS, LOCAL_DECLARATIONS } from "../code/syntax";
import type { ClassUse } from "../recognition/singleton";
import { argumentIndexOf, type ClassCall, indexFor } from "./calls";
import { constructorText, ReceivingClass } from "./class-receiver";
import { isTakenIn } from "./naming";
import type { ClassReceiver } from "./owners";
import { addParameter, type NewParameter, takesOptional } from "./signatures";
import type { Writer } from "./writer";

export type ClassInjection = Injection<ClassReceiver, ClassCall, TreeCarrier>;

export class ClassSpeller implements Speller<ClassReceiver, ClassCall, ClassUse, string> {
  private readonly parameters = new Map<ClassReceiver, NewParameter>();
  private readonly classes = new Map<ClassType, ReceivingClass>();

  constructor(
    protected readonly writer: Writer,
    protected readonly injection: ClassInjection,
  ) {}

  localHolding({ node }: ClassUse): Local | undefined {
    const { project, singleton, options } = this.writer;
    const name = node.parent?.is("variable_declarator") ? node.parent.field("name") : undefined;
    const variable = name && project.dialect.variableNamedBy(name);
    const declaration = node.enclosing(...LOCAL_DECLARATIONS);
    if (!variable || options.supplier || !declaration?.parent?.is(...BLOCKS, "global_statement")) return undefined;
    const isAlone = declaration.descendants("variable_declarator").length === 1 && !declaration.child("using");
    const isSameType = variable.type?.text === "var" || project.names.typeOf(variable.type) === singleton.instanceType;
    if (!isAlone || !isSameType || project.values.isReassigned(variable)) return undefined;
    const mentions = project.values.mentionsOfVariable(variable).map(({ token }) => token);
    return { name: variable.nameNode.text, declaration, mentions };
  }

  receive(receiver: ClassReceiver, plans: ReadonlyMap<ClassReceiver, ReceiverPlan<ClassUse>>): Received<string> {
    const { writer } = this;
    const { project, options } = writer;
    const { type, method } = receiver;
    const plan = plans.get(receiver) as ReceiverPlan<ClassUse>;
    if (!method) {
      const received = new ReceivingClass(writer, type, plan);
      this.classes.set(type, received);
      this.parameters.set(receiver, received.parameter);
      return received;
    }
    const { needs, like } = plan;
    const name = chooseName(options.name, writer.usualName, needs, (each) =>
      isTakenIn(project, each, [method.node], needs),
    );
    const isCaptured = needs
      .flatMap(({ node, local }) => local?.mentions ?? node)
      .some((node) => project.types.around(node) !== type);
    const parameter = { name, like, isOptional: takesOptional(writer, method), isCaptured };
    this.parameters.set(receiver, parameter);
    return { read: () => name, declare: () => writer.addStatements(method, addParameter(writer, method, parameter)) };
  }

  fetch(like: ClassUse, site: SyntaxNode): string {
    return this.writer.fetch(like, site);
  }

  readCarrier({ declaration, isSelf }: TreeCarrier, site: SyntaxNode): string {
    const { writer } = this;
    if (isSelf) return writer.thisOf(writer.singleton.type, site);
    const owner = writer.project.dialect.variableNamedBy(declaration)
      ? undefined
      : writer.project.types.around(declaration);
    return owner ? writer.field(owner, declaration.text, site) : declaration.text;
  }

  readOwned(_site: SyntaxNode): string {
    throw new Error("Only a removal has an entry point that owns the instance");
  }

  replace(node: SyntaxNode, value: string): void {
    const { edits, options, spelling } = this.writer;
    // `new { Log.Instance }` takes its property's name from the expression.
    const label =
      node.parent?.is("anonymous_object_creation_expression") &&
      !node.parent.children[node.parent.children.indexOf(node) - 1]?.is("=");
    const name = label ? `${node.text.replace(/^.*\./s, "")} = ` : "";
    edits.replace(node, name + value + (options.supplier ? spelling.supply : ""));
  }

  removeLocal({ declaration }: Local): void {
    this.writer.edits.removeStatement(declaration);
  }

  pass(call: ClassCall, callee: ClassReceiver, given: string | undefined): void {
    const { edits } = this.writer;
    const value = given ?? this.passedOn(call, callee);
    const { kind, node, argumentList } = call;
    if (value === undefined || (!callee.method && this.classes.get(callee.type)?.given)) return;
    if (kind === "reference") this.wrap(call, callee, value);
    else if (kind === "implicit-base") this.passToBase(call, value);
    else if (!argumentList)
      edits.insert(node.file, (node.field("type") ?? node.field("name") ?? node).end, `(${value})`);
    else {
      const { name, isOptional } = this.parameters.get(callee) as NewParameter;
      const items = argumentsIn(argumentList);
      const index = argumentIndexOf(call);
      const isNamed = isOptional || items.slice(0, index).some(({ label }) => label);
      const staysInPlace = !isOptional && (!isNamed || items.slice(index).some(({ label }) => !label));
      const inside = { file: node.file, start: argumentList.start + 1, end: argumentList.start + 1 };
      const spans = items.map((each) => each.node.span);
      edits.insertInList(spans, staysInPlace ? index : items.length, isNamed ? `${name}: ${value}` : value, inside);
    }
  }

  finish(): { edits: readonly TextEdit[]; cautions: readonly Reason[] } {
    return { edits: this.writer.edits.finish(), cautions: this.writer.cautions };
  }

  /** With a default, callers stay; but a chain of constructors or a recursion must not drop what it was given. */
  private passedOn({ node, follows, wrapped }: ClassCall, callee: ClassReceiver): string | undefined {
    if (callee.method)
      return callee.method.node.holds(node) && !wrapped ? this.parameters.get(callee)?.name : undefined;
    const caller = this.writer.project.types.around(node);
    return follows && caller && !(this.parameters.get(callee)?.isOptional && !node.child("argument_list"))
      ? this.classes.get(caller)?.parameter.name
      : undefined;
  }

  private passToBase({ node, from }: ClassCall, value: string): void {
    const { writer } = this;
    const subclass = writer.project.types.around(node) as ClassType;
    const received = this.classes.get(subclass);
    if (received) received.toBase.set(from, value);
    else if (from) writer.addStatements(from, writer.spelling.passToBase(writer.edits, from, value));
    else writer.addMembers(subclass, [], [constructorText(writer, subclass, "", { to: "base", given: value }, [])]);
  }

  private wrap({ node, targets: [target] }: ClassCall, callee: ClassReceiver, value: string): void {
    const { project, spelling, edits } = this.writer;
    const around = outermostMember(this.writer, node)?.node ?? node.root;
    const names: string[] = [];
    const isTaken = (name: string): boolean =>
      names.includes(name) ||
      hasWord(`${value} ${node.text}`, name) ||
      [...this.parameters.values()].some((each) => each.name === name) ||
      project.tokensIn(around, name).some((token) => project.dialect.variableNamedBy(token));
    for (const { nameNode } of target?.parameters ?? []) names.push(freeName(nameNode.text, isTaken));
    const call = `${spelling.calleeFor(node, callee.type.typeParameters.length > 0)}(${names.toSpliced(indexFor(target), 0, value).join(", ")})`;
    const lambda = `${names.length === 1 ? names[0] : `(${names.join(", ")})`} ${spelling.arrow} ${call}`;
    const needsBrackets = project.dialect.id === "csharp" && node.parent?.is("cast_expression", "binary_expression");
    edits.replace(node, needsBrackets ? `(${lambda})` : lambda);
  }
}

function outermostMember(writer: Writer, node: SyntaxNode): Member | undefined {
  const member = writer.project.types.memberAround(node);
  return member?.owner.isLocal ? outermostMember(writer, member.owner.node) : member;
}
