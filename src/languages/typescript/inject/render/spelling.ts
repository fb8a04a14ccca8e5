import * as ts from "typescript/ast";
import { lowerCamel, upperCamel } from "../../../../model/naming";
import { Unspellable } from "../../../../model/unspellable";
import type { CodeEdits } from "../../edit/code-edits";
import type { Accessor, TsSingleton, TsUse } from "../../singletons/singleton";
import { descendants, isFunction, spanOf } from "../../syntax/nodes";
import { isReserved } from "../../syntax/scopes";
import { entityName } from "../../syntax/values";

/** What is handed over: the instance, a promise of it, or a function that fetches it. */
export type Passing = "instance" | "awaited" | "promise" | "supplier";

/** What stands in for the singleton's own spelling once it is being removed. */
export interface Substitutes {
  typeAt(site: ts.Node): string | undefined;
  /** How an entry point reads the instance that it owns. */
  ownedAt(site: ts.Node): string;
}

/** How the singleton's type, name and accessor are written at a given place. */
export class Spelling {
  constructor(
    private readonly edits: CodeEdits,
    private readonly singleton: TsSingleton,
    readonly passing: Passing,
    private readonly substitutes?: Substitutes,
  ) {}

  get className(): string {
    return this.singleton.name;
  }

  get name(): string {
    const { type, name, accessors, accessorName } = this.singleton;
    const isHeld = !type && accessors[0].form === "read" && accessorName !== "default";
    const base = lowerCamel(isHeld ? accessorName : name === "default" ? "instance" : name);
    if (this.passing === "supplier") return `get${upperCamel(isHeld ? accessorName : name)}`;
    if (this.passing === "promise") return `${base}Promise`;
    return isReserved(base) ? `${base}Instance` : base;
  }

  /** The argument that a root passes. */
  fetch(like: TsUse, site: ts.Node): string {
    const { node, reference, accessor } = like;
    const callee = this.edits.refer.value(accessor.entity, site, lowerCamel(this.singleton.name));
    const call = node !== reference && (ts.isCallExpression(node) || ts.isNewExpression(node)) ? node : undefined;
    const given = (call?.arguments ?? []).map((each) => this.edits.refer.copy(each, site));
    if (callee === undefined || given.includes(undefined)) {
      throw new Unspellable(
        "out-of-reach",
        spanOf(site),
        `${this.singleton.name}'s accessor, or an argument of it, cannot be named from here. Export it first.`,
      );
    }
    const text =
      accessor.form === "read" ? callee : `${accessor.form === "new" ? "new " : ""}${callee}(${given.join(", ")})`;
    if (this.passing === "supplier") return `() => ${text}`;
    return this.passing === "awaited" ? `await ${text}` : text;
  }

  owned(site: ts.Node): string {
    return `${this.passing === "awaited" ? "await " : ""}${this.substitutes?.ownedAt(site)}`;
  }

  type(like: TsUse, site: ts.Node): string {
    const { accessor } = like;
    const instance =
      (this.singleton.type?.typeParameters ? undefined : this.substitutes?.typeAt(site)) ??
      this.declaredType(accessor, site) ??
      this.classType(site) ??
      this.typeOfAccessor(accessor, site);
    if (instance === undefined)
      throw new Unspellable(
        "out-of-reach",
        spanOf(site),
        `The type of ${this.singleton.name} cannot be named from here. Export it first.`,
      );
    const fetched = accessor.isAsync && this.passing !== "awaited" ? `Promise<${instance}>` : instance;
    return this.passing === "supplier" ? `() => ${fetched}` : fetched;
  }

  /** What the accessor says it gives, which may be an interface or may include `undefined`. */
  private declaredType({ entity, form }: Accessor, site: ts.Node): string | undefined {
    if (form === "new") return undefined;
    const onlyReads =
      isFunction(entity) &&
      !this.singleton.lazy &&
      descendants(entity, ts.isIfStatement).length === 0 &&
      !/[\w)]!/.test(entity.getText());
    const slot = (onlyReads ? this.singleton.slots[0]?.declaration : undefined) as ts.PropertyDeclaration | undefined;
    const own = (entity as ts.PropertyDeclaration).type;
    const declared = own ?? slot?.type;
    const inner =
      declared && ts.isTypeReferenceNode(declared) && declared.typeName.getText() === "Promise"
        ? declared.typeArguments?.[0]
        : declared;
    const text = inner && !ts.isThisTypeNode(inner) ? this.edits.refer.copy(inner, site) : undefined;
    const holder = own ? (entity as ts.PropertyDeclaration) : slot;
    const isOptional =
      holder && ts.isPropertyDeclaration(holder) && holder.postfixToken?.kind === ts.SyntaxKind.QuestionToken;
    return text && isOptional ? `${text} | undefined` : text;
  }

  private classType(site: ts.Node): string | undefined {
    const { type, origin } = this.singleton;
    const built = origin && ts.isNewExpression(origin) ? origin : undefined;
    const given = (built?.typeArguments ?? []).map((each) => this.edits.refer.copy(each, site));
    const needsArguments = type?.typeParameters?.some((each) => !each.defaultType) && given.length === 0;
    if (needsArguments || given.includes(undefined) || (type && (!entityName(type) || ts.isClassExpression(type))))
      return undefined;
    const name = type ? this.edits.refer.type(type, site) : built && this.edits.refer.copy(built.expression, site);
    return name && given.length > 0 ? `${name}<${given.join(", ")}>` : name;
  }

  /** For a class that is not exported. A held instance is imported under the class's name, which no parameter hides. */
  private typeOfAccessor({ entity, form, isAsync }: Accessor, site: ts.Node): string | undefined {
    const { refer } = this.edits;
    const isHeld = form === "read" && !isFunction(entity) && !ts.isPropertyDeclaration(entity);
    const isImported = isHeld && entity.getSourceFile() !== site.getSourceFile() && this.edits.styleAt(site).typed;
    const name = isImported ? refer.typeUnder(upperCamel(this.singleton.name), entity, site) : refer.type(entity, site);
    if (name === undefined) return undefined;
    const type =
      form === "read" ? `typeof ${name}` : `${form === "new" ? "InstanceType" : "ReturnType"}<typeof ${name}>`;
    return isAsync ? `Awaited<${type}>` : type;
  }
}
