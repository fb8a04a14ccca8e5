import * as ts from "typescript/ast";
import type { Callers, Carrier, Owner } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import { classOfThis, constructorOf, instanceFieldsOf, isParameterProperty, superStatementOf } from "../syntax/classes";
import { unitOf } from "../syntax/execution";
import {
  accessedName,
  type ClassNode,
  enclosing,
  fileOf,
  hasModifier,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  isJavaScript,
  isThis,
  isWithin,
  isWritten,
  keyText,
  nameOf,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { bindingsOf, declarationOf, isReassigned, lookup } from "../syntax/scopes";
import { heldBy } from "../syntax/values";
import { parametersOf, type TsCall, type TsReceiver } from "./receivers";

export interface TsCarrier extends Carrier {
  /** How code in its scope reads it. */
  readonly text: string;
}

type Filling = Carrier | "instance" | "other";

export interface CarrierContext {
  readonly project: TsProject;
  readonly singleton: TsSingleton;
  ownerOf(node: ts.Node): Owner<TsReceiver>;
  callersOf(receiver: TsReceiver): Callers<TsCall>;
  /** Whether code outside tests can put another instance in the slot. */
  isReplaced(): boolean;
}

/** The parameters, props and fields that might hold the instance already, and what is put into each. */
export class Carriers {
  private readonly self: TsCarrier = { text: "this", isSelf: true, fillings: () => ["instance"] };

  constructor(private readonly context: CarrierContext) {}

  at(node: ts.Node): TsCarrier[] {
    const { project, singleton } = this.context;
    const type = classOfThis(node);
    if (type && type === singleton.type) return this.isOwnInstanceAt(node, type) ? [this.self] : [];
    const parameters: ts.Node[] = [];
    for (let fn = enclosing(node, isFunction); fn; fn = enclosing(fn, isFunction)) {
      if (fn.body && isWithin(node, fn.body)) parameters.push(...parametersOf(fn).flatMap(bindingsOf));
    }
    const visible = parameters.filter((each) => lookup(nameOf(each) ?? "", node) === each);
    const fields =
      type && unitOf(node) !== type
        ? project.names
            .lineage(type)
            .flatMap(fieldsOf)
            .filter((field) => isReadableFrom(field, type))
        : [];
    return [...visible.map(this.ofParameter), ...fields.map(this.ofField)].filter((each) => each !== undefined);
  }

  private isOwnInstanceAt(node: ts.Node, type: ClassNode): boolean {
    const { hierarchy } = this.context.project;
    const ctor = constructorOf(type);
    const superCall = ctor && isWithin(node, ctor) ? superStatementOf(ctor) : undefined;
    if (superCall && node.end <= superCall.end) return false;
    if (unitOf(node) === type) return hierarchy.subclassesOf(type).length === 0;
    const isOnlyOne = hierarchy.constructionsOf(type).length <= 1 && hierarchy.subclassesOf(type).length === 0;
    return isOnlyOne && !this.context.isReplaced();
  }

  private mayHoldInstance(declaration: ts.Node): boolean {
    const { project, singleton } = this.context;
    const { type } = declaration as ts.ParameterDeclaration;
    if (!type)
      return (
        isJavaScript(fileOf(declaration)) ||
        ts.isBindingElement(declaration) ||
        (declaration as ts.ParameterDeclaration).initializer !== undefined
      );
    const declared = (singleton.accessors[0].entity as ts.FunctionDeclaration).type?.getText();
    if (ts.isTypeQueryNode(type))
      return singleton.accessors.some(({ entity }) => entity === project.names.resolve(type.exprName));
    return (
      type.getText() === declared ||
      (singleton.type !== undefined && ts.isTypeReferenceNode(type) && project.names.resolve(type) === singleton.type)
    );
  }

  private readonly ofParameter = memoize((parameter: ts.Node): TsCarrier | undefined => {
    const fn = enclosing(parameter, isFunction);
    if (!fn || !this.mayHoldInstance(parameter) || this.context.singleton.accessors[0].isAsync) return undefined;
    const { receiver } = this.context.ownerOf(parameter);
    const takesArguments =
      receiver?.kind === "parameter"
        ? receiver.signatures().includes(fn)
        : receiver?.node === (ts.isConstructorDeclaration(fn) ? fn.parent : fn);
    if (
      !receiver ||
      !takesArguments ||
      ts.isBindingElement(parameter) !== (receiver.kind === "prop") ||
      isReassigned(parameter)
    )
      return undefined;
    const fillings = once((): Filling[] => {
      const { calls, obstacles } = this.context.callersOf(receiver);
      const { initializer, dotDotDotToken } = parameter as ts.ParameterDeclaration;
      if (obstacles.length > 0 || dotDotDotToken) return ["other"];
      return calls.map((call) => {
        const given = ts.isBindingElement(parameter)
          ? propAt(call, keyText(parameter.propertyName ?? parameter.name))
          : argumentAt(call, parametersOf(fn).indexOf(parameter as ts.ParameterDeclaration));
        const value = given === "missing" ? initializer : given;
        return value ? this.fillingBy(value) : "other";
      });
    });
    return { text: nameOf(parameter) ?? "", isSelf: false, fillings };
  });

  private readonly ofField = memoize((field: ts.Node): TsCarrier | undefined => {
    const type = enclosing(field, isClass);
    const name = fieldName(field);
    if (!type || !name || !this.mayHoldInstance(field)) return undefined;
    const fillings = once((): Filling[] => {
      const ctor = constructorOf(type);
      const mentions = this.context.project.references.inFile(fileOf(field))(name).get(undefined) ?? [];
      const isSealed = hasModifier(field, ts.ModifierFlags.Readonly | ts.ModifierFlags.Private) || name.startsWith("#");
      const all = isSealed ? mentions : (this.context.project.references.everywhere(name).get(undefined) ?? []);
      const writes = all.filter(
        (each) =>
          isAccess(each) &&
          isWritten(each) &&
          (!isThis(each.expression) || this.context.project.names.lineage(classOfThis(each) ?? type).includes(type)),
      );
      const assigned = writes.map((write): Filling => {
        const assignment = withWrappers(write).parent;
        const isPlain = isAssignment(assignment) && assignment.parent.parent === ctor?.body;
        const filling = isPlain ? this.fillingBy(assignment.right) : "other";
        // A field that its class fills from the accessor is a use like any other, and not yet injected.
        return filling === "instance" ? "other" : filling;
      });
      const initial: Filling[] = isParameterProperty(field)
        ? [this.ofParameter(field) ?? "other"]
        : ts.isPropertyDeclaration(field) && field.initializer
          ? ["other"]
          : [];
      return [...initial, ...assigned];
    });
    return { text: `this.${name}`, isSelf: false, fillings };
  });

  private fillingBy(expression: ts.Node): Filling {
    const { project, singleton } = this.context;
    const node = unwrap(expression);
    if (project.singletons.useAt(node)?.singleton === singleton) return "instance";
    const type = isAccess(node) && isThis(node.expression) ? classOfThis(node) : undefined;
    if (type && isAccess(node)) {
      const field = project.names
        .lineage(type)
        .flatMap(fieldsOf)
        .find((each) => fieldName(each) === accessedName(node));
      return (field && this.ofField(field)) ?? "other";
    }
    const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
    if (!declaration) return "other";
    if (!ts.isVariableDeclaration(declaration)) return this.ofParameter(declaration) ?? "other";
    const held = heldBy(declaration);
    return held && !isWithin(node, held) && !isReassigned(declaration) ? this.fillingBy(held) : "other";
  }
}

/** Declared fields, parameter properties, and in JavaScript the constructor's `this.name = …`. */
function fieldsOf(type: ClassNode): ts.Node[] {
  const ctor = constructorOf(type);
  const declared = [...instanceFieldsOf(type), ...(ctor?.parameters.filter(isParameterProperty) ?? [])];
  const statements = isJavaScript(fileOf(type)) ? (ctor?.body?.statements.filter(ts.isExpressionStatement) ?? []) : [];
  const assigned = statements.flatMap(({ expression }) =>
    isAssignment(expression) && isAccess(expression.left) && isThis(expression.left.expression)
      ? [expression.left]
      : [],
  );
  return [...declared, ...assigned.filter((each) => !declared.some((field) => nameOf(field) === accessedName(each)))];
}

function fieldName(field: ts.Node): string | undefined {
  return isAccess(field) ? accessedName(field) : nameOf(field);
}

function isReadableFrom(field: ts.Node, type: ClassNode): boolean {
  return isWithin(field, type) || !(hasModifier(field, ts.ModifierFlags.Private) || fieldName(field)?.startsWith("#"));
}

function argumentAt(call: TsCall, index: number): ts.Node | "missing" | undefined {
  if (call.form !== "arguments") return undefined;
  const given = call.node.arguments?.slice(call.skipped) ?? [];
  return given.slice(0, index + 1).some(ts.isSpreadElement) ? undefined : (given[index] ?? "missing");
}

function propAt(call: TsCall, name: string | undefined): ts.Node | "missing" | undefined {
  if (call.form !== "element") return undefined;
  const last = call.node.attributes.properties.findLast((each) => !ts.isJsxAttribute(each) || nameOf(each) === name);
  if (!last) return "missing";
  return ts.isJsxAttribute(last) && last.initializer && ts.isJsxExpression(last.initializer)
    ? last.initializer.expression
    : undefined;
}
