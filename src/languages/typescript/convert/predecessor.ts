/** The singleton that a class is before its style changes: which code is its own, and what else relies on that code. */
import * as ts from "typescript/ast";
import type { Existing } from "../../../model/conversion";
import type { Moment } from "../../../model/styles";
import type { TsProject } from "../project";
import type { Accessor, TsSingleton } from "../singletons/singleton";
import type { Slot } from "../singletons/slots";
import { constructorOf } from "../syntax/classes";
import { unitOf } from "../syntax/execution";
import {
  type ClassNode,
  enclosing,
  type FunctionNode,
  isAssignment,
  isClass,
  isFunction,
  isWithin,
  nameOf,
} from "../syntax/nodes";
import { entityName, namedDeclarationOf } from "../syntax/values";
import { parametersOf } from "./signature";
import { DESTROYER } from "./templates";

export class Predecessor implements Existing {
  readonly accessor: Accessor;
  /** A static member of the class; a function or a member of something else; an exported instance; or `new` itself. */
  readonly place: "member" | "outside" | "export" | "constructor";
  readonly builds: Moment;
  /** The code that fills the slot, unless that happens as the module loads. */
  readonly filler: FunctionNode | undefined;
  /** The `init` or `createInstance` through which start-up code fills it. */
  readonly creator: FunctionNode | undefined;

  constructor(
    private readonly project: TsProject,
    readonly type: ClassNode,
    readonly singleton: TsSingleton,
  ) {
    const { accessors, filling, lazy } = singleton;
    const isMember = ({ entity }: Accessor): boolean =>
      project.names.member(type, entityName(entity) ?? nameOf((entity as ts.BinaryExpression).left ?? entity)) ===
      entity;
    this.accessor = accessors.find(isMember) ?? accessors[0];
    const otherPlace =
      this.accessor.form === "new" ? "constructor" : isFunction(this.accessor.entity) ? "outside" : "export";
    this.place = isMember(this.accessor) ? "member" : otherPlace;
    const unit = filling && unitOf(filling.value);
    this.filler = unit && (isClass(unit) ? constructorOf(unit) : isFunction(unit) ? unit : undefined);
    this.builds = lazy ? "on-demand" : unit && ts.isSourceFile(unit) ? "at-load" : "when-told";
    this.creator = this.builds === "when-told" && !this.isFilledByConstructor ? this.filler : undefined;
  }

  get style(): string {
    return this.singleton.style;
  }

  get accessorName(): string | undefined {
    return this.place === "member" ? entityName(this.accessor.entity) : undefined;
  }

  get arguments(): Existing["arguments"] {
    if (this.isFilledByConstructor) return "constructions";
    if (parametersOf(this.filler).length === 0) return "own";
    return this.creator ? "constructions" : "parameters";
  }

  get isFilledByConstructor(): boolean {
    return this.filler !== undefined && ts.isConstructorDeclaration(this.filler);
  }

  get slot(): Slot | undefined {
    return this.singleton.slots[0];
  }

  /** Whether its code can stay as it is, or with only the accessor's header changed. */
  staysFor(style: string): boolean {
    if (this.place === "export") return style === "module";
    if (this.place !== "member" || this.isFilledByConstructor) return false;
    const isInClass = this.singleton.origin !== undefined && isWithin(this.singleton.origin, this.type);
    const swapsForm =
      [this.style, style].every((each) => each === "lazy" || each === "getter") &&
      this.accessor.entity.parent === this.type;
    return isInClass && (style === this.style || swapsForm);
  }

  /** The declarations and statements that a change of style takes out or rewrites. */
  get parts(): ts.Node[] {
    const { filling } = this.singleton;
    const atLoad =
      filling && this.builds === "at-load" && isAssignment(filling.node)
        ? (enclosing(filling.node, ts.isClassStaticBlockDeclaration) ?? filling.node)
        : undefined;
    const accessor = this.place === "constructor" ? undefined : namedDeclarationOf(this.accessor.entity);
    const destroyer = this.creator && this.project.names.member(this.type, DESTROYER);
    const isPlainDestroyer =
      destroyer &&
      isFunction(destroyer) &&
      destroyer.body &&
      ts.isBlock(destroyer.body) &&
      destroyer.body.statements.length === 1;
    const isUnused = isPlainDestroyer && this.project.references.to(destroyer).values.length === 0;
    return [...new Set([accessor, this.creator, atLoad, isUnused ? destroyer : undefined])].flatMap(
      (each) => each ?? [],
    );
  }

  owns(node: ts.Node): boolean {
    const { machinery, filling, origin } = this.singleton;
    if (node === origin && !this.creator) return true;
    const code = [
      ...machinery.filter((part) => !ts.isConstructorDeclaration(part)),
      ...(filling && !this.creator ? [filling.node] : []),
    ];
    return code.some((part) => isWithin(node, part));
  }

  /** Where other code reads or writes the slot, like a `reset` or a test. */
  otherSlotMentions(): ts.Node[] {
    const { slot, parts } = this;
    if (!slot || (!isFunction(this.accessor.entity) && this.place !== "constructor")) return [];
    const own = [...parts, ...(this.filler ? [this.filler] : [])];
    return this.project.singletons.slots
      .mentions(slot)
      .filter((mention) => !own.some((part) => isWithin(mention, part)));
  }
}
