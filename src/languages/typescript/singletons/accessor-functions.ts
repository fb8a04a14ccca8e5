/** Singletons that a function, a getter or the constructor hands out. */
import * as ts from "typescript/ast";
import { firstOf } from "../../../model/collections";
import { unitOf } from "../syntax/execution";
import {
  type ClassNode,
  descendants,
  enclosing,
  type FunctionNode,
  hasModifier,
  isClass,
  isFunction,
  isNullish,
  isThis,
  isWithin,
  lastName,
  unwrap,
} from "../syntax/nodes";
import { buildsImportedClass, type FileFacts, isHidden, type Parts } from "./file-facts";
import type { Accessor } from "./singleton";
import type { Slot, SlotWrite } from "./slots";

interface Candidate {
  readonly fn: FunctionNode;
  readonly slots: readonly Slot[];
}

export function fromAccessorFunctions(file: FileFacts): Parts[] {
  let groups: Candidate[][] = [];
  for (const fn of file.functions) {
    const slots = file.shape.slotsReturnedBy(fn);
    if (slots.length === 0) continue;
    const shares = (group: Candidate[]): boolean =>
      group.some((other) => other.slots.some((slot) => slots.includes(slot)));
    groups = [...groups.filter((group) => !shares(group)), [...groups.filter(shares).flat(), { fn, slots }]];
  }
  return groups.flatMap((group) => new SlotGroup(file, group).parts() ?? []);
}

/** The functions that return the content of the same slots. */
class SlotGroup {
  private readonly slots: readonly Slot[];
  private readonly writes: readonly SlotWrite[];

  constructor(
    private readonly file: FileFacts,
    private readonly candidates: readonly Candidate[],
  ) {
    this.slots = [...new Set(candidates.flatMap((each) => each.slots))];
    this.writes = this.slots.flatMap((slot) => file.writesTo(slot));
  }

  parts(): Parts | undefined {
    const { file, slots, writes } = this;
    const [main, ...others] = this.accessorFunctions();
    if (!main) return undefined;
    const machinery = [...new Set([main, ...others].flatMap((fn) => [fn, ...this.fillingHelpersOf(fn)]))];
    const inMachinery = (write: SlotWrite): boolean => machinery.some((fn) => isWithin(write.node, fn));
    const building = writes.filter(({ value }) => file.shape.originOf(value));
    const filling = building.find(inMachinery) ?? building[0] ?? writes.find(inMachinery) ?? writes[0];
    const origin = filling && file.shape.originOf(filling.value);
    const builds = (fn: ts.Node): boolean =>
      descendants(fn, ts.isNewExpression).some((each) => file.classBuiltBy(each) === file.classBuiltBy(origin));
    const lazy = writes.some(inMachinery) || (origin !== undefined && isThis(origin) && machinery.some(builds));
    const type = origin ? file.classBuiltBy(origin) : this.annotatedClass(main);
    if (!this.isSingleton(main, type, origin, lazy)) return undefined;

    const accessors: Parts["accessors"] = [
      this.accessorFor(main, filling),
      ...others.map((fn) => this.accessorFor(fn, filling)),
    ];
    const style = styleOf(accessors[0], slots, lazy, filling !== undefined && ts.isSourceFile(unitOf(filling.value)));
    const choosesClass = building
      .filter(inMachinery)
      .some(({ value }) => file.classBuiltBy(file.shape.originOf(value)) !== type);
    return {
      type: choosesClass ? undefined : type,
      origin: choosesClass ? undefined : origin,
      accessors,
      slots,
      filling,
      lazy,
      machinery,
      style,
    };
  }

  /** Leaves out what also returns the instance but is there to create, replace or configure it. Public ones first. */
  private accessorFunctions(): FunctionNode[] {
    const { shape, project } = this.file;
    const creates = (fn: FunctionNode): boolean => this.writesIn(fn).length > 0 || this.fillingHelpersOf(fn).length > 0;
    const keeps = (fn: FunctionNode): boolean =>
      this.writesIn(fn)
        .slice(0, 1)
        .every(({ node }) => shape.keepsExisting(fn, this.slots, node));
    const keeping = this.candidates
      .map(({ fn }) => fn)
      .filter((fn) => keeps(fn) && (creates(fn) || !shape.perCallWork(fn)));
    const delegates = (fn: FunctionNode): boolean =>
      descendants(fn, ts.isCallExpression).some((call) =>
        keeping.some((other) => other === project.names.resolve(call.expression)),
      );
    const hasReader = keeping.some((fn) => !creates(fn) && !delegates(fn));
    const hasMethod = keeping.some((fn) => !ts.isConstructorDeclaration(fn));
    const isInit = (fn: FunctionNode): boolean => {
      if (ts.isConstructorDeclaration(fn)) return hasMethod;
      return hasReader && creates(fn) && fn.parameters.some((each) => !each.initializer && !each.questionToken);
    };
    return keeping.filter((fn) => !isInit(fn)).sort((a, b) => Number(isHidden(a)) - Number(isHidden(b)));
  }

  private writesIn(fn: ts.Node): SlotWrite[] {
    return this.writes.filter(({ node }) => isWithin(node, fn));
  }

  private fillingHelpersOf(fn: FunctionNode): FunctionNode[] {
    const targets = descendants(fn, ts.isCallExpression).flatMap(
      (call) => this.file.project.names.resolve(call.expression) ?? [],
    );
    return targets.filter(isFunction).filter((target) => target !== fn && this.writesIn(target).length > 0);
  }

  private annotatedClass(main: FunctionNode): ClassNode | undefined {
    const annotations = [
      ...this.slots.map((slot) => (slot.declaration as ts.VariableDeclaration | undefined)?.type),
      main.type,
    ];
    return firstOf(annotations, (annotation) => this.file.project.hierarchy.classOfType(annotation));
  }

  /** Tells a singleton from a constant like `Vector.zero`, a "current item", or a helper that some class caches. */
  private isSingleton(
    main: FunctionNode,
    type: ClassNode | undefined,
    origin: ts.Node | undefined,
    lazy: boolean,
  ): boolean {
    const { file, slots, writes } = this;
    if (!isAsync(main) && slots.filter((slot) => slot.owner !== "global").length > 1) return false;
    if (!type) return buildsImportedClass(origin);
    if (isWithin(main, type)) {
      return file
        .selfTypedFields(type)
        .every(
          (field) =>
            slots.some((slot) => slot.declaration === field) ||
            isNullish(field.initializer ?? field) ||
            !field.initializer,
        );
    }
    const isLocal = type.getSourceFile() === file.source;
    if (!origin && !lazy && (!isLocal || writes.length !== 1)) return false;
    const others = file
      .constructionsOutsideTests(type)
      .filter((each) => each !== origin && !file.isStoredIn(each, slots));
    if (!isLocal && enclosing(main, isClass)) return others.length === 0 && origin !== undefined;
    return !others.some(
      (each) => each.getSourceFile() === file.source && (ts.isSourceFile(unitOf(each)) || this.isCachedElsewhere(each)),
    );
  }

  private isCachedElsewhere(construction: ts.Node): boolean {
    const { parent } = construction;
    return ts.isBinaryExpression(parent) && this.file.slots.at(parent.left) !== undefined;
  }

  private accessorFor(fn: FunctionNode, filling: SlotWrite | undefined): Accessor {
    const form = ts.isConstructorDeclaration(fn) ? "new" : ts.isGetAccessorDeclaration(fn) ? "read" : "call";
    const storesPromise = filling !== undefined && isWithin(filling.node, fn) && this.isPromise(filling.value);
    return {
      entity: form === "new" ? fn.parent : fn,
      form,
      isAsync: isAsync(fn) || storesPromise,
      perCallWork: this.file.shape.perCallWork(fn),
    };
  }

  private isPromise(value: ts.Node): boolean {
    const call = unwrap(value);
    if (!ts.isCallExpression(call)) return false;
    const target = this.file.project.names.resolve(call.expression);
    return target && isFunction(target)
      ? isAsync(target)
      : /^(then|catch|finally)$/.test(lastName(call.expression) ?? "");
  }
}

function isAsync(fn: FunctionNode): boolean {
  return hasModifier(fn, ts.ModifierFlags.Async) || /^Promise</.test(fn.type?.getText() ?? "");
}

function styleOf(main: Accessor, slots: readonly Slot[], lazy: boolean, builtAtLoad: boolean): string {
  if (main.isAsync) return "async";
  if (main.form === "new") return "constructor";
  if (slots.some((slot) => slot.owner === "global")) return "global";
  if (!lazy) return builtAtLoad ? "eager" : "explicit";
  return main.form === "read" ? "getter" : "lazy";
}
