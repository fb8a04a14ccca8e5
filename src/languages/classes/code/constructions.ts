import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { ClassProject } from "../project";
import { type ClassType, constructorsOf, type Member } from "./declarations";
import { overloadsFor } from "./overloads";

/** A place that runs one of a type's constructors. */
export interface ConstructionSite {
  /**
   * `new` is also an anonymous subclass and a target-typed `new()`. `reference` is `Type::new`. `implicit-base` is a
   * subclass's constructor that names no other, or a subclass without any; its node is that one's name.
   */
  readonly kind: "new" | "reference" | "constant" | "this" | "base" | "implicit-base";
  readonly node: SyntaxNode;
  /** Missing in `new Order { ... }` too. */
  readonly argumentList: SyntaxNode | undefined;
  /** The constructors that it may run. Empty for the implicit one. */
  readonly targets: readonly Member[];
  /** The constructor that chains. */
  readonly from: Member | undefined;
}

export interface Constructions {
  readonly sites: readonly ConstructionSite[];
  /** Places that may construct it, but cannot be read or typed. */
  readonly unclear: readonly Reason[];
}

/** Whether it makes an object of the type itself, as opposed to going on with one that is being made. */
export function createsObject({ kind }: ConstructionSite): boolean {
  return kind === "new" || kind === "reference" || kind === "constant";
}

export function findConstructions(project: ClassProject, type: ClassType): Constructions {
  const { names, types } = project;
  const constructors = constructorsOf(type);
  const site = (
    kind: ConstructionSite["kind"],
    node: SyntaxNode,
    argumentList = node.child("argument_list"),
    from?: Member,
  ): ConstructionSite => {
    const others = constructors.filter((each) => each !== from);
    const targets = kind === "reference" ? constructors : overloadsFor(project, others, argumentList);
    return { kind, node, argumentList, targets, from };
  };
  const written = names.referencesToType(type).flatMap((node) => {
    const { parent } = node;
    if (parent?.is("object_creation_expression") && node.role === "type") return [site("new", parent)];
    return parent?.is("method_reference") && parent.child("new") ? [site("reference", parent)] : [];
  });
  const implied = project.impliedConstructionsOf(type);
  const chained = constructors.flatMap((each) =>
    each.chain?.to === "this" ? [site("this", each.chain.node, each.chain.argumentList, each)] : [],
  );
  const inherited = (type.kind === "interface" ? [] : types.subtypesOf(type)).flatMap((subtype) => {
    if (subtype.kind === "anonymous") return [];
    const own = constructorsOf(subtype);
    if (own.length === 0) return [site("implicit-base", subtype.nameNode)];
    return own.flatMap((each) => {
      if (!each.chain) return [site("implicit-base", each.nameNode, undefined, each)];
      return each.chain.to === "base" ? [site("base", each.chain.node, each.chain.argumentList, each)] : [];
    });
  });
  const constants = type.members.filter(({ kind }) => kind === "constant").map(({ node }) => site("constant", node));
  return {
    sites: [...written, ...implied.nodes.map((node) => site("new", node)), ...constants, ...chained, ...inherited],
    unclear: [...project.unclearMentions(type.name), ...implied.unclear],
  };
}
