import * as ts from "typescript/ast";
import { firstOf, isDefined } from "../../../model/collections";
import type { TsProject } from "../project";
import { constructorOf, membersOf } from "../syntax/classes";
import { runsInPlace, unitOf } from "../syntax/execution";
import {
  type ClassNode,
  descendants,
  enclosing,
  type FunctionNode,
  fileOf,
  hasModifier,
  isAssignment,
  isClass,
  isFunction,
  isJavaScript,
  isNullish,
  isStatic,
  isThis,
  isWithin,
  lastName,
  leftmost,
  nameOf,
  returnedBy,
  spanOf,
  unwrap,
  walk,
} from "../syntax/nodes";
import { declarationOf } from "../syntax/scopes";
import {
  coreValue,
  entityName,
  entityNameNode,
  heldBy,
  holderOf,
  isExportsLiteral,
  isExportsObject,
} from "../syntax/values";
import { AccessorShape } from "./accessor-shape";
import type { Accessor, TsSingleton } from "./singleton";
import type { Slot, Slots, SlotWrite } from "./slots";

interface Candidate {
  readonly fn: FunctionNode;
  readonly slots: readonly Slot[];
}

type Parts = Omit<TsSingleton, "name" | "language" | "at" | "accessorName">;

/** Finds the singletons whose accessor is in one file, by structure alone. */
export class Recogniser {
  private readonly shape: AccessorShape;
  private readonly functions: FunctionNode[] = [];
  private readonly classes: ClassNode[] = [];
  private readonly holders: ts.Node[] = [];

  constructor(
    private readonly project: TsProject,
    private readonly slots: Slots,
    private readonly source: ts.SourceFile,
  ) {
    this.shape = new AccessorShape(project, slots);
    walk(source, (node) => this.collect(node));
  }

  singletons(): TsSingleton[] {
    const found = this.groupsOf(this.candidates()).flatMap((group) => this.fromAccessors(group) ?? []);
    const isNew = (parts: Parts | undefined): parts is Parts =>
      parts !== undefined &&
      !found.some(
        (each) => each.slots.some((slot) => parts.slots.includes(slot)) || (each.type && each.type === parts.type),
      );
    for (const type of this.classes) found.push(...[this.fromStaticField(type)].filter(isNew));
    for (const holder of this.holders) found.push(...[this.fromExport(holder)].filter(isNew));
    return found.map((parts) => this.described(this.withExportedAliases(parts)));
  }

  /** Gathers what exists once for each program: not what is inside a function that can be called again. */
  private collect(node: ts.Node): boolean {
    if (ts.isImportDeclaration(node) || ts.isInterfaceDeclaration(node)) return false;
    if (isClass(node)) {
      this.classes.push(node);
      const statics = membersOf(node).filter(isStatic);
      this.functions.push(
        ...statics.map((member) => unwrap(heldBy(member) ?? member)).filter(isFunction),
        ...[constructorOf(node)].filter(isDefined),
      );
      return false;
    }
    if (isFunction(node) && !runsInPlace(node)) {
      if (entityName(node) || holderOf(node) || ts.isFunctionDeclaration(node)) this.functions.push(node);
      return false;
    }
    if (heldBy(node)) this.holders.push(node);
    return true;
  }

  private candidates(): Candidate[] {
    return this.functions
      .map((fn) => ({ fn, slots: this.shape.slotsReturnedBy(fn) }))
      .filter(({ slots }) => slots.length > 0);
  }

  private groupsOf(candidates: readonly Candidate[]): Candidate[][] {
    let groups: Candidate[][] = [];
    for (const candidate of candidates) {
      const shares = (group: Candidate[]): boolean =>
        group.some(({ slots }) => slots.some((slot) => candidate.slots.includes(slot)));
      groups = [...groups.filter((group) => !shares(group)), [...groups.filter(shares).flat(), candidate]];
    }
    return groups;
  }

  private writesTo(slot: Slot): SlotWrite[] {
    return this.slots
      .writesAmong(slot, this.slots.mentionsIn(slot, this.source))
      .filter(({ value }) => !isNullish(value));
  }

  private fromAccessors(group: readonly Candidate[]): Parts | undefined {
    const slots = [...new Set(group.flatMap((each) => each.slots))];
    const writes = slots.flatMap((slot) => this.writesTo(slot));
    const writesIn = (fn: ts.Node): SlotWrite[] => writes.filter(({ node }) => isWithin(node, fn));
    const keeps = (fn: FunctionNode): boolean =>
      writesIn(fn)
        .slice(0, 1)
        .every(({ node }) => this.shape.keepsExisting(fn, slots, node));
    const helpersOf = (fn: FunctionNode): FunctionNode[] =>
      descendants(fn, ts.isCallExpression)
        .map((call) => this.project.names.resolve(call.expression))
        .filter(
          (target): target is FunctionNode =>
            target !== undefined && target !== fn && isFunction(target) && writesIn(target).length > 0,
        );
    const creates = (fn: FunctionNode): boolean => writesIn(fn).length > 0 || helpersOf(fn).length > 0;

    const keeping = group.map(({ fn }) => fn).filter((fn) => keeps(fn) && (creates(fn) || !this.shape.perCallWork(fn)));
    const hasReader = keeping.some(
      (fn) =>
        !creates(fn) &&
        descendants(fn, ts.isCallExpression).every(
          (call) => !keeping.some((other) => other === this.project.names.resolve(call.expression)),
        ),
    );
    // Beside an accessor that only reads, one that needs arguments or is the constructor is the `init`.
    const isInit = (fn: FunctionNode): boolean =>
      creates(fn) &&
      (ts.isConstructorDeclaration(fn) || fn.parameters.some((each) => !each.initializer && !each.questionToken));
    const hasMethod = keeping.some((fn) => !ts.isConstructorDeclaration(fn));
    const functions = keeping.filter(
      (fn) => !(hasReader && isInit(fn)) && !(hasMethod && ts.isConstructorDeclaration(fn)),
    );
    functions.sort((a, b) => Number(isHidden(a)) - Number(isHidden(b)));
    const [main] = functions;
    if (!main) return undefined;

    const machinery = [...new Set(functions.flatMap((fn) => [fn, ...helpersOf(fn)]))];
    const inMachinery = (write: SlotWrite): boolean => machinery.some((fn) => isWithin(write.node, fn));
    const building = writes.filter(({ value }) => this.shape.originOf(value));
    const filling = building.find(inMachinery) ?? building[0] ?? writes.find(inMachinery) ?? writes[0];
    const origin = filling && this.shape.originOf(filling.value);
    const builtByAccessor = machinery.some((fn) =>
      descendants(fn, ts.isNewExpression).some(
        (each) => this.classBuiltBy(each) === enclosing(main, isClass) && enclosing(main, isClass),
      ),
    );
    const lazy = writes.some(inMachinery) || (origin !== undefined && isThis(origin) && builtByAccessor);
    const annotated = firstOf([...slots.map((slot) => slot.declaration), main], (each) =>
      this.project.hierarchy.classOfType((each as ts.VariableDeclaration | undefined)?.type),
    );
    const type = origin ? this.classBuiltBy(origin) : annotated;
    const isOwnClass = type !== undefined && isWithin(main, type);
    if (!type && !(origin && isImportedClass(origin))) return undefined;
    if (!origin && !lazy && !isOwnClass && (type?.getSourceFile() !== this.source || writes.length !== 1))
      return undefined;
    if (slots.length > 1 && !isAsync(main) && slots.filter((slot) => slot.owner !== "global").length > 1)
      return undefined;
    if (!this.isOnlyOneOfItsKind(type, origin, slots, isOwnClass)) return undefined;

    const accessors = functions.map((fn) => this.accessorFor(fn, filling)) as [Accessor, ...Accessor[]];
    const atLoad = filling !== undefined && ts.isSourceFile(unitOf(filling.value));
    return {
      type,
      accessors,
      slots,
      filling,
      origin,
      lazy,
      machinery,
      style: styleOf(accessors[0], slots, lazy, atLoad),
    };
  }

  /** A constant like `Vector.zero` or a cached helper is one instance among many, and no singleton. */
  private isOnlyOneOfItsKind(
    type: ClassNode | undefined,
    origin: ts.Node | undefined,
    slots: readonly Slot[],
    isOwnClass: boolean,
  ): boolean {
    if (!type) return true;
    if (isOwnClass)
      return this.selfTypedFields(type).every(
        (field) =>
          slots.some((slot) => slot.declaration === field) || !heldBy(field) || isNullish(heldBy(field) ?? field),
      );
    const ownFileOthers = this.constructionsOutsideTests(type).filter(
      (each) => each !== origin && each.getSourceFile() === this.source,
    );
    return ownFileOthers.every(
      (each) =>
        origin !== undefined && (isThis(origin) || !ts.isSourceFile(unitOf(each))) && this.isStoredIn(each, slots),
    );
  }

  private isStoredIn(construction: ts.Node, slots: readonly Slot[]): boolean {
    return slots.some((slot) =>
      this.writesTo(slot).some(({ value }) => this.shape.originOf(value) === construction || isThis(unwrap(value))),
    );
  }

  private accessorFor(fn: FunctionNode, filling: SlotWrite | undefined): Accessor {
    const form = ts.isConstructorDeclaration(fn) ? "new" : ts.isGetAccessorDeclaration(fn) ? "read" : "call";
    const storesPromise = filling !== undefined && isWithin(filling.node, fn) && this.isPromise(filling.value);
    return {
      entity: form === "new" ? fn.parent : fn,
      form,
      isAsync: isAsync(fn) || storesPromise,
      perCallWork: this.shape.perCallWork(fn),
    };
  }

  private isPromise(value: ts.Node): boolean {
    const call = unwrap(value);
    if (!ts.isCallExpression(call)) return false;
    const target = this.project.names.resolve(call.expression);
    return target && isFunction(target)
      ? isAsync(target)
      : /^(then|catch|finally)$/.test(lastName(call.expression) ?? "");
  }

  private selfTypedFields(type: ClassNode): ts.PropertyDeclaration[] {
    const holdsOwn = (field: ts.PropertyDeclaration): boolean => {
      const origin = firstOf(this.writesTo(this.slots.ofDeclaration(field)), ({ value }) => this.shape.originOf(value));
      return origin ? this.classBuiltBy(origin) === type : this.project.hierarchy.classOfType(field.type) === type;
    };
    const fields = membersOf(type).filter(ts.isPropertyDeclaration).filter(isStatic);
    return fields.filter((field) => !(field.initializer && isFunction(unwrap(field.initializer))) && holdsOwn(field));
  }

  private fromStaticField(type: ClassNode): Parts | undefined {
    const assigned = [...this.project.names.assignedMembers(this.source).values()].flat().filter((each) => {
      const origin = ts.isNewExpression(coreValue(each.right)) ? coreValue(each.right) : undefined;
      return (
        origin &&
        this.classBuiltBy(origin) === type &&
        this.slots.at(each.left)?.owner === type &&
        !this.slots.at(each.left)?.declaration
      );
    });
    const [field, ...others] = [...this.selfTypedFields(type), ...assigned];
    const slot = field && (isAssignment(field) ? this.slots.at(field.left) : this.slots.ofDeclaration(field));
    if (!field || !slot || others.length > 0 || isHidden(field)) return undefined;
    const [filling] = this.writesTo(slot);
    const origin = filling && this.shape.originOf(filling.value);
    const ctor = constructorOf(type);
    const built = this.constructionsOutsideTests(type);
    const isClosed =
      ctor !== undefined &&
      isHidden(ctor) &&
      built.every((each) => each === origin || !isWithin(each, type) || this.isStoredIn(each, [slot]));
    return isClosed || built.length <= 1 ? this.holderParts(type, field, slot, filling, "field") : undefined;
  }

  private fromExport(holder: ts.Node): Parts | undefined {
    const value = heldBy(holder);
    const core = value && coreValue(value);
    if (!value || !core || !(ts.isNewExpression(core) || ts.isCallExpression(core) || ts.isBinaryExpression(core)))
      return undefined;
    const origin = this.shape.originOf(value);
    const isFactoryCall = ts.isCallExpression(core) && !isFunction(unwrap(core.expression));
    if (!origin || !ts.isNewExpression(origin) || (isFactoryCall && !this.isCalledOnce(core))) return undefined;
    const type = this.classBuiltBy(origin);
    if ((!type && !isImportedClass(origin)) || !this.isExported(holder)) return undefined;
    const isOnly = type
      ? this.constructionsOutsideTests(type).every((each) => each === origin)
      : this.isOnlyConstructionByName(origin);
    if (!isOnly || (type && this.project.hierarchy.subclassesOf(type).length > 1)) return undefined;
    return this.holderParts(type, holder, this.slots.ofDeclaration(holder), { node: holder, value }, "module");
  }

  private isCalledOnce(call: ts.CallExpression): boolean {
    const factory = this.project.names.resolve(call.expression);
    if (!factory) return true;
    const isAccessor =
      isFunction(factory) && returnedBy(factory).length > 0 && this.shape.slotsReturnedBy(factory).length > 0;
    return (
      !isAccessor && this.project.references.to(factory).values.filter((each) => !this.project.isTest(each)).length <= 1
    );
  }

  private isExported(holder: ts.Node): boolean {
    if (ts.isVariableDeclaration(holder))
      return ts.isIdentifier(holder.name) && this.project.references.to(holder).exported;
    if (!isAssignment(holder)) return ts.isExportAssignment(holder) || isExportsLiteral(holder.parent);
    const target = unwrap(holder.left);
    return isExportsObject(target) || (ts.isPropertyAccessExpression(target) && isExportsObject(target.expression));
  }

  private isOnlyConstructionByName(origin: ts.NewExpression): boolean {
    const pattern = new RegExp(
      `\\bnew\\s+(\\w+\\.)?${(lastName(origin.expression) ?? "").replaceAll("$", "\\$")}\\b`,
      "g",
    );
    const files = this.project.workspace
      .search(lastName(origin.expression) ?? "", /\.[cm]?[jt]sx?$/)
      .filter((file) => !this.project.isTest(file));
    return files.flatMap((file) => this.project.workspace.read(file)?.match(pattern) ?? []).length === 1;
  }

  private holderParts(
    type: ClassNode | undefined,
    entity: ts.Node,
    slot: Slot,
    filling: SlotWrite | undefined,
    style: string,
  ): Parts {
    const accessor: Accessor = { entity, form: "read", isAsync: false, perCallWork: undefined };
    return {
      type,
      accessors: [accessor],
      slots: [slot],
      filling,
      origin: filling && this.shape.originOf(filling.value),
      lazy: false,
      machinery: [entity],
      style,
    };
  }

  /** `export const logger = Logger.getInstance()` beside the class is a second accessor, and mostly the one in use. */
  private withExportedAliases(parts: Parts): Parts {
    const reaches = (value: ts.Node): boolean => {
      const node = coreValue(value);
      const callee = ts.isCallExpression(node) || ts.isNewExpression(node) ? node.expression : node;
      return parts.accessors.some(
        ({ entity, form, isAsync }) =>
          !isAsync && (form === "read") === (callee === node) && this.project.names.resolve(callee) === entity,
      );
    };
    const aliases = this.holders.filter((holder) => {
      const value = heldBy(holder);
      const isRename =
        value &&
        !ts.isVariableDeclaration(holder) &&
        parts.accessors.some(
          ({ entity }) =>
            !ts.isPropertyDeclaration(entity) && !isFunction(entity) && this.project.names.resolve(value) === entity,
        );
      return value && !isRename && !parts.machinery.includes(holder) && reaches(value) && this.isExported(holder);
    });
    const accessors = aliases.map(
      (entity): Accessor => ({ entity, form: "read", isAsync: false, perCallWork: undefined }),
    );
    return { ...parts, accessors: [...parts.accessors, ...accessors], machinery: [...parts.machinery, ...aliases] };
  }

  private classBuiltBy(origin: ts.Node): ClassNode | undefined {
    return this.project.hierarchy.classOf(origin);
  }

  private constructionsOutsideTests(type: ClassNode): ts.NewExpression[] {
    return this.project.hierarchy
      .constructionsOf(type)
      .filter((each) => !this.project.isTest(each) || each.getSourceFile() === this.source);
  }

  private described(parts: Parts): TsSingleton {
    const { type, origin, accessors } = parts;
    const [{ entity }] = accessors;
    const declared = type?.getSourceFile() === this.source ? type : entity;
    const built = origin && ts.isNewExpression(origin) ? lastName(origin.expression) : undefined;
    const name = (type && entityName(type)) ?? built ?? entityName(entity) ?? "default";
    const at = spanOf(entityNameNode(declared) ?? declared);
    const language = isJavaScript(fileOf(entity)) ? "javascript" : "typescript";
    return { ...parts, name, language, at, accessorName: entityName(entity) ?? "default" };
  }
}

function isAsync(fn: FunctionNode): boolean {
  return hasModifier(fn, ts.ModifierFlags.Async) || /^Promise</.test(fn.type?.getText() ?? "");
}

function isHidden(member: ts.Node): boolean {
  return (
    hasModifier(member, ts.ModifierFlags.NonPublicAccessibilityModifier) || (nameOf(member)?.startsWith("#") ?? false)
  );
}

/** A class of a package, or a constructor function, as opposed to a built-in like `Map`. */
function isImportedClass(origin: ts.Node): boolean {
  const head = ts.isNewExpression(origin) ? leftmost(origin.expression) : undefined;
  const declaration = head && ts.isIdentifier(head) ? declarationOf(head) : undefined;
  return declaration !== undefined && !ts.isParameterDeclaration(declaration);
}

function styleOf(main: Accessor, slots: readonly Slot[], lazy: boolean, builtAtLoad: boolean): string {
  if (main.isAsync) return "async";
  if (main.form === "new") return "constructor";
  if (slots.some((slot) => slot.owner === "global")) return "global";
  if (!lazy) return builtAtLoad ? "eager" : "explicit";
  return main.form === "read" ? "getter" : "lazy";
}
