/** Whether the arguments of two constructions are the same values, wherever they are written. */
import * as ts from "typescript/ast";
import type { TsProject } from "../project";
import { unitOf } from "../syntax/execution";
import {
  type ClassNode,
  descendants,
  fileOf,
  hasModifier,
  isAccess,
  isClass,
  isConst,
  isFreeName,
  isFunction,
  isStringLiteral,
  keyText,
  spanOf,
  unwrap,
} from "../syntax/nodes";
import { coreValue, heldBy, isLiteral } from "../syntax/values";

/** Trailing arguments that only repeat a parameter's default do not count. */
export function argumentsKey(
  project: TsProject,
  values: readonly ts.Node[],
  parameters: readonly ts.ParameterDeclaration[],
): string | undefined {
  const keys = values.map((value) => keyOf(project, value));
  if (keys.includes(undefined)) return undefined;
  const isImplied = (key: string | undefined, index: number): boolean => {
    const fallback = parameters[index]?.initializer;
    return key === "undefined" || (fallback !== undefined && key === keyOf(project, fallback));
  };
  return keys.slice(0, keys.findLastIndex((key, index) => !isImplied(key, index)) + 1).join();
}

/** Whether a constant can be written inside the class without a new export or import cycle. */
export function isPortable(project: TsProject, value: ts.Node, type: ClassNode): boolean {
  const home = fileOf(type);
  const isInReach = (name: ts.Identifier): boolean => {
    if (name.text === "undefined") return true;
    const entity = project.names.resolve(name);
    if (!entity || !ts.isSourceFile(unitOf(entity)) || project.singletons.useAround(name)) return false;
    const file = fileOf(entity);
    if (file === home) return true;
    const isPlainData = ts.isEnumDeclaration(entity) || isLiteral(coreValue(heldBy(entity) ?? entity));
    const isNear = project.packages.of(file) === project.packages.of(home) && !project.isTest(file);
    return (
      isPlainData &&
      isNear &&
      project.references.to(entity).exported &&
      !project.loading.closureOf(file).has(home) &&
      !project.loading.actsAsItLoads(file)
    );
  };
  return keyOf(project, value) !== undefined && descendants(value, isFreeName).every(isInReach);
}

function keyOf(project: TsProject, value: ts.Node, seen: readonly ts.Node[] = []): string | undefined {
  const node = unwrap(value);
  const joined = (label: string, parts: readonly ts.Node[]): string | undefined => {
    const keys = parts.map((part) => keyOf(project, part, seen));
    return keys.includes(undefined) ? undefined : `${label}(${keys.join()})`;
  };
  if (isStringLiteral(node)) return JSON.stringify(node.text);
  if (ts.isNumericLiteral(node)) return node.text;
  if (ts.isPrefixUnaryExpression(node)) return joined(node.getText().slice(0, 1), [node.operand]);
  if (ts.isBinaryExpression(node)) return joined(node.operatorToken.getText(), [node.left, node.right]);
  if (ts.isArrayLiteralExpression(node)) return joined("array", node.elements);
  if (ts.isObjectLiteralExpression(node)) {
    const entries = node.properties.map((property) => {
      const name = heldBy(property) && keyText((property as ts.PropertyAssignment).name);
      return name && joined(JSON.stringify(name), [heldBy(property) ?? property]);
    });
    return entries.includes(undefined) ? undefined : `{${entries.sort().join()}}`;
  }
  if (isLiteral(node) || ts.isRegularExpressionLiteral(node)) return node.getText();

  const use = project.singletons.useAt(node);
  if (use) return `instance ${use.singleton.at.file}:${use.singleton.at.start}`;
  const entity = ts.isIdentifier(node) || isAccess(node) ? project.names.resolve(node) : undefined;
  if (!entity || seen.includes(entity) || !neverChanges(entity)) return undefined;
  const held = heldBy(entity);
  const isPrimitive = held && !ts.isObjectLiteralExpression(unwrap(held)) && !ts.isArrayLiteralExpression(unwrap(held));
  const byValue = isPrimitive ? keyOf(project, held, [...seen, entity]) : undefined;
  return byValue ?? (ts.isSourceFile(unitOf(entity)) ? `${fileOf(entity)}:${spanOf(entity).start}` : undefined);
}

function neverChanges(entity: ts.Node): boolean {
  if (ts.isVariableDeclaration(entity)) return isConst(entity);
  if (ts.isPropertyAssignment(entity))
    return isConst(entity) && entity.parent.parent.kind !== ts.SyntaxKind.VariableDeclaration;
  if (ts.isGetAccessorDeclaration(entity)) return false;
  return (
    ts.isEnumMember(entity) ||
    isClass(entity) ||
    isFunction(entity) ||
    (ts.isPropertyDeclaration(entity) && hasModifier(entity, ts.ModifierFlags.Readonly))
  );
}
