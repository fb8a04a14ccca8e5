import * as ts from "typescript/ast";
import type { TsProject } from "../project";
import { constructorOf, membersOf } from "../syntax/classes";
import { runsInPlace } from "../syntax/execution";
import {
  type ClassNode,
  type FunctionNode,
  hasModifier,
  isClass,
  isFunction,
  isNullish,
  isStatic,
  isThis,
  leftmost,
  nameOf,
  unwrap,
  walk,
} from "../syntax/nodes";
import { declarationOf } from "../syntax/scopes";
import { entityName, heldBy, holderOf } from "../syntax/values";
import { AccessorShape } from "./accessor-shape";
import type { TsSingleton } from "./singleton";
import type { Slot, Slots, SlotWrite } from "./slots";

/** A singleton before it is named and placed. */
export type Parts = Omit<TsSingleton, "name" | "language" | "at" | "accessorName">;

/** What exists once for each program in one file: not what is inside a function that can be called again. */
export class FileFacts {
  readonly shape: AccessorShape;
  readonly functions: FunctionNode[] = [];
  readonly classes: ClassNode[] = [];
  /** Variables, exports and assignments. */
  readonly holders: ts.Node[] = [];

  constructor(
    readonly project: TsProject,
    readonly slots: Slots,
    readonly source: ts.SourceFile,
  ) {
    this.shape = new AccessorShape(project, slots);
    walk(source, (node) => this.collect(node));
  }

  /** The file's writes that put something into the slot. */
  writesTo(slot: Slot): SlotWrite[] {
    return this.slots
      .writesAmong(slot, this.slots.mentionsIn(slot, this.source))
      .filter(({ value }) => !isNullish(value));
  }

  classBuiltBy(origin: ts.Node | undefined): ClassNode | undefined {
    return origin && this.project.hierarchy.classOf(origin);
  }

  constructionsOutsideTests(type: ClassNode): ts.NewExpression[] {
    return this.project.hierarchy
      .constructionsOf(type)
      .filter((each) => !this.project.isTest(each) || each.getSourceFile() === this.source);
  }

  isStoredIn(construction: ts.Node, slots: readonly Slot[]): boolean {
    return slots.some((slot) =>
      this.writesTo(slot).some(({ value }) => this.shape.originOf(value) === construction || isThis(unwrap(value))),
    );
  }

  /** The static fields that hold an instance of their own class. */
  selfTypedFields(type: ClassNode): ts.PropertyDeclaration[] {
    const holdsOwn = (field: ts.PropertyDeclaration): boolean => {
      const [origin] = this.writesTo(this.slots.ofDeclaration(field)).flatMap(
        ({ value }) => this.shape.originOf(value) ?? [],
      );
      return (origin ? this.classBuiltBy(origin) : this.project.hierarchy.classOfType(field.type)) === type;
    };
    const fields = membersOf(type).filter(ts.isPropertyDeclaration).filter(isStatic);
    return fields.filter((field) => !isFunction(unwrap(field.initializer ?? field)) && holdsOwn(field));
  }

  private collect(node: ts.Node): boolean {
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node)) return false;
    if (isClass(node)) {
      const statics = membersOf(node).filter(isStatic);
      this.classes.push(node);
      this.functions.push(
        ...[...statics.map((member) => unwrap(heldBy(member) ?? member)), constructorOf(node) ?? node].filter(
          isFunction,
        ),
      );
      return false;
    }
    if (isFunction(node) && !runsInPlace(node)) {
      if (entityName(node) || holderOf(node) || ts.isFunctionDeclaration(node)) this.functions.push(node);
      return false;
    }
    if (heldBy(node) || ts.isVariableDeclaration(node)) this.holders.push(node);
    return true;
  }
}

export function isHidden(member: ts.Node): boolean {
  return (
    hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier) || (nameOf(member)?.startsWith("#") ?? false)
  );
}

/** A class of a package, or a constructor function, as opposed to a built-in like `Map`. */
export function buildsImportedClass(origin: ts.Node | undefined): boolean {
  const head = origin && ts.isNewExpression(origin) ? leftmost(origin.expression) : undefined;
  const declaration = head && ts.isIdentifier(head) ? declarationOf(head) : undefined;
  return declaration !== undefined && !ts.isParameterDeclaration(declaration);
}
