import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import { memoize, memoizeRecursive, once } from "../../../model/memo";
import { bySourceOrder } from "../../../model/text";
import { isVendored } from "../../../workspace/paths";
import { DECLARATION_FILE } from "../analysis/modules";
import type { TsProject } from "../project";
import { constructorOf } from "../syntax/classes";
import {
  accessOn,
  ancestry,
  type ClassNode,
  fileOf,
  invocationOf,
  isAccess,
  isAssignment,
  isClass,
  isFreeName,
  isWithin,
  isWritten,
  nameNodeOf,
  spanOf,
} from "../syntax/nodes";
import { holderOf } from "../syntax/values";
import { FileFacts } from "./file-facts";
import { mayHoldSingleton, seemsToHoldSingleton } from "./outline";
import { recognise } from "./recognise";
import type { Accessor, TsSingleton, TsUse } from "./singleton";
import { Slots } from "./slots";

/** The workspace's singletons and their uses. */
export class Singletons {
  readonly slots: Slots;

  constructor(private readonly project: TsProject) {
    this.slots = new Slots(project);
  }

  readonly all = once((): TsSingleton[] => this.likelyFiles().flatMap(this.inFile));

  /** Outside tests and vendored code. */
  readonly likelyFiles = once((): string[] => {
    const { project } = this;
    return project
      .files()
      .filter((file) => !project.isTest(file) && !isVendored(project.workspace.root, file) && this.isLikely(file));
  });

  readonly isLikely = memoize(
    (file: string): boolean =>
      !DECLARATION_FILE.test(file) && seemsToHoldSingleton(this.project.workspace.read(file) ?? ""),
  );

  /** Those whose accessor is in the file. */
  readonly inFile = memoizeRecursive<string, TsSingleton[]>([], (file) => {
    const facts = this.factsOf(file);
    return facts ? recognise(facts) : [];
  });

  /** Undefined where the text shows that the file holds no singleton. */
  readonly factsOf = memoize((file: string): FileFacts | undefined => {
    const text = DECLARATION_FILE.test(file) ? "" : (this.project.workspace.read(file) ?? "");
    const source = mayHoldSingleton(text) ? this.project.source(file) : undefined;
    return source && new FileFacts(this.project, this.slots, source);
  });

  /** The singleton that this class is, with an accessor in its own file or where it is constructed. */
  readonly ofClass = memoize((type: ClassNode): TsSingleton | undefined => {
    const inFile = (file: string): TsSingleton | undefined => this.inFile(file).find((each) => each.type === type);
    return (
      inFile(fileOf(type)) ??
      firstOf(new Set(this.project.hierarchy.constructionsOf(type).map(fileOf)), (file) =>
        this.project.isTest(file) ? undefined : inFile(file),
      )
    );
  });

  readonly usesOf = memoize((singleton: TsSingleton): TsUse[] =>
    singleton.accessors
      .flatMap((accessor) =>
        this.project.references
          .to(accessor.entity)
          .values.flatMap((reference) => useOf(reference, accessor, singleton) ?? []),
      )
      .sort((a, b) => bySourceOrder(a.at, b.at)),
  );

  /** The use that this very expression is. Needs only its own file and the accessor's. */
  readonly useAt = memoize((expression: ts.Node): { singleton: TsSingleton; use: TsUse } | undefined => {
    const isInvocation = ts.isCallExpression(expression) || ts.isNewExpression(expression);
    for (const reference of isInvocation ? [expression.expression, expression] : [expression]) {
      if (ts.isIdentifier(reference) && !isFreeName(reference)) continue;
      const entity = this.project.names.resolve(reference);
      for (const singleton of entity ? this.inFile(fileOf(entity)) : []) {
        const accessor = singleton.accessors.find((each) => each.entity === entity);
        const use = accessor && useOf(reference, accessor, singleton);
        if (use?.node === expression && !this.isAlias(reference, accessor)) return { singleton, use };
      }
    }
    return undefined;
  });

  /** The use that the cursor is on: anywhere in `Logger.getInstance()` but its arguments. */
  useAround(token: ts.Node): { singleton: TsSingleton; use: TsUse } | undefined {
    for (const node of ancestry(token)) {
      const found =
        isAccess(node) || ts.isIdentifier(node) || ts.isCallExpression(node) || ts.isNewExpression(node)
          ? this.useAt(node)
          : undefined;
      if (found) return found;
      if (
        !accessOn(node) &&
        !invocationOf(node) &&
        !(isAccess(node.parent ?? node) && nameNodeOf(node.parent) === node)
      )
        return undefined;
    }
    return undefined;
  }

  /** Whether the node is a singleton's own reading or filling of its slot, which is no effect of building it. */
  isBookkeeping(node: ts.Node): boolean {
    const slot = this.slots.at(node);
    if (!slot) return false;
    return this.inFile(fileOf(node)).some(({ slots, machinery, type }) => {
      const ctor = type && constructorOf(type);
      const isFlag =
        slot.declaration !== undefined &&
        this.slots
          .mentionsIn(slot, node.getSourceFile())
          .every((each) => machinery.some((part) => isWithin(each, part)));
      return (
        (slots.includes(slot) || isFlag) && [...machinery, ...(ctor ? [ctor] : [])].some((part) => isWithin(node, part))
      );
    });
  }

  private isAlias(reference: ts.Node, accessor: Accessor | undefined): boolean {
    const holder = accessor?.form === "read" ? holderOf(reference) : undefined;
    if (!holder || !accessor) return false;
    const mayRename = ts.isVariableDeclaration(holder)
      ? this.project.names.follow(holder) !== holder
      : ts.isExportAssignment(holder) || isAssignment(holder) || ts.isObjectLiteralExpression(holder.parent);
    return mayRename && !this.project.references.to(accessor.entity).values.includes(reference);
  }
}

function useOf(reference: ts.Node, accessor: Accessor, singleton: TsSingleton): TsUse | undefined {
  if (singleton.machinery.some((part) => isWithin(reference, part))) return undefined;
  const isDestructured = ts.isBindingElement(reference);
  const invocation = accessor.form === "read" || isDestructured ? undefined : invocationOf(reference);
  if (accessor.form === "read" ? !isDestructured && isWritten(reference) : !invocation) return undefined;
  if (invocation && ts.isNewExpression(invocation) !== isClass(accessor.entity)) return undefined;
  const node = invocation ?? reference;
  const name = isAccess(reference) ? (nameNodeOf(reference) ?? reference) : reference;
  const argumentsKey = (invocation?.arguments ?? [])
    .map((each) => each.getText().replace(/\s+/g, " ").replaceAll("'", '"'))
    .join(", ");
  return { at: spanOf(node), nameAt: spanOf(name), argumentsKey, node, reference, accessor };
}
