import type { Owner, Receiver } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import { rootOwner } from "../../../model/roots";
import type { SyntaxNode } from "../../tree/node";
import { methodKind } from "../code/parameters";
import { classOfMethod, FUNCTION, hasDecorator, methodAround, nameOf, scopesAround } from "../code/syntax";
import type { PyProject } from "../project";
import type { PySingleton } from "../recognition/singleton";

export interface PyReceiver extends Receiver {
  /** The function or class. */
  readonly node: SyntaxNode;
}

/** The method or top-level function around a node. Functions inside those capture from them. */
export function callableAround(node: SyntaxNode): SyntaxNode | undefined {
  return methodAround(node) ?? scopesAround(node).findLast((scope) => scope.is(FUNCTION));
}

export function isMain(callable: SyntaxNode): boolean {
  return !classOfMethod(callable) && /^_?main$/.test(nameOf(callable).text);
}

export function isTestCode(project: PyProject, callable: SyntaxNode): boolean {
  if (!project.isTest(callable.file)) return false;
  const type = classOfMethod(callable);
  if (type)
    return /^Test/.test(nameOf(type).text) || project.classes.outsideBases(type).some((base) => /TestCase$/.test(base));
  return /^(test|set_?up|tear_?down)/i.test(nameOf(callable).text) || hasDecorator(callable, /^fixture$/);
}

export class Owners {
  constructor(
    private readonly project: PyProject,
    private readonly singleton: PySingleton,
    private readonly intoParameter: boolean,
  ) {}

  private readonly receiverFor = memoize(
    (node: SyntaxNode): PyReceiver => ({
      node,
      name: nameOf(node).text,
      at: nameOf(node).span,
      kind: node.is(FUNCTION) ? "parameter" : "constructor",
    }),
  );

  of(node: SyntaxNode): Owner<PyReceiver> {
    const { project, singleton } = this;
    const callable = callableAround(node);
    if (!callable && node.role === "value" && node.parent?.type.endsWith("default_parameter")) {
      const message = `This is a parameter's default, so ${singleton.name} can be passed in already.`;
      return { root: { code: "already-injected", message, at: node.span } };
    }
    if (!callable) return rootOwner("top-level", node);
    const provider = project.singletons().find(({ machinery }) => machinery.includes(callable));
    if (provider) return rootOwner("accessor", node, provider.name);
    if (isMain(callable)) return rootOwner("entry-point", node);
    if (isTestCode(project, callable)) return rootOwner("test-body", node);
    const type = methodKind(callable) === "instance" ? classOfMethod(callable) : undefined;
    if (type && type === singleton.type?.node) return rootOwner("own-class", node, singleton.name);
    const isForClass = type && (!this.intoParameter || /^__(post_)?init__$/.test(nameOf(callable).text));
    return { receiver: this.receiverFor(isForClass ? type : callable) };
  }
}
