/** Whether instances of a class change after their construction. */
import * as ts from "typescript/ast";
import { firstOf, isDefined } from "../../../model/collections";
import type { TsProject } from "../project";
import { classOfThis, constructorOf, extendsClauseOf, instanceFieldsOf, isParameterProperty } from "../syntax/classes";
import { ITERATING_METHODS, unitOf } from "../syntax/execution";
import {
  type Access,
  accessOn,
  type ClassNode,
  callTaking,
  descendants,
  fileOf,
  invocationOf,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  isJavaScript,
  isThis,
  isWritten,
  keyText,
  lastName,
  nameOf,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { mentionsOf } from "../syntax/scopes";
import { holderOf } from "../syntax/values";
import { carriersOf } from "./instances";

const CHANGING_METHODS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;
const READING_METHODS =
  /^(get|has|includes|indexOf|at|slice|concat|join|keys|values|entries|test|format|compare|encode|toString|to[A-Z]\w*)$/;
const STATELESS_BASES = /^(Object|\w*Error)$/;

export function mutationOf(
  project: TsProject,
  type: ClassNode,
  constructions: readonly ts.Node[],
): ts.Node | undefined {
  const state = new State(project, type, []);
  const onCarriers = constructions
    .flatMap((each) => carriersOf(project, each))
    .map(accessOn)
    .filter(isDefined);
  return state.changedByItself() ?? state.changedAmong(onCarriers) ?? state.changedFromOutside();
}

class State {
  private readonly lineage: readonly ClassNode[];
  private readonly ownAccesses: readonly Access[];
  /** What the construction puts into each field. */
  private readonly initialValues = new Map<string, ts.Node | undefined>();

  constructor(
    private readonly project: TsProject,
    private readonly type: ClassNode,
    private readonly owners: readonly ClassNode[],
  ) {
    this.lineage = project.names.lineage(type);
    this.ownAccesses = this.lineage.flatMap((each) =>
      descendants(each, isAccess).filter((access) => isThis(unwrap(access.expression)) && classOfThis(access) === each),
    );
    for (const each of this.lineage) {
      for (const parameter of constructorOf(each)?.parameters.filter(isParameterProperty) ?? [])
        this.note(parameter, parameter.initializer);
      for (const field of instanceFieldsOf(each)) this.note(field, field.initializer);
    }
    for (const access of this.ownAccesses) {
      if (isAssignment(access.parent) && access.parent.left === access) this.note(access, access.parent.right);
    }
  }

  changedByItself(): ts.Node | undefined {
    const afterConstruction = this.ownAccesses.filter((access) => !isClass(unitOf(access)));
    return this.changedAmong(afterConstruction) ?? firstOf(this.lineage, (each) => this.hiddenState(each));
  }

  changedFromOutside(): ts.Node | undefined {
    const { references, hierarchy } = this.project;
    const { values, aliases } = references.to(this.type);
    const knowing = new Set([this.type, ...values, ...aliases].map(fileOf));
    // Without annotations, an object that has the field, in a file that knows the class, may be one of its instances.
    const mayBeOne = (access: Access): boolean => {
      const owner = isThis(unwrap(access.expression)) ? undefined : (hierarchy.classOf(access.expression) ?? "unknown");
      return (
        owner === this.type || (owner === "unknown" && (knowing.has(fileOf(access)) || isJavaScript(fileOf(access))))
      );
    };
    return firstOf(this.initialValues.keys(), (name) =>
      this.changedAmong((references.everywhere(name).get(undefined) ?? []).filter(isAccess).filter(mayBeOne)),
    );
  }

  changedAmong(accesses: readonly Access[]): ts.Node | undefined {
    return accesses.find((access) => this.isChange(access));
  }

  private note(field: ts.Node, value: ts.Node | undefined): void {
    const name = nameOf(field);
    if (name) this.initialValues.set(name, value ? unwrap(value) : this.initialValues.get(name));
  }

  /** `access` names a field; what follows it decides. */
  private isChange(access: Access): boolean {
    let chain: ts.Node = access;
    for (let next = accessOn(chain); next; next = accessOn(chain)) chain = next;
    if (isWritten(chain)) return true;
    const value = this.initialValues.get(lastName(access) ?? "");
    if (chain === access) return value !== undefined && isContainer(value) && isHandedOn(access);
    if (!invocationOf(chain)) return false;
    const method = lastName(chain) ?? "";
    if (value && this.project.singletons.useAt(value)) return false;
    if (value && ts.isRegularExpressionLiteral(value)) return /\/\w*[gy]\w*$/.test(value.text);
    const held =
      value && ts.isNewExpression(value) && chain === accessOn(access)
        ? this.project.hierarchy.classOf(value)
        : undefined;
    if (held) {
      const owners = [...this.owners, this.type];
      return !owners.includes(held) && new State(this.project, held, owners).changedByItself() !== undefined;
    }
    if (CHANGING_METHODS.test(method)) return true;
    const mayHoldState = value !== undefined && (ts.isNewExpression(value) || method === "next");
    return mayHoldState && !READING_METHODS.test(method) && !ITERATING_METHODS.has(method);
  }

  /** State that is in no field: in a base class from a package, a variable of the constructor, or assigned wholesale. */
  private hiddenState(type: ClassNode): ts.Node | undefined {
    const clause = extendsClauseOf(type);
    if (clause && !this.project.names.baseOf(type) && !STATELESS_BASES.test(clause.expression.getText())) return clause;
    const ctor = constructorOf(type);
    const locals = ctor
      ? [...ctor.parameters, ...descendants(ctor, ts.isVariableDeclaration)].filter((each) => unitOf(each) === type)
      : [];
    const isChanged = (mention: ts.Node): boolean =>
      isWritten(accessOn(mention) ?? mention) ||
      CHANGING_METHODS.test(lastName(accessOn(mention) ?? mention.parent) ?? "");
    const captured = locals.flatMap(mentionsOf).find((mention) => unitOf(mention) !== type && isChanged(mention));
    const isAssignedTo = (call: ts.CallExpression): boolean =>
      call.expression.getText() === "Object.assign" &&
      call.arguments.slice(0, 1).some(isThis) &&
      isFunction(unitOf(call));
    const renamesThis = ({ name, initializer }: ts.VariableDeclaration): boolean => {
      if (!initializer || !isThis(initializer) || classOfThis(initializer) !== type) return false;
      const names = ts.isIdentifier(name)
        ? [...this.initialValues.keys()]
        : name.elements.map((each) => keyText(each.propertyName ?? each.name));
      return names.some((field) => ts.isIdentifier(name) || isContainer(this.initialValues.get(field ?? "") ?? name));
    };
    return (
      captured ??
      descendants(type, ts.isCallExpression).find(isAssignedTo) ??
      descendants(type, ts.isVariableDeclaration).find(renamesThis)
    );
  }
}

function isContainer(value: ts.Node): boolean {
  return ts.isArrayLiteralExpression(value) || ts.isObjectLiteralExpression(value) || ts.isNewExpression(value);
}

/** Once other code holds a container, it can change it. */
function isHandedOn(access: ts.Node): boolean {
  const { parent } = withWrappers(access);
  const call = callTaking(access);
  if (call)
    return !/^(console\.|JSON\.|Array\.from|Object\.(keys|values|entries)|String|Set|Map|expect)/.test(
      call.expression.getText(),
    );
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent) || holderOf(access) !== undefined;
}
