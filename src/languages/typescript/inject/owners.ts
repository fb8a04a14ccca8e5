import * as ts from "typescript/ast";
import type { Owner } from "../../../model/injection";
import { memoize, once } from "../../../model/memo";
import { rootOwner } from "../../../model/roots";
import type { TsProject } from "../project";
import type { TsSingleton } from "../singletons/singleton";
import {
  ancestry,
  type ClassNode,
  type FunctionNode,
  fileOf,
  isClass,
  isFunction,
  isStatic,
  isWithin,
  isWritten,
  nameOf,
  spanOf,
} from "../syntax/nodes";
import { entityName, entityNameNode, isExportsLiteral, namedDeclarationOf } from "../syntax/values";
import { familyOf } from "./method-family";
import { extendsComponent, isFunctionComponent, overloadsOf, type TsReceiver } from "./receivers";

/**
 * Finds the code that a place belongs to. That is the outermost function or class that can be given a parameter:
 * what is nested in it captures the instance from there.
 */
export class Owners {
  private readonly families = new Map<ts.Node, TsReceiver>();

  constructor(
    private readonly project: TsProject,
    private readonly singleton: TsSingleton,
    private readonly intoParameter: boolean,
  ) {}

  readonly of = memoize((node: ts.Node): Owner<TsReceiver> => {
    const at = spanOf(node);
    const chain = [...ancestry(node)].reverse();
    let passed: Owner<TsReceiver> = this.project.isTest(node) ? rootOwner("test-body", at) : rootOwner("top-level", at);
    for (const [depth, unit] of chain.entries()) {
      const accessor = this.accessorHolding(unit);
      if (accessor) return rootOwner("accessor", at, accessor.name);
      if (isClass(unit)) {
        const member = chain[depth + 1];
        const inBody = !member || member === entityNameNode(unit) || (ts.isClassElement(member) && !isStatic(member));
        if (!inBody || (chain[depth + 2] && ts.isDecorator(chain[depth + 2] ?? unit))) continue;
        if (unit === this.singleton.type) return rootOwner("own-class", at, this.singleton.name);
        return {
          receiver:
            this.intoParameter && member && ts.isMethodDeclaration(member) ? this.method(member) : this.ofClass(unit),
        };
      }
      const fn = isFunction(unit) ? unit : this.functionNamedBy(unit, node);
      if (!fn) continue;
      const name = entityName(fn);
      if (name === "main") passed = rootOwner("entry-point", at);
      else if (this.hasKnownCallers(fn)) return { receiver: this.ofFunction(fn) };
      else if (name)
        passed = {
          root: {
            code: "fixed-signature",
            at,
            message: `${name} is called by code that cannot be followed, so its parameters cannot change. Move its work into a named function first.`,
          },
        };
    }
    return passed;
  });

  readonly ofClass = memoize((node: ClassNode): TsReceiver => {
    const isComponent = this.project.names.lineage(node).some(extendsComponent);
    return { ...described(node), node, kind: isComponent ? "prop" : "constructor" };
  });

  readonly ofFunction = memoize((node: FunctionNode): TsReceiver => {
    if (isFunctionComponent(node)) return { ...described(node), node, kind: "prop" };
    return { ...described(node), node, kind: "parameter", signatures: once(() => overloadsOf(node)) };
  });

  /** The members of an override family share one receiver. */
  private method(node: ts.MethodDeclaration): TsReceiver {
    const [top = node] = this.project.names
      .lineage(node.parent as ClassNode)
      .flatMap((type) => type.members.filter((each) => nameOf(each) === nameOf(node) && !isStatic(each)).slice(0, 1))
      .reverse();
    const known = this.families.get(top);
    if (known) return known;
    const signatures = once(() => {
      const family = familyOf(this.project, node);
      for (const member of family) if (!this.families.has(member)) this.families.set(member, receiver);
      return family;
    });
    const receiver: TsReceiver = { ...described(node), node, kind: "parameter", signatures };
    this.families.set(top, receiver);
    return receiver;
  }

  /** For a place on the name in `const name = () => …`, that function. */
  private functionNamedBy(unit: ts.Node, node: ts.Node): FunctionNode | undefined {
    if (
      unit !== node.parent ||
      (!ts.isVariableDeclaration(unit) && !ts.isPropertyDeclaration(unit)) ||
      unit.name !== node
    )
      return undefined;
    const entity = this.project.names.follow(unit);
    return entity && isFunction(entity) && isWithin(entity, unit) ? entity : undefined;
  }

  private accessorHolding(unit: ts.Node): TsSingleton | undefined {
    if (!isFunction(unit) || ts.isConstructorDeclaration(unit)) return undefined;
    const { singletons } = this.project;
    const fillsOwnSlot = (): boolean =>
      this.singleton.slots.some((slot) =>
        singletons.slots.mentionsIn(slot, unit.getSourceFile()).some((each) => isWithin(each, unit) && isWritten(each)),
      );
    if (fileOf(unit) === this.singleton.at.file && fillsOwnSlot()) return this.singleton;
    return singletons.inFile(fileOf(unit)).find(({ machinery }) => machinery.includes(unit));
  }

  /** Whether every call must go through a name that `Names` can follow. */
  private hasKnownCallers(fn: FunctionNode): boolean {
    const { names } = this.project;
    if (ts.isGetAccessorDeclaration(fn) || ts.isSetAccessorDeclaration(fn) || ts.isConstructorDeclaration(fn))
      return false;
    const declaration = namedDeclarationOf(fn);
    if (ts.isFunctionDeclaration(declaration) || ts.isExportAssignment(declaration)) return true;
    if (ts.isVariableDeclaration(declaration)) return ts.isIdentifier(declaration.name);
    if (ts.isBinaryExpression(declaration)) return names.resolve(declaration.left) === fn;
    const container = declaration.parent;
    if (isClass(container)) return isStatic(declaration) && nameOf(declaration) !== undefined;
    if (isExportsLiteral(container)) return true;
    return (
      ts.isObjectLiteralExpression(container) &&
      !ts.isPropertyAssignment(namedDeclarationOf(container)) &&
      names.member(namedDeclarationOf(container), nameOf(declaration)) === fn
    );
  }
}

function described(node: ts.Node): Pick<TsReceiver, "name" | "at"> {
  return { name: entityName(node) ?? "The default export", at: spanOf(entityNameNode(node) ?? node) };
}
