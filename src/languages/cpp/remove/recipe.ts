import type { Reason } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { type Declaration, declarationsBy, initialiserOf, isLocal, parametersOf } from "../syntax/declarations";
import { calleeName, lastName, templateArgumentsOf } from "../syntax/names";

const BOOKKEEPING =
  /^(call_once|pthread_\w+|load|store|reset|get|lock|unlock|exchange|compare_exchange_\w+|emplace|atomic_thread_fence|\w+_cast|\w+_ptr|make_\w+|move|forward|assert|\w+_error|atexit)$/;

/** How the singleton's own code builds the instance. */
export class Recipe {
  /** The constructor's arguments. */
  readonly given: readonly SyntaxNode[] = [];
  readonly obstacles: Reason[] = [];
  private readonly builder: CppFunction | undefined;

  constructor(
    private readonly project: CppProject,
    singleton: CppSingleton,
  ) {
    const { type, name, slot, writes, accessorFunctions, helpers, creators, isTemplated } = singleton;
    const own = [...accessorFunctions, ...helpers, ...creators];
    const code = [
      ...own.flatMap(({ definitions }) => definitions),
      ...slot.declarations.filter((each) => !isLocal(each)).map(({ node }) => node),
    ];
    const refuse = (at: SyntaxNode, message: string): void =>
      void this.obstacles.push({ code: "unusual-accessor", message, at: at.span });
    const isCreation = (node: SyntaxNode): boolean =>
      node.is("new_expression") || /^(make_(unique|shared)|emplace)$/.test(calleeName(node)?.text ?? "");
    const [creation, second] = code
      .flatMap((each) => each.descendants("new_expression", "call_expression"))
      .filter(isCreation);
    const objects = code
      .flatMap((each) => each.descendants("declaration", "field_declaration"))
      .flatMap(declarationsBy)
      .filter((each) => this.isObject(each));
    const object = objects.findLast(initialiserOf) ?? objects[0];
    const value = creation?.field("arguments") ?? (creation ? undefined : object && initialiserOf(object));
    const written =
      creation?.field("type") ?? templateArgumentsOf(creation && calleeName(creation))[0] ?? object?.node.field("type");
    this.given = value?.is("argument_list", "initializer_list")
      ? value.parts
      : ((value?.field("arguments") ?? value?.field("value"))?.parts ?? []);
    this.builder = project.functions.around(creation ?? object?.node ?? type.node);
    if (writes.some(({ kind }) => kind === "register") || singleton.style === "guard") return;

    const isOtherClass = written && !isTemplated && project.types.classNamedBy(written) !== type;
    const isFactory = value?.is("call_expression") && project.types.classNamedBy(calleeName(value) ?? value) !== type;
    if (second || isOtherClass || isFactory || (!creation && !object))
      refuse(
        second ?? written ?? slot.declaration.name,
        `${name} is not built by one plain call of its constructor, so an entry point cannot build it the same way. Simplify this first.`,
      );
    const isSetUp = (node: SyntaxNode): boolean => {
      if (value?.descendants(node.type).includes(node) || node.enclosing("throw_statement")) return false;
      if (!node.is("call_expression")) return node.field("left")?.is("field_expression") === true;
      const called = calleeName(node);
      const callees = called ? project.functions.namedBy(called) : [];
      const isHolder = project.singletons.statics.namedBy(node) !== undefined;
      return (
        called !== undefined &&
        !isHolder &&
        (callees.length > 0 ? !callees.some((each) => own.includes(each)) : !BOOKKEEPING.test(called.text))
      );
    };
    for (const node of code
      .flatMap((each) => each.descendants("call_expression", "assignment_expression"))
      .filter(isSetUp))
      refuse(
        node,
        `${name}'s accessor does more than build it, and this would be lost. Move it into the constructor first.`,
      );
    for (const argument of this.given) {
      const isWorkedOut = argument
        .descendants("identifier")
        .some((each) => [project.names.variableOf(each) ?? []].flat().some(isLocal));
      if (isWorkedOut && this.parameterIndexOf(argument) < 0)
        refuse(
          argument,
          `This argument of ${name}'s constructor is worked out in its accessor. Move that into the constructor first.`,
        );
    }
  }

  /** The constructor's arguments, given those of the accessor or creator. */
  argumentsFor(passed: readonly SyntaxNode[]): SyntaxNode[] {
    const parameters = this.builder ? parametersOf(this.builder.first) : [];
    return this.given.flatMap((argument) => {
      const index = this.parameterIndexOf(argument);
      if (argument.is("parameter_pack_expansion")) return passed.slice(index);
      return index < 0 ? [argument] : (passed[index] ?? parameters[index]?.field("default_value") ?? []);
    });
  }

  private isObject(variable: Declaration): boolean {
    const type = variable.kind === "variable" ? this.project.types.ofDeclaration(variable) : undefined;
    return (
      type?.layers.length === 0 &&
      !type.isReference &&
      (type.type !== undefined || type.declared?.kind === "type-parameter")
    );
  }

  private parameterIndexOf(argument: SyntaxNode): number {
    const inner = argument.is("parameter_pack_expansion") ? (argument.parts[0] ?? argument) : argument;
    const plain = /^(move|forward)$/.test(calleeName(inner)?.text ?? "") ? inner.field("arguments")?.parts[0] : inner;
    const node = plain?.is("identifier") ? this.project.names.variableOf(lastName(plain) ?? plain)?.node : undefined;
    return node?.parent?.is("parameter_list") ? node.parent.parts.indexOf(node) : -1;
  }
}
