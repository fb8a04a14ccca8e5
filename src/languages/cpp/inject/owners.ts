import type { Owner } from "../../../model/injection";
import { memoize } from "../../../model/memo";
import type { Reason, Span } from "../../../model/text";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { bodyOf, declarationNamedBy, definedBy, hasSpecifier, initialiserListOf } from "../syntax/declarations";
import { isMacroCall } from "../syntax/expansion";
import { callNamedBy, lastName, pathOf } from "../syntax/names";
import type { CppReceiver } from "./calls";
import { capturesOf, lambdasAround, mayCapture } from "./lambdas";

export function isMain(definition: SyntaxNode): boolean {
  const name = definedBy(definition)?.name;
  return (
    name !== undefined &&
    /^(main|wmain|_tmain|w?WinMain)$/.test(name.text) &&
    definition.parent === definition.root &&
    pathOf(name).qualifiers.length === 0
  );
}

/** `TEST(Suite, Name) { … }`: a body whose header a macro writes. */
export function isMacroBody(definition: SyntaxNode): boolean {
  const name = definedBy(definition)?.name;
  return (
    !definition.field("type") &&
    !definition.enclosing("field_declaration_list") &&
    name?.is("identifier") === true &&
    pathOf(name).qualifiers.length === 0
  );
}

/** Whether the node is in a lambda, or will become one, that has to stay a plain function. */
export function mustNotCapture(project: CppProject, node: SyntaxNode): boolean {
  const name = lastName(node.is("pointer_expression") ? node.field("argument") : node);
  const isFunctionValue =
    name !== undefined &&
    !declarationNamedBy(name) &&
    !callNamedBy(name) &&
    project.names.resolve(name)[0]?.kind === "function";
  const callables = [
    ...(isFunctionValue ? [node] : []),
    ...lambdasAround(node).filter((lambda) => capturesOf(lambda).length === 0),
  ];
  return callables.some((each) => !mayCapture(project, each));
}

/** Says which function or class would receive the instance for a place. */
export class Owners {
  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
  ) {}

  readonly ofFunction = memoize(
    (callee: CppFunction): CppReceiver => ({
      kind: "parameter",
      name: callee.name,
      at: (definedBy(callee.definitions[0]) ?? callee.first).name.span,
      callee,
    }),
  );

  readonly ofClass = memoize(
    (type: CppClass): CppReceiver => ({ kind: "constructor", name: type.name, at: type.at, type }),
  );

  of(node: SyntaxNode): Owner<CppReceiver> {
    const { project, singleton } = this;
    const root = (code: string, message: string, { file, start, end }: Span = node): { root: Reason } => ({
      root: { code, message, at: { file, start, end } },
    });
    // A place to stop at may be named by a function's declaration.
    const declared = declarationNamedBy(node);
    const defined =
      declared?.kind === "function" ? definedBy(project.functions.of(declared).definitions[0]) : undefined;
    if (defined && defined !== declared) return this.of(defined.name);
    const unit = node
      .ancestry()
      .find((each) =>
        each.is(
          "function_definition",
          "field_declaration",
          "field_declaration_list",
          "class_specifier",
          "struct_specifier",
        ),
      );
    const parameters = node.enclosing("parameter_list");
    if (parameters && !parameters.parent?.is("catch_clause") && node.enclosing("optional_parameter_declaration"))
      return root(
        "in-parameter-list",
        "A default argument cannot read another parameter. Move this into the function's body first.",
      );
    if (!unit || isMacroCall(node) || (unit.is("field_declaration") && hasSpecifier(unit, "static")))
      return root("top-level", `This runs before main, where nothing can pass ${singleton.name} in.`);
    if (mustNotCapture(project, node))
      return root(
        "fixed-signature",
        "This callback may have to be a plain function pointer, which cannot carry the instance. Pass it through the callback's own data argument.",
      );
    const callee = unit.is("function_definition") ? project.functions.around(unit) : undefined;
    if (callee) {
      const name = definedBy(unit)?.name ?? unit;
      if (isMain(unit))
        return root(
          "entry-point",
          `${callee.name} is where the program starts, so nothing can pass ${singleton.name} in.`,
          name,
        );
      if (isMacroBody(unit))
        return root(
          "test-body",
          `${callee.name} writes this function's header, so nothing can pass ${singleton.name} in.`,
          name,
        );
      const provided = project.singletons.all().find(({ machinery }) => machinery.includes(unit));
      if (provided)
        return root(
          "accessor",
          `This is the accessor of ${provided.name}, which its callers expect to work without arguments.`,
          name,
        );
      if (
        node !== name &&
        node.start > name.end &&
        ![bodyOf(unit), initialiserListOf(unit), unit.child("try_statement"), unit.child("default_method_clause")].some(
          (part) => part?.holds(node),
        )
      )
        return root(
          "in-parameter-list",
          `This is a part of the signature of ${callee.name}. Name the type there first.`,
        );
      if (callee.kind === "free" || callee.kind === "static") return { receiver: this.ofFunction(callee) };
    }
    const type = callee ? callee.owner : (project.classes.of(unit) ?? project.classes.around(unit.children[0] ?? unit));
    if (!type)
      return root(
        "no-constructor",
        "This code is in a class without a name, or in one that cannot be read. Give it a name and a constructor first.",
      );
    if (project.classes.lineage(type).includes(singleton.type))
      return root(
        "own-class",
        `This is ${singleton.name}'s own code, and other instances of it may exist. Use this if it means the same object.`,
      );
    return { receiver: this.ofClass(type) };
  }
}
