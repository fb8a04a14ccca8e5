import type { Owner, Receiver } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import { rootOwner } from "../../../model/roots";
import type { SyntaxNode } from "../../tree/node";
import { type ClassType, hasModifier, isStorage, type Member } from "../code/declarations";
import { isTestClass, isTestHook, isTestMethod } from "../code/frameworks";
import { CLOSURES } from "../code/syntax";
import type { ClassProject } from "../project";
import type { ClassSingleton } from "../recognition/singleton";
import { isMachinery } from "../recognition/uses";
import { runByBases } from "./construction-order";

/** A static method that gains a parameter or, without `method`, a class whose constructors do. */
export interface ClassReceiver extends Receiver {
  readonly type: ClassType;
  readonly method: Member | undefined;
}

/** The member that a place belongs to once anonymous and local classes, which capture, are looked through. */
export interface Host {
  readonly type: ClassType | undefined;
  readonly member: Member | undefined;
}

export function hostOf(project: ClassProject, node: SyntaxNode): Host {
  const type = project.types.around(node);
  const member = project.types.memberAround(node);
  const captures = type?.isLocal && (type.kind === "anonymous" || type.kind === "class") && !member?.isStatic;
  return captures ? hostOf(project, type.node) : { type, member };
}

export function isMain({ name, kind, isStatic, parameters, owner }: Member): boolean {
  const isNamed = owner.language === "java" ? name === "main" : name === "Main" && isStatic;
  const takesText = parameters.every(({ type }) => !type || /^(java\.lang\.|System\.)?string\b/i.test(type.text));
  return (
    kind === "method" &&
    isNamed &&
    parameters.length < 2 &&
    takesText &&
    (isStatic || !owner.members.some((each) => each.kind === "constructor"))
  );
}

/** A Java class whose objects each belong to one of the class around it. */
export function isInner(type: ClassType): boolean {
  const { language, kind, outer } = type;
  return language === "java" && kind === "class" && outer?.kind === "class" && !hasModifier(type, "static");
}

/** A C# `static` lambda or local function around the node, which cannot capture. */
export function staticClosureAround(node: SyntaxNode): SyntaxNode | undefined {
  return node
    .ancestry()
    .find(
      (each) => each.is(...CLOSURES) && each.children.some((child) => child.is("modifier") && child.text === "static"),
    );
}

export class Owners {
  constructor(
    private readonly project: ClassProject,
    private readonly singleton: ClassSingleton,
  ) {}

  of(node: SyntaxNode): Owner<ClassReceiver> {
    const { project, singleton } = this;
    const fixed = (message: string): Owner<ClassReceiver> => ({
      root: { code: "fixed-signature", message, at: node.span },
    });
    const provider = project.singletons().find((each) => isMachinery(each, node));
    if (provider) return rootOwner("accessor", node, provider.name);
    const { type, member } = hostOf(project, node);
    if (!type || (member && isMain(member))) return rootOwner("entry-point", node);
    if (member && (isTestMethod(member) || isTestHook(member))) return rootOwner("test-body", node);
    if (staticClosureAround(node))
      return fixed("A static lambda or local function cannot capture the instance. Take its static away first.");
    if (!member?.isStatic) {
      if (isTestClass(type)) return rootOwner("test-body", node);
      if (type === singleton.type) return rootOwner("own-class", node, singleton.name);
      const callsBase = node === member?.chain?.node || node === (member ?? type).nameNode;
      return { receiver: this.ofClass(callsBase ? type : this.keeperOf(type)) };
    }
    if (member.kind === "method") return { receiver: this.ofMethod(member) };
    if (member.kind === "initialiser" || isStorage(member)) return rootOwner("top-level", node);
    return fixed("A static property or an operator cannot take another parameter. Make it a method first.");
  }

  /**
   * An inner class shares the field of the class around it, where that needs the instance itself, or where a base's
   * constructor calls into the inner class before a field of its own could be set.
   */
  private readonly keeperOf = memoize((type: ClassType): ClassType => {
    const { project, singleton } = this;
    const { outer } = type;
    if (!outer || !isInner(type) || outer === singleton.type) return type;
    const hasOwnUse = project.usesOf(singleton).some(({ node }) => {
      const host = outer.node.holds(node) ? hostOf(project, node) : undefined;
      return host?.type === outer && !host.member?.isStatic;
    });
    const isWanted = hasOwnUse || runByBases(project, type).length > 0;
    const canTake = isWanted && !isTestClass(outer) && project.outsideConstructionsOf(outer).length === 0;
    return canTake ? this.keeperOf(outer) : type;
  });

  private readonly ofClass = memoize(
    (type: ClassType): ClassReceiver => ({
      kind: "constructor",
      name: type.name,
      at: type.at,
      type,
      method: undefined,
    }),
  );

  private readonly ofMethod = memoize(
    (method: Member): ClassReceiver => ({
      kind: "parameter",
      name: method.name,
      at: method.nameNode.span,
      type: method.owner,
      method,
    }),
  );
}
