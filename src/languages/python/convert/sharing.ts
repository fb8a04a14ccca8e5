/** What can be noticed once the instances of a class have become one. */
import type { Repetition } from "../../../model/conversion";
import type { SyntaxNode } from "../../tree/node";
import { isChanged } from "../code/flow";
import {
  argumentsOf,
  calledName,
  callOf,
  classOfMethod,
  functionAround,
  lastName,
  methodAround,
  nameOf,
} from "../code/syntax";
import { isMain } from "../inject/owners";
import type { PyProject } from "../project";

const ENDING = /^(a?close|dispose|shutdown|destroy|terminate)$/;

export function repetitionOf(project: PyProject, node: SyntaxNode, seen: readonly SyntaxNode[] = []): Repetition {
  const callable = functionAround(node);
  if (project.execution.repeatsWithin(node) || (callable && seen.includes(callable))) return "again";
  if (!callable || isMain(callable)) return "once";
  const type = nameOf(callable).text === "__init__" ? classOfMethod(callable) : undefined;
  const [caller, other] = type
    ? project.mentionsOfClass(type).constructions
    : project.names.referencesTo(nameOf(callable));
  if (!caller || other) return other ? "again" : "perhaps-again";
  const again = repetitionOf(project, caller, [...seen, callable]);
  const isCertain = type || (callOf(caller) && !classOfMethod(callable));
  return again === "once" && !isCertain ? "perhaps-again" : again;
}

export class Sharing {
  constructor(
    private readonly project: PyProject,
    private readonly type: SyntaxNode,
    private readonly constructions: readonly SyntaxNode[],
  ) {}

  mutation(): SyntaxNode | undefined {
    const isBuilding = (node: SyntaxNode): boolean =>
      this.project.values.classOfSelf(node.field("object")) !== undefined &&
      /^__(post_)?init__$/.test(nameOf(methodAround(node) ?? node).text);
    return this.nodes("attribute").find(
      (node) => isChanged(node) && this.isInstance(node.field("object")) && !isBuilding(node),
    );
  }

  disposals(): SyntaxNode[] {
    const { classes } = this.project;
    const closed = this.nodes("attribute").filter(
      (node) =>
        ENDING.test(lastName(node)) &&
        !this.project.values.classOfSelf(node.field("object")) &&
        this.isInstance(node.field("object")),
    );
    const entered = this.nodes("with_item").filter(({ parts: [value] }) =>
      this.isInstance(value?.is("as_pattern") ? value.parts[0] : value),
    );
    const finaliser = classes.method(this.type, "__del__");
    return [...closed, ...entered, ...(finaliser ? [nameOf(finaliser)] : [])];
  }

  identityTest(): SyntaxNode | undefined {
    const { classes } = this.project;
    const hasEquality =
      classes.method(this.type, "__eq__") !== undefined || classes.dataclassDecorator(this.type) !== undefined;
    return this.nodes("comparison_operator", "call").find((node) => {
      if (node.is("call")) return calledName(node) === "id" && this.isInstance(argumentsOf(node)[0]);
      const isByIdentity = node.child("is", "is not") ?? (!hasEquality && node.child("==", "!="));
      return isByIdentity && node.parts.every((each) => this.isInstance(each));
    });
  }

  private isInstance(node: SyntaxNode | undefined): boolean {
    const { values, classes } = this.project;
    const self = values.classOfSelf(node);
    return self ? classes.ownLineage(this.type).includes(self) : values.classOf(node) === this.type;
  }

  /** Of the class's own files, those that build it, and those that call the functions which do. */
  private nodes(...types: readonly string[]): SyntaxNode[] {
    const { classes, names } = this.project;
    const callers = this.constructions.flatMap((each) => names.referencesTo(nameOf(functionAround(each) ?? this.type)));
    const trees = new Set(
      [...classes.ownLineage(this.type), ...this.constructions, ...callers].map(({ root }) => root),
    );
    return [...trees].flatMap((tree) => tree.descendants(...types));
  }
}
