import * as ts from "typescript/ast";
import { Unspellable } from "../../../../model/unspellable";
import {
  constructorOf,
  extendsClauseOf,
  instanceFieldsOf,
  isParameterProperty,
  membersOf,
  superStatementOf,
} from "../../syntax/classes";
import {
  accessedName,
  type ClassNode,
  descendants,
  fileOf,
  isAccess,
  isThis,
  isWithin,
  nameOf,
  spanOf,
} from "../../syntax/nodes";
import { constructorSignatures, newParameterIndex } from "../receivers";
import { placeThatListsFields, testsWithSnapshotsOf } from "./exposure";
import { checkNotReadByBase, fieldsToMove, moveInitialiser } from "./initialisers";
import {
  chooseName,
  mentionsName,
  type Need,
  type Received,
  type ReceiverPlan,
  type RenderContext,
  readersOf,
} from "./needs";
import { type ImplicitConstructor, implicitConstructor, lastLeadingField, writeConstructor } from "./new-constructor";
import { type OwnField, ownFieldOf } from "./own-field";
import { addParameter, parameterText } from "./parameters";
import { ThisAccess } from "./this-access";

/**
 * A class that receives the instance, with those of its subclasses that pass it up. They share one field, which
 * the topmost declares, and only if something other than a constructor reads it.
 */
export class ReceivingClasses {
  private readonly name: string;
  private readonly needs: readonly Need[];
  private readonly moved: readonly ts.PropertyDeclaration[];
  private readonly fieldReaders: readonly ts.Node[];
  private readonly existing: OwnField | undefined;
  private readonly fieldName: string;
  private readonly access: ThisAccess;
  private readonly implicit: ImplicitConstructor | undefined;

  constructor(
    private readonly context: RenderContext,
    private readonly top: ClassNode,
    private readonly plans: ReadonlyMap<ClassNode, ReceiverPlan>,
    isGivenArguments: boolean,
  ) {
    const { project, edits } = context;
    this.needs = [...plans.values()].flatMap((plan) => plan.needs);
    const readers = this.needs.flatMap(readersOf);
    const uses = this.needs.filter(({ isUse }) => isUse).map(({ node }) => node);
    this.moved = fieldsToMove(
      project,
      top,
      [...readers, ...uses].filter((reader) => isWithin(reader, top)),
      uses,
    );
    this.fieldReaders = readers.filter((reader) => !this.readsParameter(reader));
    checkNotReadByBase(project, top, this.fieldReaders);
    const canKeep = context.spelling.passing === "instance" && this.fieldReaders.length > 0;
    this.existing = canKeep ? ownFieldOf(project, top, uses, context.spelling.className, this.isShared) : undefined;
    this.implicit = constructorOf(top) ? undefined : implicitConstructor(context, top, isGivenArguments);
    this.name = this.freeParameterName();
    this.fieldName =
      this.existing?.name ?? `${this.hidesWithHash() ? "#" : edits.styleAt(top).privatePrefix}${this.name}`;
    if (this.fieldReaders.length > 0) context.newFields.set(top, this.fieldName);
    this.access = new ThisAccess(edits, this.fieldName, this.name);
  }

  /** Where the argument goes in a construction of this class. */
  indexFor(type: ClassNode): number {
    const provider =
      this.context.project.names.lineage(type).find((each) => constructorOf(each) ?? each === this.top) ?? this.top;
    if (provider === this.top && this.implicit) return this.implicit.index;
    return newParameterIndex(constructorSignatures(provider), this.context.options.asDefault === true);
  }

  received(type: ClassNode): Received {
    return {
      name: this.name,
      read: (node) => (this.readsParameter(node) ? this.name : this.access.read(node, type)),
      declare: () => (type === this.top ? this.declareTop() : this.addParameters(type, "")),
    };
  }

  private readsParameter(node: ts.Node): boolean {
    const scopes = [...[...this.plans.keys()].flatMap((type) => constructorOf(type) ?? []), ...this.moved];
    return scopes.some((scope) => isWithin(node, scope));
  }

  private get isShared(): boolean {
    return this.fieldReaders.some((reader) => !isWithin(reader, this.top));
  }

  private freeParameterName(): string {
    const { project, options, spelling, edits } = this.context;
    const { like } = this.planOf(this.top);
    const needsField = this.fieldReaders.length > 0 && !this.existing;
    const relatives = needsField
      ? [...project.names.lineage(this.top), ...project.hierarchy.withDescendants(this.top)]
      : [];
    const members = new Set(
      relatives.flatMap((type) => [
        this.context.newFields.get(type),
        ...[...membersOf(type), ...(constructorOf(type)?.parameters.filter(isParameterProperty) ?? [])].map(nameOf),
        ...descendants(type, isAccess)
          .filter((each) => isThis(each.expression))
          .map(accessedName),
      ]),
    );
    const prefix = edits.styleAt(this.top).privatePrefix;
    const isMember = (name: string): boolean =>
      members.has(prefix + name) ||
      members.has(`#${name}`) ||
      (needsField && this.isInheritedFromOutside(prefix + name));
    const taken = `${options.asDefault ? spelling.fetch(like, this.top) : ""} ${this.implicit?.superArguments?.join(" ").replaceAll("...", "") ?? ""}`;
    const scopes = [
      ...[...this.plans.keys()].flatMap(constructorSignatures),
      ...this.moved.flatMap((field) => field.initializer ?? []),
    ];
    return chooseName(this.context, scopes, this.needs, (name) => isMember(name) || mentionsName(taken, name));
  }

  private isInheritedFromOutside(name: string): boolean {
    const { project } = this.context;
    const clause = extendsClauseOf(project.names.lineage(this.top).at(-1) ?? this.top);
    const twin = clause && project.programs.checking(clause);
    return twin?.checker.getPropertyOfType(twin.checker.getTypeAtLocation(twin.node), name) !== undefined;
  }

  /** By the file's habit, or because an ordinary field would show up where instances are serialised. */
  private hidesWithHash(): boolean {
    const { project, edits, cautions } = this.context;
    if (this.fieldReaders.length === 0) return false;
    const canUseHash = !this.isShared && project.targetOf(fileOf(this.top)) >= ts.ScriptTarget.ES2015;
    if (canUseHash && edits.styleAt(this.top).hashPrivate) return true;
    const listing = placeThatListsFields(project, this.top);
    if (listing && !canUseHash) {
      const message = `The fields of ${nameOf(this.top)} are listed or serialised here, and will include the new one. Injecting into the method avoids that.`;
      cautions.push({ code: "field-shows", message, at: spanOf(listing) });
    }
    if (listing && canUseHash) return true;
    const message = `This test has a snapshot of ${nameOf(this.top)}, which will show the new field. Update the snapshot afterwards.`;
    cautions.push(...testsWithSnapshotsOf(project, this.top).map((at) => ({ code: "field-shows", message, at })));
    return false;
  }

  private planOf(type: ClassNode): ReceiverPlan {
    const plan = this.plans.get(type);
    if (!plan) throw new Error("The class is not among those that receive the instance");
    return plan;
  }

  private addParameters(type: ClassNode, modifiers: string): void {
    for (const signature of constructorSignatures(type))
      addParameter(this.context, signature, this.indexFor(type), this.name, this.planOf(type).like, modifiers);
  }

  private declareTop(): void {
    const { context, top, name, fieldName } = this;
    const { project, edits, spelling } = context;
    const { like } = this.planOf(top);
    const style = edits.styleAt(top);
    const needsField = this.fieldReaders.length > 0 && !this.existing;
    const modifiers = fieldName.startsWith("#") ? "readonly " : `${this.isShared ? "protected" : "private"} readonly `;
    const asProperty =
      needsField &&
      style.typed &&
      fieldName === name &&
      style.parameterProperties !== false &&
      !project.configs.of(fileOf(top)).options.erasableSyntaxOnly;
    const type = (): string => spelling.type(like, top);
    const isUse = (field: ts.PropertyDeclaration): boolean =>
      style.typed &&
      spelling.passing !== "supplier" &&
      this.needs.some((need) => need.isUse && need.node === field.initializer);
    const inOrder = this.moved.toSorted(
      (a, b) => Number(b === this.existing?.field) - Number(a === this.existing?.field),
    );
    // The class's own assignment moves to the top, unless nothing before it could read the field.
    const assignment = this.existing?.statement;
    const before = assignment ? top.getSourceFile().text.slice(assignment.parent.pos, assignment.pos) : "";
    const hoisted =
      assignment && (this.moved.length > 0 || /\bthis\b(?!\.#?[\w$]+\s*=[^=])/.test(before)) ? assignment : undefined;
    if (hoisted) edits.removeStatement(hoisted);
    const lines = [
      ...(hoisted || (needsField && !asProperty) ? [`this.${fieldName} = ${name}${style.semicolon}`] : []),
      ...inOrder.map((field) => moveInitialiser(context, field, isUse(field) ? type() : undefined)),
    ];
    const isDeclared = needsField && !asProperty && (style.typed || fieldName.startsWith("#"));
    const field = isDeclared
      ? `${style.typed ? `${modifiers}${fieldName}: ${type()}` : fieldName}${style.semicolon}`
      : undefined;

    const ctor = constructorOf(top);
    if (this.implicit) {
      writeConstructor(
        context,
        top,
        this.implicit,
        (asProperty ? modifiers : "") + parameterText(context, name, like, top, true),
        lines,
        field,
      );
    } else if (ctor?.body) {
      this.addParameters(top, asProperty ? modifiers : "");
      this.store(ctor, ctor.body, lines, asProperty);
      const last = lastLeadingField(top);
      if (field && last) edits.insertAfter(last, field, instanceFieldsOf(top).length === 0);
      else if (field) edits.insertFirst(top, field, true);
    }
  }

  private store(ctor: ts.ConstructorDeclaration, body: ts.Block, lines: readonly string[], asProperty: boolean): void {
    const { edits } = this.context;
    const superCall = superStatementOf(ctor);
    if (lines.length === 0 && !asProperty) return;
    if (extendsClauseOf(this.top) && !superCall) {
      throw new Unspellable(
        "conditional-super",
        spanOf(ctor),
        "This constructor calls super inside another statement, so there is no one place to store the instance. Call super once, at its top level.",
      );
    }
    if (lines.length === 0) return;
    if (superCall) edits.insertAfter(superCall, lines.join("\n"));
    else edits.insertFirst(body, lines.join("\n"));
  }
}
