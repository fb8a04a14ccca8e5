import { firstOf, groupBy } from "../../../model/collections";
import type { TypedCarrier } from "../../../model/extraction";
import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import {
  annotationName,
  constructorsOf,
  hasModifier,
  isStorage,
  type Member,
  type Variable,
} from "../code/declarations";
import { bind, fitOf, overloadsFor } from "../code/overloads";
import {
  argumentsIn,
  CALLS,
  CONDITIONALS,
  CREATIONS,
  callTaking,
  isInNameof,
  LOCKS,
  nameIn,
  writeTo,
} from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { type InterfaceMember, membersReachedOn, OF_EVERY_OBJECT } from "./members";

export interface ClassCarrier extends TypedCarrier {
  /** The class's name in its declaration. */
  readonly type: SyntaxNode;
}

/** A field, property, parameter or local of the class's type. */
interface Holder {
  readonly nameNode: SyntaxNode;
  readonly type: SyntaxNode;
  readonly target: Member | Variable;
  /** For a parameter: what it belongs to. */
  readonly callable?: Member;
}

const HARMLESS_ANNOTATION =
  /^(N(on|ot)[nN]ull|Nullable|Override|SuppressWarnings|Deprecated|Obsolete|VisibleForTesting)$/;
const RETURNS_ITS_ARGUMENT = /^(requireNonNull|checkNotNull)$/;
const TAKES_ANY_OBJECT =
  /^(print(ln|f)?|Write(Line)?|ThrowIfNull|[eE]quals|ReferenceEquals|[fF]ormat|hash|isNull|nonNull)$/;

/** Finds the declarations that could have the interface as their type, by following their values. */
export class Carriers {
  private readonly holders: readonly Holder[];
  private readonly retyped: Set<SyntaxNode>;

  constructor(
    private readonly project: ClassProject,
    private readonly singleton: ClassSingleton,
    private readonly offered: readonly InterfaceMember[],
  ) {
    const all = project.names.referencesToType(singleton.type).flatMap((each) => this.holdersTyped(each));
    const isLocal = ({ target, callable }: Holder): boolean => !callable && !("owner" in target);
    const isFed = ({ target }: Holder): boolean =>
      all.some(({ nameNode }) => nameNode === this.declarationOf(target.value));
    this.holders = all.filter((each) => !project.isTest(each.type.file) && (!isLocal(each) || isFed(each)));
    this.retyped = new Set(this.holders.map(({ nameNode }) => nameNode));
  }

  all(): ClassCarrier[] {
    const { retyped, singleton } = this;
    const declarations = [...groupBy(this.holders, ({ type }) => type)];
    const pins = new Map<SyntaxNode, Reason>();
    // One that keeps the class makes those that feed it keep it too.
    for (let size = -1; size !== pins.size; ) {
      size = pins.size;
      for (const [type, holders] of declarations) {
        const pin = pins.has(type) ? undefined : firstOf(holders, (each) => this.pinOf(each));
        if (pin) pins.set(type, pin);
        if (pin) for (const { nameNode } of holders) retyped.delete(nameNode);
      }
    }
    return declarations.map(([type, [first]]) => ({
      name: first?.nameNode.text ?? singleton.name,
      at: (first?.nameNode ?? type).span,
      type,
      pinned: pins.get(type),
    }));
  }

  private holdersTyped(type: SyntaxNode): Holder[] {
    const { types, dialect } = this.project;
    const written = type.parent?.is("nullable_type") ? type.parent : type;
    const member = types.memberAround(type);
    if (this.singleton.machinery.some((part) => part.holds(type))) return [];
    const fields = member?.owner.members.filter((each) => each.type === written && isStorage(each)) ?? [];
    if (fields.length > 0) return fields.map((target) => ({ nameNode: target.nameNode, type, target }));
    const parameter = member?.parameters.find((each) => each.type === written && !each.isVariadic);
    const locals = (written.parent?.parts ?? []).flatMap((each) =>
      each.is("variable_declarator") ? each.fields("name") : [],
    );
    return (parameter ? [parameter.nameNode] : locals).flatMap((nameNode) => {
      const target = dialect.variableNamedBy(nameNode);
      return target ? [{ nameNode, type, target, callable: parameter && member }] : [];
    });
  }

  private pinOf(holder: Holder): Reason | undefined {
    const { values } = this.project;
    const { target, callable, nameNode } = holder;
    const stays = `${nameNode.text} stays a ${this.singleton.name}, because`;
    const annotated = "owner" in target ? target : callable?.kind === "constructor" ? callable : undefined;
    const annotations = [
      ...(annotated?.annotations ?? []),
      ...(callable ? (nameNode.parent?.descendants("annotation", "marker_annotation", "attribute") ?? []) : []),
    ];
    const annotation = annotations.find((each) => !HARMLESS_ANNOTATION.test(annotationName(each)));
    if (annotation)
      return { code: "decorated", message: `${stays} a framework may fill it by its type.`, at: annotation.span };
    const mentions = "owner" in target ? values.mentionsOf(target) : values.mentionsOfVariable(target);
    const need = this.fixedBy(holder) ?? mentions.find(({ node }) => !this.fits(node, []))?.node;
    return need && { code: "needs-class", message: `${stays} this needs the class itself.`, at: need.span };
  }

  /** What makes the declaration's type a part of a contract. */
  private fixedBy({ target, callable, nameNode }: Holder): SyntaxNode | undefined {
    const { project, singleton } = this;
    const { types, values } = project;
    const member = callable ?? ("owner" in target ? target : undefined);
    if (!member) return undefined;
    const { owner, name, node, parameters } = member;
    const index = parameters.findIndex((each) => each.nameNode === nameNode);
    const isInHeader = owner.kind === "record" && !owner.body?.holds(node);
    const isFixed =
      hasModifier(member, "override", "partial", "native", "extern") || node.child("explicit_interface_specifier");
    const isHook = singleton.stores.some((store) => store.member === member);
    if (
      isInHeader ||
      isFixed ||
      (isHook && callable) ||
      /^(ref|out)$/.test(parameters[index]?.mode ?? "") ||
      member.kind === "other"
    )
      return nameNode;
    if (this.offered.some((each) => each.member === member)) return member.nameNode;
    const family =
      member.kind === "constructor"
        ? constructorsOf(owner)
        : [...types.lineageOf(owner), ...types.descendantsOf(owner)].flatMap(({ members }) => members);
    const instance = { name: singleton.name, declared: singleton.type };
    const rival = family.find(
      (each) =>
        each !== member &&
        each.name === name &&
        each.kind === member.kind &&
        each.parameters.length === parameters.length &&
        (callable
          ? fitOf(project, instance, values.typeWritten(each.parameters[index]?.type)) !== "no"
          : each.kind === "property"),
    );
    // Only through a type argument can a library's interface ask for the class.
    const generic =
      member.kind === "method" && !member.isStatic && member.visibility !== "private"
        ? types
            .lineageOf(owner)
            .flatMap(({ baseNodes }) => baseNodes)
            .find((base) => project.tokensIn(base, singleton.name).some((token) => token !== base))
        : undefined;
    const unclear =
      callable || member.visibility === "private"
        ? undefined
        : project.tokensNamed(name).find((token) => values.meaningOf(token).isUnknown);
    return rival?.nameNode ?? generic ?? unclear;
  }

  private declarationOf(expression: SyntaxNode | undefined): SyntaxNode | undefined {
    const { variable, members } = this.project.values.meaningOf(expression);
    return (variable ?? members[0])?.nameNode;
  }

  /** Whether the code around the expression is content with the interface. */
  private fits(node: SyntaxNode, followed: readonly Variable[]): boolean {
    const { values, dialect } = this.project;
    const { parent } = node;
    if (!parent || isInNameof(node)) return true;
    const reached = membersReachedOn(this.project, this.singleton.type, node);
    if (reached) {
      const offers = (member: Member): boolean =>
        this.offered.some((each) => each.member === member && (!writeTo(reached.node) || each.isAssigned()));
      return OF_EVERY_OBJECT.test(reached.name) || (reached.members.length > 0 && reached.members.every(offers));
    }
    if (writeTo(node)) return parent.is("assignment_expression");
    const operator = parent.field("operator")?.text;
    if (parent.is("parenthesized_expression", "postfix_unary_expression", ...CONDITIONALS) || operator === "??")
      return this.fits(parent, followed);
    if (parent.is("binary_expression"))
      return !this.singleton.type.members.some((each) => each.node.is("operator_declaration"));
    if (parent.is("instanceof_expression", "is_expression", "interpolation", "expression_statement", ...LOCKS))
      return true;
    if (parent.is("is_pattern_expression")) return /\bnull$/.test(parent.text);
    if (parent.is("assignment_expression"))
      return this.isRetyped(this.declarationOf(parent.field("left"))) && this.isDiscarded(parent);
    if (parent.is("variable_declarator", "property_declaration")) {
      const nameNode = parent.field("name");
      const variable = nameNode && dialect.variableNamedBy(nameNode);
      if (variable?.type?.text !== "var") return this.isRetyped(nameNode);
      return (
        followed.includes(variable) ||
        values.mentionsOfVariable(variable).every((each) => this.fits(each.node, [...followed, variable]))
      );
    }
    const call = callTaking(node);
    return call !== undefined && this.fitsCall(call, node, followed);
  }

  private isDiscarded({ parent }: SyntaxNode): boolean {
    return (
      parent?.is("expression_statement", "initializer_expression") === true ||
      parent?.parent?.is("constructor_declaration") === true
    );
  }

  private fitsCall(call: SyntaxNode, argument: SyntaxNode, followed: readonly Variable[]): boolean {
    const { project } = this;
    const { types, values } = project;
    const list = call.child("argument_list");
    const own = types.around(call);
    const built = call.is(...CREATIONS)
      ? project.typeCreatedBy(call)?.declared
      : call.child("this")
        ? own
        : own && types.baseClassOf(own);
    const callees = call.is(...CALLS)
      ? values.meaningOf(call).members
      : overloadsFor(project, built ? constructorsOf(built) : [], list);
    const name = nameIn(call)?.text ?? "";
    if (callees.length === 0)
      return RETURNS_ITS_ARGUMENT.test(name) ? this.fits(call, followed) : TAKES_ANY_OBJECT.test(name);
    const given = argumentsIn(list);
    const index = given.findIndex(({ value }) => value === argument);
    return callees.every(({ parameters }) => {
      const parameter = bind(parameters, given)?.[index];
      return this.isRetyped(parameter?.nameNode) || /^object$/i.test(parameter?.type?.text ?? "");
    });
  }

  private isRetyped(nameNode: SyntaxNode | undefined): boolean {
    return nameNode !== undefined && this.retyped.has(nameNode);
  }
}
