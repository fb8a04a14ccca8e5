import * as ts from "typescript/ast";
import { isDefined, reachable } from "../../../model/collections";
import { memoize } from "../../../model/memo";
import type { TsProject } from "../project";
import { classExtending, classOfThis } from "../syntax/classes";
import {
  accessedName,
  type ClassNode,
  descendants,
  isAccess,
  isClass,
  isFunction,
  isThis,
  returnedBy,
  unwrap,
} from "../syntax/nodes";
import { coreValue, heldBy } from "../syntax/values";

const MAX_INFERENCE_DEPTH = 8;

/** How classes relate, where they are built, and which class an expression holds. */
export class Hierarchy {
  constructor(private readonly project: TsProject) {}

  readonly subclassesOf = memoize((type: ClassNode): ClassNode[] =>
    this.project.references.building(type).values.map(classExtending).filter(isDefined),
  );

  /** The class and everything that derives from it. */
  withDescendants(type: ClassNode): ClassNode[] {
    return [...reachable([type], this.subclassesOf)];
  }

  /** Every `new` of this very class, `new this()` in its static members included. */
  readonly constructionsOf = memoize((type: ClassNode): ts.NewExpression[] => {
    const named = this.project.references.building(type).values.flatMap((reference) => {
      let callee = reference;
      while (unwrap(callee.parent) === unwrap(callee)) callee = callee.parent;
      return ts.isNewExpression(callee.parent) && callee.parent.expression === callee ? [callee.parent] : [];
    });
    const own = /\bnew\s*\(?\s*this\b/.test(type.getText()) ? descendants(type, ts.isNewExpression) : [];
    return [
      ...named,
      ...own.filter(({ expression }) => isThis(unwrap(expression)) && this.project.names.resolve(expression) === type),
    ];
  });

  /** The workspace class that an annotation names, looking through `| undefined` and `Promise`. */
  classOfType(type: ts.Node | undefined): ClassNode | undefined {
    if (!type) return undefined;
    if (ts.isUnionTypeNode(type)) return type.types.map((each) => this.classOfType(each)).find(isDefined);
    if (!ts.isTypeReferenceNode(type)) return undefined;
    const entity = this.project.names.resolve(type.typeName);
    if (entity) return isClass(entity) ? entity : undefined;
    return /^(Promise|Readonly|Optional)$/.test(type.typeName.getText())
      ? this.classOfType(type.typeArguments?.[0])
      : undefined;
  }

  /** The class of an expression's value, where constructions and annotations make it plain. */
  classOf(expression: ts.Node, depth = 0): ClassNode | undefined {
    const node = coreValue(expression);
    if (depth > MAX_INFERENCE_DEPTH) return undefined;
    if (isThis(node)) return classOfThis(node);
    if (ts.isAwaitExpression(node)) return this.classOf(node.expression, depth + 1);
    if (ts.isBinaryExpression(node)) return this.classOf(node.right, depth + 1) ?? this.classOf(node.left, depth + 1);
    if (ts.isNewExpression(node)) {
      const entity = this.project.names.resolve(node.expression);
      return entity && isClass(entity) ? entity : undefined;
    }
    const isCall = ts.isCallExpression(node);
    const target = this.targetOf(isCall ? node.expression : node, depth + 1);
    if (!target || (isFunction(target) && !ts.isGetAccessorDeclaration(target)) !== isCall) return undefined;
    const sources = isFunction(target) ? returnedBy(target) : [heldBy(target)].filter(isDefined);
    const annotated = this.classOfType((target as ts.VariableDeclaration).type);
    return annotated ?? sources.map((source) => this.classOf(source, depth + 1)).find(isDefined);
  }

  /** Like `Names.resolve`, and also finds an instance member where the object's class is plain. */
  targetOf(expression: ts.Node, depth = 0): ts.Node | undefined {
    const { names } = this.project;
    const node = unwrap(expression);
    const entity = names.resolve(node);
    if (entity || !isAccess(node)) return entity;
    const isSuper = node.expression.kind === ts.SyntaxKind.SuperKeyword;
    const own = isSuper ? classOfThis(node) : undefined;
    const type = own ? names.baseOf(own) : this.classOf(node.expression, depth + 1);
    const member = type && names.instanceMember(type, accessedName(node) ?? "");
    const held = member && heldBy(member);
    return held && isFunction(unwrap(held)) ? unwrap(held) : member;
  }
}
