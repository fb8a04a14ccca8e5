import type { Holders } from "../../tree/carriers";
import type { SyntaxNode } from "../../tree/node";
import type { CppClass } from "../analysis/classes";
import type { CppFunction } from "../analysis/functions";
import type { CppProject } from "../project";
import type { CppSingleton } from "../singletons/singleton";
import { coreOf } from "../singletons/slots";
import {
  bodyOf,
  type Declaration,
  declarationNamedBy,
  declarationsBy,
  definedBy,
  hasSpecifier,
  initialValueOf,
  isLocal,
  PARAMETERS,
  parametersOf,
  signatureOf,
} from "../syntax/declarations";
import { lastName } from "../syntax/names";
import type { CallList } from "./calls";
import { classInitialisedBy, initialisersOf, ordinaryConstructors } from "./class-callers";
import { holdsThis, lambdasAround } from "./lambdas";
import { mustNotCapture } from "./owners";

/** Follows the instance through parameters and fields. Each is known by the name in its declaration. */
export class CppHolders implements Holders {
  constructor(
    private readonly project: CppProject,
    private readonly singleton: CppSingleton,
    private readonly callsOf: (target: CppFunction | CppClass) => CallList,
  ) {}

  visibleAt(node: SyntaxNode): readonly SyntaxNode[] {
    const { project } = this;
    const definition = node.enclosing("function_definition");
    const defined = definedBy(definition);
    if (!definition || !defined || node.enclosing("optional_parameter_declaration") || mustNotCapture(project, node))
      return [];
    const { kind, owner } = project.functions.of(defined);
    const isFieldReady =
      kind !== "static" &&
      bodyOf(definition)?.holds(node) &&
      lambdasAround(node).every((lambda) => holdsThis(project, lambda));
    const members =
      owner && isFieldReady
        ? project.classes
            .lineage(owner)
            .flatMap((type) =>
              project.classes.members(type).filter(({ visibility }) => type === owner || visibility !== "private"),
            )
        : [];
    const variables = [
      ...parametersOf(defined).flatMap(declarationsBy),
      ...members.flatMap(({ declaration, isStatic }) => (isStatic ? [] : [declaration])),
    ];
    return variables
      .filter((each) => this.canHold(each) && project.names.lookup(each.name.text, node)[0] === each)
      .map(({ name }) => name);
  }

  valuesOf(name: SyntaxNode): readonly (SyntaxNode | undefined)[] {
    const { project } = this;
    const variable = declarationNamedBy(name);
    if (!variable || !this.canHold(variable)) return [undefined];
    const isPointer = project.types.ofDeclaration(variable)?.layers.length !== 0;
    const assigned = (isPointer ? project.singletons.statics.mentionsOf([variable]) : []).flatMap(
      ({ role, parent }) => {
        if (parent?.is("pointer_expression") && parent.text.startsWith("&")) return [undefined];
        return role === "left" && parent?.is("assignment_expression") ? [parent.field("right")] : [];
      },
    );
    const first = variable.node.is(...PARAMETERS)
      ? this.argumentsFor(variable)
      : isLocal(variable)
        ? [initialValueOf(variable)]
        : this.initialValuesOf(variable);
    return [...first, ...assigned];
  }

  declarationReadBy(expression: SyntaxNode): SyntaxNode | undefined {
    const variable = this.project.names.variableOf(coreOf(expression));
    return variable && (isLocal(variable) || this.isField(variable.name)) ? variable.name : undefined;
  }

  isUse(expression: SyntaxNode): boolean {
    const core = coreOf(expression);
    return this.project.singletons.usesOf(this.singleton).some(({ node }) => node === core || node === expression);
  }

  isField(name: SyntaxNode): boolean {
    const node = declarationNamedBy(name)?.node;
    return node?.is("field_declaration") === true && !hasSpecifier(node, "static");
  }

  selfAt(node: SyntaxNode): SyntaxNode | undefined {
    const { project, singleton } = this;
    const method = project.functions.around(node);
    if (
      method?.owner !== singleton.type ||
      method.kind === "static" ||
      node.enclosing("optional_parameter_declaration")
    )
      return undefined;
    const signature = signatureOf(method.first);
    const isConst = signature !== undefined && hasSpecifier(signature, "const") && !singleton.isConst;
    return !isConst && this.isOnlyInstance() && !mustNotCapture(project, node) ? singleton.type.node : undefined;
  }

  private isOnlyInstance(): boolean {
    const { project, singleton } = this;
    const { type, machinery, writes } = singleton;
    if (project.classes.subclasses(type).length > 0) return false;
    const constructors = ordinaryConstructors(project, type);
    if (constructors.length > 0 && constructors.every(({ visibility }) => visibility !== "public")) return true;
    const { calls, unreachable } = this.callsOf(type);
    const own = [...machinery, ...writes.map(({ node }) => node)];
    const others = [...calls, ...unreachable].filter(({ at }) => !own.some((node) => node.holds(at)));
    // One that registers itself has been built by its owner.
    return others.length <= (writes.some(({ kind }) => kind === "register") ? 1 : 0);
  }

  private canHold(variable: Declaration): boolean {
    const type = variable.kind === "variable" ? this.project.types.ofDeclaration(variable) : undefined;
    if (type?.type !== this.singleton.type || (type.isConst && !this.singleton.isConst)) return false;
    return type.layers.length === 0 ? type.isReference : type.layers.join() === "pointer";
  }

  private argumentsFor(parameter: Declaration): (SyntaxNode | undefined)[] {
    const defined = definedBy(parameter.node.enclosing("function_definition"));
    const index = defined ? parametersOf(defined).indexOf(parameter.node) : -1;
    const callee = defined && index >= 0 ? this.project.functions.of(defined) : undefined;
    if (!callee || callee.kind === "method") return [undefined];
    const { calls, unreachable, fixed } = this.callsOf(
      callee.kind === "constructor" && callee.owner ? callee.owner : callee,
    );
    if (unreachable.length + fixed.length > 0) return [undefined];
    const byDefault = parametersOf(callee.first)[index]?.field("default_value");
    return calls
      .filter((call) => call.callee === callee)
      .map(({ given, form }) => (form.kind === "value" ? undefined : (given[index] ?? byDefault)));
  }

  private initialValuesOf(field: Declaration): (SyntaxNode | undefined)[] {
    const { project } = this;
    const type = project.classes.around(field.name);
    const definitions = type ? project.classes.constructors(type).flatMap((each) => each.definitions) : [];
    if (definitions.length === 0) return [undefined];
    return definitions.map(initialisersOf).flatMap((initialisers) => {
      if (initialisers.some((each) => classInitialisedBy(project, each) === type)) return [];
      const own = initialisers.find((each) => lastName(each.parts[0])?.text === field.name.text);
      return [own ? own.parts[1]?.parts[0] : initialValueOf(field)];
    });
  }
}
