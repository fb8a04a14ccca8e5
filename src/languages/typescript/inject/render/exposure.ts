import * as ts from "typescript/ast";
import { firstOf } from "../../../../model/collections";
import type { Span } from "../../../../model/text";
import type { TsProject } from "../../project";
import {
  accessOn,
  type ClassNode,
  descendants,
  fileOf,
  invocationOf,
  isThis,
  isWithin,
  walk,
} from "../../syntax/nodes";
import { declarationOf } from "../../syntax/scopes";
import { entityName, heldBy } from "../../syntax/values";

const ENUMERATES =
  /^(JSON\.stringify|Object\.(keys|values|entries|assign|getOwnPropertyNames)|structuredClone|console\.\w+|(util\.)?inspect|\w+\.(json|send|postMessage))$/;

/** A place where an instance's own properties are listed, printed or serialised, so that a new field would show. */
export function placeThatListsFields(project: TsProject, type: ClassNode): ts.Node | undefined {
  const { hierarchy, references } = project;
  const family = hierarchy.withDescendants(type);
  if (family.every((each) => project.names.instanceMember(each, "toJSON"))) return undefined;
  const mentions = family.flatMap((each) => [...references.to(each).values, ...references.to(each).types]);
  const holdsInstances = (node: ts.Node): boolean => {
    const own = hierarchy.classOf(node);
    if (own) return family.includes(own) || (isThis(node) && project.names.lineage(type).includes(own));
    const declaration = ts.isIdentifier(node) ? declarationOf(node) : undefined;
    const held = declaration && heldBy(declaration);
    const inside = [(declaration as ts.VariableDeclaration | undefined)?.type, held].filter(
      (each) => each !== undefined,
    );
    return mentions.some(
      (mention) => inside.some((part) => isWithin(mention, part)) && !accessOn(invocationOf(mention) ?? mention),
    );
  };
  const lists = (operand: ts.Node): boolean => {
    let found = false;
    walk(operand, (node) => {
      found ||=
        !accessOn(node) && (ts.isIdentifier(node) || isThis(node) || ts.isExpression(node)) && holdsInstances(node);
      return node === operand
        ? ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)
        : ts.isObjectLiteralElement(node) || ts.isArrayLiteralExpression(node);
    });
    return found;
  };
  const files = new Set([...project.names.lineage(type), ...mentions].map(fileOf));
  return firstOf(
    [...files].filter((file) => !project.isTest(file)),
    (file) => {
      const source = project.source(file);
      const isListing = (node: ts.Node): node is ts.Node => {
        if (ts.isSpreadAssignment(node) || ts.isForInStatement(node)) return lists(node.expression);
        if (!ts.isCallExpression(node) || !ENUMERATES.test(node.expression.getText())) return false;
        return node.arguments.slice(node.expression.getText() === "Object.assign" ? 1 : 0).some(lists);
      };
      return source && descendants(source, isListing)[0];
    },
  );
}

/** The tests whose stored snapshots print an instance, fields and all. */
export function testsWithSnapshotsOf(project: TsProject, type: ClassNode): Span[] {
  const { workspace, hierarchy } = project;
  return hierarchy.withDescendants(type).flatMap((each) =>
    workspace.search(`${entityName(each)} {`, /\.snap$/).map((snapshot) => {
      const test = snapshot.replace("/__snapshots__/", "/").replace(/\.snap$/, "");
      return { file: workspace.has(test) ? test : snapshot, start: 0, end: 0 };
    }),
  );
}
