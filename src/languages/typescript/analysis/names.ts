import * as ts from "typescript/ast";
import { firstOf, groupBy, reachable } from "../../../model/collections";
import { memoize, memoizeRecursive } from "../../../model/memo";
import type { TsProject } from "../project";
import { extendsClauseOf, ownMember } from "../syntax/classes";
import {
  accessedName,
  type ClassNode,
  callTaking,
  enclosing,
  fileOf,
  hasModifier,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  isStatic,
  isThis,
  keyText,
  lastName,
  nameOf,
  returnedBy,
  thisOwner,
  unwrap,
  walk,
} from "../syntax/nodes";
import { declarationOf, declaredBy, declaredIn, isReassigned, principal } from "../syntax/scopes";
import {
  canonical,
  coreValue,
  heldBy,
  isExportsLiteral,
  isExportsObject,
  isModule,
  isModuleExports,
  loadedSpecifier,
  namedDeclarationOf,
} from "../syntax/values";

/**
 * What a name stands for once every import, re-export and alias has been followed: a class, a function, a module
 * (its `SourceFile`), or the declaration or assignment that holds any other value.
 */
export type Entity = ts.Node;

const GLOBAL_OBJECTS = new Set(["window", "globalThis", "global", "self"]);

export function isGlobalObject(expression: ts.Node): boolean {
  const node = unwrap(expression);
  if (!ts.isIdentifier(node)) return false;
  const declaration = declarationOf(node);
  if (!declaration) return GLOBAL_OBJECTS.has(node.text);
  const held = heldBy(declaration);
  if (!held) return GLOBAL_OBJECTS.has(node.text);
  const inner = unwrap(held);
  return ts.isIdentifier(inner) && GLOBAL_OBJECTS.has(inner.text);
}

/** Resolves names across files by syntax alone, so that finding things never waits for a type check. */
export class Names {
  constructor(private readonly project: TsProject) {}

  /** Instance members are beyond it: they need the type of the object. */
  readonly resolve = memoizeRecursive<ts.Node, Entity | undefined>(undefined, (expression): Entity | undefined => {
    const node = coreValue(expression);
    if (ts.isIdentifier(node)) {
      const declaration = declarationOf(node);
      if (declaration) return this.follow(declaration);
      return node.text === "exports" ? this.moduleValue(node.getSourceFile()) : this.scriptGlobal(node.text);
    }
    if (isModuleExports(node)) return this.moduleValue(node.getSourceFile());
    if (isAccess(node)) {
      const name = accessedName(node);
      if (name && isGlobalObject(node.expression)) return this.scriptGlobal(name);
      return this.member(this.resolve(node.expression), name);
    }
    if (ts.isQualifiedName(node)) return this.member(this.resolve(node.left), node.right.text);
    if (ts.isTypeReferenceNode(node)) return this.resolve(node.typeName);
    if (ts.isAwaitExpression(node))
      return loadedSpecifier(unwrap(node.expression)) ? this.resolve(node.expression) : undefined;
    if (isThis(node)) return this.staticThis(node);
    if (node.kind === ts.SyntaxKind.SuperKeyword) {
      const type = this.staticThis(node);
      return type && isClass(type) ? this.baseOf(type) : undefined;
    }
    if (isClass(node) || isFunction(node)) return node;
    const module = this.moduleAt(loadedSpecifier(node), node);
    return module && this.moduleValue(module);
  });

  /** The entity behind a declaration, which is the declaration itself unless it is an alias. */
  readonly follow = memoizeRecursive<ts.Node, Entity | undefined>(undefined, (declaration): Entity | undefined => {
    if (ts.isImportSpecifier(declaration) || ts.isImportClause(declaration) || ts.isNamespaceImport(declaration)) {
      const statement = enclosing(declaration, ts.isImportDeclaration);
      const module = this.moduleAt(keyText(statement?.moduleSpecifier), declaration);
      if (!module || ts.isNamespaceImport(declaration)) return module && this.moduleValue(module);
      const name = ts.isImportClause(declaration) ? "default" : keyText(declaration.propertyName ?? declaration.name);
      return this.member(module, name);
    }
    if (ts.isImportEqualsDeclaration(declaration)) {
      const reference = declaration.moduleReference;
      if (!ts.isExternalModuleReference(reference)) return this.resolve(reference);
      const module = this.moduleAt(keyText(reference.expression), declaration);
      return module && this.moduleValue(module);
    }
    return this.aliasedBy(declaration) ?? canonical(declaration);
  });

  member(owner: Entity | undefined, name: string | undefined): Entity | undefined {
    return owner && name !== undefined ? this.membersOf(owner)(name) : undefined;
  }

  /** The member that the string in a call like `spyOn(object, "name")` stands for. */
  memberNamedBy(literal: ts.Node): Entity | undefined {
    const object = callTaking(literal)?.arguments?.[0];
    return object && object !== literal ? this.member(this.resolve(object), keyText(literal)) : undefined;
  }

  baseOf(type: ClassNode): ClassNode | undefined {
    const clause = extendsClauseOf(type);
    const base = clause && this.resolve(clause.expression);
    return base && isClass(base) ? base : undefined;
  }

  /** The class and its bases in the workspace, nearest first. */
  lineage(type: ClassNode): ClassNode[] {
    return [...reachable([type], (each) => [this.baseOf(each) ?? each])];
  }

  instanceMember(type: ClassNode, name: string): ts.Node | undefined {
    return firstOf(this.lineage(type), (each) => ownMember(each, name, false));
  }

  moduleAt(specifier: string | undefined, from: ts.Node): ts.SourceFile | undefined {
    const file = specifier === undefined ? undefined : this.project.modules.resolve(specifier, fileOf(from));
    return file === undefined ? undefined : this.project.source(file);
  }

  /** What `require` gives for the module: the module itself, unless it replaces its exports as a whole. */
  readonly moduleValue = memoizeRecursive<ts.SourceFile, Entity | undefined>(undefined, (module) => {
    const whole = this.wholeExport(module);
    const held = whole && heldBy(whole);
    return whole && held && !ts.isObjectLiteralExpression(coreValue(held)) ? this.exported(whole) : module;
  });

  /** What a destructured name takes from its object, if that object is known. */
  destructured(element: ts.BindingElement): Entity | undefined {
    if (!ts.isObjectBindingPattern(element.parent) || element.dotDotDotToken) return undefined;
    return this.member(this.valueBoundTo(element.parent.parent), keyText(element.propertyName ?? element.name));
  }

  private valueBoundTo(declaration: ts.Node): Entity | undefined {
    if (ts.isBindingElement(declaration)) return this.destructured(declaration);
    if (!ts.isParameterDeclaration(declaration)) {
      const held = heldBy(declaration);
      return held && this.resolve(held);
    }
    const callee = callTaking(declaration.parent)?.expression;
    const isThen = callee && isAccess(callee) && lastName(callee) === "then";
    return isThen && loadedSpecifier(callee.expression) ? this.resolve(callee.expression) : undefined;
  }

  /** A variable is an alias if it renames a class, function or module, or takes anything straight from a module. */
  private aliasedBy(declaration: ts.Node): Entity | undefined {
    const isElement = ts.isBindingElement(declaration);
    if (!isElement && !ts.isVariableDeclaration(declaration) && !ts.isParameterDeclaration(declaration))
      return undefined;
    const held = heldBy(declaration);
    const target = this.valueBoundTo(declaration);
    if (!target || (held && coreValue(held) === target)) return undefined;
    const isCode =
      isClass(target) || (isFunction(target) && !ts.isGetAccessorDeclaration(target)) || ts.isSourceFile(target);
    const imports = isElement ? this.isModuleLike(this.valueBoundTo(declaration.parent.parent)) : held && loads(held);
    return (isCode || imports) && !isReassigned(declaration) ? target : undefined;
  }

  private isModuleLike(entity: Entity | undefined): boolean {
    return entity !== undefined && (ts.isSourceFile(entity) || ts.isModuleDeclaration(entity));
  }

  private readonly membersOf = memoize((owner: Entity) =>
    memoizeRecursive<string, Entity | undefined>(undefined, (name) => {
      if (ts.isSourceFile(owner)) return this.exportOf(owner, name);
      const found =
        this.declaredMember(owner, name) ??
        this.assignedMembers(owner.getSourceFile())
          .get(name)
          ?.find(
            (assignment) => this.resolve((unwrap(assignment.left) as ts.PropertyAccessExpression).expression) === owner,
          );
      if (found)
        return isAssignment(found) && isExportsObject(objectOf(found)) ? this.exported(found) : canonical(found);
      if (isClass(owner) && this.baseOf(owner)) return this.member(this.baseOf(owner), name);
      return name === "default" && this.moduleValue(owner.getSourceFile()) === owner ? owner : undefined;
    }),
  );

  private declaredMember(owner: Entity, name: string): ts.Node | undefined {
    const own = isClass(owner) ? ownMember(owner, name, true) : undefined;
    if (own) return own;
    if (ts.isEnumDeclaration(owner)) return owner.members.find((each) => nameOf(each) === name);
    const held = heldBy(owner);
    const object = held && objectLiteralOf(held);
    if (object) return object.properties.find((each) => nameOf(each) === name);
    const namespaces = declaredIn(owner.parent, nameOf(owner) ?? "").filter(ts.isModuleDeclaration);
    return firstOf(namespaces, ({ body }) => body && principal(declaredIn(body, name)));
  }

  private exportOf(module: ts.SourceFile, name: string): Entity | undefined {
    const found = this.exportsOf(module).get(name);
    if (found) return this.exportedEntity(found);
    const assigned = this.assignedMembers(module)
      .get(name)
      ?.filter((each) => isExportsObject(objectOf(each)));
    const assignment = assigned?.find((each) => !ts.isVoidExpression(heldBy(each) ?? each));
    if (assignment) return this.exported(assignment);
    const whole = this.wholeExport(module);
    if (whole) return this.memberOfWholeExport(whole, name);
    if (name === "default") return module.externalModuleIndicator ? undefined : module;
    const stars = module.statements.filter(ts.isExportDeclaration).filter((each) => !each.exportClause);
    return firstOf(stars, (star) => this.member(this.moduleAt(keyText(star.moduleSpecifier), star), name));
  }

  private memberOfWholeExport(whole: ts.Node, name: string): Entity | undefined {
    const module = whole.getSourceFile();
    const object = coreValue(heldBy(whole) ?? whole);
    if (!isExportsLiteral(object))
      return name === "default" ? this.moduleValue(module) : this.member(this.moduleValue(module), name);
    const property = object.properties.find((each) => nameOf(each) === name);
    if (property) return this.exported(property);
    const spreads = object.properties.filter(ts.isSpreadAssignment);
    return (
      firstOf(spreads, (each) => this.member(this.resolve(each.expression), name)) ??
      (name === "default" ? module : undefined)
    );
  }

  private exportedEntity(declarations: readonly ts.Node[]): Entity | undefined {
    const declaration = principal(declarations);
    if (!declaration) return undefined;
    if (ts.isExportAssignment(declaration)) return this.exported(declaration);
    if (!ts.isExportSpecifier(declaration) && !ts.isNamespaceExport(declaration)) return this.follow(declaration);
    const specifier = keyText(enclosing(declaration, ts.isExportDeclaration)?.moduleSpecifier);
    if (ts.isNamespaceExport(declaration)) return this.moduleAt(specifier, declaration);
    const original = declaration.propertyName ?? declaration.name;
    return specifier ? this.member(this.moduleAt(specifier, declaration), original.text) : this.resolve(original);
  }

  /** An export of a name stands for what the name does; an export of any other expression stands for itself. */
  private exported(holder: ts.Node): Entity {
    const held = heldBy(holder);
    const target = held && this.resolve(held);
    return target && !ts.isGetAccessorDeclaration(target) && !ts.isPropertyDeclaration(target) ? target : holder;
  }

  /** The module's own `export` declarations, by exported name. */
  readonly exportsOf = memoize((module: ts.SourceFile): ReadonlyMap<string, ts.Node[]> => {
    const declarations = module.statements.flatMap((statement): readonly ts.Node[] => {
      if (ts.isExportAssignment(statement)) return statement.isExportEquals ? [] : [statement];
      if (ts.isExportDeclaration(statement)) {
        const clause = statement.exportClause;
        return clause ? (ts.isNamedExports(clause) ? clause.elements : [clause]) : [];
      }
      if (hasModifier(statement, ts.ModifierFlags.Default)) return [statement];
      return hasModifier(statement, ts.ModifierFlags.Export) ? declaredBy(statement) : [];
    });
    return groupBy(declarations, (each) =>
      hasModifier(each, ts.ModifierFlags.Default) ? "default" : (nameOf(each) ?? "default"),
    );
  });

  private wholeExport(module: ts.SourceFile): ts.Node | undefined {
    const assignment = this.assignedMembers(module)
      .get("exports")
      ?.findLast((each) => isModuleExports(each.left));
    return assignment ?? module.statements.find((each) => ts.isExportAssignment(each) && each.isExportEquals);
  }

  /** The assignments `a.name = …` that run as the file loads, by name. */
  readonly assignedMembers = memoize((source: ts.SourceFile) => {
    const assignments: ts.BinaryExpression[] = [];
    walk(source, (node) => {
      if (isAssignment(node) && isAccess(unwrap(node.left))) assignments.push(node);
      return !isFunction(node) && !isClass(node) && !ts.isImportDeclaration(node);
    });
    return groupBy(assignments, (each) => lastName(each.left));
  });

  private staticThis(node: ts.Node): Entity | undefined {
    const owner = thisOwner(node);
    const member = namedDeclarationOf(owner);
    const container = member.parent;
    if (!container) return undefined;
    if (isClass(container)) return isStatic(owner) ? container : undefined;
    if (isAssignment(member)) return isAccess(member.left) ? this.resolve(member.left.expression) : undefined;
    if (isExportsLiteral(container)) return node.getSourceFile();
    return ts.isObjectLiteralExpression(container) ? namedDeclarationOf(container) : undefined;
  }

  /** A top-level name of a classic script, which every other script can see. */
  private readonly scriptGlobal = memoize((name: string): Entity | undefined =>
    firstOf(this.project.modules.scripts(), (file) => {
      if (!this.project.workspace.read(file)?.includes(name)) return undefined;
      const source = this.project.source(file);
      const declaration = source && !isModule(source) ? principal(declaredIn(source, name)) : undefined;
      return declaration && canonical(declaration);
    }),
  );
}

function objectOf(assignment: ts.BinaryExpression): ts.Node {
  const target = unwrap(assignment.left);
  return isAccess(target) ? unwrap(target.expression) : target;
}

/** The object literal that an expression is, or that a function invoked on the spot returns. */
function objectLiteralOf(expression: ts.Node): ts.ObjectLiteralExpression | undefined {
  const node = coreValue(expression);
  if (ts.isObjectLiteralExpression(node)) return node;
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
  return callee && isFunction(callee) ? firstOf(returnedBy(callee), objectLiteralOf) : undefined;
}

/** Whether the expression is a `require` or `await import`, or a name taken from one. */
export function loads(expression: ts.Node): boolean {
  const node = unwrap(expression);
  return isAccess(node) || ts.isAwaitExpression(node) ? loads(node.expression) : loadedSpecifier(node) !== undefined;
}
