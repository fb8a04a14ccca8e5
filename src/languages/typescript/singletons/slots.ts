import * as ts from "typescript/ast";
import { memoize } from "../../../model/memo";
import { SOURCE_FILE } from "../analysis/modules";
import { type Entity, isGlobalObject } from "../analysis/names";
import type { TsProject } from "../project";
import { unitOf } from "../syntax/execution";
import {
  accessedName,
  isAccess,
  isAssignment,
  isClass,
  isFunction,
  nameOf,
  unwrap,
  withWrappers,
} from "../syntax/nodes";
import { declarationOf, mentionsOf, tokensNamed } from "../syntax/scopes";
import { heldBy, isExportsObject } from "../syntax/values";

/** A place that outlives calls and could hold an instance. One object for each. */
export interface Slot {
  readonly name: string;
  /** Its variable or property; JavaScript needs none for a static or global one. */
  readonly declaration: ts.Node | undefined;
  /** What it is a property of; undefined for a variable. */
  readonly owner: Entity | "global" | undefined;
}

export interface SlotWrite {
  /** The assignment, or the declaration that has an initialiser. */
  readonly node: ts.Node;
  readonly value: ts.Node;
}

export class Slots {
  constructor(private readonly project: TsProject) {}

  /** The slot that the expression names. A function's own locals are not slots. */
  at(expression: ts.Node): Slot | undefined {
    const node = unwrap(expression);
    if (ts.isIdentifier(node)) {
      const declaration = declarationOf(node);
      if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
      const outlivesCalls = ts.isSourceFile(unitOf(declaration));
      return outlivesCalls && this.project.names.follow(declaration) === declaration
        ? this.ofDeclaration(declaration)
        : undefined;
    }
    if (!isAccess(node)) return undefined;
    const name = accessedName(node) ?? this.constantKey(node);
    const owner = isGlobalObject(node.expression) ? "global" : this.project.names.resolve(node.expression);
    if (name === undefined || !owner || (owner !== "global" && !canHoldSlots(owner, node))) return undefined;
    const declaration = owner === "global" ? undefined : this.project.names.member(owner, name);
    if (declaration && (isFunction(declaration) || isClass(declaration))) return undefined;
    return declaration && !isAssignment(declaration) ? this.ofDeclaration(declaration) : this.undeclared(owner)(name);
  }

  readonly ofDeclaration = memoize(
    (declaration: ts.Node): Slot => ({
      name: nameOf(declaration) ?? "default",
      declaration,
      owner: ts.isVariableDeclaration(declaration) ? undefined : declaration.parent,
    }),
  );

  /** The expressions in one file that name the slot. */
  mentionsIn(slot: Slot, source: ts.SourceFile): readonly ts.Node[] {
    if (slot.declaration && !slot.owner)
      return slot.declaration.getSourceFile() === source ? mentionsOf(slot.declaration) : [];
    return tokensNamed(source, slot.name.replace(/^\[|\]$/g, ""))
      .map((token) => token.parent)
      .filter((node) => isAccess(node) && this.at(node) === slot);
  }

  readonly mentions = memoize((slot: Slot): readonly ts.Node[] => {
    const home = slot.declaration?.getSourceFile();
    if (home && (!slot.owner || slot.name.startsWith("#"))) return this.mentionsIn(slot, home);
    const { references, workspace } = this.project;
    const word = slot.name.replace(/^\[|\]$/g, "");
    const files =
      slot.owner !== "global" && slot.owner && isClass(slot.owner)
        ? references.filesReaching(slot.owner)
        : workspace.search(word, SOURCE_FILE);
    return files.flatMap((file) => this.project.source(file) ?? []).flatMap((source) => this.mentionsIn(slot, source));
  });

  writesAmong(slot: Slot, mentions: readonly ts.Node[]): SlotWrite[] {
    const initial = slot.declaration && heldBy(slot.declaration);
    const assignments = mentions
      .map(withWrappers)
      .flatMap((target) => (isAssignment(target.parent) && target.parent.left === target ? [target.parent] : []));
    return [
      ...(slot.declaration && initial ? [{ node: slot.declaration, value: initial }] : []),
      ...assignments.map((node) => ({ node, value: node.right })),
    ];
  }

  private readonly undeclared = memoize((owner: Entity | "global") =>
    memoize((name: string): Slot => ({ name, declaration: undefined, owner })),
  );

  /** `globalThis[KEY]` is one slot if `KEY` is a constant of the module; `instances[key]` is a cache. */
  private constantKey(access: ts.Node): string | undefined {
    const key = ts.isElementAccessExpression(access) ? unwrap(access.argumentExpression) : undefined;
    return key && ts.isIdentifier(key) && this.at(key) ? `[${key.text}]` : undefined;
  }
}

function canHoldSlots(owner: Entity, access: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
  if (isClass(owner) || isFunction(owner)) return !ts.isGetAccessorDeclaration(owner);
  if (ts.isSourceFile(owner)) return isExportsObject(access.expression);
  const held = heldBy(owner);
  return held !== undefined && ts.isObjectLiteralExpression(unwrap(held)) && ts.isSourceFile(unitOf(owner));
}
