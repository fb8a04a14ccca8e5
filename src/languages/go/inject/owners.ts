import type { Owner, Receiver } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { SyntaxNode } from "../../tree/node";
import { FUNCTIONS, nameOf, structOf } from "../code/syntax";
import type { GoProject } from "../project";
import type { GoSingleton } from "../recognition/singleton";

/** A function, which gains a parameter, or a struct, which gains a field. */
export interface GoReceiver extends Receiver {
  readonly nameNode: SyntaxNode;
}

export function isTestFunction(callable: SyntaxNode): boolean {
  const isNamedSo = /^(Test|Benchmark|Example|Fuzz)(?!\p{Ll})/u.test(nameOf(callable).text);
  return isNamedSo && callable.is("function_declaration") && callable.file.endsWith("_test.go");
}

export function isMain(project: GoProject, callable: SyntaxNode): boolean {
  return (
    callable.is("function_declaration") &&
    nameOf(callable).text === "main" &&
    project.packageOf(callable).name === "main"
  );
}

/** Tells who could receive the instance on behalf of a place. */
export class Owners {
  constructor(
    private readonly project: GoProject,
    private readonly singleton: GoSingleton,
  ) {}

  private readonly receiverNamed = memoize(
    (nameNode: SyntaxNode): GoReceiver => ({
      nameNode,
      name: nameNode.text,
      at: nameNode.span,
      kind: structOf(nameNode) ? "constructor" : "parameter",
    }),
  );

  of(node: SyntaxNode): Owner<GoReceiver> {
    const { project, singleton } = this;
    const callable = node.enclosing(...FUNCTIONS);
    const root = (code: string, message: string): Owner<GoReceiver> => ({
      root: { code, message, at: (callable ? nameOf(callable) : node).span },
    });
    if (!callable && structOf(node)) return { receiver: this.receiverNamed(node) };
    if (!callable)
      return root(
        "top-level",
        "This initialises a package variable, and nothing can pass it anything. Move it into a function.",
      );
    const name = nameOf(callable);
    if (isMain(project, callable) || (name.text === "init" && callable.is("function_declaration")))
      return root("entry-point", `Go calls ${name.text} itself, so it is the right place to fetch ${singleton.name}.`);
    if (isTestFunction(callable))
      return root("test-body", `go test calls ${name.text}, so it is the right place to fetch ${singleton.name}.`);
    const provided = project.singletons().find(({ machinery }) => machinery.includes(callable));
    if (provided)
      return root(
        "accessor",
        `${name.text} provides ${provided.name}, and its signature stays as it is. Remove that singleton first.`,
      );
    if (singleton.stores.some(({ statement }) => callable.holds(statement)))
      return root("created-here", `${name.text} replaces ${singleton.name}, so it must go on reading the variable.`);
    if (callable.is("function_declaration"))
      return { receiver: this.receiverNamed(project.names.resolve(name) ?? name) };

    const type = project.types.ownerOfMethod(callable);
    if (type && type === singleton.type?.nameNode)
      return root(
        "own-class",
        `${name.text} belongs to ${singleton.name} itself, of which there are other values. Use its receiver where that is meant.`,
      );
    if (type && structOf(type)) return { receiver: this.receiverNamed(type) };
    return root(
      "no-constructor",
      `${name.text} is a method of a type that is no struct, so there is no field to keep ${singleton.name} in. Make it a struct or a function first.`,
    );
  }
}
