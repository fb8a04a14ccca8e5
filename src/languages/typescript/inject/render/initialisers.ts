/** Field initialisers run before a constructor's parameters can be stored, so those that need them move into it. */

import * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { reachable } from "../../../../model/collections";
import { indentAt } from "../../../../model/layout";
import { Unspellable } from "../../../../model/unspellable";
import type { TsProject } from "../../project";
import { constructorOf, instanceFieldsOf } from "../../syntax/classes";
import { findEvaluated, partsOf, unitOf } from "../../syntax/execution";
import {
  accessedName,
  accessOn,
  type ClassNode,
  callTaking,
  descendants,
  fileOf,
  isFreeName,
  isFunction,
  isThis,
  isWithin,
  lastName,
  nameOf,
  spanOf,
  unwrap,
} from "../../syntax/nodes";
import { bindingsOf, declarationOf, declaredIn, lookup } from "../../syntax/scopes";
import { heldBy } from "../../syntax/values";
import type { RenderContext } from "./needs";

/** The `this` expressions that are evaluated with the node and do more than bind a method. */
function evaluatedThis(node: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  findEvaluated(node, (each) => {
    const binds =
      lastName(accessOn(accessOn(each) ?? each) ?? each) === "bind" ||
      lastName(callTaking(each)?.expression ?? each) === "bind";
    if (isThis(each) && !binds) found.push(each);
  });
  return found;
}

/** The members of `type`, own or inherited, that running these nodes runs through `this`. */
function membersRunBy(project: TsProject, nodes: readonly ts.Node[], type: ClassNode): Set<ts.Node> {
  const called = (node: ts.Node): ts.Node[] =>
    evaluatedThis(node).flatMap((self) => {
      const access = accessOn(self);
      const member = access && project.names.instanceMember(type, accessedName(access) ?? "");
      const fn = member && unwrap(heldBy(member) ?? member);
      const runs =
        access &&
        fn &&
        isFunction(fn) &&
        (ts.isGetAccessorDeclaration(fn) || ts.isCallExpression(access.parent) || ts.isBinaryExpression(access.parent));
      return runs ? [fn] : [];
    });
  return reachable(nodes.flatMap(called), (fn) => partsOf(fn).flatMap(called));
}

function reachesField(
  project: TsProject,
  nodes: readonly ts.Node[],
  type: ClassNode,
  fieldReaders: readonly ts.Node[],
): boolean {
  return [...membersRunBy(project, nodes, type)].some((fn) => fieldReaders.some((reader) => unitOf(reader) === fn));
}

/** A base class's constructor may call an override, which would find the new field still empty. */
export function checkNotReadByBase(project: TsProject, type: ClassNode, fieldReaders: readonly ts.Node[]): void {
  const base = project.names
    .lineage(type)
    .slice(1)
    .find((each) => reachesField(project, partsOf(each), type, fieldReaders));
  if (!base) return;
  throw new Unspellable(
    "read-by-base",
    spanOf(constructorOf(base) ?? base),
    "This base class's construction calls a method that needs the instance, before a subclass can have stored it. Inject into the base class, or into that method.",
  );
}

export function fieldsToMove(
  project: TsProject,
  type: ClassNode,
  readers: readonly ts.Node[],
  uses: readonly ts.Node[],
): ts.PropertyDeclaration[] {
  const fieldReaders = readers.filter((reader) => unitOf(reader) !== type);
  const moved: ts.PropertyDeclaration[] = [];
  const acts = ({ initializer }: ts.PropertyDeclaration): boolean =>
    initializer !== undefined &&
    !uses.includes(unwrap(initializer)) &&
    project.bodies.effectIn(initializer) !== undefined;
  for (const field of instanceFieldsOf(type)) {
    const { initializer } = field;
    if (!initializer) continue;
    const selves = evaluatedThis(initializer);
    const needsIt = readers.some((reader) => isWithin(reader, initializer) && unitOf(reader) === type);
    const handsOutThis = fieldReaders.length > 0 && selves.some((self) => !accessOn(self));
    const readsMoved =
      moved.length > 0 &&
      selves.some((self) => {
        const access = accessOn(self);
        const name = access && accessedName(access);
        const member = name ? project.names.instanceMember(type, name) : undefined;
        return (
          !name ||
          (member !== undefined &&
            (moved.includes(member as ts.PropertyDeclaration) || isFunction(unwrap(heldBy(member) ?? member))))
        );
      });
    const keepsOrder = moved.length > 0 && acts(field) && moved.some(acts);
    if (needsIt || handsOutThis || readsMoved || keepsOrder || reachesField(project, [initializer], type, fieldReaders))
      moved.push(field);
  }
  return moved;
}

/** Takes the initialiser off the field, and gives the constructor statement that replaces it. */
export function moveInitialiser(
  context: RenderContext,
  field: ts.PropertyDeclaration,
  knownType: string | undefined,
): string {
  const { edits } = context;
  const { initializer } = field;
  if (!initializer) return "";
  const ctor = constructorOf(field.parent as ClassNode);
  const hides = (name: ts.Identifier): boolean => {
    const declaration = declarationOf(name);
    if (!ctor?.body || (declaration && isWithin(declaration, initializer))) return false;
    return (
      ctor.parameters.flatMap(bindingsOf).some((each) => nameOf(each) === name.text) ||
      declaredIn(ctor.body, name.text).length > 0
    );
  };
  const hidden = descendants(initializer, isFreeName).find(hides);
  if (hidden)
    throw new Unspellable(
      "hidden-name",
      spanOf(hidden),
      `This initialiser must move into the constructor, where ${hidden.text} means something else. Rename one of the two first.`,
    );

  const style = edits.styleAt(field);
  const type = style.typed && !field.type ? (knownType ?? typeOfField(context, field)) : undefined;
  const { text } = field.getSourceFile();
  const value = edits.take(spanOf(initializer)).replaceAll(`\n${indentAt(text, field.getStart())}`, "\n");
  const keepsText = descendants(initializer, (each): each is ts.Node => ts.isTemplateLiteral(each)).some((each) =>
    each.getText().includes("\n"),
  );
  if (keepsText)
    throw new Unspellable(
      "multi-line-template",
      spanOf(initializer),
      "This initialiser must move into the constructor, which would re-indent its template text. Move it by hand first.",
    );
  edits.replace(
    { file: fileOf(field), start: text.slice(0, initializer.pos - 1).trimEnd().length, end: initializer.end },
    type ? `: ${type}` : "",
  );
  const target =
    ts.isIdentifier(field.name) || ts.isPrivateIdentifier(field.name)
      ? `.${field.name.text}`
      : ts.isComputedPropertyName(field.name)
        ? field.name.getText()
        : `[${field.name.getText()}]`;
  return `this${target} = ${value}${style.semicolon}`;
}

/** The type that the field had by inference. Undefined where it cannot be written; the constructor then infers it. */
function typeOfField({ project }: RenderContext, field: ts.PropertyDeclaration): string | undefined {
  const twin = project.programs.checking(field.name);
  const type = twin?.checker.getTypeAtLocation(twin.node);
  const text = twin && type && !type.isErrorType() ? twin.checker.typeToString(type, twin.node) : undefined;
  if (!text || /import\(|\.\.\.|\bany\b/.test(text) || text.length > 100) return undefined;
  const names = text.replace(/"[^"]*"|[\w$]+\??:|\.[\w$]+/g, "").match(/\b[A-Z][\w$]*/g) ?? [];
  const isGlobal = (name: string): boolean =>
    twin?.checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace, twin.node) !== undefined;
  return names.every((name) => lookup(name, field) ?? isGlobal(name)) ? text : undefined;
}
